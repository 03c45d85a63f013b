// All that an oblivious adversary knows is a belief: the distribution of states
// after its turns so far. A turn leads from one belief to one other, so the
// search is for a best path. Each belief carries an optimistic bound, at first
// what an adversary who saw the state could gain. The search follows turns that
// keep the bound, and lowers it where none does.
//
// Without cycles every run ends within a finite sequence, so the round-robin
// that follows a sequence is just one of the ways to continue it.
#include "solver/oblivious.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <numeric>
#include <optional>
#include <ranges>
#include <span>
#include <utility>

#include "core/base/interner.h"
#include "core/base/status.h"
#include "solver/quantity.h"
#include "solver/unroll.h"

namespace advsim {
namespace {

// A probability is a whole number of units, of which state 0 has all.
using Weight = uint64_t;
// A sum of weights times outcomes, negated if the goal is to minimize.
using Gain = __int128_t;

constexpr int kWeightBits = 46;
constexpr int kCostBits = 34;
// As a cost, it outweighs all finite runs from a single unit.
constexpr Gain kEndless = Gain{1} << (kWeightBits + kCostBits);

// What a turn does in a state: nothing if it is empty.
std::span<const Edge> Turn(const Graph& graph, StateId state, int process) {
  const std::span<const Edge> edges = graph.EdgesOf(state);
  const auto first = std::ranges::find_if(
      edges, [&](const Edge& edge) { return edge.process == process; });
  if (first == edges.end()) return {};
  return Graph::FirstMove({first, edges.end()});
}

// The turns that do something.
std::vector<std::span<const Edge>> Turns(const Graph& graph, StateId state) {
  std::vector<std::span<const Edge>> turns;
  ForEachMove(graph.EdgesOf(state), [&](std::span<const Edge> move) {
    if (turns.empty() || turns.back()[0].process != move[0].process)
      turns.push_back(move);
  });
  return turns;
}

class Search {
 public:
  Search(const Graph& graph, Objective objective, const Budget& budget)
      : graph_(graph),
        objective_(objective),
        budget_(budget),
        sign_(objective.maximize ? 1 : -1),
        states_(graph.size()) {}

  absl::StatusOr<std::vector<int>> Run() {
    ADVSIM_RETURN_IF_ERROR(BoundStates());
    std::vector<int> sequence;
    std::vector<uint32_t> path = {Arrive({{0, units()}}, 0, 0).belief};
    while (!shares_[path.back()].empty()) {
      const uint32_t id = path.back();
      if (beliefs_[id].arcs.empty()) Expand(id);
      if (absl::Status spent = budget_.Check(++work_); !spent.ok()) {
        return At("the search for an oblivious adversary", spent);
      }
      const auto worth = [&](const Arc& arc) {
        return arc.gain + beliefs_[arc.belief].bound;
      };
      const Arc& best = *std::ranges::max_element(beliefs_[id].arcs, {}, worth);
      const bool kept = worth(best) == beliefs_[id].bound;
      beliefs_[id].bound = worth(best);
      if (kept) {
        path.push_back(best.belief);
        sequence.push_back(best.process);
      } else if (!sequence.empty()) {
        path.pop_back();
        sequence.pop_back();
      }
    }
    return sequence;
  }

  Weight units() const { return states_[0].units; }

 private:
  struct State {
    Gain bound = 0;    // For the weight `units`.
    Weight units = 0;  // The least that every future divides without remainder.
    int64_t dearest = 0;  // The greatest cost from here on.
    bool open = false;
  };
  struct Arc {
    Gain gain;  // From the steps taken and the runs ended.
    uint32_t belief;
    int process;
  };
  struct Belief {
    Gain bound;
    std::vector<Arc> arcs;
  };
  using Shares = std::vector<std::pair<StateId, Weight>>;

  Gain BoundOf(StateId state, Weight weight) const {
    return states_[state].bound * (weight / states_[state].units);
  }
  Gain StepGain(const Edge& edge, Weight weight) const {
    return sign_ * weight * CostOf(edge);
  }
  int64_t CostOf(const Edge& edge) const {
    return objective_.count_steps ? graph_.CostOf(edge) : 0;
  }

