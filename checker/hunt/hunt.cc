// Decides which searches to make. What they add up to is for `Assess` to say.
#include "checker/hunt/hunt.h"

#include <algorithm>

#include "absl/strings/str_replace.h"
#include "checker/progress/bounded_code.h"
#include "checker/progress/cycles.h"
#include "core/base/activity.h"
#include "core/base/status.h"
#include "engine/live/replay.h"

namespace advsim {
namespace {

using End = Search::End;

constexpr int kMostOperationsByDefault = 8;
// Of the effort: what one graph may take, in a hunt that chooses its own sizes.
constexpr int64_t kLargestGraph = 50;
// Past this one it puts off reads, which leaves no steps to count or to name.
constexpr int64_t kLargestPlainGraph = 8;
constexpr double kCostOfDeferring = 1.5;  // Of a state, in plain ones.
constexpr double kSurprise = 8;
constexpr int64_t kNoLimit = INT64_MAX;
// With more calls than this to pick from, a state costs more in proportion.
constexpr double kUsualCalls = 12;

// Of a violation that is a mistake in the code.
absl::Status Blame(const Exhibit& exhibit) {
  const absl::Status& error = exhibit.finding.fault;
  std::string workload = exhibit.system.program.source().text;
  workload.pop_back();
  Execution execution(exhibit.system, /*record=*/true);
  for (const Move move : exhibit.finding.failure->Moves())
    execution.Take(move.process, move.option);
  return WithSteps(
      execution,
      {error.code(),
       absl::StrCat(error.message(), "\nin this workload:\n  ",
                    absl::StrReplaceAll(workload, {{"\n", "\n  "}}))});
}

// Whether some of what is known of its values is a C++ author's word.
bool HasDeclarations(const Selection& selection) {
  const RegisteredImplementation& own = *selection.implementation;
  const Type& type = *selection.type;
  return (own.module == nullptr && !own.by_definition) ||
         (type.opaque && Catalogue::BuiltIn().FindType(type.name).value_or(
                             nullptr) != &type) ||
         std::ranges::any_of(selection.components, HasDeclarations);
}

class Hunter {
 public:
  Hunter(const Repertoire& repertoire, const HuntOptions& options)
      : quarry_(repertoire.quarry),
        repertoire_(repertoire),
        options_(options),
        processes_(options.processes.value_or(kDefaultProcesses)),
        question_{.operations = options.operations,
                  .endless = options.endless ||
                             NeedsEndlessClients(options.check.condition)} {}

  // It is FailedPrecondition if the values turn out not to bear renaming.
  absl::StatusOr<Catch> Run() {
    ADVSIM_RETURN_IF_ERROR(FindProcesses());
    const bool bounded = options_.operations.has_value();
    // What is cheap comes first, since most violations are small.
    Sweep whole = {repertoire_, processes_,
                   options_.operations.value_or(kMostOperationsByDefault)};
    Advance(whole, options_.endless ? options_.effort / 4 : options_.effort);
    if (whole.stuck) LookPast(whole);
    if (repertoire_.renames && HasDeclarations(quarry_.selection))
      TryRepeatedValues(whole.cleared);
    if (!bounded && !question_.endless) LookDeeper(whole);
    if (!bounded) LookWider(whole);
    // Unless they are asked for, endless clients get little effort.
    if (question_.endless && !options_.endless) GoOnForEver();
    AskSecondOpinion(whole);
    if (bounded || !question_.endless) GoFurther(whole);
    if (options_.endless) GoOnForEver();
    if (waits_ && found_.violation && options_.check.seeks_deadlock &&
        !IsFair(options_.check.condition))
      LookForDeadlock();
    ADVSIM_RETURN_IF_ERROR(error_);
    return Conclude();
  }

 private:
  // One size after another, each with fewer processes first.
  struct Sweep {
    Repertoire repertoire;
    int processes;
    int last;
    int cleared = 0;
    bool aside = false;  // It can find a violation, but clears nothing,
    bool whole = false;  // unless it has the whole repertoire.
    bool defers_reads = false;
    bool stuck = false;
    bool capped = false;     // Its last graph reached the hunt's own limit,
    int64_t cap = kNoLimit;  // which is this.
    // What the last size cost, and how many times as much as the one before.
    double cost = kSetUpEffort;
    double growth = 1;
    std::vector<double> costs;  // Of each size.
  };

