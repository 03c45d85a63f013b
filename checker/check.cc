#include "checker/check.h"

#include <algorithm>

#include "checker/fork_search.h"
#include "checker/linearizability.h"
#include "checker/narration.h"
#include "checker/progress/cycles.h"
#include "checker/progress/deadlock.h"
#include "checker/progress/refute.h"
#include "checker/subject.h"
#include "core/base/activity.h"
#include "core/base/growth.h"
#include "core/base/status.h"
#include "engine/live/replay.h"

namespace advsim {
namespace {

// Whether a witness cannot be replayed.
bool OnlySketches(const CheckOptions& options) {
  return options.clients || options.defers_reads;
}

// Looks for a witness in a graph, which may be only the start of the whole.
class Refuter {
 public:
  using Found = absl::StatusOr<std::optional<Witness>>;

  Refuter(const System& system, const StateSpace& space,
          const CheckOptions& options)
      : system_(system), space_(space), options_(options) {}

  Found Refute(int object) {
    if (IsProgress(options_.condition))
      return RefuteProgress(system_, space_, options_, object);
    ADVSIM_ASSIGN_OR_RETURN(const Specification own,
                            system_.program.SpecificationOf(object));
    ADVSIM_ASSIGN_OR_RETURN(Subject subject,
                            Subject::Of(object, own, options_.as,
                                        system_.program.library->catalogue));
    if (options_.condition == Condition::kLocal) return RefuteLocal(subject);
    for (const Rung rung : {Rung::kDecisive, Rung::kWriteStrong}) {
      if (options_.condition == ConditionOf(rung)) subject.rung = rung;
    }
    Arena arena = subject.NewArena(space_, options_.budget);
    Game game(arena);
    // The game is cheaper than the search of all orders, and a win settles
    // both.
    std::optional<EdgeTree> tree;
    if (game.IsLost(0, Linearizer::kStart)) {
      tree = FindBadExecution(arena);
      positions_ += arena.positions;
      const bool forks = options_.condition != Condition::kLinearizable;
      if (!tree && forks) tree = FindFork(arena, game);
      if (!tree && forks && arena.linearizer.status().ok()) {
        return absl::InternalError("the game is lost, but there is no witness");
      }
    }
    positions_ += arena.linearizer.work();
    ADVSIM_RETURN_IF_ERROR(arena.linearizer.status());
    return tree ? Narrated(subject, *tree) : std::nullopt;
  }

  int64_t positions() const { return positions_; }

 private:
  const std::string& NameOf(int process) const {
    return system_.program.processes[process].name;
  }

  Found Narrated(const Subject& subject, const EdgeTree& tree) {
    if (OnlySketches(options_))
      return Sketch(space_, tree, system_.processes());
    ADVSIM_ASSIGN_OR_RETURN(Witness witness, Replay(system_, space_, tree));
    ADVSIM_RETURN_IF_ERROR(
        NarrateOrders(system_.program, subject, options_.budget, witness));
    if (!witness.futures.empty()) witness.label = "Common prefix";
    return witness;
  }

  Found RefuteLocal(Subject& subject) {
    ADVSIM_RETURN_IF_ERROR(subject.FindOwners(space_.calls));
    std::optional<EdgeTree> shortest;
    int culprit = 0;
    for (int process = 0; process < system_.processes(); ++process) {
      subject.inducer = process;
      Arena arena = subject.NewArena(space_, options_.budget);
      const std::optional<EdgeTree> tree = FindBadExecution(arena);
      positions_ += arena.positions;
      ADVSIM_RETURN_IF_ERROR(arena.linearizer.status());
      if (tree && (!shortest || tree->edges.size() < shortest->edges.size())) {
        shortest = tree;
        culprit = process;
      }
    }
    if (!shortest) return std::nullopt;
    subject.inducer = culprit;
    ADVSIM_ASSIGN_OR_RETURN(std::optional<Witness> witness,
                            Narrated(subject, *shortest));
    witness->conclusion =
        absl::StrCat("Take the history that ", NameOf(culprit),
                     " induces: its inserts, and the removals that return its "
                     "values or empty. ",
                     witness->conclusion);
    return witness;
  }

