// What an implementation can be asked to meet.
#ifndef ADVSIM_CHECKER_CONDITION_H_
#define ADVSIM_CHECKER_CONDITION_H_

#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/registry.h"

namespace advsim {

enum class Condition {
  kLinearizable,
  kDecisive,
  kWriteStrong,
  kStrong,
  kLocal,
  kLockFree,
  kWaitFree,
  kObstructionFree,
  kDeadlockFree,
  kStarvationFree,
  kSafe
};

// Stands for every condition at once.
inline constexpr char kAllConditions[] = "all";

absl::StatusOr<Condition> ParseCondition(const std::string& name);
std::string ToString(Condition condition);   // "strong"
std::string Adjective(Condition condition);  // "strongly linearizable"
// What an implementation must meet to reach `rung`, from kLocal to kStrong.
Condition ConditionOf(Rung rung);

inline bool IsProgress(Condition condition) {
  return condition >= Condition::kLockFree && condition < Condition::kSafe;
}
// Whether it speaks of fair runs, in which a deadlock is then a violation.
inline bool IsFair(Condition condition) {
  return condition == Condition::kDeadlockFree ||
         condition == Condition::kStarvationFree;
}
// Whether a violation may need others to return again and again.
inline bool NeedsEndlessClients(Condition condition) {
  return condition == Condition::kWaitFree ||
         condition == Condition::kStarvationFree;
}
// Within its kind; each implies itself.
bool Implies(Condition stronger, Condition weaker);

// What it declares, as far as its components leave that standing; none that
// another implies.
std::vector<Condition> ClaimsOf(const Selection& selection);
// Those of progress, in words: "obstruction-free, deadlock-free".
std::string DescribeProgress(const Selection& selection);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_CONDITION_H_
