#include "report/diagram_grids.h"

#include <algorithm>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "report/plain_text.h"

namespace advsim {
namespace {

constexpr int kMostLanes = 5;
constexpr int kWidthForLanes = 92;  // Of 120 columns.

void Measure(const pb::Branch& branch, std::vector<int>& widths) {
  for (const pb::Step& step : branch.steps()) {
    if (step.process() < 0 || step.process() >= std::ssize(widths)) continue;
    int& width = widths[step.process()];
    width = std::max(width, Width(step.text()) + 4);
    for (const std::string& node : step.nodes())
      width = std::max(width, Width(node) + 6);
  }
  for (const pb::Branch& future : branch.futures()) Measure(future, widths);
}

bool LanesFit(const pb::Diagram& diagram) {
  if (diagram.processes_size() > kMostLanes) return false;
  std::vector<int> widths(diagram.processes_size());
  Measure(diagram.root(), widths);
  return std::reduce(widths.begin(), widths.end()) <= kWidthForLanes;
}

void AddStep(const pb::Diagram& diagram, const pb::Step& step, int number,
             bool lanes, Grid& grid) {
  if (step.process() < 0 || step.process() >= diagram.processes_size()) return;
  const auto add = [&](const std::string& text, bool is_step) {
    std::vector<std::string>& row = grid.rows.emplace_back(grid.columns.size());
    if (!lanes) row[1] = diagram.processes(step.process());
    row[lanes ? 1 + step.process() : 2] = text;
    if (!is_step) return;
    row.front() = std::to_string(number);
    row.back() = step.source();
  };
  // An atomic operation is its own step.
  if (step.call().empty() || step.text().starts_with(step.call())) {
    return add(step.text(), true);
  }
  if (step.invokes()) add(step.call(), false);
  add("  " + step.text(), true);
  for (const std::string& node : step.nodes()) add("    " + node, false);
  if (!step.result().empty()) add("returns " + step.result(), false);
}

void AddBranch(const pb::Diagram& diagram, const pb::Branch& branch,
               const std::string& path, int taken, bool lanes,
               std::vector<BranchGrid>& grids) {
  BranchGrid& grid = grids.emplace_back();
  grid.heading = path.empty() ? branch.label()
                              : absl::StrCat("Future ", path,
                                             branch.label().empty() ? "" : ": ",
                                             branch.label());
  grid.conclusion = branch.conclusion();
  std::vector<std::string>& columns =
      grid.steps.columns = {"step", "process", "does"};
  if (lanes) {
    columns.resize(1);
    columns.insert(columns.end(), diagram.processes().begin(),
                   diagram.processes().end());
  }
  columns.emplace_back("source");
  for (const pb::Step& step : branch.steps())
    AddStep(diagram, step, ++taken, lanes, grid.steps);
  for (int i = 0; i < branch.futures_size(); ++i) {
    // A branch with one future goes straight on, as a stem does into its loop.
    const std::string name =
        branch.futures_size() == 1
            ? path
            : absl::StrCat(path, path.empty() ? "" : ".", i + 1);
    AddBranch(diagram, branch.futures(i), name, taken, lanes, grids);
  }
}

}  // namespace

std::string ProcessName(const pb::Diagram& diagram, int process) {
  return process >= 0 && process < diagram.processes_size()
             ? diagram.processes(process)
             : std::to_string(process);
}

std::vector<BranchGrid> DiagramGrids(const pb::Diagram& diagram) {
  std::vector<BranchGrid> grids;
  AddBranch(diagram, diagram.root(), "", 0, LanesFit(diagram), grids);
  return grids;
}

}  // namespace advsim