  const System& system_;
  const StateSpace& space_;
  const CheckOptions& options_;
  int64_t positions_ = 0;
};

// The objects to check; none has a verdict yet, but atomic ones by definition.
absl::StatusOr<Finding> ListObjects(const System& system,
                                    const CheckOptions& options) {
  Finding finding;
  if (options.condition == Condition::kSafe) return finding;
  const std::vector<ObjectGroup>& groups = system.program.objects;
  const bool for_containers =
      options.condition == Condition::kLocal || options.as;
  const bool has_container =
      std::ranges::any_of(groups, [](const ObjectGroup& group) {
        return IsContainer(*group.specification.type);
      });
  for (size_t i = 0; i < (options.clients ? 1 : groups.size()); ++i) {
    if (for_containers && has_container &&
        !IsContainer(*groups[i].specification.type))
      continue;
    const bool trivial =
        system.selections[i].is_atomic() && !for_containers &&
        !(IsProgress(options.condition) && system.selections[i].type->waits);
    if (!trivial && system.program.module->objects[i].in_block) {
      return groups[i].location.Error(absl::StrCat(
          groups[i].name,
          " is called in an atomic block, which is one step and shows no "
          "calls; so it cannot be judged ",
          options.as ? "as another type" : Adjective(options.condition)));
    }
    for (int member = 0; member < (groups[i].endless ? 1 : groups[i].size);
         ++member) {
      finding.objects.push_back(
          {groups[i].NameOf(member), groups[i].first + member,
           trivial ? Verdict::kHolds : Verdict::kUnknown});
    }
  }
  if (finding.objects.empty()) {
    return BadInput(system.program.source().name,
                    ": the program has no shared object to check; --condition "
                    "safe needs none");
  }
  return finding;
}

// Adds the members of arrays without end that the graph shows in use.
void ListLateObjects(const Program& program, const CallLabels& calls,
                     Finding& finding) {
  std::vector<Finding::Object>& objects = finding.objects;
  const auto add = [&](int number) {
    if (number < 0) return;
    const ObjectGroup& group = program.objects[program.GroupOf(number)];
    const auto first =
        std::ranges::find(objects, group.first, &Finding::Object::number);
    if (!group.endless || first == objects.end() ||
        std::ranges::count(objects, number, &Finding::Object::number) > 0)
      return;
    objects.push_back({group.NameOf(group.MemberOf(number)), number});
  };
  if (std::ranges::none_of(program.objects, &ObjectGroup::endless)) return;
  for (const CallLabels::Label& label : calls.labels) add(label.object);
  for (const CallLabels::Wait& wait : calls.waits) add(wait.object);
}

bool IsOpen(const Finding::Object& object) {
  return object.verdict == Verdict::kUnknown || object.may_shorten;
}

absl::Status NoteFault(const System& system, const StateSpace& space,
                       const CheckOptions& options, Finding& finding) {
  const CallLabels::Fault& fault = *space.calls.fault;
  finding.fault = fault.error;
  Witness& failure =
      finding.failure.emplace(Sketch(space, {fault.edges}, system.processes()));
  if (OnlySketches(options)) return absl::OkStatus();
  if (!IsViolation(fault.error) && !options.within_limits)
    return WithSchedule(system, failure.Moves(), fault.error);
  // The live engine has it in the real names.
  ADVSIM_ASSIGN_OR_RETURN(const StateSpace live,
                          GraphOf(system, failure.Moves()));
  if (!live.calls.fault || live.calls.fault->error.code() != fault.error.code())
    return absl::InternalError("a failure does not replay on the live engine");
  finding.fault = live.calls.fault->error;
  const absl::string_view message = finding.fault.message();
  failure.conclusion = std::string(message.substr(0, message.find('\n')));
  return absl::OkStatus();
}

absl::Status NoteDeadlock(const System& system, const StateSpace& space,
                          const CheckOptions& options, Finding& finding) {
  if (!options.seeks_deadlock || finding.deadlock ||
      (options.within_limits && IsFair(options.condition)))
    return absl::OkStatus();
  if (options.within_limits) {
    ADVSIM_ASSIGN_OR_RETURN(
        const Subject subject,
        Subject::Of(0, system.program.objects[0].specification, std::nullopt,
                    system.program.library->catalogue));
    finding.deadlock = FindUnexcusedDeadlock(space, subject, options.budget,
                                             system.processes());
  } else {
    finding.deadlock = FindDeadlock(space, system.processes());
  }
  return finding.deadlock && !OnlySketches(options)
             ? NarrateDeadlock(system, *finding.deadlock)
             : absl::OkStatus();
}

absl::Status JudgeGraph(const System& system, const StateSpace& space,
                        const CheckOptions& options, Finding& finding) {
  const Graph& graph = space.graph;
  const CallLabels& calls = space.calls;
  const bool progress = IsProgress(options.condition);
  const Activity activity("judging", graph.size());
  finding.states = std::max<int64_t>(finding.states, graph.size());
  finding.cutoff = std::string(calls.cutoff.message());
  finding.growing = calls.growing;
  finding.refusal = calls.refusal;
  finding.waits = !calls.waits.empty();
  ListLateObjects(system.program, calls, finding);
  for (const CallLabels::Label& label : calls.labels) {
    if (options.clients && label.object == 0 && label.returns)
      finding.called.insert(label.call.operation);
  }
  if (calls.fault)
    ADVSIM_RETURN_IF_ERROR(NoteFault(system, space, options, finding));
  ExpectBytes(progress ? BytesToSearch(graph)
                       : 4 * sizeof(StateId) * graph.size());
  if (const absl::Status spent = options.budget.Check(0); !spent.ok()) {
    if (calls.cutoff.ok() || interrupted)
      finding.cutoff = std::string(spent.message());
    return absl::OkStatus();
  }
  ADVSIM_RETURN_IF_ERROR(NoteDeadlock(system, space, options, finding));
  if (calls.fault) return absl::OkStatus();
  finding.cycles = progress && HasCycle(graph);
  Refuter refuter(system, space, options);
  int64_t cleared = calls.depth;
  for (Finding::Object& object : finding.objects) {
    if (!IsOpen(object)) continue;
    const Refuter::Found witness = refuter.Refute(object.number);
    if (absl::IsResourceExhausted(witness.status())) {
      finding.cutoff = std::string(witness.status().message());
      cleared = 0;
      continue;
    }
    ADVSIM_RETURN_IF_ERROR(At(object.name, witness.status()));
    if (*witness) {
      object.verdict = Verdict::kViolated;
      object.witness = *witness;
      object.may_shorten = !calls.cutoff.ok() && !progress &&
                           object.witness->futures.empty() &&
                           std::ssize(object.witness->steps) > calls.depth + 1;
    } else if (calls.cutoff.ok()) {
      object.verdict = Verdict::kHolds;
    }
  }
  finding.positions = refuter.positions();
  finding.cleared_steps = std::max(finding.cleared_steps, cleared);
  return absl::OkStatus();
}

Verdict VerdictOf(const Finding& finding, const CheckOptions& options) {
  const bool stuck = options.condition == Condition::kSafe &&
                     finding.deadlock && !options.within_limits;
  return finding.failure || stuck || finding.violated() != nullptr
             ? Verdict::kViolated
         : finding.cutoff.empty() ? Verdict::kHolds
                                  : Verdict::kUnknown;
}

// The local and the progress conditions follow one process at a time.
bool MayUseSymmetry(const System& system, const CheckOptions& options) {
  if (!options.reduces || options.condition == Condition::kLocal ||
      IsProgress(options.condition))
    return false;
  if (!options.as) return true;
  const absl::StatusOr<const Type*> type =
      system.program.library->catalogue.FindType(options.as->word);
  return type.ok() && (*type)->symmetric;
}

// Putting reads off leaves far fewer states, but no witness. So it can only
// clear a program, and is given a share of the budget. `start` is the first
// look, which has found nothing.
std::optional<Finding> ClearWithReadsPutOff(const System& system,
                                            CheckOptions options,
                                            const StateSpace& start) {
  constexpr int64_t kShare = 8;
  const auto may_read = [](const CallLabels::Label& label) {
    return label.object >= 0 && !label.returns;
  };
  if (!options.reduces || options.clients || options.within_limits ||
      IsProgress(options.condition) ||
      std::ranges::none_of(start.calls.labels, may_read))
    return std::nullopt;
  options.defers_reads = true;
  options.budget.max_states /= kShare;
  absl::StatusOr<Finding> finding = Check(system, options);
  if (!finding.ok() || finding->verdict != Verdict::kHolds || finding->deadlock)
    return std::nullopt;
  return *std::move(finding);
}

}  // namespace

const Finding::Object* Finding::violated() const {
  const auto found =
      std::ranges::find(objects, Verdict::kViolated, &Object::verdict);
  return found != objects.end() ? &*found : nullptr;
}

const Witness* Finding::witness() const {
  if (verdict != Verdict::kViolated) return nullptr;
  return failure                 ? &*failure
         : violated() != nullptr ? &*violated()->witness
                                 : &*deadlock;
}

// A small part of the graph comes first: a violation is usually near the start,
// and the whole may be huge or endless.
absl::StatusOr<Finding> Check(const System& system,
                              const CheckOptions& options) {
  ADVSIM_ASSIGN_OR_RETURN(Finding finding, ListObjects(system, options));
  // A graph that is searched for cycles is likelier to have no end.
  const int64_t growth = IsProgress(options.condition) ? 8 : kMostStates;
  // Another condition may want them of a graph that is kept.
  const bool obligations =
      IsProgress(options.condition) &&
      (options.condition > Condition::kWaitFree || options.graphs != nullptr);
  // Then the first look has been taken.
  const bool is_shortcut = options.defers_reads && !options.clients;
  for (int64_t look = is_shortcut ? kMostStates : 50'000;; look *= growth) {
    const bool last = look >= std::min(options.budget.max_states, kMostStates);
    GraphCache own;
    ADVSIM_ASSIGN_OR_RETURN(
        const std::shared_ptr<const StateSpace> space,
        (options.graphs != nullptr && options.clients ? *options.graphs : own)
            .Explore(system, {.symmetry = MayUseSymmetry(system, options),
                              .remember = Remember::kLive,
                              .budget = last ? options.budget
                                             : options.budget.Capped(
                                                   look, "for a first look"),
                              .for_checking = true,
                              .collects = options.reduces,
                              .within_limits = options.within_limits,
                              .clients = options.clients,
                              .defers_reads = options.defers_reads,
                              .obligations = obligations}));
    ADVSIM_RETURN_IF_ERROR(JudgeGraph(system, *space, options, finding));
    finding.verdict = VerdictOf(finding, options);
    if (last || space->calls.cutoff.ok() || finding.failure ||
        (finding.verdict == Verdict::kViolated &&
         std::ranges::none_of(finding.objects, IsOpen))) {
      if (options.clients) finding.space = space;
      return finding;
    }
    if (finding.verdict != Verdict::kUnknown || finding.deadlock) continue;
    if (std::optional<Finding> cleared =
            ClearWithReadsPutOff(system, options, *space))
      return *std::move(cleared);
  }
}

absl::StatusOr<Finding> CheckSchedule(const System& system,
                                      std::span<const Move> moves,
                                      const CheckOptions& options) {
  ADVSIM_ASSIGN_OR_RETURN(Finding finding, ListObjects(system, options));
  ADVSIM_ASSIGN_OR_RETURN(const StateSpace space, GraphOf(system, moves));
  ADVSIM_RETURN_IF_ERROR(JudgeGraph(system, space, options, finding));
  finding.verdict = VerdictOf(finding, options);
  return finding;
}

}  // namespace advsim
