#include "adversary/built_in/optimal.h"

#include <algorithm>
#include <climits>

#include "adversary/planning/graph_walk.h"
#include "adversary/registry.h"
#include "core/base/status.h"
#include "solver/components.h"
#include "solver/loops.h"
#include "solver/oblivious.h"

namespace advsim {
namespace {

using Edges = std::span<const Edge>;

// Walks the graph beside the live execution, and so checks each against the
// other: every move must be legal, and both must end together, alike.
class PolicyScheduler final : public Scheduler {
 public:
  PolicyScheduler(const std::shared_ptr<const StateSpace>& space,
                  const std::shared_ptr<const Solution>& solution)
      : space_(*space),
        graph_(space->graph),
        solution_(*solution),
        walk_(*space) {}

 private:
  enum class Mode : uint8_t { kFollowing, kStaying, kLeaving };

  void Begin(Stage& stage) override {
    walk_.Begin(stage);
    mode_ = Mode::kFollowing;
    stayed_ = 0;
  }

  Move Next(Stage& stage) override {
    Execution& execution = stage.execution;
    walk_.Arrive(execution);
    const StateId state = walk_.state();
    if (graph_.EdgesOf(state).empty()) return Disagree(stage);
    Edges edges;
    if (mode_ == Mode::kFollowing) {
      const std::optional<int64_t>& deadline = stage.program().deadline;
      const int64_t cost = execution.steps() - execution.exempt();
      edges = solver::MoveAt(
          graph_, state,
          deadline ? solution_.timetable.PlaceAt(state, *deadline - cost)
                   : solution_.policy[state]);
      if (edges.empty()) mode_ = Mode::kStaying;
    }
    const GraphWalk::Option option =
        edges.empty() ? Draw(stage.random)
                      : GraphWalk::Option{edges, edges[0].process};
    if (option.place == Edge::kEnd) {
      walk_.Take(option);
      stage.ends = execution.MayEnd();
      return stage.ends ? Move() : Disagree(stage);
    }
    const Move move = walk_.LiveMove(option);
    walk_.Take(option);
    const Request& request = execution.request(move.process);
    const size_t sides = request.kind == StepKind::kFlip ? request.first : 0;
    if (!execution.IsEnabled(move.process) ||
        (!execution.IsCompound(move.process) &&
         sides != (option.edges[0].chance != 0 ? option.edges.size() : 0))) {
      return Disagree(stage);
    }
    return move;
  }

  // Every move within the loop has its chance, with every process that it
  // stands for, so this is fair if anything is. An adversary who must leave in
  // the end stays for k steps or more with probability 1/(k + 1), which has no
  // mean, and then draws among all moves.
  GraphWalk::Option Draw(Random& random) {
    if (solution_.lingers && mode_ == Mode::kStaying &&
        (++stayed_ == INT_MAX || random.Below(stayed_ + 1) == 0))
      mode_ = Mode::kLeaving;
    open_.clear();
    ForEachMove(graph_.EdgesOf(walk_.state()), [&](Edges move) {
      if (mode_ == Mode::kStaying &&
          !solution_.loops->Stays(graph_, walk_.state(), move))
        return;
      int place = move[0].process;
      do {
        open_.emplace_back(move, place);
      } while (space_.obligations.Repeats(walk_.state(), ++place));
    });
    return open_[random.Below(std::ssize(open_))];
  }

  void End(Stage& stage) override {
    Execution& execution = stage.execution;
    walk_.Arrive(execution);
    const std::optional<int64_t> expected = graph_.OutcomeOf(walk_.state());
    if (!graph_.EdgesOf(walk_.state()).empty() ||
        expected.has_value() != execution.finished() ||
        (expected && !stage.program().goal->counts_steps &&
         *expected != execution.Outcome())) {
      Disagree(stage);
    }
  }

  static Move Disagree(Stage& stage) {
    stage.Fail(absl::InternalError(
        absl::StrCat("the live execution and the state graph disagree at step ",
                     stage.execution.steps() + 1,
                     "; an implementation may have hidden state")));
    return {};
  }

