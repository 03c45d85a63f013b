#include "checker/hunt/second_opinion.h"

#include <algorithm>
#include <array>
#include <set>

#include "checker/hunt/examiner.h"
#include "checker/hunt/random_clients.h"
#include "checker/hunt/shrink.h"
#include "core/base/activity.h"
#include "core/base/status.h"

namespace advsim {
namespace {

constexpr int kMostProcesses = 8;  // By default.
constexpr int64_t kWorkToShrink = 4'000'000;
constexpr int kWorkForAState = 60;
// Shrinking may end in a corner, so it looks for a few more of a large find.
constexpr int kMostFinds = 6;
constexpr int kSmallFind = 4;
// A symptom that `check` has failed to confirm so often is let be.
constexpr int kMostFalseAlarms = 3;

// An `any_…` object keeps every order that its calls may have, so its steps
// are dear, and far dearer with each call that overlaps.
bool KeepsAllOrders(const Selection& selection) {
  return (selection.implementation->by_definition && !selection.is_atomic()) ||
         std::ranges::any_of(selection.components, KeepsAllOrders);
}

class Sampler {
 public:
  Sampler(const Quarry& quarry, const HuntOptions& options)
      : quarry_(quarry),
        options_(options),
        type_(*quarry.specification.type),
        condition_(options.check.condition),
        random_(options.seed),
        values_(
            type_,
            SpecialValues(quarry, options.processes.value_or(kMostProcesses)),
            options.values, condition_ == Condition::kLocal, random_),
        clients_(quarry, values_.all(), options.size),
        driver_(type_, values_, clients_, random_),
        examiner_(quarry, options.check, clients_) {}

  absl::StatusOr<Opinion> Run() {
    // There are few clients of a few operations.
    constexpr int kMany = 6;
    const int calls = std::min(options_.operations.value_or(kMany), kMany);
    const int64_t work = options_.sampling / (kMany * kMany) * calls * calls;
    while (clients_.work < work && !Over()) SampleRun();
    if (best_) Confirm(best_->first, best_->second);
    // One history cannot show that these are violated.
    if (condition_ > Condition::kLinearizable &&
        condition_ != Condition::kLocal && condition_ != Condition::kSafe) {
      for (const int64_t limit = clients_.work + (work / 2);
           clients_.work < limit && !Over();)
        SampleWorkload(work / 8 / kWorkForAState);
    }
    ADVSIM_RETURN_IF_ERROR(error_);
    return std::move(opinion_);
  }

 private:
  bool Over() const {
    return opinion_.violation || !error_.ok() || finds_ >= kMostFinds ||
           !options_.check.budget.Check(0).ok();
  }

  // False if the object is not for the number of processes that it drew.
  bool Drive(int most_calls, bool finishes) {
    constexpr std::array kProcesses = {0, 1, 2, 2, 3, 3, 4, 4, 5, 6, 6, 8};
    int most = options_.processes.value_or(kMostProcesses);
    if (KeepsAllOrders(quarry_.selection)) {
      constexpr int kFewCalls = 12;
      constexpr int kWorkOfARun = 10'000;
      most = std::min(most, kDefaultProcesses);
      most_calls = std::min(most_calls, kFewCalls);
      clients_.work += kWorkOfARun;
    }
    const int processes = OneOf(kProcesses, random_);
    if (!clients_.Start(processes == 0 || processes > most
                            ? 1 + random_.Below(most)
                            : processes))
      return false;
    // The long histories of many processes take long to judge.
    constexpr int kCrowd = 4;
    constexpr int kCallsOfACrowd = 20;
    if (clients_.run().processes > kCrowd && random_.Below(8) > 0)
      most_calls = std::min(most_calls, kCallsOfACrowd);
    most_calls = std::min(most_calls, options_.operations.value_or(kMostInRun));
    driver_.Run(most_calls - random_.Below((most_calls + 1) / 2), finishes);
    return true;
  }

  void SampleRun() {
    constexpr std::array kCalls = {4,  8,  12, 12, 16,        16,
                                   16, 24, 32, 48, kMostInRun};
    // A run that stops short may leave a call that cannot go on alone.
    const bool progress = IsProgress(condition_) && !IsFair(condition_);
    if (!Drive(OneOf(kCalls, random_), !progress)) return;
    const LiveRun& run = clients_.run();
    bool judged = true;
    if (progress) {
      if (Examine(Symptom::kStall)) return;
    } else if (condition_ <= Condition::kLocal) {
      if (Examine(Symptom::kHistory)) return;
      judged = !examiner_.undecided();
    }
    if ((IsFair(condition_) ||
         (options_.check.seeks_deadlock && !opinion_.deadlock)) &&
        Examine(Symptom::kDeadlock))
      return;
    if (Examine(Symptom::kFault) || !judged || run.entries.empty() ||
        !run.status.ok())
      return;
    Sample& sample = opinion_.sample;
    ++sample.runs;
    sample.processes = std::max(sample.processes, run.processes);
    sample.operations =
        std::max(sample.operations, static_cast<int>(run.entries.size()));
  }

