#ifndef ADVSIM_ENGINE_GRAPH_EXPANDER_H_
#define ADVSIM_ENGINE_GRAPH_EXPANDER_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/graph/explore.h"
#include "engine/machine/machine.h"
#include "engine/reductions/canonicalizer.h"
#include "engine/reductions/forgetter.h"
#include "engine/reductions/read_runs.h"

namespace advsim {

// The edges of some states, whose targets have no numbers yet.
struct Successors {
  void Truncate(size_t count, size_t width) {
    edges.resize(count);
    labels.resize(std::min(count, labels.size()));
    sides.resize(std::min(count, sides.size()));
    costs.resize(std::min(count, costs.size()));
    steps.resize(std::min(count, steps.size()));
    targets.resize(count * width);
  }

  std::vector<Edge> edges;
  std::vector<uint32_t> labels;   // If the graph has any.
  std::vector<uint32_t> sides;    // If there are blocks.
  std::vector<uint32_t> costs;    // If the cost is declared.
  std::vector<uint32_t> steps;    // For general clients; see NumberSites.
  std::vector<uint32_t> targets;  // End to end.
};

// Lists the steps from a state of the graph. That is a machine's state, and for
// a weak adversary or general clients one more word: 1 + the process that must
// move, or their tally.
class Expander {
 public:
  // Fills in the labels and the waits of `calls`.
  Expander(const System& system, const ExploreOptions& options,
           const MachineOptions& machine, const Collector::Roots& roots,
           CallLabels& calls);

  size_t width() const {
    return count_ + (options_.weak || options_.clients ? 2 : 1);
  }
  std::vector<uint32_t> Initial();
  // Appends to `out`. `id` is the state's number.
  void Expand(StateId id, Machine::State state, Cursor& cursor,
              Successors& out);

  // A label with the process's call, if it is in one.
  uint32_t PendingLabel(Machine::State state, int process);
  // Turns the steps in CallLabels::site_of_edge into sites.
  void NumberSites();

  std::vector<std::string> SortedServers() const {
    return canonicalizer_.SortedServers();
  }
  Machine& machine() { return machine_; }
  // The step in which the machine has failed, if it was in one, with its label.
  const std::optional<std::pair<Edge, uint32_t>>& culprit() const {
    return culprit_;
  }

 private:
  enum class Part { kAll, kBody, kHandlers };
  struct Obliged {
    bool body = false;
    bool handler = false;
  };

  Obliged Step(StateId id, Machine::State state, int process, Part part,
               bool invokes, const ReadRuns* runs, Cursor& cursor,
               Successors& out);
  // The same after its run of reads, if that is put off.
  Obliged StepOn(StateId id, Machine::State state, int process, Part part,
                 const ReadRuns* runs, Cursor& cursor, Successors& out);
  // `edge` has been taken from `state`, and `next` is to be tidied.
  void Add(Machine::State state, std::span<uint32_t> next, Edge edge,
           const Branch& branch, bool invokes, Cursor& cursor, Successors& out);
  void AddEnd(Machine::State state, Cursor& cursor, Successors& out);
  void Append(Edge edge, const Branch& branch, uint32_t label,
              Successors& out) const;
  // To `moved`, in which a general client has begun a call, or only read.
  void AddMove(Machine::State moved, int process, bool invokes, Cursor& cursor,
               Successors& out);
  CallLabels::Wait WaitOf(StateId id, Machine::State state, int process);
  uint32_t Label(int process, ProcessTable::Id from, bool invokes,
                 const Branch& branch, uint32_t renaming, Cursor& cursor);

  const ExploreOptions& options_;
  const int count_;
  const std::vector<int> identities_;
  const bool labelled_;
  Machine machine_;
  Forgetter forgetter_;
  Canonicalizer canonicalizer_;
  std::optional<Clients> clients_;
  Interner<Word> label_keys_{5};
  CallLabels& calls_;
  std::optional<std::pair<Edge, uint32_t>> culprit_;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_GRAPH_EXPANDER_H_
