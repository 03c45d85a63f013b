#ifndef ADVSIM_ENGINE_MACHINE_MACHINE_OPTIONS_H_
#define ADVSIM_ENGINE_MACHINE_MACHINE_OPTIONS_H_

#include <vector>

namespace advsim {

// Which variables a state remembers. Forgetting the rest merges states.
enum class Remember { kLive, kLiveAndGoal, kAll };

struct MachineOptions {
  Remember remember = Remember::kLiveAndGoal;
  // Which process each takes itself for; by default, itself. Processes of one
  // identity share local states, and so can trade places.
  std::vector<int> identities;
  // With these, each state must pass through a Canonicalizer before its next
  // step. The second needs the first.
  bool renames_nodes = false;
  bool renames_values = false;
  bool sorts_servers = false;  // Those that are interchangeable.
  // A step that breaks a limit is refused, and is no error.
  bool within_limits = false;
  // A call that has yet to take a step is told from one that has started again.
  bool tells_first_steps = false;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_MACHINE_MACHINE_OPTIONS_H_
