#include "checker/progress/deadlock.h"

#include <algorithm>

#include "checker/linearizability.h"
#include "checker/progress/excuses.h"
#include "checker/progress/paths.h"
#include "core/base/status.h"

namespace advsim {
namespace {

using Wait = CallLabels::Wait;

// The states that the type may be in, if no pending call has taken effect.
std::vector<Value> SettledStates(const Linearizer& linearizer,
                                 std::span<const Linearizer::Config> configs) {
  std::vector<Value> states;
  for (const Linearizer::Config config : configs) {
    for (const Commitment::Order& order : linearizer.Decode(config).orders) {
      if (order.pending.empty())
        states.insert(states.end(), order.states.begin(), order.states.end());
    }
  }
  return states;
}

// Whether the type makes all the calls wait in one of the states.
bool AreExcused(const Specification& type, std::span<const Wait> waits,
                const std::vector<Value>& states) {
  return std::ranges::any_of(states, [&](const Value& state) {
    return std::ranges::all_of(waits, [&](const Wait& wait) {
      return MustWait(type, state, wait.process, wait.call);
    });
  });
}

}  // namespace

std::optional<Witness> FindDeadlock(const StateSpace& space, int processes) {
  const std::optional<StateId>& stuck = space.calls.stuck;
  if (!stuck || *stuck >= space.calls.expanded) return std::nullopt;
  return Sketch(space, PathTo(space.graph, *stuck), processes);
}

std::optional<Witness> FindUnexcusedDeadlock(const StateSpace& space,
                                             const Subject& subject,
                                             const Budget& budget,
                                             int processes) {
  const std::vector<Wait>& stalls = space.calls.stalls;
  if (stalls.empty()) return std::nullopt;
  const auto waits_in = [&](StateId state) {
    return std::span<const Wait>(
        std::ranges::equal_range(stalls, state, {}, &Wait::state));
  };
  if (!subject.own.type->waits)
    return Sketch(space, PathTo(space.graph, stalls[0].state), processes);
  Arena arena = subject.NewArena(space, budget);
  const std::optional<EdgeTree> path = FindExecution(
      arena, [&](StateId state, std::span<const Linearizer::Config> configs) {
        const std::span<const Wait> waits = waits_in(state);
        return !waits.empty() &&
               !AreExcused(subject.own, waits,
                           SettledStates(arena.linearizer, configs));
      });
  if (!path || !arena.linearizer.status().ok()) return std::nullopt;
  return Sketch(space, *path, processes);
}

absl::Status NarrateDeadlock(const System& system, Witness& sketch) {
  Execution execution(system, /*record=*/false);
  for (const Move move : sketch.Moves())
    ADVSIM_RETURN_IF_ERROR(TakeChecked(execution, move));
  if (!execution.MayEnd() || execution.finished())
    return absl::InternalError("a deadlock does not replay on the live engine");
  sketch.conclusion = execution.enabled().empty()
                          ? "Nobody can move."
                          : "Every step that is left is optional.";
  for (int process = 0; !system.IsServer(process); ++process) {
    const Step next = execution.Next(process);
    if (next.kind() == StepKind::kFinished) continue;
    absl::StrAppend(&sketch.conclusion, "\n",
                    system.program.processes[process].name, " waits for ",
                    Awaited(next), ".");
  }
  return absl::OkStatus();
}

std::string Awaited(const Step& next) {
  const std::string source = next.Source();
  return absl::StrCat(next.kind() == StepKind::kLock ? "the lock " + next.cell()
                                                     : next.ToString(),
                      source.empty() ? "" : " (" + source + ")");
}

}  // namespace advsim
