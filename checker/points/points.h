// Linearization points: the steps at which operations take effect.
#ifndef ADVSIM_CHECKER_POINTS_POINTS_H_
#define ADVSIM_CHECKER_POINTS_POINTS_H_

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/type.h"
#include "engine/step_site.h"

namespace advsim {

// An operation, with one way of returning.
struct Ending {
  // Integers, tuples and words are all one way: "a value".
  static Ending Of(int operation, const Value& result);
  auto operator<=>(const Ending&) const = default;

  int operation = 0;
  std::optional<Value> constant;
};

struct Point {
  static constexpr int kOwn = -1;
  auto operator<=>(const Point&) const = default;

  StepSite site;
  int helper = kOwn;  // Or the operation of the other process whose step it is.
};

// A call takes effect at one of these steps, and at no other time.
struct Placement {
  bool operator==(const Placement&) const = default;

  std::set<Point> points;
  bool last = false;  // They are all its own, and it is the last of them.
};

using Points = std::map<Ending, Placement>;

// The points after which a call has been seen to pass another of its own.
using Passed = std::set<std::pair<Ending, Point>>;

// "at its successful CAS of Top, line 14; when it returns empty, at its last
// read of Top, line 11"
std::string Describe(const Points& points, int operation, const Type& type,
                     const Passed& passed);
// The one that they all lie in; empty if there are several.
std::string FileOf(const Points& points);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_POINTS_POINTS_H_
