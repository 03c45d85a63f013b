#include "analysis/check.h"

#include "analysis/findings.h"
#include "analysis/model.h"
#include "core/base/status.h"

namespace advsim {
namespace {

constexpr const char* kNeedsLoops =
    "A finite workload cannot show starvation: the progress conditions look "
    "for a wait on a "
    "lock or a cycle, so give them clients that loop (while true { … }).";

std::string Summary(const Finding& finding, const CheckOptions& options) {
  if (finding.failure)
    return "The program is not safe: " + FirstLine(finding.fault.message()) +
           ".";
  if (const Finding::Object* violated = finding.violated()) {
    return absl::StrCat(violated->name, " is not ", Property(options), ".");
  }
  if (finding.verdict == Verdict::kViolated)
    return "The program is not safe: it can deadlock.";
  if (finding.verdict == Verdict::kUnknown) {
    return absl::StrCat(
        "No violation so far, but it ", finding.cutoff, ".",
        finding.cleared_steps > 0
            ? absl::StrCat(" It cleared every execution of at most ",
                           finding.cleared_steps, " steps.")
            : "");
  }
  return absl::StrCat("'", Property(options), "' holds on this workload, ",
                      finding.states, " states.");
}

void AddNotes(const System& system, const Finding& finding,
              const CheckOptions& options, pb::CheckResult& result) {
  if (finding.verdict == Verdict::kUnknown && !interrupted) {
    if (!finding.growing.empty()) result.add_notes(finding.growing);
    result.add_notes(
        "Shrink the workload: fewer processes helps most, then fewer "
        "operations, fewer distinct "
        "values, and atomic components. A looping client repeats no state if a "
        "count or a container grows; bound its loop. Or raise the limit.");
  }
  if (finding.deadlock && finding.witness() != &*finding.deadlock) {
    result.add_notes("The program can deadlock.");
    *result.mutable_deadlock() = Draw(system, *finding.deadlock);
  }
  if (IsProgress(options.condition) && finding.verdict == Verdict::kHolds) {
    result.add_notes(
        finding.cycles
            ? "The graph has cycles, and none of them starves an operation."
            : absl::StrCat("This workload has no cycle. ", kNeedsLoops));
  }
  if (system.guarantee() == Guarantee::kAtomic && !options.as &&
      options.condition != Condition::kSafe) {
    result.add_notes(
        "Every object is atomic; choose implementations with --use.");
  }
}

}  // namespace

absl::StatusOr<pb::CheckResult> RunCheck(pb::CheckRequest request) {
  if (request.condition() == kAllConditions) {
    return BadInput(
        "--condition all is the report on an implementation: use 'advsim "
        "hunt'; "
        "check decides one condition on one program");
  }
  ADVSIM_ASSIGN_OR_RETURN(CheckOptions options, OptionsOf(request));
  ADVSIM_ASSIGN_OR_RETURN(const System system,
                          LoadModel(*request.mutable_model()));
  options.budget = BudgetOf(request.model());
  ADVSIM_ASSIGN_OR_RETURN(const Finding finding, Check(system, options));
  auto result = NewResult<pb::CheckResult>("check", request);
  result.set_verdict(Message(finding.verdict));
  result.set_summary(Summary(finding, options));
  result.set_states(finding.states);
  if (finding.verdict == Verdict::kUnknown)
    result.set_cleared_steps(finding.cleared_steps);
  for (const Finding::Object& object : finding.objects) {
    pb::CheckResult::Object& entry = *result.add_objects();
    entry.set_name(object.name);
    entry.set_implementation(
        system.selections[system.program.GroupOf(object.number)].ToString());
    entry.set_verdict(Message(object.verdict));
  }
  AddNotes(system, finding, options, result);
  ADVSIM_RETURN_IF_ERROR(AddViolation(&system, finding, options, result));
  return result;
}

}  // namespace advsim
