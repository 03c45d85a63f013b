#include "checker/points/points.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"

namespace advsim {
namespace {

// `either`: it may come out both ways.
std::string Noun(const StepSite& site, bool either) {
  const auto outcome = [&](bool succeeds) {
    return either ? "" : succeeds ? "successful " : "failed ";
  };
  switch (site.kind) {
    case StepKind::kRead:
      return "read of " + site.target;
    case StepKind::kWrite:
      return "write of " + site.target;
    case StepKind::kCas:
      return absl::StrCat(outcome(site.affirms), "CAS of ", site.target);
    case StepKind::kSwap:
      return "swap of " + site.target;
    case StepKind::kTestAndSet:
      return absl::StrCat(outcome(!site.affirms), "test&set of ", site.target);
    case StepKind::kFetchAndAdd:
      return "fetch&add of " + site.target;
    case StepKind::kLock:
      return "locking of " + site.target;
    case StepKind::kUnlock:
      return "unlocking of " + site.target;
    case StepKind::kAtomic:
      return absl::StrCat("call of ", site.target,
                          site.affirms && !either ? " that returns true" : "");
    case StepKind::kBlock:
      return "atomic block";
    case StepKind::kFlip:
      return "flip";
    case StepKind::kChoose:
      return "choice";
    default:
      return "step that touches nothing";
  }
}

std::string Describe(const Placement& placement, const Type& type,
                     const std::set<Point>& passed, bool one_file) {
  struct Takers {
    std::set<bool> affirms;
    std::set<std::string> helpers;
  };
  std::map<std::pair<bool, StepSite>, Takers> steps;  // Its own come first.
  for (auto [site, helper] : placement.points) {
    const bool affirms = std::exchange(site.affirms, false);
    Takers& takers = steps[{helper != Point::kOwn, site}];
    takers.affirms.insert(affirms);
    if (helper != Point::kOwn)
      takers.helpers.insert(type.operations[helper].name);
  }
  const bool several = steps.size() > 1;
  std::vector<std::string> phrases;
  for (const auto& [key, takers] : steps) {
    StepSite site = key.second;
    site.affirms = *takers.affirms.begin();
    const std::string noun = Noun(site, takers.affirms.size() > 1);
    const bool repeats = passed.contains({site});
    std::string& phrase = phrases.emplace_back(
        key.first ? absl::StrCat("the ", noun, " of another process's ",
                                 absl::StrJoin(takers.helpers, " or "))
        : !repeats || (several && placement.last) ? "its " + noun
        : placement.last                          ? "its last " + noun
                         : "its " + noun + " (not always the last)");
    if (site.line > 0)
      absl::StrAppend(&phrase, ", ", one_file ? "line " : site.file + ":",
                      site.line);
  }
  return absl::StrCat("at ", absl::StrJoin(phrases, ", or at "),
                      several && !passed.empty() && placement.last
                          ? ", whichever comes last"
                          : "");
}

}  // namespace

Ending Ending::Of(int operation, const Value& result) {
  if (result.kind() > Value::Kind::kBool) return {operation};
  return {operation, result};
}

std::string Describe(const Points& points, int operation, const Type& type,
                     const Passed& passed) {
  struct Case {
    const Placement* placement;
    std::vector<std::string> results;
    bool usual = false;
    std::set<Point> passed;
  };
  std::vector<Case> cases;
  for (const auto& [ending, placement] : points) {
    if (ending.operation != operation) continue;
    auto same = std::ranges::find_if(
        cases, [&](const Case& each) { return *each.placement == placement; });
    if (same == cases.end()) same = cases.insert(same, {&placement});
    same->results.push_back(ending.constant ? ending.constant->ToString()
                                            : "a value");
    for (const Point& point : placement.points) {
      if (passed.contains({ending, point})) same->passed.insert(point);
    }
    same->usual |= std::ranges::none_of(cases, &Case::usual) &&
                   ending.constant.value_or(kOk) == kOk;
  }
  std::vector<std::string> clauses;
  for (const Case& each : cases) {
    const std::string where =
        Describe(*each.placement, type, each.passed, !FileOf(points).empty());
    if (each.usual || cases.size() == 1) {
      clauses.insert(clauses.begin(), where);
    } else {
      clauses.push_back(absl::StrCat("when it returns ",
                                     absl::StrJoin(each.results, " or "), ", ",
                                     where));
    }
  }
  return absl::StrJoin(clauses, "; ");
}

std::string FileOf(const Points& points) {
  std::set<std::string> files;
  for (const auto& [ending, placement] : points) {
    for (const Point& point : placement.points) {
      if (point.site.line > 0) files.insert(point.site.file);
    }
  }
  return files.size() == 1 ? *files.begin() : "";
}

}  // namespace advsim
