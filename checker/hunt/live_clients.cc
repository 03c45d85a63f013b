#include "checker/hunt/live_clients.h"

#include <algorithm>

#include "core/limits.h"

namespace advsim {
namespace {

constexpr int kWorkToConstruct = 20;  // A run, or an object in it.
constexpr int kWorkToCall = 10;
constexpr int kWorkOfABlock = 16;
constexpr int kItemsInAStep = 16;  // Of a tuple or an array.

}  // namespace

int WorkToApply(const Type& type, const Value& state) {
  const Module* text = ModuleOf(type);
  using internal::ValueBits;
  const size_t items = ValueBits::ExtentOf(ValueBits::Of(state)).items;
  const size_t constants = text != nullptr ? text->constants.size() : 0;
  // A type that chooses tends to have an outcome for each item.
  return static_cast<int>((text != nullptr ? 7 : 4) +
                          ((items + constants) / kItemsInAStep) +
                          (type.deterministic ? 0 : items));
}

Workload LiveRun::ToWorkload() const {
  Workload workload = {std::vector<std::vector<Call>>(processes)};
  for (const Entry& entry : entries)
    workload.calls[entry.process].push_back(entry.call);
  return workload;
}

std::vector<Move> LiveRun::Moves() const {
  std::vector<Move> moves;
  for (const Act& act : acts) {
    if (act.option == kBegins) continue;
    moves.push_back({act.entry == kServer ? processes + act.server
                                          : entries[act.entry].process,
                     act.option});
  }
  return moves;
}

LiveClients::LiveClients(const Quarry& quarry, std::vector<Value> values,
                         std::optional<int> size, bool record)
    : quarry_(quarry),
      values_(std::move(values)),
      size_(size),
      record_(record) {
  for (int place = 0; place < std::ssize(values_); ++place)
    places_.emplace(values_[place], place);
}

bool LiveClients::Start(int processes) {
  const auto [known, fresh] = stages_.try_emplace(processes);
  if (fresh) {
    const Type& type = *quarry_.specification.type;
    std::vector<std::string> calls;
    for (const Operation& operation : type.operations) {
      calls.push_back(
          CallText(type, operation, "values[choose(0..len(values) - 1)]"));
    }
    absl::StatusOr<System> system = quarry_.Bind(ClientsText(
        quarry_.specification, processes,
        "let values = " + Value::Tuple(values_).ToString(), "", calls));
    if (system.ok())
      known->second = std::make_unique<Stage>(*std::move(system));
  }
  ++work;
  if (known->second == nullptr) return false;
  stage_ = known->second.get();
  std::optional<Execution>& execution = stage_->execution;
  if (!execution) execution.emplace(stage_->system, record_);
  const Layout& layout = execution->layout();
  work += (kWorkToConstruct * (1 + std::ssize(layout.late_objects))) +
          std::ssize(layout.atomics) + processes;
  execution->Restart();
  run_.processes = processes;
  run_.entries.clear();
  run_.acts.clear();
  run_.status = execution->status();
  current_.assign(processes, -1);
  held_ = 0;
  filled_ = 0;
  return true;
}

bool LiveClients::Begin(int process, const Call& call) {
  const Type& type = *quarry_.specification.type;
  work += kWorkToCall + (WorkToApply(type, kNone) / 2);
  const bool inserts =
      type.operations[call.operation].effect == Operation::Effect::kInsert;
  if ((inserts && held_ == size_) ||
      !BrokenLimit(quarry_.selection.implementation->limits, type, process,
                   call)
           .empty() ||
      quarry_.RulesOut(call, run_.processes))
    return false;
  held_ += inserts ? 1 : 0;
  current_[process] = static_cast<int>(run_.entries.size());
  run_.entries.push_back({process, call});
  run_.acts.push_back({current_[process]});
  Execution& execution = *stage_->execution;
  execution.Take(process, call.operation);
  for (const Value& argument : ArgumentsOf(type, call))
    execution.Take(process, places_.at(argument));
  run_.status = execution.status();
  return true;
}

// For the process's next step, after which the engine asks who must wait.
void LiveClients::Charge(int process) {
  const Execution& execution = *stage_->execution;
  const auto work_of = [&](const Request& request, bool only_waits) {
    if (request.kind == StepKind::kBlock) return kWorkOfABlock;
    if (request.kind != StepKind::kAtomic) return 0;
    const Type& type =
        *execution.layout().atomics[request.array]->specification.type;
    return only_waits && !type.waits
               ? 0
               : WorkToApply(type, execution.memory().StateOf(request.array));
  };
  const Request& next = execution.request(process);
  work += 2 + work_of(next, /*only_waits=*/false);
  if (next.touches_cell() && next.index > filled_)
    work += (next.index - std::exchange(filled_, next.index)) / kItemsInAStep;
  for (int other = 0; execution.may_wait() && other < processes(); ++other)
    work += work_of(execution.request(other), /*only_waits=*/true);
}

void LiveClients::Step(int process, int option) {
  Execution& execution = *stage_->execution;
  Charge(process);
  const int64_t completed = execution.CompletedOperations(process);
  execution.Take(process, option);
  run_.status = execution.status();
  const auto now = static_cast<int>(run_.acts.size());
  if (process >= run_.processes) {
    run_.acts.push_back({LiveRun::kServer, option, process - run_.processes});
    return;
  }
  run_.acts.push_back({current_[process], option});
  LiveRun::Entry& entry = run_.entries[current_[process]];
  entry.invoked = std::min(entry.invoked, now);
  if (execution.CompletedOperations(process) == completed) return;
  entry.returned = now;
  entry.result =
      execution.store().Decode<Value>(execution.interpreter(process).result);
  current_[process] = -1;
  const Operation::Effect effect =
      quarry_.specification.type->operations[entry.call.operation].effect;
  if (effect == Operation::Effect::kInsert
          ? entry.result == kFull
          : effect == Operation::Effect::kRemove && entry.result != kEmpty)
    held_ = std::max(held_ - 1, 0);
}

bool LiveClients::Finish(int process, int steps) {
  for (; steps > 0 && !IsIdle(process) && run_.status.ok(); --steps) {
    int mover = process;
    for (int server = run_.processes; !CanStep(mover); mover = server++) {
      if (server == processes()) return false;
    }
    // In turn, so that a retry on a coin comes to an end.
    Step(mover, static_cast<int>(run_.acts.size() / 3 % Options(mover)));
  }
  return IsIdle(process);
}

bool LiveClients::Follow(const LiveRun& script) {
  constexpr int kStepsToFinish = 200;
  if (!Start(script.processes)) return false;
  std::vector<int> following(script.processes, -1);  // Entries of the script.
  for (int at = 0; at < std::ssize(script.acts) && run_.status.ok(); ++at) {
    const LiveRun::Act& act = script.acts[at];
    const LiveRun::Entry* entry =
        act.entry == LiveRun::kServer ? nullptr : &script.entries[act.entry];
    const int process =
        entry != nullptr ? entry->process : script.processes + act.server;
    if (act.option == LiveRun::kBegins) {
      if (IsIdle(process) && Begin(process, entry->call))
        following[process] = act.entry;
    } else if (entry != nullptr ? following[process] == act.entry
                                : process < processes()) {
      if (CanStep(process)) Step(process, act.option % Options(process));
      if (entry != nullptr && entry->returned == at)
        Finish(process, kStepsToFinish);
    }
  }
  return true;
}

}  // namespace advsim
