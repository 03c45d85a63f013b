// Decides a condition for each object, over all executions of a program.
#ifndef ADVSIM_CHECKER_CHECK_H_
#define ADVSIM_CHECKER_CHECK_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "checker/condition.h"
#include "checker/graph_cache.h"
#include "checker/witness.h"
#include "core/base/budget.h"
#include "core/ladder/verdict.h"
#include "core/term.h"
#include "engine/system.h"

namespace advsim {

struct CheckOptions {
  Condition condition = Condition::kStrong;
  std::optional<Term> as;  // Judges every object as this container type.
  Budget budget;
  // For hunts: see ExploreOptions. General clients must keep within the limits,
  // and their witness is only a sketch. Within the limits, a mistake in the
  // code counts as a violation, a deadlock as none, and the first object's type
  // may excuse a wait.
  bool within_limits = false;
  std::optional<ClientRules> clients;
  // By symmetry, by collecting nodes, and by a try with reads put off.
  bool reduces = true;
  // It judges only with reads put off, and a witness is then only a sketch.
  bool defers_reads = false;
  bool seeks_deadlock = true;
  GraphCache* graphs = nullptr;  // If set, it explores through that.
};

struct Finding {
  struct Object {
    std::string name;
    int number = 0;
    Verdict verdict = Verdict::kUnknown;
    std::optional<Witness> witness;  // If violated; it has been replayed live.
    bool may_shorten = false;  // A larger graph may have a shorter witness.
  };

  // The first object that is violated, or null.
  const Object* violated() const;
  // Of the violation, whichever kind it is; or null.
  const Witness* witness() const;

  Verdict verdict = Verdict::kUnknown;
  std::vector<Object> objects;
  int64_t states = 0;
  int64_t positions = 0;  // The linearizer's work, which can cost far more.
  // What stopped it, if some state was left unexplored. A violation found among
  // the rest is still real.
  std::string cutoff;
  int64_t cleared_steps = 0;  // Executions of so many steps show no violation.
  std::string growing;  // What may keep the graph from ending, as a sentence.
  // A failed assertion or invariant, which ends the search, and the way to it.
  absl::Status fault;
  std::optional<Witness> failure;
  std::optional<Witness> deadlock;
  bool waits = false;    // Some operation can.
  std::set<int> called;  // The operations that general clients have completed.
  std::string refusal;   // Why the first step outside the limits was.
  bool cycles = false;   // Looked for only under a progress condition.
  std::shared_ptr<const StateSpace> space;  // Of general clients.
};

// A spent budget is a verdict of kUnknown, not an error.
absl::StatusOr<Finding> Check(const System& system,
                              const CheckOptions& options);
// The same for one execution, which can show a violation but clear nothing.
absl::StatusOr<Finding> CheckSchedule(const System& system,
                                      std::span<const Move> moves,
                                      const CheckOptions& options);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_CHECK_H_