  bool Over() const {
    return found_.violation || !error_.ok() || interrupted ||
           (only_deadlocks_ && found_.deadlock);
  }

  // An object may be for some numbers of processes only.
  absl::Status FindProcesses() {
    for (int processes = 1; processes <= processes_; ++processes) {
      const absl::Status bound = quarry_.BindIdle(processes).status();
      if (bound.ok()) {
        question_.processes.push_back(processes);
      } else if (!absl::IsInvalidArgument(bound)) {
        return bound;
      } else if (found_.misfit.empty()) {
        found_.misfit = std::string(bound.message());
      }
    }
    if (!question_.processes.empty()) return absl::OkStatus();
    for (int more = processes_ + 1; more <= kMostInWorkload; ++more) {
      if (quarry_.BindIdle(more).ok())
        return BadInput(found_.misfit, "\nIt needs --processes ", more, ".");
    }
    return BadInput(found_.misfit);
  }

  absl::StatusOr<Catch> Conclude() {
    if (found_.violation && !found_.violation->finding.fault.ok() &&
        !IsViolation(found_.violation->finding.fault))
      return Blame(*found_.violation);
    static_cast<Clearance&>(found_) = Assess(question_, searches_);
    Question of_two = {question_.processes};
    std::erase_if(of_two.processes, [](int count) { return count > 2; });
    found_.operations_of_two = Assess(of_two, searches_).operations;
    std::erase_if(found_.graphs, [&,
                                  all = found_.graphs](const Cleared& graph) {
      return std::ranges::count(all, graph.operations, &Cleared::operations) <
             std::ssize(question_.processes);
    });
    found_.interrupted = interrupted;
    if (found_.verdict == Verdict::kHolds && found_.interrupted)
      found_.verdict = Verdict::kUnknown;
    if (found_.verdict == Verdict::kHolds && found_.states == 0 &&
        found_.called.empty() && !waits_) {
      return BadInput(found_.refusal.empty() ? "no call is within the limits"
                                             : found_.refusal);
    }
    if (found_.violation)
      found_.violation->smallest &= found_.operations + 1 >= violated_at_;
    if (!found_.deadlock) found_.deadlock = std::move(sampled_deadlock_);
    found_.processes = question_.processes;
    found_.renamed = repertoire_.renames;
    found_.values = found_.renamed ? repertoire_.names : repertoire_.values;
    std::ranges::sort(found_.values);
    return std::move(found_);
  }

  // Goes on while the next size seems to cost no more than `effort`.
  void Advance(Sweep& sweep, int64_t effort) {
    while (!Over() && !sweep.stuck && sweep.cleared < sweep.last &&
           (sweep.cleared == 0 ||
            sweep.cost * sweep.growth <= static_cast<double>(effort))) {
      const double before = spent_;
      // Far more than was foreseen suggests a graph without end.
      const double foreseen = std::max<double>(
          options_.effort, kSurprise * sweep.cost * sweep.growth);
      sweep.cap = effort == kNoLimit
                      ? kNoLimit
                      : static_cast<int64_t>(
                            std::min<double>(foreseen,
                                             kLargestGraph * options_.effort) /
                            (sweep.cleared > 0 ? Weight(sweep) : 1));
      for (int processes = 1; processes <= sweep.processes && !sweep.stuck;
           ++processes)
        sweep.stuck = !Clears(sweep, processes, sweep.cleared + 1);
      const double cost = spent_ - before + kSetUpEffort;
      sweep.growth = cost / std::exchange(sweep.cost, cost);
      if (sweep.stuck) break;
      sweep.costs.push_back(cost);
      ++sweep.cleared;
    }
  }

  // With reads put off, if on the small sizes that pays.
  void GoFurther(Sweep& whole) {
    constexpr double kWorthwhile = 0.8;
    const bool bounded = options_.operations.has_value();
    Advance(whole, kLargestPlainGraph * options_.effort);
    whole.stuck &= !(whole.capped && bounded);
    if (whole.cleared == whole.last || whole.stuck) return;
    Sweep further = {repertoire_, processes_, whole.cleared};
    further.defers_reads = true;
    Advance(further, options_.effort);
    const double share = further.cleared > 0
                             ? further.cost / whole.costs[further.cleared - 1]
                             : 1;
    if (share < kWorthwhile) {
      whole.defers_reads = true;
      whole.cost *= share;
    }
    Advance(whole, bounded ? kNoLimit : kLargestGraph * options_.effort);
  }

