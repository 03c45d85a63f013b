// Enumerates all the states of a system.
#ifndef ADVSIM_ENGINE_GRAPH_EXPLORE_H_
#define ADVSIM_ENGINE_GRAPH_EXPLORE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/base/budget.h"
#include "core/ladder/renaming.h"
#include "engine/graph/clients.h"
#include "engine/graph/graph.h"
#include "engine/graph/obligations.h"
#include "engine/step_site.h"
#include "engine/system.h"
#include "engine/view.h"

namespace advsim {

struct ExploreOptions {
  // After a flip, only the process that flipped may move, if it can.
  bool weak = false;
  // Where it is safe. Members in the same position then share one move, so the
  // graph suits an optimizing adversary or the checker only.
  bool symmetry = false;
  Remember remember = Remember::kLiveAndGoal;
  Budget budget;
  // Fills in StateSpace::calls, and keeps what it has when the budget runs out.
  bool for_checking = false;
  // Collects and renames nodes, and forgets finished rounds, where it is safe.
  bool collects = true;
  bool within_limits = false;  // A step outside them has no edge.
  // The program is one of general clients. It is FailedPrecondition if values
  // turn out not to bear renaming.
  std::optional<ClientRules> clients;
  // As ReadRuns says. An edge may then be many steps, and has no site.
  bool defers_reads = false;
  int threads = 0;  // 0: ThreadLimit().
  // Fills in StateSpace::obligations; for checking, CallLabels::pending too.
  bool obligations = false;
  // The adversary may end a run in which nothing is obliged. Not for checking.
  bool ends = false;
};

// What the steps mean to the program's objects; without `for_checking`, only
// how they move the members of symmetric families.
struct CallLabels {
  struct Label {
    int process = 0;
    int object = -1;  // -1 for the program's own flips and choices.
    Call call;
    bool returns = false;
    Value result;
    bool invokes = false;  // Known only for general clients.
    Renaming renaming;
  };
  struct Wait {
    StateId state;
    int process;
    int object;
    Call call;
  };

  // A mistake in the code, or a failed assertion or invariant.
  struct Fault {
    absl::Status error;
    // A shortest path from state 0, whose last step meets it, on the live
    // engine too. That edge has a label, but its target means nothing.
    std::vector<uint32_t> edges;
  };

  std::vector<Label> labels;
  std::vector<uint32_t> of_edge;
  // By state, then process: a label with the call that is under way, if any.
  std::vector<uint32_t> pending;
  // For general clients. The step of a handler or a server has the first site.
  std::vector<StepSite> sites;
  std::vector<uint32_t> site_of_edge;
  std::vector<Wait> waits;  // For each object, the first wait in it.
  // With `within_limits`: every wait of each state in which only a new call of
  // a general client can move, in order of state.
  std::vector<Wait> stalls;
  // Without it: the first state that is unfinished, with nothing obliged.
  std::optional<StateId> stuck;
  // Why the states from `expanded` on have been given no edges, if any have
  // not.
  absl::Status cutoff;
  std::optional<Fault> fault;  // It ends the search, and is the cutoff too.
  std::string growing;  // What may keep the graph from ending, as a sentence.
  StateId expanded = 0;
  int64_t depth = 0;     // The graph has every execution of so many steps.
  bool read_id = false;  // Some operation asked for its process's number.
  bool blocks_flip = false;
  bool has_optional = false;
  bool may_end = false;         // Some edge is an Edge::kEnd.
  bool drops_handlers = false;  // A replay needs Execution::Forget.
  int waits_after_flip = -1;    // With `weak`: a process that may have to.
  std::string refusal;          // Why the first step outside the limits was.
};

struct StateSpace {
  Graph graph;
  // In these, an edge's `process` is a place, which its label's renaming moves.
  std::vector<std::string> symmetric_families;
  CallLabels calls;
  Obligations obligations;
};

// The real processes' moves along a path from state 0, less any end.
std::vector<Move> MovesAlong(const StateSpace& space,
                             std::span<const uint32_t> edges, int processes);

// Without `for_checking`, a fault is an error, with its schedule.
absl::StatusOr<StateSpace> Explore(const System& system,
                                   const ExploreOptions& options);

}  // namespace advsim

#endif  // ADVSIM_ENGINE_GRAPH_EXPLORE_H_
