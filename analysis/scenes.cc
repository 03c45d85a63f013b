#include "analysis/scenes.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "analysis/builtins.h"
#include "analysis/diagram.h"
#include "core/base/text_file.h"
#include "engine/live/messages.h"
#include "language/runtime/network.h"

namespace advsim {
namespace {

// From the line that opens a routine, in text or C++, to the one that closes
// it.
pb::Game::Excerpt ExcerptAround(const std::string& text, int line) {
  const std::vector<absl::string_view> lines = absl::StrSplit(text, '\n');
  const auto opens = [](absl::string_view each) {
    each = absl::StripLeadingAsciiWhitespace(each);
    const absl::string_view word = each.substr(0, each.find_first_of(" \t"));
    return word == "process" || word == "operation" || word == "function" ||
           absl::StrContains(each, "Task<");
  };
  const int marked = std::min<int>(line, lines.size()) - 1;
  int first = marked;
  while (first > 0 && !opens(lines[first])) --first;
  pb::Game::Excerpt excerpt;
  excerpt.set_first_line(first + 1);
  const size_t margin = lines[first].find_first_not_of(' ');
  int64_t depth = 0;
  for (int at = first; at < std::ssize(lines) && (at <= marked || depth > 0);
       ++at) {
    const absl::string_view code = lines[at].substr(0, lines[at].find('#'));
    depth += std::ranges::count(code, '{') - std::ranges::count(code, '}');
    absl::StrAppend(
        excerpt.mutable_text(), at > first ? "\n" : "",
        lines[at].substr(std::min(
            {margin, lines[at].find_first_not_of(' '), lines[at].size()})));
  }
  excerpt.set_text(ValidUtf8(excerpt.text()));
  return excerpt;
}

std::string Shown(const Store& store, const Value& value) {
  return value.ToString() + (value.kind() == Value::Kind::kNode
                                 ? ": " + ContentOfNode(store, value).first
                                 : "");
}

}  // namespace

Scenes::Scenes(const System& system, const Graph& graph, pb::Game& game)
    : system_(system),
      graph_(graph),
      game_(game),
      execution_(system, /*record=*/true),
      machine_(system),
      origins_{{0, {}, machine_.initial()}},
      node_names_(system.processes()),
      next_name_(execution_.store().nodes()) {
  for (const Program::Process& process : system.program.processes)
    game.add_processes(process.name);
}

int Scenes::Text(const std::string& text) {
  const auto [known, added] =
      places_.try_emplace({nullptr, text}, game_.texts_size());
  if (added) game_.add_texts(text);
  return known->second;
}

template <typename Entry>
int Scenes::Place(google::protobuf::RepeatedPtrField<Entry>& table,
                  const Entry& entry) {
  const auto [known, added] =
      places_.try_emplace({&table, entry.SerializeAsString()}, table.size());
  if (added) *table.Add() = entry;
  return known->second;
}

absl::Status Scenes::Add(StateId state) {
  Replay(state);
  if (!execution_.status().ok() ||
      graph_.OutcomeOf(state).has_value() !=
          (execution_.finished() && graph_.EdgesOf(state).empty()))
    return absl::InternalError(
        "a state of the game does not replay on the live engine");
  game_.add_memory(Memory());
  for (int process = 0; process < system_.processes(); ++process)
    game_.add_pause(Pause(state, process));
  for (const Edge& edge : graph_.EdgesOf(state)) {
    game_.add_step(StepAlong(state, edge));
    if (edge.target < origins_.size()) continue;
    std::vector<uint32_t> next = origins_[state].state;
    if (edge.process != Edge::kEnd)
      machine_.Take(next, edge.process, edge.option);
    origins_.push_back({state, edge, std::move(next)});
  }
  return absl::OkStatus();
}

void Scenes::Replay(StateId state) {
  std::vector<Edge> path;
  StateId from = state;
  for (; from != 0 && from != replayed_; from = origins_[from].from)
    path.push_back(origins_[from].edge);
  if (from != replayed_) {
    execution_.Restart();
    nodes_made_.assign(system_.processes(), 0);
  }
  replayed_ = state;
  for (; !path.empty(); path.pop_back()) Take(path.back());
}

void Scenes::Take(const Edge& edge) {
  if (edge.process == Edge::kEnd) return execution_.End();
  Store& store = execution_.store();
  const int64_t before = store.nodes();
  execution_.Take(edge.process, edge.option);
  std::deque<std::string>& names = node_names_[edge.process];
  for (int64_t node = before; node < store.nodes(); ++node) {
    const size_t count = nodes_made_[edge.process]++;
    if (count == names.size())
      names.push_back(absl::StrCat("node", next_name_++));
    store.Node(node).label = names[count].c_str();
  }
}

int Scenes::Pause(StateId state, int process) {
  pb::Game::Pause pause;
  const Request& next = execution_.request(process);
  const bool finished = next.kind == StepKind::kFinished;
  const bool over = graph_.EdgesOf(state).empty();
  if (finished) {
    pause.set_status("finished");
  } else if (!execution_.IsEnabled(process) &&
             !(over && execution_.finished())) {
    pause.set_status("waits");
  }
  if (const int handlers =
          machine_.Local(origins_[state].state, process).handlers;
      handlers > 0) {
    absl::StrAppend(pause.mutable_status(), pause.status().empty() ? "" : "; ",
                    handlers,
                    handlers == 1 ? " handler is left" : " handlers are left");
  }
  if (system_.IsServer(process)) return Place(*game_.mutable_pauses(), pause);
  const auto mark = [&](const Location& place) {
    Mark(place.source->name, place.source->text, place.Line(), !finished,
         pause);
  };
  const Location& own = finished
                            ? system_.program.RoutineOf(process).location
                            : execution_.interpreter(process).ProgramLocation();
  mark(own);
  if (next.source.line() > 0) {
    const auto [code, fresh] = code_.try_emplace(next.source.file_name());
    if (fresh) code->second = CodeOf(code->first);
    if (!code->second.empty())
      Mark(code->first, code->second, static_cast<int>(next.source.line()),
           true, pause);
  } else if (next.location != nullptr && next.location != &own) {
    mark(*next.location);
  }
  pause.set_variables(Variables(state, process));
  return Place(*game_.mutable_pauses(), pause);
}

void Scenes::Mark(const std::string& file, const std::string& text, int line,
                  bool is_next, pb::Game::Pause& pause) {
  const auto [known, fresh] = excerpts_.try_emplace({&text, line});
  if (fresh) {
    pb::Game::Excerpt excerpt = ExcerptAround(text, line);
    excerpt.set_file(ValidUtf8(std::filesystem::path(file).filename()));
    known->second = Place(*game_.mutable_excerpts(), excerpt);
  }
  pause.add_marks(known->second);
  pause.add_marks(is_next ? line : 0);
}

std::string Scenes::Variables(StateId state, int process) {
  std::vector<bool> matters;
  machine_.processes()
      .shapes()
      .InterpreterOf(machine_.Local(origins_[state].state, process).shape)
      .ForEachVariable([&](const std::string&, Word word) {
        matters.push_back(word != word::kNone);
      });
  std::vector<std::string> variables;
  size_t at = 0;
  execution_.interpreter(process).ForEachVariable(
      [&](const std::string& name, Word word) {
        if (at >= matters.size() || !matters[at++] || name.empty()) return;
        const std::string text =
            name + " = " + execution_.store().Decode<Value>(word).ToString();
        if (std::ranges::count(variables, text) == 0) variables.push_back(text);
      });
  return absl::StrJoin(variables, ", ");
}

int Scenes::Memory() {
  const Layout& layout = execution_.layout();
  std::map<int, int> changed;
  const auto add = [&](const std::string& name, const Value& initial,
                       const Value& now, bool lasting) {
    pb::Game::Cell cell;
    cell.set_name(name);
    cell.set_initial(Shown(layout.store, initial));
    cell.set_lasting(lasting);
    if (!lasting && now == initial) return;
    const int place = Place(*game_.mutable_cells(), cell);
    if (now != initial) changed[place] = Text(Shown(layout.store, now));
  };
  for (uint32_t atomic = 0; atomic < layout.atomics.size(); ++atomic) {
    const Instance& object = *layout.atomics[atomic];
    // What an any_… object has committed to means nothing to a reader.
    if (object.specification.type->operations.back().name == "return") continue;
    const Value initial = object.specification.Initial();
    const Value& now = execution_.memory().StateOf(atomic);
    if (Network::Of(object) == nullptr) {
      const Program& program = system_.program;
      add(object.path, initial,
          IsBroadcast(*object.specification.type) ? MessagesOf(now) : now,
          !program.objects[program.GroupOf(object.top)].endless);
      continue;
    }
    for (size_t server = 0; server < now.items().size(); ++server)
      add(absl::StrCat(object.path, "[", server, "]"), initial[server][0],
          now[server][0], true);
  }
  std::set<std::pair<uint32_t, int64_t>> touched;
  for (const StepRecord& step : execution_.history()) {
    for (const StepRecord& part : step.Requests()) {
      const Request& request = part.request;
      if (!request.touches_cell() ||
          !touched.emplace(request.array, request.index).second)
        continue;
      add(layout.CellName(request.array, request.index),
          layout.Show(request.array,
                      layout.arrays[request.array].Initial(request.index)),
          execution_.memory().Content(request), !request.of_node);
    }
  }
  std::vector<int> memory = {static_cast<int>(changed.size())};
  for (const auto& [cell, text] : changed)
    memory.insert(memory.end(), {cell, text});
  const auto [known, added] =
      memories_.try_emplace(memory, game_.memories_size());
  if (added) game_.mutable_memories()->Add(memory.begin(), memory.end());
  return known->second;
}

int Scenes::StepAlong(StateId state, const Edge& edge) {
  pb::Game::Step step;
  step.set_process(-1);
  step.set_text("end the run");
  if (edge.process == Edge::kEnd) return Place(*game_.mutable_steps(), step);
  Replay(state);
  Take(edge);
  replayed_.reset();
  if (edge.target == origins_.size()) replayed_ = edge.target;
  pb::Branch branch;
  AddSteps(execution_, execution_.steps() - 1, branch);
  const pb::Step& taken = branch.steps(0);
  step.set_process(taken.process());
  step.set_text(taken.text());
  *step.mutable_notes() = taken.nodes();
  // An atomic operation is its own step.
  if (!taken.call().empty() && !taken.text().starts_with(taken.call())) {
    step.set_in_call(true);
    if (taken.invokes()) step.set_call(taken.call());
    step.set_result(taken.result());
  }
  return Place(*game_.mutable_steps(), step);
}

}  // namespace advsim
