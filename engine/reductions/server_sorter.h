#ifndef ADVSIM_ENGINE_REDUCTIONS_SERVER_SORTER_H_
#define ADVSIM_ENGINE_REDUCTIONS_SERVER_SORTER_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/machine/machine.h"

namespace advsim {

// Puts interchangeable servers in the order of what they hold.
class ServerSorter {
 public:
  ServerSorter(Machine& machine, bool wanted);

  bool any() const { return !arrays_.empty(); }
  std::vector<std::string> Names() const;
  // Changes the memory, and the servers' part of `cursor.order`.
  void Sort(uint32_t& memory, Cursor& cursor);

 private:
  struct Array {
    const Instance* network;
    int first;  // The number of its first server, as a process.
  };
  struct Sorted {
    uint32_t memory;
    uint32_t order;  // Of all servers.
  };

  Sorted Learn(uint32_t memory, Cursor& cursor);

  Machine& machine_;
  const int first_;
  std::vector<Array> arrays_;
  absl::flat_hash_map<uint32_t, Sorted> sorted_;  // By memory.
  Interner<uint32_t> orders_;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_REDUCTIONS_SERVER_SORTER_H_
