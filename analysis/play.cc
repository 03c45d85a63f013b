#include "analysis/play.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "adversary/built_in/optimal.h"
#include "analysis/model.h"
#include "analysis/scenes.h"
#include "core/base/status.h"
#include "core/base/text_file.h"
#include "solver/linear.h"
#include "solver/mdp.h"

namespace advsim {
namespace {

constexpr int64_t kMostStatesInAPage = 25'000;
constexpr int64_t kEdgesForAState = 10;

absl::Status TooLarge(const System& system, absl::string_view reason) {
  std::vector<std::string> numbers;
  for (const auto& [name, value] : system.program.parameters) {
    if (value.is_int()) numbers.push_back(name + "=" + value.ToString());
  }
  return absl::ResourceExhaustedError(absl::StrCat(
      "the game is too large for a page, which holds every state: it ", reason,
      ". Shrink the program: ",
      numbers.empty() ? ""
                      : "lower a parameter with --param (it has " +
                            absl::StrJoin(numbers, ", ") + "), ",
      "use fewer processes or calls, bound any count that grows, or leave more "
      "objects atomic. Or raise --max_states, for a larger file."));
}

// If the best moves follow.
std::string WorthOf(const Graph& graph, std::span<const Edge> move,
                    const std::vector<std::string>& values, bool counts) {
  solver::Rational sum = 0;
  for (const Edge& edge : move) {
    if (values[edge.target] == "inf") return "inf";
    sum += (solver::Rational(values[edge.target]) +
            (counts ? graph.CostOf(edge) : 0)) /
           graph.SidesOf(edge, move);
  }
  return sum.get_str();
}

// No reduction is used, so that a state looks the same however it is reached.
absl::StatusOr<pb::Game> GameOf(const System& system, const Budget& budget) {
  ADVSIM_ASSIGN_OR_RETURN(const Objective objective,
                          ObjectiveOf(system.program));
  const absl::StatusOr<StateSpace> space =
      Explore(system, {.budget = budget, .collects = false, .ends = true});
  if (absl::IsResourceExhausted(space.status()) && !interrupted) {
    return TooLarge(
        system, absl::StrCat("has more than ", budget.max_states, " of them"));
  }
  ADVSIM_RETURN_IF_ERROR(space.status());
  const Graph& graph = space->graph;
  if (std::ssize(graph.edges) / kEdgesForAState > budget.max_states) {
    return TooLarge(system, absl::StrCat("has ", graph.edges.size(),
                                         " steps between them"));
  }
  ADVSIM_ASSIGN_OR_RETURN(const Solution solution,
                          Solve(graph, objective,
                                {.exact = true,
                                 .distribution = false,
                                 .budget = budget,
                                 .keeps_values = true}));

  pb::Game game;
  game.set_use(system.Use());
  game.set_optimum(solution.value.exact);
  game.set_states(static_cast<int>(graph.size()));
  game.set_initial_cost(objective.count_steps ? graph.initial_cost : 0);
  Scenes scenes(system, graph, game);
  for (StateId state = 0; state < graph.size(); ++state) {
    ADVSIM_RETURN_IF_ERROR(scenes.Add(state));
    game.add_value(scenes.Text(solution.exact_values[state]));
    game.add_first_move(game.worth_size());
    game.add_best(graph.OutcomeOf(state) ? -1 : -2);
    const std::span<const Edge> edges = graph.EdgesOf(state);
    ForEachMove(edges, [&](std::span<const Edge> move) {
      const auto at = static_cast<int>(state);
      if (move.data() == &edges[solution.policy[state]])
        game.set_best(at, game.worth_size() - game.first_move(at));
      game.add_worth(scenes.Text(
          WorthOf(graph, move, solution.exact_values, objective.count_steps)));
      game.add_first_fall(game.target_size());
      for (const Edge& edge : move) {
        game.add_target(static_cast<int>(edge.target));
        if (!graph.sides.empty()) game.add_sides(graph.SidesOf(edge, move));
        if (objective.count_steps) game.add_cost(graph.CostOf(edge));
      }
    });
  }
  game.add_first_move(game.worth_size());
  game.add_first_fall(game.target_size());
  return game;
}

}  // namespace

absl::StatusOr<pb::PlayResult> RunPlay(pb::PlayRequest request) {
  pb::Model& model = *request.mutable_model();
  const bool default_limit = !model.has_max_states();
  ADVSIM_ASSIGN_OR_RETURN(const System system, LoadModel(model));
  Budget budget = BudgetOf(model);
  if (default_limit) budget.max_states = kMostStatesInAPage;
  auto result = NewResult<pb::PlayResult>("play", request);
  ADVSIM_ASSIGN_OR_RETURN(*result.add_games(), GameOf(system, budget));
  if (!std::ranges::all_of(system.selections, &Selection::is_atomic)) {
    ADVSIM_ASSIGN_OR_RETURN(*result.add_games(),
                            GameOf(system.Atomic(), budget));
  }
  const Goal& goal = *system.program.goal;
  result.set_goal(goal.text);
  result.set_maximize(goal.maximize);
  if (goal.counts_steps) result.set_cost(system.program.cost.name);
  for (const absl::string_view line :
       absl::StrSplit(system.program.source().text, '\n')) {
    const absl::string_view code = line.substr(0, line.find('#'));
    if (const size_t at = code.find("stop when");
        at != std::string::npos && system.program.stop >= 0)
      result.add_stops(ValidUtf8(std::string(code.substr(at))));
  }
  return result;
}

}  // namespace advsim
