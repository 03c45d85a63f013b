// The graph of all states: a Markov decision process.
#ifndef ADVSIM_ENGINE_GRAPH_GRAPH_H_
#define ADVSIM_ENGINE_GRAPH_GRAPH_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace advsim {

using StateId = uint32_t;

// One step. A move of the adversary is either one edge, or a run of `chance`
// edges, whose targets may repeat. A process may have several moves of both
// kinds.
struct Edge {
  // As its process: nothing is obliged, and the adversary ends the run. That is
  // no step, and leads to a state without edges.
  static constexpr int kEnd = (1 << 13) - 1;

  StateId target;
  uint32_t process : 13;
  uint32_t option : 16;  // What Execution::Take needs to take this very edge.
  uint32_t chance : 1;
  uint32_t exempt : 1 = 0;     // The cost that is counted leaves this step out.
  uint32_t continues : 1 = 0;  // It is of the same move as the edge before it.
};

// State 0 is the initial one, and states are numbered breadth first. A state's
// edges are in order of process, then option. A state without edges has either
// finished, or is a deadlock.
struct Graph {
  struct Finish {
    StateId state;
    int64_t outcome;  // 0 for a cost.
  };

  StateId size() const { return first_edge.size() - 1; }

  std::span<const Edge> EdgesOf(StateId state) const {
    return {edges.data() + first_edge[state],
            edges.data() + first_edge[state + 1]};
  }

  // The move that `rest`, a non-empty tail of a state's edges, begins with.
  static std::span<const Edge> FirstMove(std::span<const Edge> rest) {
    size_t count = 1;
    while (count < rest.size() && rest[count].continues != 0) ++count;
    return rest.first(count);
  }

  // `edge`, of the move `move`, has the probability 1 / SidesOf(edge, move).
  uint32_t SidesOf(const Edge& edge, std::span<const Edge> move) const {
    return sides.empty() ? move.size() : sides[&edge - edges.data()];
  }
  // What the step adds to the cost that the goal or the deadline counts.
  uint32_t CostOf(const Edge& edge) const {
    return costs.empty() ? 1 - edge.exempt : costs[&edge - edges.data()];
  }

  bool HasExemptSteps() const {
    return std::ranges::any_of(
        edges, [](const Edge& edge) { return edge.exempt != 0; });
  }

  // Empty unless the run has finished in `state`.
  std::optional<int64_t> OutcomeOf(StateId state) const {
    const auto found =
        std::ranges::lower_bound(finishes, state, {}, &Finish::state);
    if (found == finishes.end() || found->state != state) return std::nullopt;
    return found->outcome;
  }

  std::vector<uint32_t> first_edge = {0};  // Has one entry past the last state.
  std::vector<Edge> edges;
  std::vector<Finish> finishes;  // In order of state.
  // By edge; empty if the edges of every move are equally likely.
  std::vector<uint32_t> sides;
  // By edge; empty if every step that is not exempt costs 1.
  std::vector<uint32_t> costs;
  int64_t initial_cost = 0;  // Of a declared cost, before the first step.
};

template <typename Visit>
void ForEachMove(std::span<const Edge> edges, Visit visit) {
  while (!edges.empty()) {
    const std::span<const Edge> move = Graph::FirstMove(edges);
    visit(move);
    edges = edges.subspan(move.size());
  }
}

}  // namespace advsim

#endif  // ADVSIM_ENGINE_GRAPH_GRAPH_H_
