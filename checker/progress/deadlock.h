// States in which processes wait, and none of them is obliged to move.
#ifndef ADVSIM_CHECKER_PROGRESS_DEADLOCK_H_
#define ADVSIM_CHECKER_PROGRESS_DEADLOCK_H_

#include <optional>
#include <string>

#include "checker/subject.h"
#include "checker/witness.h"

namespace advsim {

// Each sketches a shortest way to one.
std::optional<Witness> FindDeadlock(const StateSpace& space, int processes);
// Of clients, which need make no more calls. Their calls are excused if those
// that have returned have a linearization after which the type makes them wait.
std::optional<Witness> FindUnexcusedDeadlock(const StateSpace& space,
                                             const Subject& subject,
                                             const Budget& budget,
                                             int processes);

// Replays the sketch, and concludes it with who waits for what.
absl::Status NarrateDeadlock(const System& system, Witness& sketch);

// "the lock Q.mutex (queue.cc:12)"
std::string Awaited(const Step& next);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_PROGRESS_DEADLOCK_H_
