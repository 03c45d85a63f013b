#ifndef ADVSIM_CHECKER_WITNESS_H_
#define ADVSIM_CHECKER_WITNESS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "checker/arena.h"
#include "engine/live/execution.h"
#include "engine/view.h"

namespace advsim {

// Executions that show a violation: steps, and then any number of futures. A
// single future is a loop.
struct Witness {
  struct Step {
    Move move;  // For a flip, the option is how it falls.
    // As the live engine saw it.
    int object = -1;
    bool invokes = false;
    bool flips = false;
    Event event;
  };

  std::vector<Move> Moves() const;  // Of its own steps.

  std::vector<Step> steps;
  std::vector<Witness> futures;
  std::string label;
  std::string conclusion;
};

// Runs every path of `tree` on the live engine. It is an internal error if a
// step is not possible there, or does not do what the graph says.
absl::StatusOr<Witness> Replay(const System& system, const StateSpace& space,
                               const EdgeTree& tree);

// The calls along `tree`, without a replay, which general clients do not allow.
Witness Sketch(const StateSpace& space, const EdgeTree& tree, int processes);

// The one execution of `moves`, as the start of a graph.
absl::StatusOr<StateSpace> GraphOf(const System& system,
                                   std::span<const Move> moves);

// Takes the step, if it is possible.
absl::Status TakeChecked(Execution& execution, Move move);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_WITNESS_H_
