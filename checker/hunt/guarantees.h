// Hunts for several conditions, and draws what follows from each verdict.
#ifndef ADVSIM_CHECKER_HUNT_GUARANTEES_H_
#define ADVSIM_CHECKER_HUNT_GUARANTEES_H_

#include <map>
#include <memory>
#include <span>

#include "checker/hunt/hunt.h"

namespace advsim {

struct Guarantees {
  struct Entry {
    Condition asked;  // Of the hunt; this one, or one that settles it.
    std::shared_ptr<const Catch> found;
  };

  Verdict VerdictOf(Condition condition) const {
    const auto known = entries.find(condition);
    return known == entries.end() ? Verdict::kUnknown
                                  : known->second.found->verdict;
  }
  // The violated ones that imply no other that is.
  std::vector<Condition> LeastViolated() const;
  // Those that hold, and that no other that does implies.
  std::vector<Condition> Strongest() const;

  // It lacks `local` where that does not apply.
  std::map<Condition, Entry> entries;
};

// `options.check.condition` is not read.
absl::StatusOr<Guarantees> HuntAll(const Quarry& quarry, HuntOptions options);

// The rungs below `strong`, which `refuted` has, with little effort.
absl::StatusOr<Guarantees> HuntBelow(const Quarry& quarry,
                                     const HuntOptions& options, Catch refuted);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_HUNT_GUARANTEES_H_
