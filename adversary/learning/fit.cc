#include "adversary/learning/fit.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <set>
#include <utility>

namespace advsim {

// What a new rule would gain in each example, for each set of rows in which it
// might hold.
struct Fit::Stakes {
  // If it avoids, and if it prefers; then the same, with losses left out.
  using Gains = float __attribute__((vector_size(16)));
  struct Stake {
    size_t example;
    Mask alive;    // The rows that reach the rule.
    size_t first;  // Of its gains, which the subsets of those index.
  };

  std::vector<Stake> stakes;
  std::vector<Gains> gains;
};

double Fit::Example::Loss(Mask picked) const {
  float sum = 0;
  for (unsigned rest = picked; rest != 0; rest &= rest - 1)
    sum += regrets[std::countr_zero(rest)];
  return weight * sum / static_cast<float>(std::popcount(picked));
}

void Fit::Add(std::span<const Scene> scenes) {
  constexpr float kFading = 0.85;
  constexpr size_t kMostExamples = 4500;
  lessons_ = 1 + (kFading * lessons_);
  for (Example& example : examples_) example.weight *= kFading;
  const Features::Table table = features_.Tabulate(scenes);
  size_t row = 0;
  for (const Scene& scene : scenes) {
    Example& example =
        examples_.emplace_back((1 << scene.rows.size()) - 1, scene.weight);
    std::ranges::copy(scene.regrets, example.regrets.begin());
    example.tests.resize(features_.tests.size());
    example.numbers.resize(features_.numbers.size());
    for (size_t i = 0; i < scene.rows.size(); ++i, ++row) {
      for (size_t test = 0; test < features_.tests.size(); ++test)
        example.tests[test] |=
            features_.tests[test].Holds(table, row) ? 1 << i : 0;
      for (size_t number = 0; number < features_.numbers.size(); ++number) {
        example.numbers[number][i] = static_cast<int16_t>(std::clamp<int64_t>(
            table[features_.numbers[number]][row], INT16_MIN, INT16_MAX));
      }
    }
  }
  looks_ += static_cast<int64_t>(
      row * ((4 * features_.tests.size()) + (16 * features_.measures.size())));
  while (examples_.size() > kMostExamples) examples_.pop_front();
  columns_.clear();
}

std::vector<Fit::Mask> Fit::Holding(std::span<const int> tests) {
  std::vector<Mask> holds(examples_.size(), UINT8_MAX);
  for (const int test : tests) {
    std::vector<Mask>& column = columns_[test];
    for (size_t i = column.size(); i < examples_.size(); ++i)
      column.push_back(examples_[i].tests[test]);
    std::ranges::transform(holds, column, holds.begin(), std::bit_and());
  }
  return holds;
}

inline Fit::Mask Fit::Keep(const Rule& rule, const Example& example, Mask holds,
                           Mask alive) {
  Mask kept = alive & (rule.prefers ? holds : ~holds);
  if (!rule.number) return kept != 0 ? kept : alive;
  int best = INT32_MIN;
  for (unsigned rest = alive; rest != 0; rest &= rest - 1) {
    const int row = std::countr_zero(rest);
    const int value = (holds >> row & 1) * example.numbers[*rule.number][row] *
                      (rule.prefers ? 1 : -1);
    if (value > best) kept = 0;
    if (value >= best) kept |= 1 << row;
    best = std::max(best, value);
  }
  return kept;
}

std::vector<Fit::Mask> Fit::Survivors(std::span<const Rule> rules) {
  std::vector<Mask> alive;
  for (const Example& example : examples_) alive.push_back(example.all);
  for (const Rule& rule : rules) {
    const std::vector<Mask> holds = Holding(rule.tests);
    size_t i = 0;
    for (const Example& example : examples_) {
      alive[i] = Keep(rule, example, holds[i], alive[i]);
      ++i;
    }
  }
  looks_ += static_cast<int64_t>(2 * (rules.size() + 4) * examples_.size());
  return alive;
}

double Fit::Loss(const Rules& rules) {
  const std::vector<Mask> picked = Survivors(rules);
  double loss = 0;
  size_t i = 0;
  for (const Example& example : examples_) loss += example.Loss(picked[i++]);
  return loss / lessons_;
}

Fit::Stakes Fit::StakesAt(const Rules& rules, size_t place) {
  const std::vector<Mask> reach = Survivors(std::span(rules).first(place));
  std::vector<std::vector<Mask>> holds;
  for (const Rule& rule : rules) holds.push_back(Holding(rule.tests));
  Stakes all;
  std::array<double, UINT8_MAX + 1> losses;
  for (size_t i = 0; i < examples_.size(); ++i) {
    const Example& example = examples_[i];
    const Mask alive = reach[i];
    bool matters = false;
    for (Mask some = alive; some != 0; some = (some - 1) & alive) {
      Mask picked = some;
      for (size_t later = place;
           later < rules.size() && !std::has_single_bit(picked);
           ++later, looks_ += 2)
        picked = Keep(rules[later], example, holds[later][i], picked);
      losses[some] = example.Loss(picked) / lessons_;
      matters |= losses[some] != losses[alive];
      looks_ += 16;
    }
    if (!matters) continue;
    losses[0] = losses[alive];
    const size_t first = all.gains.size();
    all.stakes.push_back({i, alive, first});
    all.gains.resize(first + alive + 1);
    for (Mask some = alive; some != 0; some = (some - 1) & alive) {
      const auto avoid =
          static_cast<float>(losses[alive] - losses[alive & ~some]);
      const auto prefer = static_cast<float>(losses[alive] - losses[some]);
      all.gains[first + some] = Stakes::Gains{
          avoid, prefer, std::max(avoid, 0.F), std::max(prefer, 0.F)};
    }
  }
  return all;
}

// A beam search that adds one test at a time. It also follows conjunctions that
// do more harm than good, if they do much good: the next test may end the harm.
class Fit::Search {
 public:
  Search(Fit& fit, Stakes stakes, double price)
      : fit_(fit),
        features_(fit.features_),
        at_(std::move(stakes)),
        price_(price) {}