  static double Weight(const Sweep& sweep) {
    return std::max(1.0, sweep.repertoire.Calls() / kUsualCalls) *
           (sweep.defers_reads ? kCostOfDeferring : 1);
  }

  Sweep Aside(int processes, int last, int cleared = 0) const {
    return {repertoire_, processes, last, cleared, /*aside=*/true};
  }

  // One size may have no end of states, and the next a small violation.
  void LookPast(const Sweep& whole) {
    Sweep past = Aside(processes_, std::min(whole.last, whole.cleared + 3));
    past.cap = static_cast<int64_t>(static_cast<double>(options_.effort) / 8 /
                                    Weight(past));
    for (int size = whole.cleared + 1; size <= past.last; ++size) {
      for (int processes = 1; processes <= processes_ && !Over(); ++processes)
        Clears(past, processes, size);
    }
  }

  // Tests on the smallest sizes that values are ignored, as may only be
  // declared.
  void TryRepeatedValues(int last) {
    Sweep plain = Aside(processes_, last);
    plain.repertoire.renames = false;
    Advance(plain, options_.effort / 8);
  }

  // Some violations need many operations, but few processes and values.
  void LookDeeper(const Sweep& whole) {
    if (whole.stuck) return;
    Sweep narrow = Aside(std::min(processes_, 2), whole.last, whole.cleared);
    narrow.whole = narrow.defers_reads = true;
    if (question_.processes.back() > 2) Advance(narrow, options_.effort);
    if (repertoire_.renames || repertoire_.values.size() < 2 ||
        !repertoire_.shares_values)
      return;
    Sweep one_value = Aside(narrow.processes, whole.last, narrow.cleared);
    one_value.repertoire.values.resize(1);
    Advance(one_value, options_.effort);
  }

  // Others need one more value.
  void LookWider(const Sweep& whole) {
    if (repertoire_.renames || !repertoire_.spare || whole.stuck) return;
    Sweep wide = Aside(processes_, whole.last);
    wide.repertoire.values.push_back(*repertoire_.spare);
    Advance(wide, options_.effort);
  }

  void AskSecondOpinion(Sweep& whole) {
    if (Over()) return;
    HuntOptions options = options_;
    options.check.seeks_deadlock &= !found_.deadlock;
    absl::StatusOr<Opinion> opinion = SecondOpinion(quarry_, options);
    if (absl::IsResourceExhausted(opinion.status())) {
      return searches_.push_back(
          {.end = End::kUnshown,
           .why = std::string(opinion.status().message())});
    }
    if (!opinion.ok()) return error_.Update(opinion.status());
    found_.sample = opinion->sample;
    sampled_deadlock_ = std::move(opinion->deadlock);
    if (!opinion->violation) return;
    const auto processes = static_cast<int>(opinion->workload.calls.size());
    const int size = opinion->workload.Size();
    const bool covered = processes <= processes_ &&
                         repertoire_.Covers(opinion->workload) &&
                         !NeedsEndlessClients(options_.check.condition);
    found_.contradicts =
        covered && size <= Assess(question_, searches_).operations;
    // A smaller one may be near.
    whole.last = std::min(whole.last, covered ? size - 1 : 0);
    Advance(whole, 4 * options_.effort);
    if (found_.violation) return;
    found_.sampled = true;
    found_.violation = std::move(opinion->violation);
    found_.violation->smallest = covered && !found_.contradicts;
    violated_at_ = size;
    searches_.push_back({processes, size, End::kViolated});
  }

  void GoOnForEver() {
    Sweep endless = {repertoire_};
    endless.cap = options_.endless ? kNoLimit : options_.effort;
    // Starvation may need a second process where one alone never repeats a
    // state.
    for (int processes = 1; processes <= processes_ && !Over(); ++processes) {
      if (!Clears(endless, processes, std::nullopt) &&
          !IsProgress(options_.check.condition))
        break;
    }
  }

