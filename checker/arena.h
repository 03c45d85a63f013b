#ifndef ADVSIM_CHECKER_ARENA_H_
#define ADVSIM_CHECKER_ARENA_H_

#include <cstdint>
#include <vector>

#include "checker/linearizer.h"
#include "engine/graph/explore.h"

namespace advsim {

// Where the scheduler and the linearizer play: the graph of all states, with
// each edge's meaning to one linearizer.
struct Arena {
  int EventOf(uint32_t edge) const { return events[of_edge[edge]]; }
  StateId TargetOf(uint32_t edge) const {
    return space.graph.edges[edge].target;
  }
  uint32_t FirstEdge(StateId state) const {
    return space.graph.first_edge[state];
  }
  uint32_t EndEdge(StateId state) const { return FirstEdge(state + 1); }

  const StateSpace& space;
  Linearizer linearizer;
  std::span<const uint32_t> of_edge = space.calls.of_edge;
  std::vector<int> events;  // By what `of_edge` gives.
  int64_t positions = 0;    // Met in the search of all orders.
};

// Edges, and then any number of ways to go on.
struct EdgeTree {
  std::vector<uint32_t> edges;
  std::vector<EdgeTree> futures;
};

}  // namespace advsim

#endif  // ADVSIM_CHECKER_ARENA_H_
