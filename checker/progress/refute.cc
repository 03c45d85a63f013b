#include "checker/progress/refute.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "checker/progress/cycles.h"
#include "checker/progress/deadlock.h"
#include "checker/subject.h"
#include "core/base/status.h"

namespace advsim {
namespace {

using enum Condition;
using Found = absl::StatusOr<std::optional<Witness>>;

size_t Length(const EdgeTree& run) {
  return run.edges.size() +
         (run.futures.empty() ? 0 : run.futures[0].edges.size());
}

class Refuter {
 public:
  Refuter(const System& system, const StateSpace& space,
          const CheckOptions& options, int object, Specification type)
      : system_(system),
        space_(space),
        options_(options),
        condition_(options.condition),
        object_(object),
        type_(std::move(type)) {}

  Found Run() {
    const bool excuses = condition_ > kWaitFree && type_.type->waits;
    for (const CallLabels::Wait& wait : space_.calls.waits) {
      if (wait.object == object_ && !excuses && !IsFair(condition_))
        return Narrated(PathTo(space_.graph, wait.state), wait.process);
    }
    if (condition_ > kWaitFree && space_.calls.pending.empty())
      return InOneSchedule();
    if (condition_ != kObstructionFree) {
      ADVSIM_ASSIGN_OR_RETURN(const std::optional<EdgeTree> run,
                              Starve(kAnyProcess));
      if (run) return Narrated(*run, kAnyProcess);
      if (!NeedsEndlessClients(condition_)) return std::nullopt;
    }
    std::optional<EdgeTree> shortest;
    int victim = 0;
    for (int process = 0; process < system_.program.declared_processes;
         ++process) {
      ADVSIM_ASSIGN_OR_RETURN(const std::optional<EdgeTree> run,
                              Starve(process));
      if (!run || (shortest && Length(*shortest) <= Length(*run))) continue;
      shortest = run;
      victim = process;
    }
    return shortest ? Narrated(*shortest, victim) : std::nullopt;
  }

 private:
  absl::StatusOr<std::optional<EdgeTree>> Starve(int process) const {
    ADVSIM_RETURN_IF_ERROR(options_.budget.Check(0));
    if (condition_ <= kWaitFree)
      return FindFruitlessLoop(space_, object_, process);
    ADVSIM_ASSIGN_OR_RETURN(
        const Excuses excuses,
        Excuses::Of(space_, object_, type_, process, options_.budget));
    return FindFairStarvation(excuses, condition_ == kObstructionFree);
  }

  // It has no loop, but may end in a deadlock.
  Found InOneSchedule() const {
    if (!IsFair(condition_)) return std::nullopt;
    ADVSIM_ASSIGN_OR_RETURN(const Subject subject,
                            Subject::Of(object_, type_, std::nullopt,
                                        system_.program.library->catalogue));
    std::optional<Witness> witness = FindUnexcusedDeadlock(
        space_, subject, options_.budget, system_.processes());
    if (witness) ADVSIM_RETURN_IF_ERROR(NarrateDeadlock(system_, *witness));
    return witness;
  }

  Found Narrated(const EdgeTree& run, int victim) const {
    if (options_.clients) return Sketch(space_, run, system_.processes());
    ADVSIM_ASSIGN_OR_RETURN(Witness witness, Replay(system_, space_, run));
    if (!witness.futures.empty()) {
      NarrateLoop(witness, victim);
    } else {
      ADVSIM_RETURN_IF_ERROR(IsFair(condition_)
                                 ? NarrateDeadlock(system_, witness)
                                 : NarrateWait(witness, victim));
    }
    if (condition_ > kWaitFree && type_.type->waits) {
      absl::StrAppend(
          witness.futures.empty() ? &witness.conclusion
                                  : &witness.futures[0].conclusion,
          "\nThe type ", type_.type->name,
          " does not excuse that: no linearization of this run makes ",
          victim == kAnyProcess ? "them all" : "it", " wait for good.");
    }
    return witness;
  }

  void NarrateLoop(Witness& witness, int victim) const {
    Witness& loop = witness.futures[0];
    witness.label = "Stem";
    loop.label = "Loop";
    loop.conclusion = absl::StrCat(
        "This is the state in which the loop began, but for the names of any "
        "nodes, so it can repeat for ever",
        std::ranges::any_of(loop.steps, &Witness::Step::flips)
            ? " if the coins fall so"
            : "",
        IsFair(condition_) ? ": whoever can move throughout does move, and "
        : condition_ == kObstructionFree ? ": one process runs alone, and "
                                         : ": steps in the object go on, and ",
        victim == kAnyProcess ? "no operation on it ever returns."
                              : NameOf(victim) + "'s operation never returns.");
    if (!IsFair(condition_) || victim == kAnyProcess ||
        std::ranges::any_of(loop.steps, [&](const Witness::Step& step) {
          return step.move.process == victim;
        }))
      return;
    Execution execution(system_, /*record=*/false);
    for (const Move move : witness.Moves())
      execution.Take(move.process, move.option);
    absl::StrAppend(&loop.conclusion, "\nAll the while it waits for ",
                    Awaited(execution.Next(victim)),
                    ", which is not possible throughout.");
  }

  absl::Status NarrateWait(Witness& witness, int victim) const {
    Execution execution(system_, /*record=*/false);
    for (const Move move : witness.Moves())
      ADVSIM_RETURN_IF_ERROR(TakeChecked(execution, move));
    const Step next = execution.Next(victim);
    if (execution.BodyIsObliged(victim) || next.kind() == StepKind::kFinished)
      return absl::InternalError("a wait does not replay on the live engine");
    witness.conclusion = absl::StrCat(
        NameOf(victim), " now waits for ", Awaited(next), ", for ever if ",
        next.kind() == StepKind::kLock ? "its holder takes" : "the others take",
        " no more steps.");
    return absl::OkStatus();
  }

  const std::string& NameOf(int process) const {
    return system_.program.processes[process].name;
  }

  const System& system_;
  const StateSpace& space_;
  const CheckOptions& options_;
  const Condition condition_;
  const int object_;
  const Specification type_;
};

}  // namespace

Found RefuteProgress(const System& system, const StateSpace& space,
                     const CheckOptions& options, int object) {
  ADVSIM_ASSIGN_OR_RETURN(Specification type,
                          system.program.SpecificationOf(object));
  return Refuter(system, space, options, object, std::move(type)).Run();
}

}  // namespace advsim
