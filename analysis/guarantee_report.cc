#include "analysis/guarantee_report.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "analysis/catch_words.h"
#include "analysis/findings.h"
#include "analysis/quarry.h"
#include "checker/points/find_points.h"
#include "checker/points/try_points.h"
#include "checker/progress/accesses.h"

namespace advsim {
namespace {

using enum Condition;

constexpr std::array kRows = {kSafe,           kStrong,       kWriteStrong,
                              kDecisive,       kLinearizable, kLocal,
                              kWaitFree,       kLockFree,     kObstructionFree,
                              kStarvationFree, kDeadlockFree};

// "a, b and c"
std::string Adjectives(const std::vector<Condition>& conditions,
                       const char* last) {
  std::string text;
  for (const Condition& condition : conditions) {
    absl::StrAppend(&text,
                    text.empty()                       ? ""
                    : &condition == &conditions.back() ? last
                                                       : ", ",
                    Adjective(condition));
  }
  return text;
}

std::string Basis(Condition condition, const Guarantees& all,
                  const Quarry& quarry, const HuntOptions& options) {
  const auto& [asked, found] = all.entries.at(condition);
  if (found->verdict == Verdict::kViolated) {
    for (const Condition least : all.LeastViolated()) {
      if (least == condition) return "see its witness";
      if (least == kSafe || Implies(condition, least))
        return "since it is not " + Adjective(least);
    }
  }
  for (const Condition strongest : all.Strongest()) {
    if (strongest != condition && Implies(strongest, condition) &&
        all.entries.at(strongest).found == found)
      return "likewise, since it is " + Adjective(strongest);
  }
  const std::string bounds = Bounds(*found, quarry, options);
  if (found->verdict == Verdict::kHolds) return "for " + bounds;
  return absl::StrCat("cleared ", bounds, "; ",
                      found->interrupted ? "it was interrupted"
                      : NeedsEndlessClients(asked) && !options.endless
                          ? "endless clients have too many states"
                          : "the next search " + FirstLine(found->cutoff));
}

std::string Trend(std::span<const double> most,
                  std::optional<double> for_ever) {
  if (std::isinf(for_ever.value_or(most.back()))) return "no bound";
  if (for_ever) return absl::StrCat("at most ", *for_ever, " with any number");
  if (most.size() < 2) return "";
  const auto level = std::ranges::find(most, most.back()) - most.begin() + 1;
  return level == std::ssize(most)
             ? "still growing"
             : absl::StrCat("has not grown since ", level);
}

// The clients that the graphs cover.
std::string Covered(const Catch& found) {
  int operations = 0;
  bool endless = false;
  for (const Cleared& graph : found.graphs) {
    operations = std::max(operations, graph.operations.value_or(0));
    endless |= !graph.operations;
  }
  return absl::StrCat("every client of ", ProcessesTried(found.processes),
                      " and ",
                      endless ? "any number of operations"
                              : Counted(operations, "operation", "operations"));
}

}  // namespace

void AddFindings(const Guarantees& all, const Quarry& quarry,
                 const HuntOptions& options, pb::HuntResult& result) {
  // An atomic lock among its components does not excuse what it claims itself.
  Selection claimant = quarry.selection;
  if (!claimant.implementation->type.empty() &&
      std::ranges::all_of(claimant.components, &Selection::is_atomic))
    claimant.progress = claimant.implementation->progress;
  const std::vector<Condition> claims = ClaimsOf(claimant);
  const std::vector<Condition> least = all.LeastViolated();
  for (const Condition condition : kRows) {
    if (!all.entries.contains(condition)) continue;
    const Catch& found = *all.entries.at(condition).found;
    (*result.mutable_verdicts())[ToString(condition)] = Message(found.verdict);
    pb::HuntResult::Finding& finding = *result.add_findings();
    finding.set_condition(ToString(condition));
    finding.set_verdict(Message(found.verdict));
    finding.set_claimed(std::ranges::count(claims, condition) > 0);
    finding.set_basis(Basis(condition, all, quarry, options));
    if (std::ranges::count(least, condition) == 0) continue;
    const Exhibit& shown = *found.violation;
    finding.set_summary(Summary(found, quarry, {.check = {condition}}));
    finding.set_workload(IncludeLines(result.request()) +
                         shown.system.program.source().text);
    *finding.mutable_witness() = Draw(shown.system, *shown.finding.witness());
    result.set_use(shown.system.Use());
  }
  const auto claimed = [&](Verdict verdict) {
    std::vector<Condition> some = claims;
    std::erase_if(
        some, [&](Condition claim) { return all.VerdictOf(claim) != verdict; });
    return some;
  };
  std::vector<Condition> holding = all.Strongest();
  // Of a lock, that word would mislead without the table's note.
  if (quarry.selection.type->waits) std::erase(holding, kObstructionFree);
  const std::vector<Condition> broken = claimed(Verdict::kViolated);
  const std::vector<Condition> open = claimed(Verdict::kUnknown);
  const bool incorrect =
      all.VerdictOf(kLinearizable) == Verdict::kViolated || !broken.empty();
  std::vector<Condition> failing = least;
  if (std::ranges::count(least, kLocal) > 0)
    failing.insert(failing.begin(), kLinearizable);
  std::vector<std::string> halves;
  if (!holding.empty())
    halves.push_back(" is " + Adjectives(holding, " and ") +
                     ", within the bounds below.");
  if (!failing.empty()) {
    std::string half = " is not " + Adjectives(failing, " or ");
    if (least.back() == kStarvationFree &&
        all.VerdictOf(kLockFree) == Verdict::kHolds)
      half += ", and so not wait-free";
    half += ".";
    if (!broken.empty())
      half += " Yet it claims to be " + Adjectives(broken, " and ") + ".";
    halves.insert(incorrect ? halves.begin() : halves.end(), half);
  }
  if (halves.empty()) halves = {" has no verdict within the budget."};
  std::string summary =
      quarry.selection.ToString() + absl::StrJoin(halves, " It");
  for (const Condition rung : holding) {
    const int reach = all.entries.at(rung).found->operations;
    if ((rung == kDecisive || rung == kWriteStrong) &&
        reach < all.entries.at(kLinearizable).found->operations) {
      absl::StrAppend(&summary, " The rung ", ToString(rung),
                      " was tried only up to ",
                      Counted(reach, "operation", "operations"),
                      "; a hunt for it alone looks further.");
    }
  }
  if (!open.empty()) {
    absl::StrAppend(&summary, " Its claim to be ", Adjectives(open, " and "),
                    " is neither proved nor refuted.");
  }
  result.set_summary(summary);
  result.set_verdict(!broken.empty() ? pb::VIOLATED
                     : interrupted &&
                             all.VerdictOf(kLinearizable) == Verdict::kHolds
                         ? pb::UNKNOWN
                         : Message(all.VerdictOf(kLinearizable)));
}

void AddRungBelow(const Catch& refuted, const Quarry& quarry,
                  const HuntOptions& options, pb::HuntResult& result) {
  const absl::StatusOr<Guarantees> below = HuntBelow(quarry, options, refuted);
  if (!below.ok() || interrupted) return;
  const std::vector<Condition> holding = below->Strongest();
  const Condition least = below->LeastViolated()[0];
  std::string note =
      least == kStrong ? "" : "Nor is it " + Adjective(least) + ". ";
  if (!holding.empty()) {
    absl::StrAppend(
        &note, "It is ", Adjective(holding[0]), " on this workload, and for ",
        Bounds(*below->entries.at(holding[0]).found, quarry, options), ". ");
  }
  if (!note.empty()) result.add_notes(note + "--condition all looks further.");
}

void AddAccesses(const Catch& found, const Quarry& quarry,
                 pb::HuntResult& result) {
  if (found.violation || found.graphs.empty() || interrupted) return;
  const std::vector<Operation>& operations = quarry.selection.type->operations;
  const auto count = static_cast<int>(operations.size());
  const auto sizes = MostAccesses(found.graphs, *quarry.selection.type);
  for (int operation = 0; operation < count; ++operation) {
    pb::HuntResult::Accesses row;
    std::optional<double> for_ever;
    for (const auto& [size, most] : sizes) {
      if (size) row.add_most(most[operation]);
      if (!size) for_ever = most[operation];
    }
    if (row.most().empty() || row.most(row.most_size() - 1) == 0) continue;
    row.set_operation(operations[operation].name);
    row.set_trend(Trend(
        {row.most().data(), row.most().data() + row.most_size()}, for_ever));
    (*result.mutable_most_accesses())[row.operation()] =
        for_ever.value_or(row.most(row.most_size() - 1));
    *result.add_accesses() = std::move(row);
  }
  result.set_accesses_summary(absl::StrCat(
      "The most accesses that one call makes, for clients of ",
      ProcessesTried(found.processes),
      " and so many operations in all. A count that has not grown is evidence, "
      "and no proof."));
}

void AddPoints(const Catch& strong, const Quarry& quarry,
               const HuntOptions& options, pb::HuntResult& result) {
  if (strong.verdict != Verdict::kHolds || options.check.as ||
      quarry.selection.implementation->by_definition)
    return;
  const std::string none =
      "No simple rule was found for the linearization points: ";
  const absl::StatusOr<Points> points =
      FindPoints(quarry.specification, strong.graphs, options.check.budget);
  if (!points.ok())
    return result.set_points_summary(
        absl::StrCat(none, points.status().message(), "."));
  const PointTrial trial = TryPoints(quarry, *points, options);
  const std::string processes =
      Counted(trial.processes, "process", "processes");
  if (trial.refuted) {
    return result.set_points_summary(
        absl::StrCat(none, "those that serve for ", Covered(strong),
                     " fail on a random run of ", processes, "."));
  }
  const Type& type = *quarry.selection.type;
  std::map<int, std::set<std::string>> sources;  // By operation.
  std::set<int> helped;
  for (const auto& [ending, placement] : *points) {
    for (const auto& [site, helper] : placement.points) {
      sources[ending.operation].insert(absl::StrCat(site.file, ":", site.line));
      if (helper != Point::kOwn) helped.insert(ending.operation);
    }
  }
  for (const auto& [operation, lines] : sources) {
    pb::HuntResult::Point& point = *result.add_points();
    point.set_operation(type.operations[operation].name);
    point.set_description(Describe(*points, operation, type, trial.passed));
    point.mutable_sources()->Add(lines.begin(), lines.end());
    point.set_helped(helped.contains(operation));
  }
  const std::string file = FileOf(*points);
  result.set_points_summary(absl::StrCat(
      file.empty() ? "" : "The lines are those of " + file + ". ",
      "These points hold under every schedule for ", Covered(strong),
      trial.runs == 0
          ? ""
          : absl::StrCat(
                ", and on ", Counted(trial.runs, "random run", "random runs"),
                " of ", processes, ", with ", trial.calls, " calls in all"),
      "."));
}

}  // namespace advsim
