#include "adversary/planning/graph_walk.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "solver/loops.h"
#include "solver/mdp.h"

namespace advsim {

void GraphWalk::Begin(Scheduler::Stage& stage) {
  if (space_.calls.drops_handlers) stage.execution.Forget();
  stage.enabled = stage.execution.enabled();
  state_ = 0;
  taken_ = {};
  occupants_.resize(stage.execution.system().processes());
  std::iota(occupants_.begin(), occupants_.end(), 0);
}

void GraphWalk::Take(Option option) {
  taken_ = option.edges;
  if (option.place != taken_[0].process)
    std::swap(occupants_[option.place], occupants_[taken_[0].process]);
}

void GraphWalk::Arrive(const Execution& execution) {
  if (taken_.empty()) return;
  double fall = execution.last_fall();
  size_t index = 0;
  if (graph_.sides.empty()) {
    index = static_cast<size_t>(fall * static_cast<double>(taken_.size()));
  } else {
    while (index + 1 < taken_.size() &&
           (fall -= 1.0 / graph_.SidesOf(taken_[index], taken_)) >= 0)
      ++index;
  }
  state_ = taken_[index].target;
  solver::RenamingOf(space_, taken_[index]).Move(occupants_);
}

std::vector<GraphWalk::Option> GraphWalk::Options(
    const Scheduler::Stage& stage) const {
  std::vector<Option> options;
  std::span<const Edge> own;  // One without edges repeats the place before it.
  for (int place = 0; place < std::ssize(occupants_); ++place) {
    if (!std::ranges::binary_search(stage.enabled, occupants_[place])) continue;
    const auto found = std::ranges::equal_range(
        graph_.EdgesOf(state_), place, {},
        [](const Edge& edge) -> int { return edge.process; });
    if (!found.empty()) own = found;
    ForEachMove(own, [&](std::span<const Edge> move) {
      options.push_back({move, place});
    });
  }
  return options;
}

Move GraphWalk::LiveMove(Option option) const {
  int choice = 0;
  for (const Edge* edge = option.edges.data();
       edge-- != graph_.EdgesOf(state_).data() &&
       edge->process == option.edges[0].process;)
    choice += edge->continues == 0 ? 1 : 0;
  return {occupants_[option.place], choice};
}

}  // namespace advsim