  Rule From(const Rule& seed) {
    TryNumbers();
    for (std::vector<Tests> beam = Near(seed.tests); !beam.empty();) {
      Steps steps;
      for (size_t from = 0; from < beam.size(); ++from)
        Extend(beam[from], from, steps);
      beam = Narrow(beam, steps);
    }
    std::ranges::sort(best_.tests);
    return best_;
  }

 private:
  static constexpr size_t kBeam = 2;  // For each weight of the harm.
  static constexpr std::array kHarms = {1.0, 0.3, 0.05};
  using Tests = std::vector<int>;
  struct Step {
    double score;
    size_t from;  // In the beam.
    int test;
  };
  using Steps = std::array<std::vector<Step>, kHarms.size()>;

  // The tests less any one, and all of them, if that leaves room; or else none.
  static std::vector<Tests> Near(const Tests& seed) {
    std::vector<Tests> near;
    for (int left_out = 0; left_out <= std::ssize(seed); ++left_out) {
      Tests tests = seed;
      if (left_out < std::ssize(tests)) tests.erase(tests.begin() + left_out);
      if (!tests.empty() && tests.size() < Rule::kMostTests)
        near.push_back(std::move(tests));
    }
    if (near.empty()) near.emplace_back();
    return near;
  }

  void Offer(const Rule& rule, double gain) {
    const double score = gain - (price_ * features_.Complexity({rule}));
    if (score > best_score_)
      std::tie(best_, best_score_) = std::tie(rule, score);
  }

  void TryNumbers() {
    for (int number = 0; number < std::ssize(features_.numbers); ++number) {
      if (features_.measures[features_.numbers[number]].complexity >=
          Features::kOdd - 2)
        continue;
      for (const bool prefers : {false, true}) {
        const Rule rule = {prefers, {}, number};
        double gain = 0;
        for (const auto& [example, alive, first] : at_.stakes)
          gain += at_.gains[first + Keep(rule, fit_.examples_[example], alive,
                                         alive)][1];
        fit_.looks_ += 16 * std::ssize(at_.stakes);
        Offer(rule, gain);
      }
    }
  }

