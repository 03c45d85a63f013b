#ifndef ADVSIM_CHECKER_POINTS_POINT_GAME_H_
#define ADVSIM_CHECKER_POINTS_POINT_GAME_H_

#include <vector>

#include "absl/status/statusor.h"
#include "checker/hunt/hunt.h"
#include "checker/points/points.h"

namespace advsim {

// The game of strong linearizability on one graph of general clients, with a
// linearizer that may place a call only at its points.
class PointGame {
 public:
  PointGame(const Cleared& graph, Specification type);

  // Every step for each way of returning; with them, it is the plain game.
  Points AllPoints() const;
  absl::StatusOr<bool> IsWon(const Points& points, const Budget& budget) const;
  int64_t edges() const { return std::ssize(of_edge_); }

 private:
  const StateSpace& space_;
  Specification type_;
  std::vector<Event> events_;
  std::vector<uint32_t> of_edge_;
};

}  // namespace advsim

#endif  // ADVSIM_CHECKER_POINTS_POINT_GAME_H_
