#include "checker/condition.h"

#include <algorithm>
#include <array>

#include "absl/strings/str_join.h"
#include "core/base/status.h"

namespace advsim {
namespace {

using enum Condition;

constexpr std::array kNames = {
    "linearizable",  "decisive",        "write_strong", "strong",
    "local",         "lock_free",       "wait_free",    "obstruction_free",
    "deadlock_free", "starvation_free", "safe"};

}  // namespace

absl::StatusOr<Condition> ParseCondition(const std::string& name) {
  const auto found = std::ranges::find(kNames, name);
  if (found != kNames.end())
    return static_cast<Condition>(found - kNames.begin());
  std::vector<std::string> names(kNames.begin(), kNames.end());
  names.emplace_back(kAllConditions);
  return BadInput(UnknownName("condition", name, names));
}

std::string ToString(Condition condition) {
  return kNames[static_cast<int>(condition)];
}

std::string Adjective(Condition condition) {
  constexpr std::array kAdjectives = {"linearizable",
                                      "decisively linearizable",
                                      "write-strongly linearizable",
                                      "strongly linearizable",
                                      "locally linearizable",
                                      "lock-free",
                                      "wait-free",
                                      "obstruction-free",
                                      "deadlock-free",
                                      "starvation-free",
                                      "safe"};
  return kAdjectives[static_cast<int>(condition)];
}

Condition ConditionOf(Rung rung) {
  return rung <= Rung::kLocal          ? kLocal
         : rung == Rung::kLinearizable ? kLinearizable
         : rung == Rung::kDecisive     ? kDecisive
         : rung == Rung::kWriteStrong  ? kWriteStrong
                                       : kStrong;
}

bool Implies(Condition stronger, Condition weaker) {
  if (stronger <= kStrong) return weaker <= stronger || weaker == kLocal;
  if (stronger == kWaitFree) return IsProgress(weaker);
  return weaker == stronger ||
         (stronger == kLockFree && weaker == kObstructionFree) ||
         ((stronger == kLockFree || stronger == kStarvationFree) &&
          weaker == kDeadlockFree);
}

std::vector<Condition> ClaimsOf(const Selection& selection) {
  std::vector<Condition> claims;
  const auto add = [&](bool claimed, Condition condition) {
    if (claimed && std::ranges::none_of(claims, [&](Condition known) {
          return Implies(known, condition);
        }))
      claims.push_back(condition);
  };
  add(selection.rung != Rung::kNone, ConditionOf(selection.rung));
  add(selection.progress == Progress::kWaitFree, kWaitFree);
  add(selection.progress == Progress::kLockFree, kLockFree);
  if (std::ranges::all_of(selection.components, [](const Selection& part) {
        return part.is_atomic() || part.progress == Progress::kWaitFree;
      })) {
    const Implementation& declared = *selection.implementation;
    add(declared.obstruction_free, kObstructionFree);
    add(declared.starvation_free, kStarvationFree);
    add(declared.deadlock_free, kDeadlockFree);
  }
  return claims;
}

std::string DescribeProgress(const Selection& selection) {
  std::vector<std::string> words;
  for (const Condition claim : ClaimsOf(selection)) {
    if (IsProgress(claim)) words.push_back(Adjective(claim));
  }
  return words.empty() ? ToString(Progress::kBlocking)
                       : absl::StrJoin(words, ", ");
}

}  // namespace advsim
