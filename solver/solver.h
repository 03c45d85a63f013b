// Optimal values, policies and outcome distributions on a state graph.
#ifndef ADVSIM_SOLVER_SOLVER_H_
#define ADVSIM_SOLVER_SOLVER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/base/budget.h"
#include "engine/graph/graph.h"
#include "solver/timetable.h"

namespace advsim {

struct StateSpace;
namespace solver {
class Loops;
}  // namespace solver

struct Objective {
  bool maximize = false;
  // The outcome is the cost of the run, and infinite for one that never
  // finishes. Otherwise it is the graph's, and 0 for such a run.
  bool count_steps = false;
  // Without `count_steps`: a run that costs more scores 0 too.
  std::optional<int64_t> deadline;
  // With probability 1, nobody may stay obliged for ever without moving.
  bool fair = false;
};

struct SolveOptions {
  // How far apart the bounds of an inexact value should be, at most. Where that
  // is out of reach, wider ones are returned if they agree to six digits.
  double precision = 1e-6;
  bool exact = false;  // Implied if the graph has no cycle.
  // Where floating point falls short, exact arithmetic takes over, which may
  // take very long. With this, a large graph gets whatever bounds were proved
  // instead, or OutOfRange if none were.
  bool hasty = false;
  bool distribution = true;
  Budget budget;
  // Without this, a deadline's timetable is left out unless it is small.
  bool needs_policy = true;
  bool keeps_values = false;  // Fills in Solution::values.
};

// A probability or an expected outcome.
struct Quantity {
  double value = 0;
  std::string exact;  // "1/2", "-3" or "inf"; empty if it was not computed.
};

struct Solution {
  struct Mass {
    int64_t outcome;
    Quantity probability;
  };
  // The value for the deadlines from `bound` to just before the next entry's.
  struct Bound {
    int64_t bound;
    Quantity value;
    double lower;
    double upper;
  };

  Quantity value;
  double lower = 0;  // Sound bounds on the value.
  double upper = 0;
  // Under `policy`: the runs that finish, by ascending outcome; those that
  // never do; and the finishing runs left out of an unbounded distribution.
  std::vector<Mass> distribution;
  Quantity unfinished;
  double tail = 0;
  std::string exact_tail;
  Policy policy;
  // What each state is worth from there on, roughly. There are none with a
  // deadline, nor for a fair cost without bound.
  std::vector<double> values;
  std::vector<std::string> exact_values;  // With SolveOptions::exact, the same.
  // With a deadline, these take the place of the distribution and the policy.
  std::vector<Bound> by_bound;  // From 0 to the deadline, each of which it has.
  Timetable timetable;
  // Those in which the policy may stay. If one is unfair, the policy only
  // lingers there: every fair run finishes, but the mean cost has no bound, and
  // there is no distribution.
  std::shared_ptr<const solver::Loops> loops;
  bool lingers = false;
};

// The best that an adversary who sees the state can do. Of the equally good
// moves that keep the value attainable, the policy takes the first.
absl::StatusOr<Solution> Solve(const Graph& graph, Objective objective,
                               const SolveOptions& options);
// A fair objective needs this one, with the space's obligations.
absl::StatusOr<Solution> Solve(const StateSpace& space, Objective objective,
                               const SolveOptions& options);

// The value and distribution under a given policy.
absl::StatusOr<Solution> Evaluate(const Graph& graph, const Policy& policy,
                                  Objective objective,
                                  const SolveOptions& options);

// The same under the `random` adversary: uniform among the processes that have
// an edge, then among that process's moves. The policy is left empty.
absl::StatusOr<Solution> EvaluateRandom(const Graph& graph, Objective objective,
                                        const SolveOptions& options);

}  // namespace advsim

#endif  // ADVSIM_SOLVER_SOLVER_H_