  const StateSpace& space_;
  const Graph& graph_;
  const Solution& solution_;
  GraphWalk walk_;
  Mode mode_ = Mode::kFollowing;
  int stayed_ = 0;
  std::vector<GraphWalk::Option> open_;
};

class SequenceScheduler final : public ObliviousScheduler {
 public:
  explicit SequenceScheduler(const std::vector<int>& sequence)
      : sequence_(sequence) {}

 private:
  void Begin(Stage& stage) override {
    ObliviousScheduler::Begin(stage);
    turn_ = 0;
  }
  int NextTurn(Stage& /*stage*/) override {
    return turn_ < sequence_.size() ? sequence_[turn_++] : ObliviousView::kEnd;
  }

  const std::vector<int>& sequence_;
  size_t turn_ = 0;
};

// Bounds on the score of every run, finished or not. `finishes` is asked only
// if that makes a difference.
std::pair<int64_t, int64_t> ScoresOf(const Graph& graph,
                                     const std::function<bool()>& finishes) {
  if (graph.finishes.empty()) return {0, 0};
  const auto [least, most] =
      std::ranges::minmax(graph.finishes, {}, &Graph::Finish::outcome);
  if (least.outcome > 0 && !finishes()) return {0, most.outcome};
  if (most.outcome < 0 && !finishes()) return {least.outcome, 0};
  return {least.outcome, most.outcome};
}

// Takes the policy from `solution`. Null if it has been left out.
std::unique_ptr<Strategy> FollowPolicy(
    const Program& program, const std::shared_ptr<const StateSpace>& space,
    Solution& solution) {
  const auto plan = std::make_shared<const Solution>(
      Solution{.policy = std::move(solution.policy),
               .timetable = std::move(solution.timetable),
               .loops = solution.loops,
               .lingers = solution.lingers});
  if (program.deadline && plan->timetable.policies.empty()) return nullptr;
  std::unique_ptr<Strategy> strategy = StrategyOf<PolicyScheduler>(space, plan);
  const bool counts = program.goal && program.goal->counts_steps;
  // A chain knows no other costs, and neither a block's draws nor Draw's.
  if (!program.deadline && !program.cost.declared &&
      !space->calls.blocks_flip && !space->calls.may_end &&
      !(program.fair && counts)) {
    strategy->chain = [=](int64_t max_states) -> std::unique_ptr<Chain> {
      if (space->graph.size() > max_states) return nullptr;
      return std::make_unique<Chain>(space->graph, plan->policy, counts);
    };
  }
  if (!counts) {
    strategy->outcomes = ScoresOf(space->graph, [&] {
      return !program.deadline && solver::AlwaysFinishes(solver::ChainOf(
                                      space->graph, plan->policy));
    });
  }
  return strategy;
}

// On a folded graph, ties go by a family's canonical order. Where the whole
// graph is small, its policy takes over, so that they go to the lowest process.
absl::Status Unfold(const System& system, ExploreOptions explore,
                    Objective objective, const OptimumOptions& options,
                    std::shared_ptr<const StateSpace>& space,
                    Solution& folded) {
  if (space->symmetric_families.empty() || objective.deadline ||
      space->graph.size() * 2 > options.unfold_up_to) {
    return absl::OkStatus();
  }
  explore.symmetry = false;
  explore.budget.max_states = options.unfold_up_to;
  absl::StatusOr<StateSpace> whole = Explore(system, explore);
  if (absl::IsResourceExhausted(whole.status())) return absl::OkStatus();
  ADVSIM_RETURN_IF_ERROR(whole.status());
  absl::StatusOr<Solution> solution = Solve(*whole, objective, options.solve);
  if (!solution.ok()) return absl::OkStatus();  // The folded answer stands.
  if (solution->lower > folded.upper || solution->upper < folded.lower)
    return absl::InternalError("symmetry has changed the value");
  space = std::make_shared<StateSpace>(*std::move(whole));
  folded = *std::move(solution);
  return absl::OkStatus();
}

// With a deadline, whether a run finishes is known only if nothing is scored.
bool MayNotFinish(const Solution& solution) {
  return solution.by_bound.empty()
             ? solution.lingers || solution.unfinished.value > 0
             : solution.value.exact == "0";
}

absl::StatusOr<std::unique_ptr<Strategy>> Prepare(
    const StrategyRequest& request) {
  ADVSIM_ASSIGN_OR_RETURN(const Power power,
                          ParsePower(request.term.Argument("power").word));
  ADVSIM_ASSIGN_OR_RETURN(
      Optimum optimum,
      FindOptimum(request.system, {.power = power,
                                   .solve = {.distribution = false,
                                             .budget = request.budget}}));
  return std::move(optimum.strategy);
}

const StrategyRegistration kRegistration(
    {.name = "optimal",
     .summary =
         "the solver's policy: the best that an adversary of this power can do",
     .parameters = {NameParameter("power", {"strong", "weak", "oblivious"})}},
    Power::kStrong, Prepare);

}  // namespace

absl::StatusOr<Objective> ObjectiveOf(const Program& program) {
  if (!program.goal) {
    const Source& source = program.source();
    const size_t end = source.text.find_last_not_of(" \t\n") + 1;
    return Location{&source, static_cast<int>(end)}.Error(
        "the program has no goal: end it with 'minimize …' or 'maximize …', or "
        "pass --minimize or --maximize");
  }
  return Objective{.maximize = program.goal->maximize,
                   .count_steps = program.goal->counts_steps,
                   .deadline = program.deadline,
                   .fair = program.fair};
}

absl::StatusOr<Optimum> FindOptimum(const System& system,
                                    const OptimumOptions& options) {
  ADVSIM_ASSIGN_OR_RETURN(const Objective objective,
                          ObjectiveOf(system.program));
  const bool oblivious = options.power == Power::kOblivious;
  if (oblivious && objective.fair)
    return BadInput("--fair is for the strong and weak powers, not oblivious");
  const ExploreOptions explore = {
      .weak = options.power == Power::kWeak,
      .symmetry = options.symmetry && !oblivious,
      .budget = options.solve.budget,
      .obligations = objective.fair || options.explains,
      .ends = !oblivious};
  ADVSIM_ASSIGN_OR_RETURN(StateSpace space, Explore(system, explore));
  Optimum optimum = {.space = std::make_shared<StateSpace>(std::move(space))};
  const Graph& graph = optimum.space->graph;
  if (options.on_graph)
    ADVSIM_RETURN_IF_ERROR(options.on_graph(graph, objective));
  Solution& solution = optimum.solution;
  std::shared_ptr<const StateSpace> played = optimum.space;
  if (oblivious) {
    ADVSIM_ASSIGN_OR_RETURN(
        ObliviousSolution best,
        SolveOblivious(graph, objective, options.solve.budget));
    solution = std::move(best.solution);
    optimum.sequence = std::move(best.sequence);
    optimum.strategy = StrategyOf<SequenceScheduler>(optimum.sequence);
    if (!objective.count_steps) {
      optimum.strategy->outcomes = ScoresOf(graph, [&] {
        return !objective.deadline && solution.unfinished.value == 0;
      });
    }
  } else {
    ADVSIM_ASSIGN_OR_RETURN(solution, Solve(*played, objective, options.solve));
    ADVSIM_RETURN_IF_ERROR(
        Unfold(system, explore, objective, options, played, solution));
  }
  if (options.explains && MayNotFinish(solution))
    optimum.stalls = StallsOf(*played, system.processes(), solution.policy);
  if (!oblivious)
    optimum.strategy = FollowPolicy(system.program, played, solution);
  if (optimum.strategy) optimum.strategy->power = options.power;
  return optimum;
}

}  // namespace advsim
