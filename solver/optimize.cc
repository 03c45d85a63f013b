#include "solver/optimize.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "core/base/status.h"
#include "solver/components.h"
#include "solver/policy_iteration.h"
#include "solver/quantity.h"
#include "solver/reduction.h"
#include "solver/tie_break.h"

namespace advsim::solver {
namespace {

// In floating point, moves this close, relative to the largest value, are tied.
constexpr Real kTie = 0x1p18 * kEpsilon;

// Bounds that leave a value's first digits open, as those of a tiny one do, are
// replaced by the exact value on up to this many states.
constexpr StateId kMostStatesForDigits = 10'000;

Real Magnitude(const Mdp& mdp, const Values<Real>& values) {
  Real largest = 1;
  for (StateId state = 0; state < mdp.size(); ++state) {
    largest = std::max({largest, std::abs(values[state]),
                        std::abs(static_cast<Real>(mdp.rewards[state]))});
  }
  return largest;
}

// By how much `move` is worse for the adversary than the value of its state.
Real Loss(const Problem& problem, const Values<Real>& values, StateId state,
          States move) {
  Real sum = 0;
  for (const StateId target : move) sum += values[target];
  const Real mean = move.empty() ? 0 : sum / move.size();
  const Real loss = values[state] - (problem.mdp.rewards[state] + mean);
  return problem.maximize ? loss : -loss;
}

// A value of `start` that no policy of `problem` beats. Any values will do that
// no single move beats; those of the problem with a small bonus for each step
// have room to spare, so they can be checked in spite of rounding.
absl::StatusOr<Real> ProveBound(Problem problem, std::vector<MoveId> policy,
                                Real magnitude, StateId start) {
  const Mdp& mdp = problem.mdp;
  size_t widest = 0;
  for (MoveId move = 0; move < mdp.MoveCount(); ++move) {
    widest = std::max(widest, mdp.Targets(move).size());
  }
  problem.bonus =
      (problem.maximize ? 1 : -1) * kEpsilon * magnitude * (1024 + 4 * widest);
  ADVSIM_ASSIGN_OR_RETURN(const Values<Real> bounds,
                          PolicyIteration<Real>::Run(problem, policy));
  // More than the rounding error of a Loss.
  const Real error = kEpsilon * Magnitude(mdp, bounds) * (widest + 8);
  bool holds = std::isfinite(error);
  for (StateId state = 0; state < mdp.size(); ++state) {
    if (mdp.Finished(state)) holds &= Loss(problem, bounds, state, {}) >= error;
    for (MoveId move = mdp.Begin(state); move < mdp.End(state); ++move) {
      holds &= !problem.Allows(move) ||
               Loss(problem, bounds, state, mdp.Targets(move)) >= error;
    }
  }
  if (holds) return bounds[start];
  return absl::OutOfRangeError("rounding errors are too large");
}

// The least and the greatest that the allowed moves can lead to.
std::pair<int64_t, int64_t> OutcomesOf(const Problem& problem, StateId start) {
  const Mdp& mdp = problem.mdp;
  std::pair<int64_t, int64_t> range = {INT64_MAX, INT64_MIN};
  std::vector<bool> seen(mdp.size());
  seen[start] = true;
  for (std::vector<StateId> open = {start}; !open.empty();) {
    const StateId state = open.back();
    open.pop_back();
    if (mdp.Finished(state)) {
      range = {std::min(range.first, mdp.rewards[state]),
               std::max(range.second, mdp.rewards[state])};
    }
    for (MoveId move = mdp.Begin(state); move < mdp.End(state); ++move) {
      if (!problem.Allows(move)) continue;
      for (const StateId to : mdp.Targets(move)) {
        if (!seen[to]) open.push_back(to);
        seen[to] = true;
      }
    }
  }
  return range;
}

class Optimizer {
 public:
  Optimizer(const Mdp& mdp, Objective objective, const SolveOptions& options)
      : given_(mdp),
        objective_(objective),
        options_(options),
        image_(AllStates(mdp)) {
    Survey();
    if (cycles_ == Cycles::kWithChance) {
      if (std::optional<Reduction> lumped = Lump(mdp))
        Apply(*std::move(lumped));
    }
    if (cycles_ != Cycles::kAbsent) RemoveEndlessRuns();
  }