  // The first violation may be smaller than the first deadlock.
  void LookForDeadlock() {
    if (!error_.ok() || !found_.violation->finding.fault.ok()) return;
    std::optional<Exhibit> violation = std::exchange(found_.violation, {});
    only_deadlocks_ = true;
    Sweep past = Aside(processes_,
                       options_.operations.value_or(kMostOperationsByDefault));
    Advance(past, options_.effort);
    found_.violation = std::move(violation);
  }

  // Searches the general clients of one size.
  bool Clears(Sweep& sweep, int processes, std::optional<int> operations) {
    if (std::ranges::count(question_.processes, processes) == 0) return true;
    const Search search = Make(sweep, processes, operations);
    if (!sweep.aside || search.end >= End::kUnshown ||
        (sweep.whole && search.end == End::kCleared))
      searches_.push_back(search);
    return search.end == End::kCleared;
  }

  Search Make(Sweep& sweep, int processes, std::optional<int> operations) {
    const Repertoire& repertoire = sweep.repertoire;
    const std::string size =
        absl::StrCat(operations ? absl::StrCat(*operations) : "any number of",
                     operations == 1 ? " operation by " : " operations by ",
                     processes, processes == 1 ? " process" : " processes");
    const Activity activity("trying " + size, found_.states);
    CheckOptions check = options_.check;
    const char* whose = operations
                            ? "for a hunt without --operations"
                            : "for endless clients, without --operations any";
    check.budget = check.budget.Capped(sweep.cap, whose);
    check.within_limits = true;
    check.clients = {operations, options_.size, repertoire.renames,
                     repertoire.names};
    check.defers_reads = sweep.defers_reads;
    if (!operations && !options_.size) check.clients->size = kDefaultSize;
    check.seeks_deadlock &= !found_.deadlock;
    if (only_deadlocks_) check.condition = Condition::kSafe;
    const absl::StatusOr<System> system =
        quarry_.Bind(repertoire.Clients(processes));
    const absl::StatusOr<Finding> finding =
        system.ok() ? Judge(*system, check) : system.status();
    Search search = {processes, operations};
    if (!finding.ok()) {
      const absl::Status& error = finding.status();
      search.why = absl::StrCat("met an error: ", error.message());
      if (!only_deadlocks_ &&
          (!absl::IsInvalidArgument(error) || found_.states == 0)) {
        error_.Update(
            {error.code(), absl::StrCat(error.message(),
                                        "\n  with clients that make ", size)});
      }
      return search;
    }
    Tally(sweep, *finding);
    if (finding->deadlock) {
      found_.deadlock =
          Exhibitor(quarry_, options_.check, /*deadlock=*/true)
              .Try(repertoire, *finding->deadlock, processes, operations, 0);
    }
    sweep.capped = finding->cutoff.ends_with(whose);
    search.why = finding->cutoff;
    if (!sweep.aside && !operations) found_.growing = finding->growing;
    if (finding->verdict == Verdict::kHolds) {
      search.end = End::kCleared;
      if (!sweep.aside && !sweep.defers_reads)
        Keep({processes, operations, finding->space});
    } else if (finding->verdict == Verdict::kUnknown) {
      if (sweep.capped || static_cast<double>(finding->states) * kSurprise >
                              static_cast<double>(options_.effort))
        search.end = End::kTooLarge;
      // If a few calls have no end of states, they have a run without end.
      if (operations && !sweep.aside && !finding->growing.empty() &&
          (IsProgress(check.condition) || operations <= 2)) {
        search.end = End::kStopped;
        found_.growing = finding->growing;
      }
    } else if (!only_deadlocks_) {
      Demonstrate(repertoire, *finding->witness(), search);
    }
    return search;
  }

  // Most graphs show at a glance that all make progress, and for that they may
  // have every reduction.
  absl::StatusOr<Finding> Judge(const System& system, CheckOptions check) {
    if (!IsProgress(check.condition)) return Check(system, check);
    if (check.clients->operations && !stalls_) {
      CheckOptions safety = check;
      safety.condition = Condition::kSafe;
      safety.seeks_deadlock &= !IsFair(check.condition);
      ADVSIM_ASSIGN_OR_RETURN(Finding finding, Check(system, safety));
      stalls_ = MayStall(system, *finding.space, IsFair(check.condition));
      if (!stalls_) return finding;
    }
    check.defers_reads = false;
    return Check(system, check);
  }

