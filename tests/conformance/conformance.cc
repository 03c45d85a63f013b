// Tests every registered implementation against what it declares. Link it with
// the implementations: there is nothing to list.
#include <algorithm>
#include <cctype>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "checker/hunt/fixed_workloads.h"
#include "checker/hunt/hunt.h"
#include "checker/subject.h"
#include "engine/graph/explore.h"
#include "engine/machine/machine.h"
#include "engine/random.h"
#include "gtest/gtest.h"
#include "tests/support/support.h"

namespace advsim {
namespace {

// The checker finishes on workloads of this size, for the most part.
constexpr int kProcesses = 3;
constexpr int kSmallOperations = 3;
constexpr int kSampledOperations = 5;
constexpr int kSamples = 6;
constexpr Budget kBudget = {.max_states = 25'000};
constexpr int64_t kLightEffort = 10'000;

std::vector<std::string> AllImplementations() {
  std::vector<std::string> names;
  for (const Type* type : AllTypes()) {
    for (const RegisteredImplementation* each : ImplementationsOf(*type)) {
      if (!each->by_definition) names.push_back(type->name + "/" + each->name);
    }
  }
  return names;
}

// A guarantee towards the implementation's own type, or towards `as`.
struct Claim {
  Rung rung;
  std::optional<Term> as;
  bool coarse = true;  // A Guarantee alone, which leaves two rungs open.
};

class Conformance : public testing::TestWithParam<std::string> {
 protected:
  Conformance() : quarry_(Ok(Quarry::Parse(GetParam()))) {}

  const Implementation& declared() const {
    return *quarry_.selection.implementation;
  }

  std::vector<Claim> Claims() const {
    std::vector<Claim> claims = {{RungOf(declared()), {}, !declared().rung}};
    for (const Implementation::Claim& also : declared().also) {
      Term type = Ok(ParseTerm(also.type));
      for (Term& argument : type.arguments) {
        if (!argument.AsValue())
          argument.word = quarry_.selection.term.Argument(argument.word).word;
      }
      claims.push_back({RungOf(also.guarantee), type});
    }
    return claims;
  }

  // A seeded sample of the workloads of one size.
  static std::vector<Workload> Sample(const Quarry& quarry, int processes,
                                      int operations) {
    std::vector<Workload> sample;
    Random random;
    int seen = 0;
    ForEachWorkload(Repertoire(quarry, quarry.specification, processes),
                    processes, operations, [&](const Workload& workload) {
                      if (++seen <= kSamples) {
                        sample.push_back(workload);
                      } else if (const int place = random.Below(seen);
                                 place < kSamples) {
                        sample[place] = workload;
                      }
                      return true;
                    });
    return sample;
  }

  // Returns on how many of the workloads the condition is known to hold.
  static int ExpectNoViolation(const Quarry& quarry,
                               const std::vector<Workload>& workloads,
                               const CheckOptions& options) {
    int held = 0;
    for (const Workload& workload : workloads) {
      const absl::StatusOr<System> system = quarry.Bind(workload);
      const absl::StatusOr<Finding> finding =
          system.ok() ? Check(*system, options) : system.status();
      if (absl::IsInvalidArgument(finding.status())) continue;  // Refused.
      // A component that is called in a block must stay atomic.
      if (absl::StrContains(finding.status().message(), "only atomic objects"))
        continue;
      const Verdict verdict = Ok(finding).verdict;
      EXPECT_NE(verdict, Verdict::kViolated)
          << quarry.selection.ToString() << " is not "
          << Adjective(options.condition) << " on\n"
          << system->program.source().text;
      held += verdict == Verdict::kHolds ? 1 : 0;
    }
    return held;
  }

  // A light hunt reaches its deep, narrow clients sooner.
  Catch Refutation(const CheckOptions& options) const {
    Catch light = Ok(Hunt(quarry_, {.check = options, .effort = kLightEffort}));
    if (light.verdict == Verdict::kViolated) return light;
    return Ok(Hunt(quarry_, {.check = options}));
  }

  // For clients that go on for ever, as far as they can be followed.
  Catch Progresses(Condition condition, int processes = 2) const {
    return Ok(
        Hunt(quarry_, {.check = {.condition = condition, .budget = {5'000}},
                       .processes = processes,
                       .effort = kLightEffort / 10,
                       .endless = true}));
  }

  const Quarry quarry_;
};

TEST_P(Conformance, KeepsItsGuarantee) {
  for (const Claim& claim : Claims()) {
    if (claim.rung == Rung::kNone) continue;
    const CheckOptions options = {ConditionOf(claim.rung), claim.as, kBudget};
    const Catch found = Ok(
        Hunt(quarry_, {options, kProcesses, kSmallOperations, kLightEffort}));
    EXPECT_NE(found.verdict, Verdict::kViolated)
        << found.violation->system.program.source().text;
    EXPECT_GE(found.operations, 1);
    for (const int processes : {2, kProcesses}) {
      ExpectNoViolation(quarry_, Sample(quarry_, processes, kSampledOperations),
                        options);
    }
  }
}

TEST_P(Conformance, LacksTheNextStrongerGuarantee) {
  for (const Claim& claim : Claims()) {
    if (claim.rung >= Rung::kStrong) continue;
    auto next = static_cast<Rung>(static_cast<int>(claim.rung) + 1);
    if (claim.coarse && next == Rung::kDecisive) next = Rung::kStrong;
    if (!IsContainer(*quarry_.selection.type))
      next = std::max(next, Rung::kLinearizable);
    Catch found = Refutation({ConditionOf(next), claim.as});
    // The rungs between stay open where only the least workloads can be
    // cleared.
    if (found.verdict != Verdict::kViolated && next > Rung::kLinearizable &&
        found.operations < kSmallOperations) {
      next = Rung::kStrong;
      found = Refutation({ConditionOf(next), claim.as});
    }
    EXPECT_EQ(found.verdict, Verdict::kViolated)
        << "no small workload shows that it is not " << ToString(next)
        << (claim.as ? " as " + claim.as->ToString() : "");
  }
}

TEST_P(Conformance, KeepsWhatItsComponentsLeaveOfItsGuarantee) {
  for (const Parameter& parameter : declared().parameters) {
    if (parameter.kind != Parameter::Kind::kComponent) continue;
    for (const auto* part : ImplementationsOf(*Ok(FindType(parameter.type)))) {
      if (part->by_definition && RungOf(*part) != Rung::kLinearizable &&
          RungOf(*part) != Rung::kAtomic)
        continue;  // any_linearizable is worse.
      const Quarry whole = Ok(Quarry::Parse(
          absl::StrCat(GetParam(), "(", parameter.name, "=", part->name, ")")));
      if (whole.selection.guarantee == Guarantee::kNone) continue;
      ExpectNoViolation(
          whole, Sample(whole, 2, kSmallOperations),
          {.condition = ConditionOf(whole.selection.rung), .budget = {5'000}});
    }
  }
}

TEST_P(Conformance, MakesTheProgressThatItDeclares) {
  for (const Condition claim : ClaimsOf(quarry_.selection)) {
    if (!IsProgress(claim)) continue;
    const Catch found = Progresses(claim);
    EXPECT_NE(found.verdict, Verdict::kViolated) << ToString(claim);
    EXPECT_GT(
        ExpectNoViolation(
            quarry_, Sample(quarry_, 2, kSmallOperations),
            {.condition = claim, .budget = kBudget, .within_limits = true}) +
            found.operations,
        0);
  }
}

// Starvation and livelock need not repeat a state, so it is enough that the
// checker cannot clear it. A plug-in may be modest, but for calling itself
// blocking, or claiming only some of the three weaker conditions.
TEST_P(Conformance, LacksTheProgressThatItDoesNotDeclare) {
  using enum Condition;
  if (quarry_.selection.type->waits && declared().type.empty()) return;
  const bool built_in =
      quarry_.selection.implementation->home == &Catalogue::BuiltIn();
  const bool exact = built_in || declared().obstruction_free ||
                     declared().deadlock_free || declared().starvation_free;
  for (const Condition other : {kLockFree, kWaitFree, kObstructionFree,
                                kDeadlockFree, kStarvationFree}) {
    if ((!exact && other != kLockFree) ||
        std::ranges::any_of(ClaimsOf(quarry_.selection), [&](Condition claim) {
          return Implies(claim, other);
        }))
      continue;
    const auto holds_briefly = [&] {
      return Ok(Hunt(quarry_, {{.condition = other, .budget = kBudget},
                               kProcesses,
                               kSmallOperations,
                               kLightEffort}))
                 .verdict == Verdict::kHolds;
    };
    EXPECT_FALSE(Progresses(other).verdict == Verdict::kHolds &&
                 (NeedsEndlessClients(other)
                      ? Progresses(other, kProcesses).verdict == Verdict::kHolds
                      : holds_briefly()))
        << "it is " << Adjective(other);
  }
}

TEST_P(Conformance, IgnoresWhatItDeclaresToIgnore) {
  const auto explore = [&](const Workload& workload) {
    return Ok(Explore(Ok(quarry_.Bind(workload)), {.remember = Remember::kLive,
                                                   .budget = {5'000},
                                                   .for_checking = true,
                                                   .within_limits = true}));
  };
  for (const Limits::Role& role : declared().limits.roles) {
    EXPECT_TRUE(!declared().symmetric || role.callers == Callers::kNobody);
  }
  for (const Workload& workload : Sample(quarry_, 2, kSmallOperations + 1)) {
    const StateSpace original = explore(workload);
    EXPECT_FALSE(declared().symmetric && original.calls.read_id)
        << "it calls id()";
    if (!quarry_.selection.equates_values || declared().limits.values) continue;
    // Reversing the values' order, and passing through 0, must change nothing.
    Workload renamed = workload;
    for (std::vector<Call>& calls : renamed.calls) {
      for (Call& call : calls) {
        for (Value& value : call.arguments)
          value = value.is_int() ? 2 - value.AsInt() : value;
      }
    }
    const StateSpace other = explore(renamed);
    if (original.calls.cutoff.ok())
      EXPECT_EQ(other.graph.edges.size(), original.graph.edges.size());
  }
}

// A random walk takes the same steps, with the same results, on both engines.
TEST_P(Conformance, RunsLiveAsItIsExplored) {
  Random random;
  int processes = kProcesses;
  while (processes > 1 &&
         !quarry_.Bind(Workload{decltype(Workload::calls)(processes)}).ok())
    --processes;
  for (const Workload& workload :
       Sample(quarry_, processes, kSampledOperations)) {
    const System system =
        Ok(quarry_.Bind(Workload{workload.calls, workload.calls}));
    Execution live(system, /*record=*/true);
    Machine machine(system);
    std::vector<uint32_t> state = machine.initial();
    while (live.steps() < 300 && !live.enabled().empty()) {
      const int process =
          live.enabled()[random.Below(static_cast<int>(live.enabled().size()))];
      ASSERT_EQ(machine.Options(state, process), live.Options(process));
      const int option = random.Below(live.Options(process));
      live.Take(process, option);
      const Transition step = machine.Take(state, process, option);
      ASSERT_EQ(machine.failed(), !live.status().ok())
          << machine.status() << live.status();
      if (machine.failed()) break;
      if (system.IsServer(process)) continue;
      ASSERT_EQ(
          live.Past(live.steps() - 1).result(),
          step.returns
              ? std::optional(machine.layout().store.Decode<Value>(step.result))
              : std::nullopt);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Each, Conformance,
                         testing::ValuesIn(AllImplementations()),
                         [](const testing::TestParamInfo<std::string>& each) {
                           std::string name = each.param;
                           std::ranges::replace_if(
                               name,
                               [](char c) { return std::isalnum(c) == 0; },
                               '_');
                           return name;
                         });

}  // namespace
}  // namespace advsim
