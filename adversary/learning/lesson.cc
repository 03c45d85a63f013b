#include "adversary/learning/lesson.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "adversary/planning/graph_walk.h"
#include "core/base/status.h"

namespace advsim {
namespace {

constexpr int kMistakes = 100;  // To keep, as is the next.
constexpr int kOthers = 200;

struct Notes {
  Album mistakes{kMistakes};
  Album others{kOthers};
  double regret = 0;
};

class Tutor final : public Scheduler {
 public:
  Tutor(const Teacher* teacher, const TextStrategy* clues,
        const TextStrategy* pupil, Notes* notes)
      : graph_(teacher->optimum.space->graph),
        values_(teacher->optimum.solution.values),
        goal_(*teacher->system->program.goal),
        rules_(pupil->written().rules),
        walk_(*teacher->optimum.space),
        clues_(*clues),
        pupil_(*pupil),
        notes_(*notes) {}

 private:
  struct Choice {
    GraphWalk::Option option;
    Move move;
    double regret;
    std::vector<int64_t> priority;
  };

  void Begin(Stage& stage) override {
    walk_.Begin(stage);
    clues_.Begin(stage);
    pupil_.Begin(stage);
    last_ = -1;
  }

  Move Next(Stage& stage) override {
    walk_.Arrive(stage.execution);
    if (last_ >= 0) {
      clues_.Took(last_);
      pupil_.Took(last_);
    }
    const std::vector<Choice> choices = Rank(stage);
    if (choices.empty())
      stage.Fail(absl::InternalError("the live execution has left the graph"));
    if (!stage.status.ok()) return {};
    const auto good = std::ranges::find(choices, 0, &Choice::regret);
    const auto bad = std::ranges::find_if(choices, &Choice::regret);
    if (bad != choices.end()) {
      (bad->priority == choices[0].priority ? notes_.mistakes : notes_.others)
          .Offer(stage.random, [&] {
            Scene scene;
            for (auto each = choices.begin(); each != choices.end(); ++each) {
              const int kept = (good > each ? 1 : 0) + (bad > each ? 1 : 0);
              if (std::ssize(scene.rows) + kept >= Scene::kMostRows) continue;
              scene.rows.push_back(clues_.Read(stage, each->move));
              scene.regrets.push_back(static_cast<float>(each->regret));
              work += std::ssize(scene.rows[0]);
            }
            return scene;
          });
    }
    notes_.regret += choices[0].regret;
    const Choice& taken = stage.random.Below(4) == 0 ? choices[0] : *good;
    walk_.Take(taken.option);
    last_ = taken.move.process;
    return taken.move;
  }

  // In the pupil's order, with ties at random.
  std::vector<Choice> Rank(Stage& stage) {
    constexpr double kPrecision = 1e-4;
    std::vector<Choice> choices;
    double best = -INFINITY;
    for (const GraphWalk::Option& option : walk_.Options(stage)) {
      Choice choice = {option, walk_.LiveMove(option), Worth(option.edges)};
      if (choice.move.option >= stage.Options(choice.move.process)) continue;
      best = std::max(best, choice.regret);
      const Scene::Row row = pupil_.Read(stage, choice.move);
      for (size_t i = 0; i < row.size(); ++i)
        choice.priority.push_back(PriorityOf(row[i], rules_[i].prefers));
      work += 4 + std::ssize(row);
      choices.push_back(std::move(choice));
      std::swap(choices.back(),
                choices[stage.random.Below(std::ssize(choices))]);
    }
    for (Choice& choice : choices) {
      choice.regret = best - choice.regret;
      if (choice.regret <= kPrecision * std::abs(best)) choice.regret = 0;
    }
    std::ranges::sort(choices, std::greater(), &Choice::priority);
    return choices;
  }

  // More is better for the adversary.
  double Worth(std::span<const Edge> move) const {
    constexpr double kEndless = 1e9;
    double sum = 0;
    for (const Edge& edge : move) {
      sum += std::min(kEndless,
                      values_[edge.target] +
                          (goal_.counts_steps ? graph_.CostOf(edge) : 0)) /
             graph_.SidesOf(edge, move);
    }
    return goal_.maximize ? sum : -sum;
  }

  const Graph& graph_;
  const std::vector<double>& values_;
  const Goal& goal_;
  const std::vector<syntax::Strategy::Rule>& rules_;
  GraphWalk walk_;
  RuleReader clues_;
  RuleReader pupil_;
  Notes& notes_;
  int last_ = -1;
};

}  // namespace

absl::StatusOr<Lesson> TakeLesson(const Teacher& teacher,
                                  const TextStrategy& clues,
                                  const TextStrategy& pupil, uint64_t seed,
                                  int64_t most_work) {
  constexpr int64_t kLongest = 2000;  // Steps of a trial.
  constexpr int kLeastTrials = 24;
  Lesson lesson;
  if (teacher.optimum.solution.values.empty()) return lesson;
  Notes notes;
  const std::unique_ptr<Strategy> tutor =
      StrategyOf<Tutor>(&teacher, &clues, &pupil, &notes);
  tutor->power = pupil.power;
  TrialRunner runner(*teacher.system, *tutor, kLongest);
  int trials = 0;
  for (int64_t steps = 0;
       trials == 0 ||
       (lesson.work < most_work &&
        (trials < kLeastTrials || notes.mistakes.offered() < kMistakes));) {
    ADVSIM_ASSIGN_OR_RETURN(const TrialResult result,
                            runner.Run(seed, trials++));
    steps += result.steps + 16;
    lesson.work = steps + runner.work();
  }
  for (Album* album : {&notes.mistakes, &notes.others})
    album->MoveTo(lesson.scenes, 1 / static_cast<float>(trials));
  lesson.regret = notes.regret / trials;
  return lesson;
}

}  // namespace advsim