  absl::StatusOr<Solution> Run() const {
    const Problem problem = {mdp(), components_, options_.budget,
                             objective_.maximize};
    std::vector<MoveId> policy = FinishingPolicy();
    if (cycles_ == Cycles::kAbsent) return Exactly(problem, policy);

    const auto values = PolicyIteration<Real>::Run(problem, policy);
    if (!values.ok()) {
      if (!absl::IsOutOfRange(values.status())) return values.status();
      policy = FinishingPolicy();
    }
    if (options_.exact || cycles_ == Cycles::kWithoutChance) {
      return Exactly(problem, policy);
    }
    absl::StatusOr<Solution> solution = values.status().ok()
                                            ? Bounded(problem, policy, *values)
                                            : values.status();
    const bool small = mdp().size() <= kMostStatesInHaste;
    if (!solution.ok()) {
      const bool retry =
          absl::IsOutOfRange(solution.status()) && (small || !options_.hasty);
      return retry ? Exactly(problem, policy) : solution;
    }
    if (!solution->value.exact.empty()) return solution;
    const double width = solution->upper - solution->lower;
    const bool has_digits = width < 1e-6 * std::abs(solution->value.value);
    const bool precise = width <= options_.precision;
    if (precise ? has_digits || mdp().size() > kMostStatesForDigits
                : !small && (has_digits || options_.hasty)) {
      return solution;
    }
    absl::StatusOr<Solution> exact = Exactly(problem, policy);
    const bool keep = absl::IsResourceExhausted(exact.status()) &&
                      (precise || has_digits || options_.hasty);
    return keep ? std::move(solution) : std::move(exact);
  }

 private:
  const Mdp& mdp() const { return reduced_ ? *reduced_ : given_; }

  void Survey() {
    components_ = ComponentsOf(mdp());
    cycles_ = CyclesOf(mdp(), components_);
  }

  void Apply(Reduction reduction) {
    for (StateId& state : image_) {
      if (state != kNone) state = reduction.image[state];
    }
    reduced_ = std::move(reduction.mdp);
    Survey();
  }

  void RemoveEndlessRuns() {
    const std::vector<StateId> names = EndComponentsOf(mdp());
    if (std::ranges::count(names, kNone) == std::ssize(names)) return;
    end_components_ = image_;
    for (StateId& state : end_components_) state = names[state];
    if (objective_.fair) {
      circles_for_free_ = true;
      return Apply(Collapse(mdp(), names, /*may_stop=*/false));
    }
    Apply(objective_.count_steps ? KeepFinite(mdp(), names, objective_.maximize)
                                 : Collapse(mdp(), names));
    if (!objective_.count_steps || objective_.maximize) return;
    if (std::optional<Reduction> collapsed = CollapseCostless(mdp())) {
      Apply(*std::move(collapsed));
      circles_for_free_ = true;
    }
  }

  std::vector<MoveId> FinishingPolicy() const {
    if (cycles_ == Cycles::kAbsent) return mdp().first_move;
    std::vector<StateId> finished = AllStates(mdp());
    std::erase_if(finished, [&](StateId id) { return !mdp().Finished(id); });
    return MayReach(mdp(), finished, [](StateId, MoveId) { return true; }).via;
  }

  absl::StatusOr<Solution> Exactly(const Problem& problem,
                                   std::vector<MoveId>& policy) const {
    ADVSIM_ASSIGN_OR_RETURN(const Values<Rational> values,
                            PolicyIteration<Rational>::Run(problem, policy));
    ADVSIM_ASSIGN_OR_RETURN(Solution solution,
                            WithPolicy(values, std::equal_to<Rational>()));
    if (image_[0] != kNone) SetExactValue(values[image_[0]], solution);
    return solution;
  }

