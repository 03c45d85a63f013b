#ifndef ADVSIM_ADVERSARY_LEARNING_FIT_H_
#define ADVSIM_ADVERSARY_LEARNING_FIT_H_

#include <array>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "absl/container/node_hash_map.h"
#include "adversary/learning/features.h"
#include "engine/random.h"

namespace advsim {

// Fits rules to scenes whose moves have been judged.
class Fit {
 public:
  explicit Fit(const Features& features) : features_(features) {}

  // Those that it has already count for less, and the oldest are forgotten.
  void Add(std::span<const Scene> scenes);
  // The regret of the moves that the rules pick, as a mean over the lessons.
  double Loss(const Rules& rules);
  // A few steps of local search, where a unit of complexity costs `price`.
  Rules Improve(Rules rules, double price, Random& random);

  int64_t work() const { return looks_ / 64; }  // In steps.

 private:
  using Mask = uint8_t;  // Some rows of a scene.
  template <typename T>
  using ByRow = std::array<T, Scene::kMostRows>;
  struct Example {
    double Loss(Mask picked) const;

    Mask all;
    float weight;
    ByRow<float> regrets = {};
    std::vector<Mask> tests;
    std::vector<ByRow<int16_t>> numbers;
  };
  struct Stakes;
  class Search;  // For the best rule to insert at one place.

  // By example, the rows in which all the tests hold.
  std::vector<Mask> Holding(std::span<const int> tests);
  // Those of `alive` that the rule keeps, given where its tests hold.
  static Mask Keep(const Rule& rule, const Example& example, Mask holds,
                   Mask alive);
  std::vector<Mask> Survivors(std::span<const Rule> rules);
  Stakes StakesAt(const Rules& rules, size_t place);

  const Features& features_;
  std::deque<Example> examples_;
  double lessons_ = 0;                                   // Their total weight.
  absl::node_hash_map<int, std::vector<Mask>> columns_;  // Of tests.
  int64_t looks_ = 0;
};

}  // namespace advsim

#endif  // ADVSIM_ADVERSARY_LEARNING_FIT_H_
