// Solves small instances, fits rules to their policies, refines those by
// simulation at full size, and plans ahead if that does better still.
#include "adversary/built_in/learn.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "adversary/built_in/lookahead.h"
#include "adversary/built_in/random.h"
#include "adversary/learning/evolution.h"
#include "adversary/learning/lesson.h"
#include "adversary/learning/pupil.h"
#include "core/base/activity.h"
#include "core/base/status.h"

namespace advsim {
namespace {

constexpr size_t kPupils = 2;

class Learner {
 public:
  Learner(const System& system, const LearnOptions& options)
      : system_(system),
        options_(options),
        trainer_(system, options.seed, options.budget, options.workers) {}

  absl::StatusOr<Learned> Run() && {
    const absl::Status status = Train();
    learned_.interrupted = !status.ok() && options_.workers.Stopped();
    if (!learned_.interrupted) ADVSIM_RETURN_IF_ERROR(status);
    Rules rules = evolution_ ? evolution_->champion().rules : Rules();
    if (learned_.interrupted && rules.empty() && !founders_.empty())
      rules = founders_[0];
    ADVSIM_ASSIGN_OR_RETURN(learned_.rules, Compile(system_, rules));
    if (learned_.strategy) {
      learned_.strategy->text = learned_.rules->text;
      learned_.strategy->heuristic = true;
    } else {
      learned_.strategy = std::move(learned_.rules);
    }
    learned_.effort = Spent();
    learned_.candidates += evolution_ ? evolution_->candidates() : 0;
    learned_.has_rules = !rules.empty();
    return std::move(learned_);
  }

 private:
  // A teacher whose moves matter.
  struct Tutor {
    const Teacher* teacher;
    std::unique_ptr<TextStrategy> clues;
  };

  int64_t Spent() const { return work_ + trainer_.spent(); }
  int64_t Share(int percent) const { return options_.effort / 100 * percent; }

  absl::StatusOr<std::unique_ptr<TextStrategy>> Compile(
      const System& system, const Rules& rules) const {
    return TextStrategy::Parse(system, features_.Text(rules, options_.power));
  }

  absl::Status Train() {
    ADVSIM_ASSIGN_OR_RETURN(const auto random, Compile(system_, {}));
    ADVSIM_RETURN_IF_ERROR(trainer_.Calibrate(*random, Share(1) / 2));
    absl::StatusOr<Faculty> faculty = FindTeachers(
        system_, options_.power, options_.small, Share(25), options_.budget);
    ADVSIM_RETURN_IF_ERROR(
        At("the small instance " + options_.small, faculty.status()));
    faculty_ = *std::move(faculty);
    work_ += faculty_.work;
    ADVSIM_RETURN_IF_ERROR(Survey());
    ADVSIM_ASSIGN_OR_RETURN(founders_, Imitations());
    if (!tutors_.empty()) RefineMidway();
    evolution_.emplace(system_, *space_, trainer_, options_.power,
                       options_.seed, std::max(Share(20), Share(95) - Spent()));
    ADVSIM_RETURN_IF_ERROR(evolution_->Run(founders_));
    if (evolution_->unbeatable()) return absl::OkStatus();
    const absl::Status planned = TryPlanning();
    return absl::IsResourceExhausted(planned) && !options_.workers.Stopped()
               ? absl::OkStatus()
               : planned;
  }

  // Picks the tutors, and finds the features.
  absl::Status Survey() {
    const Activity activity("surveying");
    std::vector<Clue> clues = CluesOf(system_);
    std::vector<const Teacher*> useful;
    for (const Teacher& teacher : faculty_.teachers) {
      if (useful.size() == kPupils) break;
      ADVSIM_ASSIGN_OR_RETURN(const auto random, Compile(*teacher.system, {}));
      const absl::StatusOr<Lesson> lesson =
          TakeLesson(teacher, *random, *random, options_.seed, Share(1) / 10);
      if (!lesson.ok() || lesson->regret == 0) continue;
      useful.push_back(&teacher);
      const std::vector<Clue> own = CluesOf(*teacher.system);
      std::erase_if(clues, [&](const Clue& clue) {
        return std::ranges::count(own, clue) == 0;
      });
    }
    ADVSIM_ASSIGN_OR_RETURN(
        std::vector<Scene> scenes,
        TakeSurvey(system_, clues, options_.power, options_.seed, trainer_));
    const size_t full = scenes.size();
    for (const Teacher* teacher : useful) {
      ADVSIM_ASSIGN_OR_RETURN(auto compiled,
                              CompileClues(*teacher->system, clues));
      ADVSIM_ASSIGN_OR_RETURN(const auto random, Compile(*teacher->system, {}));
      for (size_t i = 0; i < 4 / useful.size(); ++i) {
        ADVSIM_ASSIGN_OR_RETURN(Lesson lesson,
                                TakeLesson(*teacher, *compiled, *random,
                                           options_.seed + i, Share(1) / 4));
        std::ranges::move(lesson.scenes, std::back_inserter(scenes));
        work_ += lesson.work;
      }
      tutors_.push_back({teacher, std::move(compiled)});
      learned_.teachers.push_back(teacher->changes);
    }
    features_ = FeaturesOf(system_.program, clues, scenes, full);
    space_.emplace(features_, scenes);
    return absl::OkStatus();
  }

