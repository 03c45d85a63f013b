#include "analysis/findings.h"

#include "absl/strings/str_cat.h"
#include "analysis/diagram.h"
#include "analysis/output_file.h"
#include "checker/explain.h"
#include "core/base/status.h"

namespace advsim {
namespace {

void Draw(Execution& execution, const Witness& witness, std::vector<Move> path,
          pb::Branch& branch) {
  const int64_t start = std::ssize(path);
  for (const Witness::Step& step : witness.steps) path.push_back(step.move);
  execution.Restart();
  for (const Move move : path) execution.Take(move.process, move.option);
  AddSteps(execution, start, branch);
  branch.set_label(witness.label);
  branch.set_conclusion(witness.conclusion);
  for (const Witness& future : witness.futures)
    Draw(execution, future, path, *branch.add_futures());
}

}  // namespace

template <typename Request>
absl::StatusOr<CheckOptions> OptionsOf(Request& request) {
  if (request.condition().empty()) request.set_condition("strong");
  const bool all = request.condition() == kAllConditions;
  const absl::StatusOr<Condition> condition =
      all ? Condition::kStrong : ParseCondition(request.condition());
  ADVSIM_RETURN_IF_ERROR(At("--condition", condition.status()));
  CheckOptions options = {.condition = *condition};
  if (!request.as().empty()) {
    if (IsProgress(*condition))
      return BadInput("--as does not apply to a progress condition");
    if (*condition == Condition::kSafe || all)
      return BadInput("--as does not apply to the condition ",
                      request.condition());
    const absl::StatusOr<Term> as = ParseTerm(request.as());
    ADVSIM_RETURN_IF_ERROR(At("--as", as.status()));
    options.as = *as;
  }
  if (request.explain().empty()) return options;
  if (*condition > Condition::kStrong || options.as || all) {
    return BadInput(
        "--explain needs the condition strong, write_strong, decisive or "
        "linearizable, and no --as");
  }
  ADVSIM_RETURN_IF_ERROR(CheckWritable(request.explain()));
  return options;
}

template absl::StatusOr<CheckOptions> OptionsOf(pb::CheckRequest&);
template absl::StatusOr<CheckOptions> OptionsOf(pb::HuntRequest&);

std::string Property(const CheckOptions& options) {
  return Adjective(options.condition) +
         (options.as ? " as " + options.as->ToString() : "");
}

std::string FirstLine(absl::string_view text) {
  return std::string(text.substr(0, text.find('\n')));
}

pb::Diagram Draw(const System& system, const Witness& witness) {
  Execution execution(system, /*record=*/true);
  pb::Diagram diagram = NewDiagram(system.program);
  Draw(execution, witness, {}, *diagram.mutable_root());
  return diagram;
}

template <typename Result>
absl::Status AddViolation(const System* system, const Finding& finding,
                          const CheckOptions& options, Result& result) {
  if (const Witness* witness = finding.witness())
    *result.mutable_witness() = Draw(*system, *witness);
  const Finding::Object* violated =
      finding.failure ? nullptr : finding.violated();
  if (violated != nullptr && options.condition > Condition::kLinearizable &&
      options.condition <= Condition::kStrong &&
      violated->witness->futures.empty()) {
    result.add_notes(absl::StrCat("It is not even linearizable: this is ",
                                  violated->may_shorten ? "an" : "a shortest",
                                  " execution that shows it."));
  }
  const std::string& file = result.request().explain();
  if (file.empty()) return absl::OkStatus();
  pb::Explanation& explanation = *result.mutable_explanation();
  explanation.set_file(file);
  absl::StatusOr<Demonstration> shown =
      violated != nullptr
          ? Explain(*system, *violated, options.budget, options.condition)
          : absl::FailedPreconditionError(
                finding.failure ? "an assertion or invariant fails first"
                                : "no violation was found");
  // A file that cannot be written does not cost the verdict.
  if (shown.ok()) {
    const absl::Status written = WriteAtomically(file, shown->program);
    if (!written.ok()) shown = written;
  }
  if (!shown.ok()) {
    explanation.set_obstacle(std::string(shown.status().message()));
    return absl::OkStatus();
  }
  explanation.set_program(shown->program);
  explanation.set_use(shown->use);
  explanation.set_atomic_value(shown->atomic_value);
  return absl::OkStatus();
}

template absl::Status AddViolation(const System*, const Finding&,
                                   const CheckOptions&, pb::CheckResult&);
template absl::Status AddViolation(const System*, const Finding&,
                                   const CheckOptions&, pb::HuntResult&);

}  // namespace advsim
