#include "checker/witness.h"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>

#include "core/base/status.h"

namespace advsim {
namespace {

absl::Status Mismatch(const Execution& execution) {
  return absl::InternalError(
      absl::StrCat("a witness does not replay on the live engine, at step ",
                   execution.steps()));
}

// The process in each place of the initial state.
std::vector<int> FirstOccupants(int processes) {
  std::vector<int> occupants(processes);
  std::iota(occupants.begin(), occupants.end(), 0);
  return occupants;
}

Move Follow(const StateSpace& space, uint32_t edge,
            std::vector<int>& occupants) {
  const Move move = {occupants[space.graph.edges[edge].process],
                     space.graph.edges[edge].option};
  space.calls.labels[space.calls.of_edge[edge]].renaming.Move(occupants);
  return move;
}

// A path's values have the names 0, 1, 2, … in order of first use. `values` has
// them by their names in the state.
Witness SketchFrom(const StateSpace& space, const EdgeTree& tree,
                   std::vector<int> occupants,
                   std::map<int64_t, int64_t> values, int64_t used) {
  const std::function<Value(const Value&)> along_path =
      [&](const Value& value) -> Value {
    if (value.is_int() && IsName(value.AsInt())) {
      const auto [known, added] =
          values.try_emplace(value.AsInt() - kFirstName, used);
      used += added ? 1 : 0;
      return kFirstName + known->second;
    }
    if (!value.is_tuple()) return value;
    std::vector<Value> items;
    std::ranges::transform(value.items(), std::back_inserter(items),
                           along_path);
    return Value::Tuple(std::move(items));
  };
  Witness witness;
  for (const uint32_t edge : tree.edges) {
    const CallLabels::Label& label =
        space.calls.labels[space.calls.of_edge[edge]];
    Call call = label.invokes ? label.call : Call();
    for (Value& argument : call.arguments) argument = along_path(argument);
    witness.steps.push_back({.move = Follow(space, edge, occupants),
                             .invokes = label.invokes,
                             .event = {.call = call}});
    std::map<int64_t, int64_t> before = std::exchange(values, {});
    for (const int old : label.renaming.names)
      values.emplace(values.size(), before[old]);
  }
  for (const EdgeTree& future : tree.futures)
    witness.futures.push_back(
        SketchFrom(space, future, occupants, values, used));
  return witness;
}

bool Flips(const StepRecord& record) {
  return record.request.kind == StepKind::kFlip ||
         std::ranges::any_of(record.parts, Flips);
}

absl::StatusOr<Witness::Step> ReplayEdge(Execution& execution,
                                         const StateSpace& space, uint32_t edge,
                                         std::vector<int>& occupants) {
  const Move move = Follow(space, edge, occupants);
  ADVSIM_RETURN_IF_ERROR(TakeChecked(execution, move));
  const StepRecord& record = execution.history().back();
  Witness::Step step = {.move = move,
                        .object = record.object,
                        .invokes = record.invokes,
                        .flips = Flips(record)};
  const CallLabels::Label& label =
      space.calls.labels[space.calls.of_edge[edge]];
  if (label.object != step.object) return Mismatch(execution);
  if (step.object < 0) return step;
  step.event = {move.process, execution.CallOf(record), record.returns,
                execution.store().Decode<Value>(record.result)};
  if (label.call != step.event.call || label.returns != step.event.returns ||
      label.result != step.event.result) {
    return Mismatch(execution);
  }
  return step;
}

absl::StatusOr<Witness> ReplayFrom(Execution& execution,
                                   const StateSpace& space,
                                   const EdgeTree& tree,
                                   std::vector<uint32_t> path) {
  constexpr int kExtraLaps = 2;
  const size_t start = path.size();
  path.insert(path.end(), tree.edges.begin(), tree.edges.end());
  const size_t end = path.size();
  Witness witness;
  for (const EdgeTree& future : tree.futures) {
    ADVSIM_ASSIGN_OR_RETURN(witness.futures.emplace_back(),
                            ReplayFrom(execution, space, future, path));
  }
  for (int lap = 0; tree.futures.size() == 1 && lap <= kExtraLaps; ++lap) {
    path.insert(path.end(), tree.futures[0].edges.begin(),
                tree.futures[0].edges.end());
  }
  execution.Restart();
  std::vector<int> occupants = FirstOccupants(execution.system().processes());
  for (size_t i = 0; i < path.size(); ++i) {
    ADVSIM_ASSIGN_OR_RETURN(Witness::Step step,
                            ReplayEdge(execution, space, path[i], occupants));
    if (i >= start && i < end) witness.steps.push_back(std::move(step));
  }
  return witness;
}

}  // namespace

absl::Status TakeChecked(Execution& execution, Move move) {
  if (!execution.IsEnabled(move.process) ||
      move.option >= execution.Options(move.process)) {
    return Mismatch(execution);
  }
  execution.Take(move.process, move.option);
  return execution.status();
}

std::vector<Move> Witness::Moves() const {
  std::vector<Move> moves;
  for (const Step& step : steps) moves.push_back(step.move);
  return moves;
}

Witness Sketch(const StateSpace& space, const EdgeTree& tree, int processes) {
  return SketchFrom(space, tree, FirstOccupants(processes), {}, 0);
}

absl::StatusOr<StateSpace> GraphOf(const System& system,
                                   std::span<const Move> moves) {
  StateSpace space;
  Graph& graph = space.graph;
  CallLabels& calls = space.calls;
  Execution execution(system, /*record=*/true);
  for (const Move move : moves) {
    if (!execution.status().ok()) break;
    if (absl::IsInternal(TakeChecked(execution, move)))
      return Mismatch(execution);
    const StepRecord& record = execution.history().back();
    calls.of_edge.push_back(graph.edges.size());
    calls.labels.push_back({move.process, record.object,
                            execution.CallOf(record), record.returns,
                            execution.store().Decode<Value>(record.result)});
    graph.edges.push_back({graph.size() + 1,
                           static_cast<uint16_t>(move.process),
                           static_cast<uint16_t>(move.option)});
    graph.first_edge.push_back(graph.edges.size());
  }
  const StateId last = calls.expanded = graph.size();
  graph.first_edge.push_back(graph.edges.size());
  calls.cutoff = absl::ResourceExhaustedError("followed only one schedule");
  if (!execution.status().ok()) {
    calls.fault = {execution.status(), calls.of_edge};
    return space;
  }
  // A wait for replies is none while a server can move.
  const bool stuck = execution.MayEnd();
  if (!stuck && system.IsServer(system.processes() - 1)) return space;
  for (int process = 0; !system.IsServer(process); ++process) {
    const Interpreter::Invocation& call = execution.interpreter(process).call;
    if (call.object == nullptr || execution.BodyIsObliged(process)) continue;
    calls.waits.push_back(
        {last, process, call.object->top, call.ToCall(execution.store())});
  }
  if (stuck) calls.stalls = calls.waits;
  return space;
}

absl::StatusOr<Witness> Replay(const System& system, const StateSpace& space,
                               const EdgeTree& tree) {
  Execution execution(system, /*record=*/true);
  return ReplayFrom(execution, space, tree, {});
}

}  // namespace advsim