  absl::StatusOr<std::vector<Rules>> Imitations() {
    const Activity activity("fitting rules to the solver's moves");
    std::vector<absl::StatusOr<Graduates>> classes(tutors_.empty() ? 0
                                                                   : kPupils);
    options_.workers.ForEach(classes.size(), [&](size_t i) {
      const Tutor& tutor = tutors_[i % tutors_.size()];
      classes[i] = Imitate({*tutor.teacher, *tutor.clues, features_,
                            options_.power, options_.workers},
                           (options_.seed * kPupils) + i, Share(50) / kPupils);
    });
    std::vector<Rules> all;
    for (const absl::StatusOr<Graduates>& graduates : classes) {
      ADVSIM_RETURN_IF_ERROR(graduates.status());
      work_ += graduates->work;
      std::ranges::copy(graduates->rules, std::back_inserter(all));
    }
    return all;
  }

  // Where trials are much cheaper at a size between, most of the refining is
  // done there. That size may make no sense, and then nothing is.
  void RefineMidway() {
    const absl::StatusOr<System> system = Midway(system_, *tutors_[0].teacher);
    if (!system.ok()) return;
    Trainer trainer(*system, options_.seed, options_.budget, options_.workers);
    if (!trainer.Calibrate(*RandomStrategy(*system), Share(1) / 2).ok() ||
        3 * trainer.trial_steps() > trainer_.trial_steps())
      return;
    Evolution evolution(*system, *space_, trainer, options_.power,
                        options_.seed, (Share(95) - Spent()) * 2 / 3);
    if (evolution.Run(founders_).ok() || !evolution.champion().rules.empty())
      founders_ = evolution.Finalists();
    work_ += trainer.spent();
    learned_.candidates += evolution.candidates();
  }

  // Null if it has none.
  std::unique_ptr<Strategy> Planner() {
    const auto own =
        std::ranges::find(faculty_.teachers, "", &Teacher::changes);
    if (own != faculty_.teachers.end() && own->optimum.strategy) {
      own->optimum.strategy->planning =
          "solves the whole program, and follows the optimal policy";
      return std::move(own->optimum.strategy);
    }
    if (options_.power != Power::kStrong) return nullptr;
    // A state's size, and so a step's cost, grows with the processes.
    const int64_t effort = std::min(LookaheadOptions().effort, Share(1) / 3);
    work_ += 4 * effort;
    std::unique_ptr<Strategy> planner =
        Lookahead(system_,
                  {.effort = 1 + (effort / (1 + (system_.processes() / 64))),
                   .seed = options_.seed},
                  options_.budget)
            .value_or(nullptr);
    if (planner)
      planner->planning =
          "plans ahead as it plays, as the adversary lookahead does";
    return planner;
  }

  // Rules can be read and saved, so a planner must be clearly ahead.
  absl::Status TryPlanning() {
    const Activity activity("trying to plan ahead");
    std::unique_ptr<Strategy> planner = Planner();
    if (!planner) return absl::OkStatus();
    const Strategy& rules = *evolution_->champion().strategy;
    int64_t work = 0;
    for (const Strategy* each : {&std::as_const(*planner), &rules}) {
      ADVSIM_RETURN_IF_ERROR(trainer_.Calibrate(*each, Share(1) / 2));
      work += trainer_.trial_work();
    }
    ADVSIM_ASSIGN_OR_RETURN(
        const double lead,
        trainer_.Duel(*planner, rules,
                      std::clamp<int64_t>(Share(4) / work, 16, 20'000)));
    if (lead > Evolution::kWin + 1) learned_.strategy = std::move(planner);
    return absl::OkStatus();
  }

  const System& system_;
  const LearnOptions& options_;
  Trainer trainer_;
  int64_t work_ = 0;  // Besides the trainer's.
  Faculty faculty_;
  std::vector<Tutor> tutors_;
  Features features_;
  std::optional<RuleSpace> space_;
  std::vector<Rules> founders_;  // What smaller sizes have come to.
  std::optional<Evolution> evolution_;
  Learned learned_;
};

absl::StatusOr<std::unique_ptr<Strategy>> Prepare(
    const StrategyRequest& request) {
  const AdversaryArguments arguments(request.term);
  ADVSIM_ASSIGN_OR_RETURN(const Power power,
                          ParsePower(arguments.Name("power")));
  ADVSIM_ASSIGN_OR_RETURN(
      Learned learned,
      Learn(request.system, {power, arguments.Integer("effort"),
                             static_cast<uint64_t>(arguments.Integer("seed")),
                             request.budget, request.workers}));
  return std::move(learned.strategy);
}

const StrategyRegistration kRegistration(
    {.name = "learn",
     .summary = "a strategy taught by small instances and refined by "
                "simulation, in about `effort` steps",
     .parameters = {NameParameter("power", {"strong", "weak"}),
                    IntegerParameter("effort", kDefaultEffort, 1, kMostEffort),
                    IntegerParameter("seed", 1)}},
    Power::kStrong, Prepare);

}  // namespace

absl::StatusOr<Learned> Learn(const System& system,
                              const LearnOptions& options) {
  ADVSIM_RETURN_IF_ERROR(ObjectiveOf(system.program).status());
  return Learner(system, options).Run();
}

}  // namespace advsim