  // One bound holds for all policies; the other, for all that take only moves
  // tied with the best, and so for the one that is reported.
  absl::StatusOr<Solution> Bounded(const Problem& problem,
                                   const std::vector<MoveId>& policy,
                                   const Values<Real>& values) const {
    const Real magnitude = Magnitude(mdp(), values);
    const Real tie = kTie * magnitude;
    const auto tied = [&](Real a, Real b) { return std::abs(a - b) <= tie; };
    const StateId start = image_[0];
    if (start == kNone) return WithPolicy(values, tied);

    Problem spoiler = problem;
    spoiler.maximize = !problem.maximize;
    for (StateId state = 0; state < mdp().size(); ++state) {
      for (MoveId move = mdp().Begin(state); move < mdp().End(state); ++move) {
        // Twice, because WithPolicy adds the same terms in another order.
        spoiler.allowed.push_back(
            Loss(problem, values, state, mdp().Targets(move)) <= 2 * tie);
      }
    }
    ADVSIM_ASSIGN_OR_RETURN(Real upper,
                            ProveBound(problem, policy, magnitude, start));
    ADVSIM_ASSIGN_OR_RETURN(Real lower,
                            ProveBound(spoiler, policy, magnitude, start));
    if (!problem.maximize) std::swap(lower, upper);
    double below = RoundTowards(-INFINITY, lower);
    double above = RoundTowards(INFINITY, upper);
    // So a probability stays between 0 and 1, and a certainty is seen as one.
    const int64_t least =
        OutcomesOf(problem.maximize ? spoiler : problem, start).first;
    below = std::max(below, RoundTowards(-INFINITY, Rational(least)));
    if (!objective_.count_steps) {
      const int64_t most =
          OutcomesOf(problem.maximize ? problem : spoiler, start).second;
      above = std::min(above, RoundTowards(INFINITY, Rational(most)));
    }
    ADVSIM_ASSIGN_OR_RETURN(Solution solution, WithPolicy(values, tied));
    solution.value = {.value = std::clamp<double>(values[start], below, above)};
    solution.lower = below;
    solution.upper = above;
    return solution;
  }

  // A solution of infinite value, with the policy for `values`.
  template <typename Number, typename Tied>
  absl::StatusOr<Solution> WithPolicy(const Values<Number>& values,
                                      Tied tied) const {
    const auto infinite = [&](StateId id) { return image_[id] == kNone; };
    const auto value_of = [&](StateId id) -> const Number& {
      return values[image_[id]];
    };
    Number scratch = 0;
    const Number zero = 0;
    const auto is_good = [&](StateId state, MoveId move) {
      const States targets = given_.Targets(move);
      if (std::ranges::any_of(targets, infinite)) return infinite(state);
      if (infinite(state)) return false;
      const Number& mean = Mean(targets, value_of, scratch);
      if (given_.rewards[state] == 0) return tied(mean, value_of(state));
      return tied(mean + given_.rewards[state], value_of(state));
    };
    const auto duty = [&](StateId state) {
      if (circles_for_free_ && !infinite(state) && !given_.Finished(state))
        return Duty::kLeave;
      if (objective_.count_steps) {
        return objective_.maximize && infinite(state) ? Duty::kStay
                                                      : Duty::kFree;
      }
      return given_.Finished(state) || tied(value_of(state), zero)
                 ? Duty::kFree
                 : Duty::kLeave;
    };
    Solution solution = InfiniteSolution();
    for (StateId id = 0; options_.keeps_values && id < given_.size(); ++id)
      solution.values.push_back(
          infinite(id) ? INFINITY : RoundTowards(INFINITY, value_of(id)));
    if constexpr (std::is_same_v<Number, Rational>) {
      for (StateId id = 0; options_.exact && id < solution.values.size(); ++id)
        solution.exact_values.push_back(infinite(id) ? "inf"
                                                     : value_of(id).get_str());
    }
    ADVSIM_ASSIGN_OR_RETURN(
        solution.policy, BreakTies(given_, {is_good, duty, end_components_}));
    return solution;
  }

  const Mdp& given_;
  const Objective objective_;
  const SolveOptions& options_;
  std::optional<Mdp> reduced_;
  // By given state: its state in mdp(), and its end component if any has one.
  std::vector<StateId> image_;
  std::vector<StateId> end_components_;
  Components components_;  // Of mdp(), as is `cycles_`.
  Cycles cycles_;
  bool circles_for_free_ = false;  // Good moves may, and so never finish.
};

}  // namespace

absl::StatusOr<Solution> Optimize(const Mdp& mdp, Objective objective,
                                  const SolveOptions& options) {
  return Optimizer(mdp, objective, options).Run();
}

}  // namespace advsim::solver