  // Depth first, over the edges that turns can take.
  absl::Status BoundStates() {
    std::vector<StateId> stack = {0};
    while (!stack.empty()) {
      const StateId id = stack.back();
      State& state = states_[id];
      if (state.open || state.units != 0) {
        if (std::exchange(state.open, false)) ADVSIM_RETURN_IF_ERROR(Bound(id));
        stack.pop_back();
        continue;
      }
      state.open = true;
      for (const auto turns = Turns(graph_, id);
           const Edge& edge : std::views::join(turns)) {
        if (states_[edge.target].open) {
          return absl::ResourceExhaustedError(
              "the program can return to an earlier state, so no search covers "
              "every oblivious adversary; the strong one does at least as "
              "well");
        }
        processes_ = std::max(processes_, edge.process + 1);
        stack.push_back(edge.target);
      }
    }
    return absl::OkStatus();
  }

  absl::Status Bound(StateId id) {
    State& state = states_[id];
    state.units = 1;
    const std::vector<std::span<const Edge>> moves = Turns(graph_, id);
    for (const std::span<const Edge> move : moves) {
      for (const Edge& edge : move) {
        const State& next = states_[edge.target];
        state.dearest = std::max(state.dearest, next.dearest + CostOf(edge));
        Gain units = Gain{next.units} * graph_.SidesOf(edge, move);
        units *=
            state.units /
            std::gcd(state.units, static_cast<Weight>(units % state.units));
        if (units > Gain{1} << kWeightBits) {
          return absl::ResourceExhaustedError(absl::StrCat(
              "the search for an oblivious adversary: reached the limit of 2^",
              kWeightBits, " ways for the coins to fall"));
        }
        state.units = static_cast<Weight>(units);
      }
    }
    if (state.dearest >> kCostBits != 0) {
      return absl::ResourceExhaustedError(absl::StrCat(
          "the search for an oblivious adversary: reached the limit of 2^",
          kCostBits, " on the cost of a run"));
    }
    std::optional<Gain> best;
    for (const std::span<const Edge> move : moves) {
      Gain gain = 0;
      for (const Edge& edge : move) {
        const Weight share = state.units / graph_.SidesOf(edge, move);
        gain += StepGain(edge, share) + BoundOf(edge.target, share);
      }
      best = std::max(best.value_or(gain), gain);
    }
    const std::optional<int64_t> outcome = graph_.OutcomeOf(id);
    const Gain deadlock = objective_.count_steps ? kEndless : 0;
    state.bound = best.value_or(sign_ * (outcome ? *outcome : deadlock));
    return absl::OkStatus();
  }

  void Expand(uint32_t id) {
    for (int process = 0; process < processes_; ++process) {
      const std::span<const uint64_t> shares = shares_[id];
      Shares next;
      bool moved = false;
      Gain gain = 0;
      for (size_t i = 0; i < shares.size(); i += 2) {
        const Weight weight = shares[i + 1];
        const std::span<const Edge> move = Turn(graph_, shares[i], process);
        if (move.empty()) next.emplace_back(shares[i], weight);
        for (const Edge& edge : move) {
          next.emplace_back(edge.target, weight / graph_.SidesOf(edge, move));
          gain += StepGain(edge, next.back().second);
          moved = true;
        }
      }
      if (!moved) continue;
      const Arc arc = Arrive(std::move(next), gain, process);
      beliefs_[id].arcs.push_back(arc);
    }
  }

  // Runs that have ended leave the belief, and add to the gain.
  Arc Arrive(Shares shares, Gain gain, int process) {
    std::ranges::sort(shares);
    std::vector<uint64_t> key;
    Gain bound = 0;
    for (const auto& [state, weight] : shares) {
      const bool ended = graph_.EdgesOf(state).empty();
      (ended ? gain : bound) += BoundOf(state, weight);
      if (ended) continue;
      if (!key.empty() && key[key.size() - 2] == state) {
        key.back() += weight;
      } else {
        key.insert(key.end(), {state, weight});
      }
    }
    const uint32_t id = shares_.Intern(key);
    if (id == beliefs_.size()) {
      beliefs_.push_back({.bound = bound});
      work_ += std::ssize(shares);
    }
    return {gain, id, process};
  }