  // Offers `tests` with each further one, and lists those worth going on from.
  void Extend(const Tests& tests, size_t from, Steps& steps) {
    const std::vector<Mask> holds = fit_.Holding(tests);
    std::vector<Stakes::Gains> totals(features_.tests.size());
    Stakes::Gains own = {};
    for (const auto& [example, alive, first] : at_.stakes) {
      const Mask within = alive & holds[example];
      if (within == 0) continue;
      const Mask* further = fit_.examples_[example].tests.data();
      const Stakes::Gains* gain = &at_.gains[first];
      own += gain[within];
      for (Stakes::Gains& total : totals) total += gain[within & *further++];
      fit_.looks_ += std::ssize(totals);
    }
    const double paid = price_ * features_.Complexity({{.tests = tests}});
    for (int test = 0; test < std::ssize(totals); ++test) {
      const Stakes::Gains total = totals[test];
      const int side = total[1] > total[0] ? 1 : 0;
      const double cost = paid + (price_ * features_.tests[test].complexity);
      if (total[side] - cost > best_score_) {
        Rule rule = {side == 1, tests};
        rule.tests.push_back(test);
        Offer(rule, total[side]);
      }
      if (total[0] == own[0] && total[1] == own[1]) continue;
      if (std::max(total[2], total[3]) - cost <= best_score_) continue;
      for (size_t i = 0; i < kHarms.size(); ++i) {
        const auto score = [&](int lane) {
          return total[lane + 2] +
                 (kHarms[i] * (total[lane] - total[lane + 2]));
        };
        steps[i].push_back({std::max(score(0), score(1)) - cost, from, test});
      }
    }
  }

  // The best steps to conjunctions that it has not seen.
  std::vector<Tests> Narrow(const std::vector<Tests>& beam, Steps& steps) {
    std::vector<Tests> next;
    for (std::vector<Step>& ranked : steps) {
      for (size_t taken = 0; taken < kBeam && !ranked.empty();) {
        const auto top = std::ranges::max_element(ranked, {}, &Step::score);
        Tests tests = beam[top->from];
        tests.insert(std::ranges::upper_bound(tests, top->test), top->test);
        ranked.erase(top);
        if (!seen_.insert(tests).second) continue;
        ++taken;
        if (tests.size() < Rule::kMostTests) next.push_back(std::move(tests));
      }
    }
    return next;
  }

  Fit& fit_;
  const Features& features_;
  const Stakes at_;
  const double price_;
  Rule best_;
  double best_score_ = -INFINITY;
  std::set<Tests> seen_;
};

Rules Fit::Improve(Rules rules, double price, Random& random) {
  const auto cost_of = [&](const Rules& some) {
    return Loss(some) + (price * features_.Complexity(some));
  };
  double cost = cost_of(rules);
  const auto offer = [&](const Rules& other) {
    const double own = cost_of(other);
    if (own >= cost) return false;
    std::tie(rules, cost) = std::tie(other, own);
    return true;
  };
  const auto with = [](Rules some, int place, const Rule& rule) {
    some.insert(some.begin() + place, rule);
    return some;
  };
  const auto count = [&] { return static_cast<int>(rules.size()); };
  // A rule is found for one place, and tried in all.
  const auto insert = [&](const Rules& others, int place, const Rule& seed) {
    const Rule rule = Search(*this, StakesAt(others, place), price).From(seed);
    if (rule.tests.empty() && !rule.number) return;
    for (int each = 0; each <= std::ssize(others); ++each)
      offer(with(others, each, rule));
  };
  for (int turn = 0; turn < 3 && rules.size() < kMostRules; ++turn)
    insert(Rules(rules),
           turn == 0   ? 0
           : turn == 1 ? count()
                       : random.Below(count() + 1),
           {});
  for (int turn = 0; turn < 3 && !rules.empty(); ++turn) {
    const int place = random.Below(count());
    Rules others = rules;
    others.erase(others.begin() + place);
    insert(others, place, Rule(rules[place]));
  }
  while (std::ranges::any_of(Simplifications(rules), offer)) {
  }
  return rules;
}

}  // namespace advsim
