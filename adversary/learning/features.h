#ifndef ADVSIM_ADVERSARY_LEARNING_FEATURES_H_
#define ADVSIM_ADVERSARY_LEARNING_FEATURES_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "adversary/learning/survey.h"

namespace advsim {

// Its value is whether all the tests hold; or the number if they do, else 0.
struct Rule {
  static constexpr size_t kMostTests = 4;

  bool prefers = true;
  std::vector<int> tests;
  std::optional<int> number;
};
using Rules = std::vector<Rule>;
inline constexpr size_t kMostRules = 32;

// Each way to leave out one rule or one test.
std::vector<Rules> Simplifications(const Rules& rules);

// What rules are made of: the numbers and tests that a survey has seen to vary.
// A complexity says how hard one is to read, and how unlikely to suit another
// size.
struct Features {
  static constexpr int kOdd = 7;  // A complexity.

  struct Measure {
    std::string text;
    int complexity;
    std::function<int64_t(const Scene::Row&)> of;
  };
  using Table = std::vector<std::vector<int64_t>>;  // By measure, then row.
  // Compares a measure with another, or with a constant.
  struct Test {
    // The signs of the difference, as bits.
    enum Signs : uint8_t { kLess = 1, kEqual = 2, kGreater = 4, kAny = 7 };

    bool Holds(const Table& table, size_t row) const {
      const int64_t own = table[left][row];
      const int64_t other = right ? table[*right][row] : constant;
      return (signs & (own < other    ? kLess
                       : own == other ? kEqual
                                      : kGreater)) != 0;
    }

    std::string text;
    int complexity;
    int left;
    int signs;
    std::optional<int> right;
    int64_t constant = 0;
    bool is_point = false;  // It tells where the process is.
  };

  Table Tabulate(std::span<const Scene> scenes) const;
  int Complexity(const Rules& rules) const;
  std::string Text(const Rules& rules, Power power) const;

  std::vector<Measure> measures;
  std::vector<int> numbers;  // The measures that may stand in a rule.
  std::vector<Test> tests;   // Simplest first.
};

// The first `full` of the scenes are of the program at its own size, and the
// rest of smaller ones.
Features FeaturesOf(const Program& program, std::span<const Clue> clues,
                    std::span<const Scene> scenes, size_t full);

}  // namespace advsim

#endif  // ADVSIM_ADVERSARY_LEARNING_FEATURES_H_
