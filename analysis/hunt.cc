#include "analysis/hunt.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "analysis/catch_words.h"
#include "analysis/findings.h"
#include "analysis/guarantee_report.h"
#include "analysis/model.h"
#include "analysis/quarry.h"
#include "core/base/status.h"

namespace advsim {
namespace {

void AddSample(const Catch& found, pb::HuntResult& result) {
  const Sample& sample = found.sample;
  if (found.violation ? !found.sampled : sample.runs == 0) return;
  pb::HuntResult::Sample& message = *result.mutable_sample();
  message.set_runs(sample.runs);
  message.set_processes(sample.processes);
  message.set_operations(sample.operations);
  message.set_workloads(sample.workloads);
  message.set_found_violation(found.sampled);
  message.set_contradicts(found.contradicts);
  if (found.contradicts) {
    message.set_summary(
        "Sampling found it, among clients that the exhaustive search had "
        "cleared. Unless the implementation or its type wrongly declares that "
        "it ignores its values or its processes, that is a bug in advsim: "
        "please report it.");
  } else if (found.sampled) {
    message.set_summary(
        "Sampling found it, beyond the exhaustive search's bounds or values, "
        "and shrank it.");
  } else {
    message.set_summary(absl::StrCat(
        "Sampled, not proved: no violation in ",
        Counted(sample.runs, "random run", "random runs"), " of up to ",
        Counted(sample.processes, "process", "processes"), " and ",
        Counted(sample.operations, "operation", "operations"),
        sample.workloads == 0 ? ""
                              : ", or in " +
                                    Counted(sample.workloads, "fixed workload",
                                            "fixed workloads") +
                                    " under every schedule",
        ". --effort buys more."));
  }
}

// What was left out of a hunt that has found no violation.
void AddOmissions(const Catch& found, const Type& type,
                  const HuntOptions& options, pb::HuntResult& result) {
  if (found.by_code) {
    return result.add_notes(
        absl::StrCat("That is unless an assertion fails, or the code has a "
                     "mistake. Those were sought only up to ",
                     Counted(found.operations, "operation", "operations"),
                     "; --condition safe looks further."));
  }
  const bool takes_values = options.check.condition != Condition::kLocal;
  if (!found.cutoff.empty() && !found.interrupted) {
    result.add_notes(absl::StrCat(
        "The next search ", FirstLine(found.cutoff), ".",
        found.growing.empty() ? "" : " ", found.growing,
        options.endless || NeedsEndlessClients(options.check.condition)
            ? absl::StrCat(" Endless clients repeat no state if a count or an "
                           "array grows without end; otherwise, fewer "
                           "--processes",
                           takes_values ? " or --values" : "", " may do.")
            : ""));
  }
  if (!found.misfit.empty()) {
    result.add_notes("Other numbers of processes were not tried: " +
                     FirstLine(found.misfit) + ".");
  }
  if (!found.refusal.empty()) {
    result.add_notes("What lies outside its limits was not tried. For one: " +
                     FirstLine(found.refusal) + ".");
  }
  for (int i = 0; i < std::ssize(type.operations); ++i) {
    if (found.verdict != Verdict::kHolds || found.called.contains(i)) continue;
    result.add_notes(absl::StrCat(
        "No call of ", type.operations[i].name,
        " ever returned in the exhaustive search, so that says nothing of it.",
        type.operations[i].arguments > 0 && takes_values
            ? " If it needs other arguments, name them with --values."
            : ""));
  }
}

absl::StatusOr<std::vector<Value>> ParseValues(const std::string& text) {
  ADVSIM_ASSIGN_OR_RETURN(const std::vector<Term> terms, ParseTerms(text));
  std::vector<Value> values;
  for (const Term& term : terms) {
    const std::optional<Value> value = term.AsValue();
    if (!value || !term.key.empty() || !term.arguments.empty()) {
      return BadInput("'", term.ToString(),
                      "' is not an integer or a constant such as none");
    }
    if (std::ranges::count(values, *value) == 0) values.push_back(*value);
  }
  constexpr size_t kMost = 16;
  if (values.size() <= kMost) return values;
  return BadInput("more values than the limit of ", kMost);
}

absl::StatusOr<HuntOptions> HuntOptionsOf(pb::HuntRequest& request) {
  HuntOptions options;
  ADVSIM_ASSIGN_OR_RETURN(options.check, OptionsOf(request));
  if (request.has_processes()) {
    ADVSIM_RETURN_IF_ERROR(
        CheckRange("--processes", request.processes(), 1, kMostInWorkload));
    options.processes = request.processes();
  }
  constexpr double kMostEffort = 1'000'000;
  if (!request.has_effort()) request.set_effort(1);
  if (!(request.effort() >= 0 && request.effort() <= kMostEffort))
    return BadInput("--effort must be from 0 to 1000000");
  options.sampling = std::llround(request.effort() * kUsualSampling);
  ADVSIM_RETURN_IF_ERROR(CheckBudget(request));
  options.check.budget = BudgetOf(request);
  if (request.has_size()) {
    ADVSIM_RETURN_IF_ERROR(
        CheckRange("--size", request.size(), 1, kMostInWorkload));
    options.size = request.size();
  }
  const absl::StatusOr<std::vector<Value>> values =
      ParseValues(request.values());
  ADVSIM_RETURN_IF_ERROR(At("--values", values.status()));
  options.values = *values;
  if (!values->empty() && options.check.condition == Condition::kLocal)
    return BadInput(
        "--values does not apply to the local condition, which gives each "
        "process its own");
  options.endless = request.operations() == kAnyOperations;
  if (request.has_operations() && !options.endless) {
    ADVSIM_RETURN_IF_ERROR(
        CheckRange("--operations", request.operations(), 1, kMostInWorkload));
    options.operations = request.operations();
  }
  return options;
}

// All that is said of the hunt itself, whatever its verdict.
void AddSearch(const Catch& found, const Type& type, const HuntOptions& options,
               pb::HuntResult& result) {
  result.set_states(found.states);
  result.set_workloads(found.searches);
  result.set_any_length(found.closed || found.by_code);
  result.set_cleared_operations(found.operations);
  result.mutable_cleared_processes()->Add(found.processes.begin(),
                                          found.processes.end());
  if (!found.by_code) AddSample(found, result);
  if (!found.violation) AddOmissions(found, type, options, result);
}

absl::Status HuntForOne(const Quarry& quarry, const HuntOptions& options,
                        pb::HuntResult& result) {
  ADVSIM_ASSIGN_OR_RETURN(const Catch found, Hunt(quarry, options));
  result.set_verdict(Message(found.verdict));
  result.set_summary(Summary(found, quarry, options));
  const auto show = [&](const Exhibit& exhibit) {
    result.set_use(exhibit.system.Use());
    return IncludeLines(result.request()) +
           exhibit.system.program.source().text;
  };
  if (const std::optional<Exhibit>& stuck = found.deadlock) {
    result.add_notes(
        "It can deadlock: an operation waits for ever where its type would let "
        "it return.");
    result.set_deadlock_workload(show(*stuck));
    *result.mutable_deadlock() = Draw(stuck->system, *stuck->finding.deadlock);
  }
  AddSearch(found, *quarry.selection.type, options, result);
  const Condition condition = options.check.condition;
  const std::optional<Exhibit>& shown = found.violation;
  if (!shown) {
    if (condition == Condition::kWaitFree) AddAccesses(found, quarry, result);
    if (condition == Condition::kStrong)
      AddPoints(found, quarry, options, result);
    return AddViolation(nullptr, {}, options.check, result);
  }
  result.set_workload(show(*shown));
  if (condition == Condition::kStrong &&
      !shown->finding.witness()->futures.empty())
    AddRungBelow(found, quarry, options, result);
  return AddViolation(&shown->system, shown->finding, options.check, result);
}

absl::Status HuntForAll(const Quarry& quarry, const HuntOptions& options,
                        pb::HuntResult& result) {
  ADVSIM_ASSIGN_OR_RETURN(const Guarantees all, HuntAll(quarry, options));
  AddFindings(all, quarry, options, result);
  // It is the hunt for the highest rung that holds, if any does.
  const auto& [asked, widest] = all.entries.at(Condition::kSafe);
  AddSearch(*widest, *quarry.selection.type, options, result);
  if (!result.sample().summary().empty())
    result.mutable_sample()->mutable_summary()->insert(
        0, "This is of '" + ToString(asked) + "'. ");
  AddAccesses(*widest, quarry, result);
  AddPoints(*all.entries.at(Condition::kStrong).found, quarry, options, result);
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<pb::HuntResult> RunHunt(pb::HuntRequest request) {
  ADVSIM_ASSIGN_OR_RETURN(const HuntOptions options, HuntOptionsOf(request));
  ADVSIM_ASSIGN_OR_RETURN(const Quarry quarry, LoadQuarry(request));
  if (options.size && !IsContainer(*quarry.selection.type)) {
    return BadInput("--size is for containers, such as bag, queue and stack; ",
                    quarry.selection.type->name, " is not one");
  }
  auto result = NewResult<pb::HuntResult>("hunt", request);
  ADVSIM_RETURN_IF_ERROR(request.condition() == kAllConditions
                             ? HuntForAll(quarry, options, result)
                             : HuntForOne(quarry, options, result));
  if (quarry.selection.type->waits && (request.condition() == kAllConditions ||
                                       IsProgress(options.check.condition))) {
    result.add_notes(
        "Its type makes some calls wait. That counts against lock_free and "
        "wait_free. The other three excuse it, even where the wait is for a "
        "call that is still pending.");
  }
  return result;
}

}  // namespace advsim
