#ifndef ADVSIM_ENGINE_REDUCTIONS_CANONICALIZER_H_
#define ADVSIM_ENGINE_REDUCTIONS_CANONICALIZER_H_

#include <cstdint>
#include <span>
#include <vector>

#include "core/ladder/renaming.h"
#include "engine/machine/machine.h"
#include "engine/reductions/collector.h"
#include "engine/reductions/server_sorter.h"

namespace advsim {

// Brings a machine's state to the form that stands for all like it: processes
// of one identity in descending order of shape, garbage collected, and nodes
// and values named in the order in which they are reached. Two forms may be
// left where processes tie, which costs states but not truth.
class Canonicalizer {
 public:
  Canonicalizer(Machine& machine, const MachineOptions& options,
                const Collector::Roots& roots);

  // Changes `state` in place, and returns the number of what it did.
  uint32_t Apply(std::span<uint32_t> state, Cursor& cursor);
  // Whether a step of `process` from a state in that form has kept it so; it
  // may fail to tell.
  bool IsKept(Machine::State from, Machine::State to, int process,
              Cursor& cursor) const;
  Renaming operator[](uint32_t number) const;
  // Where it has put a process.
  int PlaceOf(uint32_t number, int process) const;
  std::vector<std::string> SortedServers() const { return servers_.Names(); }

 private:
  Collector& CollectorOf(Cursor& cursor) const;
  bool Sort(Machine::State state, std::vector<uint32_t>& order) const;
  // Returns the number of the map of values.
  uint32_t Rename(std::span<uint32_t> state, Cursor& cursor);

  const ProcessTable& processes_;
  const std::vector<int> identities_;
  const bool symmetric_;
  const bool renames_values_;
  Interner<uint32_t> value_maps_;
  const Collector collector_;
  ServerSorter servers_;
  Interner<uint32_t> renamings_;  // Any order of the processes, then a map.
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_REDUCTIONS_CANONICALIZER_H_
