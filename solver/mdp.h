// The form in which the solver holds a graph, and whatever it derives from one.
#ifndef ADVSIM_SOLVER_MDP_H_
#define ADVSIM_SOLVER_MDP_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/graph/graph.h"
#include "solver/solver.h"

namespace advsim::solver {

using MoveId = uint32_t;
using States = std::span<const StateId>;

inline constexpr uint32_t kNone = UINT32_MAX;  // No state, or no move.

// A move goes to each of its targets, which may repeat, with equal probability.
// A state's value is its reward plus the mean value of the chosen move's
// targets. Only finished states have no move: a deadlock moves to itself.
struct Mdp {
  StateId size() const { return rewards.size(); }
  MoveId MoveCount() const { return first_target.size() - 1; }
  MoveId Begin(StateId state) const { return first_move[state]; }
  MoveId End(StateId state) const { return first_move[state + 1]; }
  bool Finished(StateId state) const { return Begin(state) == End(state); }

  States Targets(MoveId move) const { return Between(move, move + 1); }
  States Successors(StateId state) const {
    return Between(Begin(state), End(state));
  }
  States Between(MoveId begin, MoveId end) const {
    return {targets.data() + first_target[begin],
            targets.data() + first_target[end]};
  }

  // To build: push a move's targets and end it; after its moves, end a state.
  void EndMove() { first_target.push_back(targets.size()); }
  void AddMove(States move) {
    targets.insert(targets.end(), move.begin(), move.end());
    EndMove();
  }
  void EndState(int64_t reward) {
    rewards.push_back(reward);
    first_move.push_back(MoveCount());
  }

  std::vector<int64_t> rewards;
  std::vector<MoveId> first_move = {0};
  std::vector<uint32_t> first_target = {0};
  std::vector<StateId> targets;
};

// Visits each target with how often it comes in a row, as it does once lumped.
template <typename Visit>
void ForEachRun(States targets, Visit visit) {
  for (size_t i = 0, start = 0; i < targets.size(); start = i) {
    while (i < targets.size() && targets[i] == targets[start]) ++i;
    visit(targets[start], i - start);
  }
}

// Empty for the place past the state's edges.
inline std::span<const Edge> MoveAt(const Graph& graph, StateId state,
                                    uint32_t place) {
  const std::span<const Edge> edges = graph.EdgesOf(state);
  if (place >= edges.size()) return {};
  return Graph::FirstMove(edges.subspan(place));
}

inline bool IsDeadlock(const Graph& graph, StateId state) {
  return graph.EdgesOf(state).empty() && !graph.OutcomeOf(state);
}

// Keeps the numbers of states and the order of moves. A finished state's reward
// is its outcome. If the objective counts a cost, another state's is what its
// edges cost. Where those differ, each pays instead at a toll: an added state
// on the way to its target. The states of `stops` get a last move, to the state
// numbered graph.size(), which finishes with 0.
Mdp MdpOf(const Graph& graph, Objective objective = {},
          const std::vector<bool>& stops = {});

// The states that `policy` reaches from state 0, nearest first.
std::vector<StateId> Reached(const Graph& graph, const Policy& policy);

// Their Markov chain (one move a state), in that order. Staying in a loop is
// like a deadlock.
Mdp ChainOf(const Graph& graph, const Policy& policy, Objective objective = {});

// The chain of all states under the random adversary.
Mdp RandomChainOf(const Graph& graph, Objective objective = {});

}  // namespace advsim::solver

#endif  // ADVSIM_SOLVER_MDP_H_
