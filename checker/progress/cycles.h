// Runs that go on for ever, or stop for good, while an operation is pending.
#ifndef ADVSIM_CHECKER_PROGRESS_CYCLES_H_
#define ADVSIM_CHECKER_PROGRESS_CYCLES_H_

#include <optional>

#include "checker/progress/excuses.h"
#include "checker/progress/paths.h"

namespace advsim {

bool HasCycle(const Graph& graph);

// False if a graph of general clients that make finitely many calls, with any
// reductions, shows that no run waits or goes on for ever; or that no `fair`
// one stops short or does.
bool MayStall(const System& system, const StateSpace& space, bool fair);

// A stem, whose one future is a loop. In the loop `process`, or some process
// for kAnyProcess, takes steps in `object` and completes no operation on it.
std::optional<EdgeTree> FindFruitlessLoop(const StateSpace& space, int object,
                                          int process);

// A fair run in which, from some time on, no watched operation returns, and
// one is pending without excuse: a stem and a loop, or a way to a state in
// which nothing is obliged. With `alone`, only the watched process moves from
// then on, with its handlers and the servers that it awaits.
std::optional<EdgeTree> FindFairStarvation(const Excuses& excuses, bool alone);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_PROGRESS_CYCLES_H_