  void Keep(Cleared graph) {
    constexpr int64_t kBytesForAnEdge = 400;  // Of the memory that is allowed.
    kept_edges_ += std::ssize(graph.space->graph.edges);
    if (kept_edges_ <= MemoryLimit() / kBytesForAnEdge)
      found_.graphs.push_back(std::move(graph));
  }

  void Tally(const Sweep& sweep, const Finding& finding) {
    ++found_.searches;
    found_.states += finding.states > 1 ? finding.states : 0;
    spent_ += Weight(sweep) *
              static_cast<double>(std::max(finding.states, finding.positions));
    waits_ |= finding.waits;
    if (found_.refusal.empty()) found_.refusal = finding.refusal;
    if (!sweep.aside)
      found_.called.insert(finding.called.begin(), finding.called.end());
  }

  void Demonstrate(const Repertoire& repertoire, const Witness& witness,
                   Search& search) {
    Exhibitor exhibitor(quarry_, options_.check, /*deadlock=*/false);
    found_.violation = exhibitor.Try(repertoire, witness, search.processes,
                                     search.operations, 4 * options_.effort);
    found_.states += exhibitor.states;
    error_.Update(exhibitor.error);
    search.why = exhibitor.cutoff;
    if (found_.violation) {
      search.end = End::kViolated;
      violated_at_ = search.operations.value_or(INT32_MAX);
    } else if (!search.why.empty()) {
      search.end = End::kUnshown;
    } else if (repertoire.renames) {
      error_.Update(absl::FailedPreconditionError("it looks at its values"));
    } else {
      error_.Update(absl::InternalError(
          "a violation by general clients does not show in their workload"));
    }
  }

  const Quarry& quarry_;
  const Repertoire& repertoire_;
  const HuntOptions& options_;
  const int processes_;
  Question question_;
  std::vector<Search> searches_;
  Catch found_;
  std::optional<Exhibit> sampled_deadlock_;  // For want of a smallest one.
  int violated_at_ = INT32_MAX;              // Operations.
  double spent_ = 0;                         // On general clients, in states.
  bool waits_ = false;                       // Some operation can.
  bool stalls_ = false;  // Some graph has failed that glance.
  int64_t kept_edges_ = 0;
  bool only_deadlocks_ = false;
  absl::Status error_;
};

}  // namespace

absl::StatusOr<Catch> Hunt(const Quarry& quarry, const HuntOptions& options) {
  if (IsProgress(options.check.condition) && AlwaysEnds(quarry.selection)) {
    HuntOptions brief = options.Brief();
    brief.check.condition = Condition::kSafe;
    ADVSIM_ASSIGN_OR_RETURN(Catch found, Hunt(quarry, brief));
    found.by_code = !found.violation;
    if (found.by_code) found.verdict = Verdict::kHolds;
    return found;
  }
  absl::StatusOr<Specification> judged = quarry.specification;
  if (options.check.as)
    judged = SpecifyForFewest(*options.check.as, quarry.library->catalogue);
  ADVSIM_RETURN_IF_ERROR(At("--as", judged.status()));
  const int processes = options.processes.value_or(kDefaultProcesses);
  Repertoire repertoire(quarry, *judged, processes);
  if (!options.values.empty()) {
    repertoire.renames = false;
    repertoire.values = options.values;
    repertoire.spare.reset();
  }
  if (options.check.condition == Condition::kLocal)
    repertoire.ShareNoValue(
        processes * options.operations.value_or(
                        options.endless ? options.size.value_or(kDefaultSize)
                                        : kMostOperationsByDefault));
  while (true) {
    if (repertoire.Calls() > kMostCalls) {
      return BadInput("a client would have more than ", kMostCalls,
                      " calls to pick from",
                      options.values.empty() ? "" : "; give fewer --values");
    }
    absl::StatusOr<Catch> found = Hunter(repertoire, options).Run();
    if (!absl::IsFailedPrecondition(found.status()) ||
        !std::exchange(repertoire.renames, false))
      return found;
  }
}

}  // namespace advsim
