#include "adversary/learning/evolution.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "adversary/strategies/text_strategy.h"
#include "core/base/activity.h"
#include "core/base/status.h"
#include "language/compiler/static_analysis.h"

namespace advsim {
namespace {

constexpr int kGenerations = 12;          // That the effort is shared among.
constexpr int kPatience = 8;              // Generations without a gain.
constexpr int64_t kMostTrials = 100'000;  // Of a generation.
constexpr size_t kFinalists = 6;

}  // namespace

absl::Status Evolution::Run(std::span<const Rules> founders) {
  ADVSIM_ASSIGN_OR_RETURN(const Candidate random, CandidateOf({}));
  ADVSIM_RETURN_IF_ERROR(Crown(random));
  if (!founders.empty()) ADVSIM_RETURN_IF_ERROR(Found(founders));
  const int64_t last_start = start_ + effort_ - (2 * effort_ / kGenerations);
  for (int idle = 0; idle < kPatience && trainer_.spent() < last_start &&
                     !space_.singles().empty();
       ++idle, ++generation_) {
    const Activity activity(absl::StrCat(
        "refining the rules, ",
        (trainer_.spent() - start_) / (1 + (effort_ / 100)), "% done"));
    ADVSIM_ASSIGN_OR_RETURN(unbeatable_, IsUnbeatable());
    if (unbeatable_) break;
    const std::vector<Rules> entrants = Breed();
    if (entrants.empty()) break;
    ADVSIM_ASSIGN_OR_RETURN(const bool gained,
                            Generation(entrants, FirstHeat()));
    if (gained) idle = -1;
  }
  return Simplify();
}

absl::Status Evolution::Found(std::span<const Rules> founders) {
  const Activity activity("trying the rules at a larger size");
  // Their trials may be far longer than those under `random`, but must end.
  ADVSIM_ASSIGN_OR_RETURN(const Candidate first, CandidateOf(founders[0]));
  ADVSIM_RETURN_IF_ERROR(
      trainer_.Calibrate(*first.strategy, effort_ / kGenerations / 16));
  if (trainer_.saw_truncated()) ADVSIM_RETURN_IF_ERROR(Crown(champion_));
  const int64_t count = std::min(std::ssize(founders), Trials() / 3);
  ADVSIM_ASSIGN_OR_RETURN(
      const bool gained,
      Generation(founders.first(count),
                 std::clamp<int64_t>(Trials() / 3 / count, 2, 256)));
  return gained ? absl::OkStatus() : Crown(champion_);
}

std::vector<Rules> Evolution::Finalists() const {
  std::vector<Rules> all = {champion_.rules};
  for (const Candidate& finalist : finalists_) all.push_back(finalist.rules);
  return all;
}

absl::StatusOr<Evolution::Candidate> Evolution::CandidateOf(
    const Rules& rules) {
  ADVSIM_ASSIGN_OR_RETURN(
      std::unique_ptr<Strategy> strategy,
      TextStrategy::Parse(system_, space_.features().Text(rules, power_)));
  return Candidate{rules, space_.features().Complexity(rules),
                   std::move(strategy), ++candidates_};
}

absl::Status Evolution::Crown(const Candidate& candidate) {
  champion_ = candidate;
  next_single_ = 0;
  return trainer_.Calibrate(*champion_.strategy, effort_ / kGenerations / 16);
}

// That a generation can afford.
int64_t Evolution::Trials() const {
  return std::clamp<int64_t>(effort_ / kGenerations / trainer_.trial_work(), 24,
                             kMostTrials);
}
// Of each candidate. Deep generations, which find small gains, take turns
// with wide ones, which find rare large ones.
int64_t Evolution::FirstHeat() const {
  const int64_t deep = std::max(std::min<int64_t>(12, Trials() / 24),
                                static_cast<int64_t>(std::sqrt(Trials()) / 4));
  return generation_ % 2 == 0 ? deep : 1 + (deep / 6);
}

absl::StatusOr<double> Evolution::Duel(const Candidate& challenger) {
  return trainer_.Duel(*challenger.strategy, *champion_.strategy, Trials() / 5);
}

absl::StatusOr<bool> Evolution::IsUnbeatable() {
  const auto range = GoalRange(system_.program);
  if (!range) return trainer_.saw_endless();
  const double ideal = system_.program.goal->maximize
                           ? static_cast<double>(range->second)
                           : -static_cast<double>(range->first);
  for (const int64_t trials : {Trials() / 200, Trials() / 5}) {
    ADVSIM_ASSIGN_OR_RETURN(
        const auto scores,
        trainer_.Play({{champion_.strategy.get()}}, 1 + trials));
    if (std::ranges::min(scores[0]) < ideal) return false;
  }
  return true;
}

std::vector<Rules> Evolution::Breed() {
  constexpr int64_t kMostWidth = 1000;
  const auto width =
      static_cast<size_t>(std::min(kMostWidth, Trials() / (4 * FirstHeat())));
  // Of those that the survey cannot tell apart, the simplest stands for all.
  std::vector<Rules> chosen;
  absl::flat_hash_map<uint64_t, size_t> places;
  const uint64_t own = space_.Fingerprint(champion_.rules);
  const auto offer = [&](Rules rules, bool again) {
    const uint64_t fingerprint = space_.Fingerprint(rules);
    if (const auto known = places.find(fingerprint); known != places.end()) {
      Rules& rival = chosen[known->second];
      if (space_.features().Complexity(rules) <
          space_.features().Complexity(rival))
        rival = std::move(rules);
    } else if (fingerprint != own &&
               (tried_.insert(fingerprint).second || again)) {
      places[fingerprint] = chosen.size();
      chosen.push_back(std::move(rules));
    }
  };
  for (const Candidate& finalist : finalists_) {
    if (chosen.size() < width / 8) offer(finalist.rules, true);
  }
  const Rules& singles = space_.singles();
  for (; next_single_ < singles.size() && chosen.size() < width * 2 / 5;
       ++next_single_) {
    for (const size_t place : {champion_.rules.size(), size_t{0}}) {
      Rules rules = champion_.rules;
      rules.insert(rules.begin() + static_cast<int>(place),
                   singles[next_single_]);
      offer(std::move(rules), false);
    }
  }
  const auto any_parent = [&]() -> const Rules& {
    if (finalists_.empty() || random_.Below(2) == 0) return champion_.rules;
    return finalists_[random_.Below(static_cast<int>(finalists_.size()))].rules;
  };
  for (size_t tries = 0; chosen.size() < width && tries < 8 * width; ++tries) {
    const Rules& parent = any_parent();
    Rules child = space_.Mutate(parent, any_parent(), random_);
    offer(std::move(child), random_.Below(8) == 0);
  }
  return chosen;
}

absl::StatusOr<bool> Evolution::Generation(std::span<const Rules> entrants,
                                           int64_t first_heat) {
  std::vector<Candidate> field;
  for (const Rules& rules : entrants) {
    ADVSIM_ASSIGN_OR_RETURN(field.emplace_back(), CandidateOf(rules));
  }
  ADVSIM_RETURN_IF_ERROR(Race(field, first_heat));
  finalists_ = std::move(field);
  const Candidate& winner = finalists_[0];
  ADVSIM_ASSIGN_OR_RETURN(const double lead, Duel(winner));
  if (lead >= (winner.complexity < champion_.complexity ? 0 : kWin))
    ADVSIM_RETURN_IF_ERROR(Crown(winner));
  return lead >= kWin;
}

// Leaves the finalists, best first.
absl::Status Evolution::Race(std::vector<Candidate>& field,
                             int64_t first_heat) {
  // What a unit of complexity must earn, in standard errors of a total.
  constexpr double kPrice = 0.02;
  double squares = 0;
  size_t running = field.size();
  for (int64_t trials = first_heat;
       running > 1 &&
       (trials == first_heat || trainer_.spent() < start_ + effort_);
       trials *= 2) {
    const std::span<Candidate> heat = std::span(field).first(running);
    std::vector<const Strategy*> strategies;
    for (const Candidate& each : heat)
      strategies.push_back(each.strategy.get());
    ADVSIM_ASSIGN_OR_RETURN(const auto scores,
                            trainer_.Play(strategies, trials));
    std::vector<double> spreads;
    for (size_t i = 0; i < running; ++i) {
      const double total = std::reduce(scores[i].begin(), scores[i].end());
      heat[i].total += total;
      double& spread = spreads.emplace_back();
      for (const double score : scores[i])
        spread += std::pow(score - (total / static_cast<double>(trials)), 2);
    }
    std::ranges::sort(spreads);
    squares += spreads[running / 2];
    const double price = kPrice * std::sqrt(squares);
    std::ranges::sort(heat, {}, [&](const Candidate& each) {
      return std::tuple((price * each.complexity) - each.total, each.complexity,
                        each.number);
    });
    running = (running + 1) / 3;
  }
  field.resize(std::min(field.size(), kFinalists));
  return absl::OkStatus();
}

// Drops the rules and tests that earn nothing.
absl::Status Evolution::Simplify() {
  const Activity activity("simplifying the strategy");
  if (trainer_.saw_endless()) return absl::OkStatus();  // Duels would be long.
  std::vector<Rules> simpler = Simplifications(champion_.rules);
  for (size_t i = 0;
       i < simpler.size() && trainer_.spent() < start_ + effort_;) {
    ADVSIM_ASSIGN_OR_RETURN(Candidate candidate, CandidateOf(simpler[i++]));
    ADVSIM_ASSIGN_OR_RETURN(const double lead, Duel(candidate));
    if (lead < kHold) continue;
    champion_ = std::move(candidate);
    simpler = Simplifications(champion_.rules);
    --i;
  }
  return absl::OkStatus();
}

}  // namespace advsim
