#include "checker/hunt/clearance.h"

#include <algorithm>
#include <cstdint>

namespace advsim {

using End = Search::End;

Clearance Assess(const Question& question, std::span<const Search> searches) {
  if (question.processes.empty()) return {};
  Clearance clear = {.operations = INT32_MAX, .closed = true};
  for (const int processes : question.processes) {
    int most = 0;
    bool closed = false;
    for (const Search& search : searches) {
      if (search.processes != processes || search.end != End::kCleared)
        continue;
      most = std::max(most, search.operations.value_or(0));
      closed |= !search.operations;
    }
    clear.operations = std::min(clear.operations, most);
    clear.closed &= closed;
  }
  bool suspect = false;
  for (const Search& search : searches) {
    if (search.end < End::kUnshown) continue;
    if (search.end == End::kViolated) clear.verdict = Verdict::kViolated;
    clear.cutoff = search.why;
    suspect = true;
    clear.closed = false;
    clear.operations =
        std::min(clear.operations, search.operations.value_or(INT32_MAX) - 1);
  }
  if (suspect) return clear;

  // The last search that stands in the way; an endless one comes last.
  const Search* obstacle = nullptr;
  for (const Search& search : searches) {
    if (search.end != End::kCleared &&
        (search.operations ? *search.operations == clear.operations + 1
                           : !clear.closed))
      obstacle = &search;
  }
  // One call overlaps no other, and is enough only if it is all that was asked.
  const bool trivial =
      clear.operations <
      (question.operations || question.processes.back() == 1 ? 1 : 2);
  const bool holds =
      clear.operations >= question.operations.value_or(0) &&
      (question.endless
           ? clear.closed
           : !trivial && (question.operations || obstacle == nullptr ||
                          obstacle->end == End::kTooLarge));
  if (holds) clear.verdict = Verdict::kHolds;
  if (obstacle != nullptr && !(holds && question.endless))
    clear.cutoff = obstacle->why;
  return clear;
}

}  // namespace advsim
