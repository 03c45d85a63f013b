#include "solver/prism_export.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/base/status.h"
#include "solver/components.h"
#include "solver/mdp.h"
#include "solver/unroll.h"

namespace advsim {
namespace {

using solver::Mdp;
using solver::MoveId;

// Writes a .tra file, a state at a time and in order.
class Transitions {
 public:
  void AddChoice(const std::map<StateId, double>& probabilities) {
    for (const auto& [target, probability] : probabilities) {
      if (probability == 0) continue;
      absl::StrAppendFormat(&lines_, "%d %d %d %.17g\n", state_, choice_,
                            target, probability);
      ++line_count_;
    }
    ++choice_;
  }

  void AddMovesOf(const Mdp& mdp) {
    for (MoveId move = mdp.Begin(state_); move < mdp.End(state_); ++move) {
      std::map<StateId, double> shares;
      for (const StateId target : mdp.Targets(move)) ++shares[target];
      for (auto& [target, share] : shares) share /= mdp.Targets(move).size();
      AddChoice(shares);
    }
  }

  void AddMovesOf(const Graph& graph) {
    ForEachMove(graph.EdgesOf(state_), [&](std::span<const Edge> move) {
      std::map<StateId, long double> shares;
      for (const Edge& edge : move)
        shares[edge.target] += 1.0L / graph.SidesOf(edge, move);
      AddChoice({shares.begin(), shares.end()});
    });
  }

  // PRISM wants a choice in every state, so one without gets a loop.
  void EndState() {
    if (choice_ == 0) AddChoice({{state_, 1}});
    choice_count_ += std::exchange(choice_, 0);
    ++state_;
  }

  PrismFile File() const {
    return {".tra", absl::StrCat(state_, " ", choice_count_, " ", line_count_,
                                 "\n", lines_)};
  }

 private:
  StateId state_ = 0;
  size_t choice_ = 0;
  size_t choice_count_ = 0;
  size_t line_count_ = 0;
  std::string lines_;
};

// `goals` are in ascending order.
PrismFile Labels(const std::vector<StateId>& goals) {
  std::string text = "0=\"init\" 1=\"deadlock\" 2=\"goal\"\n0: 0";
  for (const StateId state : goals) {
    absl::StrAppend(&text, state == 0 ? "" : absl::StrCat("\n", state, ":"),
                    " 2");
  }
  return {".lab", text + "\n"};
}

// PRISM's reward until a goal is infinite where the goal may be missed, as a
// cost is.
std::vector<PrismFile> ExportCost(const Graph& graph, Objective objective) {
  const Mdp mdp = solver::MdpOf(graph, objective);
  Transitions transitions;
  std::vector<StateId> goals;
  std::string rewards;
  for (StateId state = 0; state < mdp.size(); ++state) {
    transitions.AddMovesOf(mdp);
    transitions.EndState();
    if (mdp.Finished(state)) {
      goals.push_back(state);
    } else if (mdp.rewards[state] != 0) {
      absl::StrAppend(&rewards, state, " ", mdp.rewards[state], "\n");
    }
  }
  std::string property =
      absl::StrCat(objective.maximize ? "Rmax" : "Rmin", "=? [ F \"goal\" ]");
  if (graph.initial_cost != 0)
    property = absl::StrCat(graph.initial_cost, " + (", property, ")");
  return {
      transitions.File(),
      Labels(goals),
      {".srew", absl::StrCat(mdp.size(), " ", std::ranges::count(rewards, '\n'),
                             "\n", rewards)},
      {".props", property + "\n"}};
}

// The least and the greatest score, that of a run which never finishes too.
std::pair<int64_t, int64_t> ScoresOf(const Graph& graph) {
  std::pair<int64_t, int64_t> scores;
  for (const auto& [state, outcome] : graph.finishes)
    scores = {std::min(scores.first, outcome),
              std::max(scores.second, outcome)};
  return scores;
}

// PRISM bounds only steps, and a run that takes more must score the least.
bool CanBoundSteps(const Graph& graph, int64_t deadline) {
  const auto [least, most] = ScoresOf(graph);
  return (least == 0 || most == 0) && graph.initial_cost == 0 &&
         deadline < INT32_MAX &&
         std::ranges::all_of(
             graph.edges,
             [&](const Edge& edge) { return graph.CostOf(edge) == 1; });
}

// Rewards cannot be negative in PRISM, so outcomes become probabilities: the
// outcome base + p * span goes on to an added goal state with probability p.
std::vector<PrismFile> ExportOutcomes(const Graph& graph, Objective objective) {
  const bool maximize = objective.maximize;
  const auto [least, most] = ScoresOf(graph);
  // A run that never finishes misses the goal, and so scores `base`. Where that
  // cannot be 0 it is the worst outcome, and the adversary is given the choice
  // of scoring 0 wherever it could go on for ever.
  const bool mixed = least < 0 && most > 0;
  const double base = !mixed ? 0 : maximize ? least : most;
  const double end = (mixed ? maximize : most > 0) ? most : least;
  const double span = end == base ? 1 : end - base;
  const std::vector<StateId> end_components =
      mixed ? solver::EndComponentsOf(solver::MdpOf(graph))
            : std::vector<StateId>();
  const StateId goal = graph.size();
  Transitions transitions;
  for (StateId state = 0; state < graph.size(); ++state) {
    transitions.AddMovesOf(graph);
    const std::optional<int64_t> outcome = graph.OutcomeOf(state);
    if (outcome || (mixed && end_components[state] != solver::kNone)) {
      const double share = (outcome.value_or(0) - base) / span;
      transitions.AddChoice({{goal, share}, {goal + 1, 1 - share}});
    }
    transitions.EndState();
  }
  transitions.EndState();
  transitions.EndState();
  // The step to the goal is one more.
  std::string property = absl::StrCat(
      maximize == (span > 0) ? "Pmax" : "Pmin", "=? [ F",
      objective.deadline ? absl::StrCat("<=", *objective.deadline + 1) : "",
      " \"goal\" ]");
  if (base != 0 || span != 1) {
    property = absl::StrFormat("%.1f %s %.1f * (%s)", base,
                               span > 0 ? "+" : "-", std::abs(span), property);
  }
  return {transitions.File(), Labels({goal}), {".props", property + "\n"}};
}

}  // namespace

absl::StatusOr<std::vector<PrismFile>> ExportToPrism(const Graph& graph,
                                                     Objective objective,
                                                     const Budget& budget) {
  if (objective.fair) {
    return BadInput(
        "--export: PRISM has no weak fairness among processes, so it cannot "
        "check a result with --fair");
  }
  if (objective.count_steps) return ExportCost(graph, objective);
  if (!objective.deadline || CanBoundSteps(graph, *objective.deadline))
    return ExportOutcomes(graph, objective);
  const absl::StatusOr<solver::Unrolled> unrolled =
      solver::Unroll(graph, *objective.deadline, budget);
  ADVSIM_RETURN_IF_ERROR(At("--export", unrolled.status()));
  return ExportOutcomes(unrolled->graph, {objective.maximize});
}

}  // namespace advsim
