#include "analysis/likeliest_runs.h"

#include <gmpxx.h>

#include <map>

#include "analysis/diagram.h"
#include "core/base/status.h"
#include "engine/live/trial.h"

namespace advsim {

// Best first. A run lets every coin past a prefix fall on its first side; each
// other side of those coins begins a new prefix, whose odds bound its runs'.
absl::StatusOr<std::vector<pb::SolveResult::Run>> LikeliestRuns(
    const System& system, const Strategy& strategy) {
  constexpr size_t kShown = 2;
  constexpr int64_t kLongest = 200;
  constexpr size_t kMostTried = 500;
  constexpr size_t kTriesForACutRun = 10;  // It is long, and never shown.
  TrialRunner runner(system, strategy, kLongest, /*record=*/true);
  std::multimap<mpz_class, std::vector<int>> open = {
      {1, {}}};  // By 1 / probability.
  std::multimap<mpz_class, pb::SolveResult::Run> found;
  for (size_t tried = 0; tried < kMostTried && !open.empty(); ++tried) {
    if (found.size() == kShown && found.rbegin()->first <= open.begin()->first)
      break;
    std::vector<int> falls = std::move(open.extract(open.begin()).mapped());
    const size_t given = falls.size();
    std::vector<int> sides;
    const absl::StatusOr<TrialResult> result = runner.RunWith(falls, sides);
    if (absl::IsFailedPrecondition(result.status())) break;
    ADVSIM_RETURN_IF_ERROR(result.status());
    mpz_class odds = 1;
    for (size_t coin = 0; coin < sides.size(); ++coin) {
      odds *= sides[coin];
      for (int side = 1; coin >= given && side < sides[coin]; ++side) {
        if (open.size() == kMostTried && open.rbegin()->first <= odds) break;
        open.emplace(odds,
                     std::vector(falls.begin(),
                                 falls.begin() + static_cast<ptrdiff_t>(coin)))
            ->second.push_back(side);
        if (open.size() > kMostTried) open.erase(std::prev(open.end()));
      }
    }
    const bool cut = result->ending == TrialResult::Ending::kTruncated;
    if (cut) tried += kTriesForACutRun - 1;
    if (cut || (found.size() == kShown && found.rbegin()->first <= odds))
      continue;
    pb::SolveResult::Run& run =
        found.emplace(odds, pb::SolveResult::Run())->second;
    run.set_probability(odds == 1 ? "1" : "1/" + odds.get_str());
    *run.mutable_schedule() = NewDiagram(system.program);
    pb::Branch& steps = *run.mutable_schedule()->mutable_root();
    AddSteps(runner.execution(), 0, steps);
    steps.set_conclusion(Conclusion(*result));
    if (found.size() > kShown) found.erase(std::prev(found.end()));
  }
  std::vector<pb::SolveResult::Run> runs;
  for (auto& [odds, run] : found) runs.push_back(std::move(run));
  return runs;
}

}  // namespace advsim
