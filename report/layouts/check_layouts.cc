#include "report/layouts/check_layouts.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "absl/strings/str_cat.h"
#include "report/layouts/layouts.h"

namespace advsim {
namespace {

std::string Explained(const pb::Explanation& shown) {
  if (shown.program().empty()) {
    return absl::StrCat(shown.file(), " was not written: ", shown.obstacle(),
                        ".");
  }
  return absl::StrCat("Wrote ", shown.file(),
                      ". On it, solve gives 1 with --use '", shown.use(),
                      "', and ", shown.atomic_value(), " with atomic objects.");
}

// Everything that was found, before any of the evidence.
template <typename Result>
Document Opening(const std::string& title, const Result& result) {
  Document document = {.title = title};
  document.Add(VerdictParagraph(result.verdict(), result.summary()));
  if constexpr (requires { result.sample(); }) {
    if (result.has_sample()) document.Add(Paragraph{result.sample().summary()});
  }
  for (const std::string& note : result.notes()) document.Add(Paragraph{note});
  if (result.has_explanation()) {
    document.Add(Paragraph{Explained(result.explanation())});
  }
  return document;
}

template <typename Result>
void AddWitness(const Result& result, Document& document,
                const std::string& deadlock_workload = "") {
  if (result.has_witness()) {
    document.Add(Heading{"Witness"});
    document.Add(result.witness());
  }
  if (!result.has_deadlock()) return;
  document.Add(Heading{"Deadlock"});
  if (!deadlock_workload.empty()) document.Add(Listing{deadlock_workload});
  document.Add(result.deadlock());
}

void AddAccesses(const pb::HuntResult& result, Document& document) {
  if (result.accesses().empty()) return;
  Grid grid = {.columns = {"operation"}};
  for (int size = 1; size <= result.accesses(0).most_size(); ++size)
    grid.columns.push_back(absl::StrCat(size));
  grid.columns.emplace_back("trend");
  for (const pb::HuntResult::Accesses& each : result.accesses()) {
    std::vector<std::string>& row = grid.rows.emplace_back(1, each.operation());
    for (const double most : each.most())
      row.push_back(std::isinf(most) ? "∞" : absl::StrCat(most));
    row.push_back(each.trend());
  }
  document.Add(Heading{"Accesses"});
  document.Add(Paragraph{result.accesses_summary()});
  document.Add(grid);
}

void AddPoints(const pb::HuntResult& result, Document& document) {
  if (result.points_summary().empty()) return;
  Grid grid = {.columns = {"operation", "takes effect"}};
  for (const pb::HuntResult::Point& point : result.points())
    grid.rows.push_back({point.operation(), point.description()});
  document.Add(Heading{"Linearization points"});
  if (!grid.rows.empty()) document.Add(grid);
  document.Add(Paragraph{result.points_summary()});
}

Grid FindingsGrid(const pb::HuntResult& result) {
  Grid grid = {.columns = {"condition", "verdict", "claimed", "basis"}};
  for (const pb::HuntResult::Finding& each : result.findings()) {
    grid.rows.push_back({each.condition(), pb::Verdict_Name(each.verdict()),
                         each.claimed() ? "yes" : "", each.basis()});
  }
  return grid;
}

// The outcomes under the given adversary, beside those of its counterpart.
void AddDistributions(const pb::MimicResult& result, Document& document) {
  std::map<int64_t, std::vector<std::string>> rows;
  for (const int column : {1, 2}) {
    for (const pb::Mass& mass :
         column == 1 ? result.distribution() : result.atomic_distribution()) {
      const std::vector<std::string> blank = {absl::StrCat(mass.outcome()), "0",
                                              "0"};
      rows.try_emplace(mass.outcome(), blank).first->second[column] =
          mass.exact();
    }
  }
  Grid grid = {.columns = {"outcome", "given adversary",
                           result.verdict() == pb::HOLDS
                               ? "atomic"
                               : "atomic, clairvoyant"}};
  for (const auto& [outcome, row] : rows) grid.rows.push_back(row);
  if (rows.empty()) return;
  Histograms charts = {OutcomeName(result.goal())};
  for (const int column : {1, 2}) {
    const auto& masses =
        column == 1 ? result.distribution() : result.atomic_distribution();
    charts.panels.push_back({.title = grid.columns[column],
                             .computed = {masses.begin(), masses.end()}});
  }
  document.Add(charts);
  document.Add(grid);
}

// A column for each fall of the coins, as the thesis has it.
void AddSchedules(const pb::MimicResult& result, Document& document) {
  constexpr int kColumns = 3;
  for (int first = 0; first < result.runs_size(); first += kColumns) {
    Grid grid;
    for (int i = first; i < std::min(first + kColumns, result.runs_size());
         ++i) {
      const pb::MimicResult::Run& run = result.runs(i);
      grid.columns.push_back(
          absl::StrCat(run.coins().empty() ? "no coin" : "coins " + run.coins(),
                       " (probability ", run.probability(), ")"));
      std::vector<std::string> cells(run.schedule().begin(),
                                     run.schedule().end());
      if (cells.empty()) cells.emplace_back("no atomic run has its results");
      if (run.has_outcome())
        cells.push_back(absl::StrCat("outcome ", run.outcome()));
      grid.rows.resize(std::max(grid.rows.size(), cells.size()),
                       std::vector<std::string>(kColumns));
      for (size_t row = 0; row < cells.size(); ++row)
        grid.rows[row][i - first] = cells[row];
    }
    document.Add(grid);
  }
}

}  // namespace

Document LayOut(const pb::CheckResult& result) {
  const pb::Model& model = result.request().model();
  Document document = Opening("Check of " + model.program(), result);
  document.Add(Facts{{{"parameters", model.param()}}});
  Grid grid = {
      .columns = {"object", "implementation", result.request().condition()}};
  for (const pb::CheckResult::Object& object : result.objects()) {
    grid.rows.push_back({object.name(), object.implementation(),
                         pb::Verdict_Name(object.verdict())});
  }
  if (!grid.rows.empty()) document.Add(grid);
  AddWitness(result, document);
  return document;
}

Document LayOut(const pb::HuntResult& result) {
  Document document =
      Opening("Hunt for " + result.request().implementation(), result);
  const auto add_workload = [&](const std::string& workload) {
    document.Add(
        Listing{workload + "# Run it with --use '" + result.use() + "'\n"});
  };
  if (!result.workload().empty()) add_workload(result.workload());
  if (!result.findings().empty())
    document.blocks.insert(document.blocks.begin() + 1, FindingsGrid(result));
  AddAccesses(result, document);
  AddPoints(result, document);
  AddWitness(result, document, result.deadlock_workload());
  for (const pb::HuntResult::Finding& finding : result.findings()) {
    if (!finding.has_witness()) continue;
    document.Add(Heading{"Witness against " + finding.condition()});
    document.Add(Paragraph{finding.summary()});
    add_workload(finding.workload());
    document.Add(finding.witness());
  }
  return document;
}

Document LayOut(const pb::MimicResult& result) {
  constexpr std::array kFindings = {
      "No scheduler over atomic objects matches, not even a clairvoyant one: "
      "some run has results "
      "that no atomic run has.",
      "No strong adversary over atomic objects matches. Only this clairvoyant "
      "scheduler does, which "
      "must know the coins before they fall.",
      "Not directly linked, but locally indistinguishable: this strong "
      "adversary over atomic "
      "objects gives each process the same results, though not in the same "
      "real-time order.",
      "Directly linked: for every fall of the coins, this strong adversary "
      "over atomic objects "
      "runs a linearization of the given run."};
  const pb::MimicRequest& request = result.request();
  Document document = {.title = "An atomic counterpart for " +
                                request.model().program()};
  const bool decided = result.verdict() != pb::UNKNOWN &&
                       pb::MimicResult::Likeness_IsValid(result.likeness());
  document.Add(
      VerdictParagraph(result.verdict(), decided ? kFindings[result.likeness()]
                                                 : "No verdict was reached."));
  Facts facts = ModelFacts(request.model());
  facts.items.insert(facts.items.end(), {{"goal", result.goal()},
                                         {"adversary", request.adversary()}});
  document.Add(facts);
  AddSchedules(result, document);
  AddDistributions(result, document);
  return document;
}

void AddMimics(const pb::TableResult& result, Document& document) {
  for (const pb::TableResult::Mimic& mimic : result.mimics()) {
    const Document part = LayOut(mimic.result());
    document.Add(Heading{mimic.title().empty() ? part.title : mimic.title()});
    for (const Block& block : part.blocks) document.Add(block);
    if (mimic.has_expected() && mimic.expected() != mimic.result().likeness()) {
      document.Add(Paragraph{"DIFFERS: expected " +
                             pb::MimicResult::Likeness_Name(mimic.expected())});
    }
  }
}

}  // namespace advsim
