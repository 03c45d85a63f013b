// Tests linearization points on long random runs of many processes. It shares
// nothing with their game.
#ifndef ADVSIM_CHECKER_POINTS_TRY_POINTS_H_
#define ADVSIM_CHECKER_POINTS_TRY_POINTS_H_

#include <set>

#include "checker/hunt/hunt_options.h"
#include "checker/hunt/quarry.h"
#include "checker/points/points.h"

namespace advsim {

struct PointTrial {
  int runs = 0;  // That agree with the points.
  int processes = 0;
  int64_t calls = 0;  // In all.
  bool refuted = false;
  Passed passed;
};

// With 32 processes; with fewer if the object is not for so many, or if the
// points leave too many orders open. Where each call has one last step of its
// own, there is one order, and the time is linear in the run.
PointTrial TryPoints(const Quarry& quarry, const Points& points,
                     const HuntOptions& options);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_POINTS_TRY_POINTS_H_