  const Graph& graph_;
  const Objective objective_;
  const Budget& budget_;
  const Gain sign_;
  std::vector<State> states_;
  int processes_ = 0;
  Interner<uint64_t> shares_;  // Of each belief: state, weight, state, …
  std::vector<Belief> beliefs_;
  int64_t work_ = 0;
};

// Of a sequence that ends every run.
Solution EvaluateSequence(const Graph& graph, const std::vector<int>& sequence,
                          bool count_steps, Weight units) {
  using Runs = std::map<std::pair<StateId, int64_t>, Weight>;  // With costs.
  Runs runs = {{{0, count_steps ? graph.initial_cost : 0}, units}};
  for (const int process : sequence) {
    for (const auto& [run, weight] : std::exchange(runs, {})) {
      const std::span<const Edge> move = Turn(graph, run.first, process);
      if (move.empty()) runs[run] += weight;
      for (const Edge& edge : move) {
        const int64_t cost = count_steps ? graph.CostOf(edge) : 0;
        runs[{edge.target, run.second + cost}] +=
            weight / graph.SidesOf(edge, move);
      }
    }
  }

  using solver::Rational;
  std::map<int64_t, Rational> masses;
  Rational unfinished = 0;
  for (const auto& [run, weight] : runs) {
    const std::optional<int64_t> outcome = graph.OutcomeOf(run.first);
    (outcome ? masses[*outcome + run.second] : unfinished) +=
        Rational(weight) / units;
  }
  Solution solution = {.unfinished = solver::QuantityOf(unfinished)};
  Rational mean = 0;
  for (const auto& [outcome, mass] : masses) {
    mean += mass * outcome;
    solution.distribution.emplace_back(outcome, solver::QuantityOf(mass));
  }
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  if (count_steps && unfinished > 0) {
    solution.value = {kInfinity, "inf"};
    solution.lower = solution.upper = kInfinity;
  } else {
    solver::SetExactValue(mean, solution);
  }
  return solution;
}

// Each bound with which a run can finish has a search of its own.
absl::StatusOr<ObliviousSolution> SolveWithin(const Graph& graph,
                                              int64_t deadline, bool maximize,
                                              const Budget& budget) {
  std::vector<Solution::Bound> by_bound;
  std::optional<ObliviousSolution> best;
  for (int64_t bound = deadline; bound >= 0;) {
    ADVSIM_ASSIGN_OR_RETURN(const solver::Unrolled unrolled,
                            solver::Unroll(graph, bound, budget));
    ADVSIM_ASSIGN_OR_RETURN(ObliviousSolution found,
                            SolveOblivious(unrolled.graph, {maximize}, budget));
    const Solution& own = found.solution;
    bound = unrolled.costs.empty() ? 0 : *unrolled.costs.rbegin();
    if (!best && bound < deadline)
      by_bound.push_back({deadline, own.value, own.lower, own.upper});
    by_bound.push_back({bound--, own.value, own.lower, own.upper});
    if (!best) best = {{own.value, own.lower, own.upper}, found.sequence};
  }
  if (!best) return BadInput("a deadline must be at least 0");
  best->solution.by_bound.assign(by_bound.rbegin(), by_bound.rend());
  return *std::move(best);
}

}  // namespace

absl::StatusOr<ObliviousSolution> SolveOblivious(const Graph& graph,
                                                 Objective objective,
                                                 const Budget& budget) {
  if (graph.size() == 0) return BadInput("the graph has no state");
  if (objective.deadline)
    return SolveWithin(graph, *objective.deadline, objective.maximize, budget);
  Search search(graph, objective, budget);
  ADVSIM_ASSIGN_OR_RETURN(std::vector<int> sequence, search.Run());
  return ObliviousSolution{
      EvaluateSequence(graph, sequence, objective.count_steps, search.units()),
      std::move(sequence)};
}

}  // namespace advsim
