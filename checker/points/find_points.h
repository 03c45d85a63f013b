#ifndef ADVSIM_CHECKER_POINTS_FIND_POINTS_H_
#define ADVSIM_CHECKER_POINTS_FIND_POINTS_H_

#include <span>

#include "absl/status/statusor.h"
#include "checker/hunt/hunt.h"
#include "checker/points/points.h"

namespace advsim {

// Few points with which the linearizer wins on all the graphs, and an
// operation's own where those will do. It is NotFound, with the reason, if
// there are none, or they are too many to be a rule.
absl::StatusOr<Points> FindPoints(const Specification& type,
                                  std::span<const Cleared> graphs,
                                  const Budget& budget);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_POINTS_FIND_POINTS_H_
