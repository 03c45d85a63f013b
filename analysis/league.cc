#include "analysis/league.h"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_join.h"
#include "adversary/built_in/optimal.h"
#include "adversary/registry.h"
#include "analysis/model.h"
#include "analysis/simulate.h"
#include "core/base/status.h"

namespace advsim {
namespace {

// A league is often for a system too large to solve, so unless it lists
// `optimal` or sets a limit of its own, the solver gives up early.
constexpr int64_t kMostStatesUnasked = 200'000;

bool IsStrongOptimum(const Program& program, const Term& bound) {
  return NamesBuiltIn(program, bound, "optimal") &&
         bound.Argument("power").word == ToString(Power::kStrong);
}

struct Field {
  std::vector<std::shared_ptr<const Strategy>> strategies;
  std::optional<Solution> optimum;
  std::string why_no_optimum;
};

// Meets every error that it can before the first trial runs.
absl::StatusOr<Field> PrepareField(const System& system,
                                   const std::vector<Term>& adversaries,
                                   const Budget& budget,
                                   const Workers& workers) {
  ADVSIM_RETURN_IF_ERROR(ObjectiveOf(system.program).status());
  std::vector<Term> bound;
  for (const Term& adversary : adversaries) {
    absl::StatusOr<Term> term = BindAdversary(system.program, adversary);
    ADVSIM_RETURN_IF_ERROR(At("--adversary", term.status()));
    bound.push_back(*std::move(term));
  }
  const bool listed = std::ranges::any_of(bound, [&](const Term& each) {
    return IsStrongOptimum(system.program, each);
  });
  SolveOptions options = {.distribution = false, .budget = budget};
  if (!listed && budget.max_states == kDefaultMaxStates) {
    options.budget = budget.Capped(
        kMostStatesUnasked,
        "for a list of adversaries without optimal or --max_states");
  }
  absl::StatusOr<Optimum> optimum = FindOptimum(system, {.solve = options});
  Field field;
  std::shared_ptr<const Strategy> optimal;
  if (optimum.ok()) {
    field.optimum = std::move(optimum->solution);
    optimal = std::move(optimum->strategy);
  } else if (listed || !absl::IsResourceExhausted(optimum.status())) {
    return AdviseLearning(optimum.status());
  } else {
    field.why_no_optimum = std::string(optimum.status().message());
  }
  for (size_t i = 0; i < adversaries.size(); ++i) {
    field.strategies.push_back(optimal);
    if (IsStrongOptimum(system.program, bound[i])) continue;
    ADVSIM_ASSIGN_OR_RETURN(
        field.strategies.back(),
        PrepareStrategy(system, adversaries[i], budget, workers));
  }
  return field;
}

}  // namespace

absl::StatusOr<pb::SimulateResult> RunLeague(pb::SimulateRequest request,
                                             const Resources& resources) {
  const auto adversaries = ParseTerms(request.adversary());
  ADVSIM_RETURN_IF_ERROR(At("--adversary", adversaries.status()));
  if (adversaries->size() < 2)
    return RunSimulate(std::move(request), resources);
  ADVSIM_ASSIGN_OR_RETURN(const Sampling sampling, SamplingOf(request));
  ADVSIM_ASSIGN_OR_RETURN(const System system,
                          LoadModel(*request.mutable_model()));
  ADVSIM_ASSIGN_OR_RETURN(
      const Field field,
      PrepareField(system, *adversaries, BudgetOf(request.model()),
                   WorkersOf(resources, sampling)));

  std::vector<std::string> names;
  for (const Term& term : *adversaries) names.push_back(term.ToString());
  google::protobuf::RepeatedPtrField<pb::SimulateResult> league;
  bool partial = false;
  for (size_t i = 0; i < names.size() && !partial; ++i) {
    request.set_adversary(names[i]);
    ADVSIM_ASSIGN_OR_RETURN(
        *league.Add(),
        Simulate(request, system, *field.strategies[i], sampling, resources));
    partial = league.rbegin()->partial();
  }

  pb::SimulateResult result = league[0];
  result.mutable_request()->set_adversary(absl::StrJoin(names, ","));
  result.set_partial(partial);
  *result.mutable_league() = std::move(league);
  if (field.optimum) {
    pb::SimulateResult::Optimum& optimum = *result.mutable_optimum();
    optimum.set_value(field.optimum->value.value);
    optimum.set_lower(field.optimum->lower);
    optimum.set_upper(field.optimum->upper);
    optimum.set_exact(field.optimum->value.exact);
  } else {
    result.set_why_no_optimum(field.why_no_optimum);
  }
  return result;
}

}  // namespace advsim