  // Whether the run shows it.
  bool Examine(Symptom symptom) {
    if (false_alarms_.count(symptom) >= kMostFalseAlarms ||
        !examiner_.Shows(symptom))
      return false;
    const LiveRun small = Shrink(
        type_, clients_, [&] { return examiner_.Shows(symptom); },
        kWorkToShrink);
    const auto size = [](const LiveRun& run) {
      return std::pair(std::ssize(run.entries), run.processes);
    };
    if (symptom >= Symptom::kStall || size(small).first <= kSmallFind) {
      Confirm(symptom, small);
    } else {
      if (!best_ || size(small) < size(best_->second))
        best_.emplace(symptom, small);
      ++finds_;
    }
    return true;
  }

  void Confirm(Symptom symptom, const LiveRun& run) {
    if (opinion_.violation) return;
    const bool deadlock = symptom == Symptom::kDeadlock && !IsFair(condition_);
    Exhibitor exhibitor(quarry_, options_.check, deadlock);
    std::optional<Exhibit>& found =
        deadlock ? opinion_.deadlock : opinion_.violation;
    found = exhibitor.Try(run);
    opinion_.workload = run.ToWorkload();
    error_.Update(exhibitor.error);
    if (found) return;
    false_alarms_.insert(symptom);
    // These are no suspicions, so HOLDS must not follow.
    if (symptom < Symptom::kStall && !interrupted) {
      error_.Update(absl::ResourceExhaustedError(
          "met a random run that seems wrong, but could not confirm that"));
    }
  }

  // Checks the calls of a short run, under every schedule.
  void SampleWorkload(int64_t most_states) {
    constexpr int64_t kMostStates = 20'000;
    if (!Drive(OneOf(std::array{4, 5, 6, 8}, random_), /*finishes=*/false))
      return;
    Workload workload = clients_.run().ToWorkload();
    Exhibitor exhibitor(quarry_, options_.check, /*deadlock=*/false);
    // A loop repeats a state only if nodes are collected.
    const bool loops = NeedsEndlessClients(condition_) && !options_.size;
    exhibitor.options.reduces = loops;
    exhibitor.options.budget = options_.check.budget.Capped(
        std::min(most_states, kMostStates), "for a sampled workload");
    const auto shows = [&](const Workload& each) {
      const Workload looped = {
          std::vector<std::vector<Call>>(each.calls.size()), each.calls};
      std::optional<Exhibit> found =
          exhibitor.Try((loops ? looped : each).Text(quarry_.specification));
      if (!found || !found->finding.fault.ok()) return false;
      opinion_.violation = std::move(found);
      opinion_.workload = each;
      return true;
    };
    if (shows(workload)) {
      while (std::ranges::any_of(Smaller(opinion_.workload), shows)) {
      }
    }
    opinion_.sample.workloads += exhibitor.cutoff.empty() ? 1 : 0;
    clients_.work += exhibitor.states * kWorkForAState;
    error_.Update(exhibitor.error);
  }

  // Without one process, or one call.
  static std::vector<Workload> Smaller(const Workload& workload) {
    std::vector<Workload> smaller;
    for (int process = 0; process < std::ssize(workload.calls); ++process) {
      auto& lines = smaller.emplace_back(workload).calls;
      lines.erase(lines.begin() + process);
      for (int i = 0; i < std::ssize(workload.calls[process]); ++i) {
        std::vector<Call>& line = smaller.emplace_back(workload).calls[process];
        line.erase(line.begin() + i);
      }
    }
    return smaller;
  }

  const Quarry& quarry_;
  const HuntOptions& options_;
  const Type& type_;
  const Condition condition_;
  Random random_;
  RandomValues values_;
  LiveClients clients_;
  RandomClients driver_;
  Examiner examiner_;
  Opinion opinion_;
  std::optional<std::pair<Symptom, LiveRun>> best_;  // The smallest so far.
  int finds_ = 0;
  std::multiset<Symptom> false_alarms_;
  absl::Status error_;
};

}  // namespace

absl::StatusOr<Opinion> SecondOpinion(const Quarry& quarry,
                                      const HuntOptions& options) {
  if (options.sampling == 0) return Opinion();
  const Activity activity("trying random clients");
  return Sampler(quarry, options).Run();
}

}  // namespace advsim
