// The most general clients of one object, which pick each call as they make it.
//
// Their program loops over a choice among the calls on its first object, and
// reads from its second any argument that is to be a new value. Those steps are
// no steps of the graph: they are one with the first step of the call. Only
// where that must wait is there an edge that just begins the call.
#ifndef ADVSIM_ENGINE_GRAPH_CLIENTS_H_
#define ADVSIM_ENGINE_GRAPH_CLIENTS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/machine/machine.h"

namespace advsim {

struct ClientRules {
  std::optional<int> operations;  // The most in all.
  // The most values in a container, counting the inserts that have begun.
  std::optional<int> size;
  bool renames_values = false;
  // Then what an argument can be: names, which need not be in use, and plain
  // values. If there are none, each argument is new.
  std::vector<Value> arguments;
};

class Clients {
 public:
  using Id = ProcessTable::Id;

  Clients(Machine& machine, const ClientRules& rules,
          const std::vector<int>& identities);

  // The local states at the start of each call that an idle process can pick.
  std::span<const Id> Starts(Id idle, Cursor& cursor);

  // A tally is a word of the state, at first 0. False if the call may not
  // begin.
  bool Begin(const ProcessTable::Node& start, uint32_t& tally) const;
  void Return(int operation, Word result, uint32_t& tally) const;
  // Once no more calls may begin, an idle process has nothing to remember.
  void Retire(std::span<uint32_t> state, uint32_t tally) const;

 private:
  static constexpr uint32_t kOneValue = 1 << 8;  // Below it, the calls begun.

  void Gather(Id local, int fresh, std::vector<Id>& starts);

  Machine& machine_;
  const ClientRules rules_;
  const Type& type_;
  Cursor learner_;
  std::vector<Id> retired_;  // By process.
  absl::flat_hash_map<Id, std::vector<Id>> starts_;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_GRAPH_CLIENTS_H_
