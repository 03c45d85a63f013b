#include "checker/hunt/guarantees.h"

#include <algorithm>
#include <array>

#include "core/base/status.h"

namespace advsim {
namespace {

using enum Condition;

// Refutations tend to be quick, so each kind begins near its top. The rungs
// between come last, since a position of their games costs as much as many
// states.
constexpr std::array kLadder = {kStrong, kLinearizable, kWriteStrong,
                                kDecisive};
constexpr int kStatesForAPosition = 8;
constexpr std::array kOthers = {
    kLocal,           kSafe,           kLockFree,    kWaitFree,
    kObstructionFree, kStarvationFree, kDeadlockFree};

class Surveyor {
 public:
  Surveyor(const Quarry& quarry, HuntOptions options)
      : quarry_(quarry), options_(std::move(options)) {
    options_.check.graphs = &graphs_;
    options_.check.seeks_deadlock = false;
  }

  absl::Status Decide(Condition condition) {
    if (all.entries.contains(condition) || !Applies(condition))
      return absl::OkStatus();
    HuntOptions options = options_;
    options.check.condition = condition;
    if (condition != kStrong && condition != kLinearizable)
      options.sampling /= 8;
    if (condition == kWriteStrong || condition == kDecisive)
      options.effort = std::max(options.Brief().effort,
                                options.effort / kStatesForAPosition);
    absl::StatusOr<Catch> found = OnKnownWorkloads(options.check);
    if (!found->violation) found = Hunt(quarry_, options);
    // It needs a container that is never full.
    if (condition == kLocal && absl::IsInvalidArgument(found.status()))
      return absl::OkStatus();
    ADVSIM_RETURN_IF_ERROR(found.status());
    Add(condition, *std::move(found));
    return absl::OkStatus();
  }

  void Add(Condition asked, Catch found) {
    const std::optional<Exhibit>& shown = found.violation;
    const bool fails = shown && shown->finding.failure;
    if (fails) {
      asked = kSafe;
    } else if (shown && asked <= kStrong &&
               shown->finding.witness()->futures.empty()) {
      asked = kLinearizable;
    }
    const Guarantees::Entry entry = {asked,
                                     std::make_shared<Catch>(std::move(found))};
    const Verdict verdict = entry.found->verdict;
    for (int i = 0; i <= static_cast<int>(kSafe); ++i) {
      const auto other = static_cast<Condition>(i);
      const bool follows =
          verdict == Verdict::kViolated ? fails || Settles(other, asked)
          : verdict == Verdict::kHolds
              ? Settles(asked, other) ||
                    (other == kSafe && !IsProgress(asked)) ||
                    (entry.found->by_code && IsProgress(other))
              // Where no loop was found at all, none is fair.
              : other == asked ||
                    (asked == kWaitFree && other == kStarvationFree);
      // A refutation is final, and the first one the smallest.
      if (follows && Applies(other) &&
          (!all.entries.contains(other) || other == asked ||
           (verdict == Verdict::kViolated && all.VerdictOf(other) != verdict) ||
           all.VerdictOf(other) == Verdict::kUnknown))
        all.entries.insert_or_assign(other, entry);
    }
  }

  Guarantees all;

 private:
  // Where results hide a choice, even a finished read may have to move.
  bool Settles(Condition stronger, Condition weaker) const {
    return Implies(stronger, weaker) &&
           (stronger != kWriteStrong || weaker != kDecisive ||
            quarry_.selection.type->deterministic);
  }

  bool Applies(Condition condition) const {
    return condition != kLocal ||
           (IsContainer(*quarry_.selection.type) && options_.values.empty());
  }

  // What refutes a stronger condition may refute this one too, though it lies
  // beyond the reach of its hunt.
  Catch OnKnownWorkloads(CheckOptions check) const {
    constexpr int64_t kMostStates = 100'000;
    check.budget = check.budget.Capped(kMostStates, "for a known workload");
    Catch found;
    for (const auto& [condition, entry] : all.entries) {
      const std::optional<Exhibit>& known = entry.found->violation;
      if (!known || found.violation || condition != entry.asked ||
          !Settles(condition, check.condition))
        continue;
      found.violation = Exhibitor(quarry_, check, /*deadlock=*/false)
                            .Try(known->system.program.source().text);
      if (!found.violation) continue;
      found.violation->smallest = known->smallest;
      found.verdict = Verdict::kViolated;
    }
    return found;
  }

  const Quarry& quarry_;
  HuntOptions options_;
  GraphCache graphs_;
};

// Those with this verdict that `outranks` puts no other such above.
template <typename Outranks>
std::vector<Condition> Extremes(const Guarantees& all, Verdict verdict,
                                Outranks outranks) {
  std::vector<Condition> extremes;
  for (const auto& [condition, entry] : all.entries) {
    if (entry.found->verdict == verdict &&
        std::ranges::none_of(all.entries, [&](const auto& other) {
          return other.first != condition &&
                 other.second.found->verdict == verdict &&
                 outranks(other.first, condition);
        }))
      extremes.push_back(condition);
  }
  return extremes;
}

}  // namespace

std::vector<Condition> Guarantees::LeastViolated() const {
  return Extremes(*this, Verdict::kViolated,
                  [](Condition other, Condition own) {
                    return other == kSafe || Implies(own, other);
                  });
}

std::vector<Condition> Guarantees::Strongest() const {
  return Extremes(*this, Verdict::kHolds, [](Condition other, Condition own) {
    return own == kSafe || Implies(other, own);
  });
}

absl::StatusOr<Guarantees> HuntAll(const Quarry& quarry, HuntOptions options) {
  Surveyor surveyor(quarry, std::move(options));
  for (const Condition rung : kLadder)
    ADVSIM_RETURN_IF_ERROR(surveyor.Decide(rung));
  for (const Condition other : kOthers)
    ADVSIM_RETURN_IF_ERROR(surveyor.Decide(other));
  return std::move(surveyor.all);
}

absl::StatusOr<Guarantees> HuntBelow(const Quarry& quarry,
                                     const HuntOptions& options,
                                     Catch refuted) {
  HuntOptions brief = options.Brief();
  brief.operations.reset();
  brief.sampling = 0;
  Surveyor surveyor(quarry, brief);
  surveyor.Add(kStrong, std::move(refuted));
  for (const Condition rung : kLadder)
    ADVSIM_RETURN_IF_ERROR(surveyor.Decide(rung));
  return std::move(surveyor.all);
}

}  // namespace advsim
