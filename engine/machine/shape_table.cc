#include "engine/machine/shape_table.h"

#include <bit>
#include <numeric>

#include "core/base/growth.h"
#include "language/compiler/liveness.h"
#include "language/compiler/static_analysis.h"

namespace advsim {
namespace {

using Stop = Interpreter::Stop;

LiveSlots Remembered(const Program& program, Remember remember) {
  std::vector<int> always = Watches(program);
  std::vector<int> at_end;
  if (program.goal && remember != Remember::kLive)
    (program.stop >= 0 ? always : at_end).push_back(program.goal->routine);
  std::vector<std::vector<int>> throughout = ObservedVariables(program, always);
  for (const Family& family : program.families) {
    if (remember != Remember::kAll) break;
    std::vector<int>& all = throughout[family.routine];
    all.resize(program.module->routines[family.routine].variables.size());
    std::iota(all.begin(), all.end(), 0);
  }
  return FindLiveSlots(*program.module, ObservedVariables(program, at_end),
                       throughout);
}

}  // namespace

ShapeTable::ShapeTable(const System& system, Environment& program,
                       const MachineOptions& options, Renamer& renamer)
    : program_(system.program),
      environment_(program),
      layout_(program.layout),
      renamer_(renamer),
      renames_(options.renames_nodes),
      within_limits_(options.within_limits),
      tells_first_steps_(options.tells_first_steps),
      has_handlers_(system.has_handlers),
      live_(Remembered(program_, options.remember)),
      operations_(layout_, system.processes()),
      process_{.store = &layout_.store, .tracker = &operations_},
      interpreter_(process_) {
  environment_.live = &live_;
}

ShapeTable::Transition ShapeTable::Initial(int identity) {
  loaded_ = 0;
  suspended_ = kNobody;
  process_.id = identity;
  process_.locals = layout_.locals;
  interpreter_.id = program_.processes[identity].id;
  return Settle(
      interpreter_.Start(environment_, program_.FamilyOf(identity).routine),
      kNoOperation);
}

void ShapeTable::Load(const Node& node) {
  loaded_ = 0;
  suspended_ = node.suspended;
  process_.id = node.identity;
  process_.request = node.request;
  process_.paid = 0;
  layout_.LoadLocals(node.locals, process_.locals);
  interpreter_.Restore(node.frames);
  interpreter_.id = program_.processes[node.identity].id;
  interpreter_.call = node.call;
  interpreter_.invoked = true;
  interpreter_.returned = false;
}

Word ShapeTable::Variable(Id node, int slot) {
  if (slot < 0) layout_.LoadLocals(nodes_[node].locals, process_.locals);
  if (std::exchange(loaded_, nodes_[node].frames) != nodes_[node].frames)
    interpreter_.Restore(loaded_);
  return interpreter_.Variable(slot);
}

const Interpreter& ShapeTable::InterpreterOf(Id node) {
  Load(nodes_[node]);
  return interpreter_;
}

ShapeTable::Transition ShapeTable::Open(Id node, int handler) {
  Load(nodes_[node]);
  suspended_ = node;
  return Settle(interpreter_.StartHandler(handler), kNoOperation);
}

ShapeTable::Transition ShapeTable::Without(Id node, int handler) {
  Load(nodes_[node]);
  interpreter_.DropHandler(handler);
  return WithLocals(nodes_[node]);
}

ShapeTable::Transition ShapeTable::WithLocals(Node node) {
  node.locals = layout_.SaveLocals(process_.locals);
  Transition transition = Intern(node);
  transition.cost = std::exchange(process_.paid, 0);
  return transition;
}

// An operation in C++ knows the locals as they were when it began. Handlers may
// have changed others since, and made nodes.
Word ShapeTable::Merged(Word own, Word before, Word after) {
  if (own == before) return after;
  std::array<std::vector<Word>, 3> locals;
  auto& [merged, old, changed] = locals;
  layout_.LoadLocals(own, merged);
  layout_.LoadLocals(before, old);
  layout_.LoadLocals(after, changed);
  for (size_t slot = 0; slot < merged.size(); ++slot) {
    if (slot == internal::ProcessState::kNodeCountSlot) {
      merged[slot] = std::max(merged[slot], changed[slot]);
    } else if (changed[slot] != old[slot]) {
      merged[slot] = changed[slot];
    }
  }
  return layout_.SaveLocals(merged);
}

std::span<const FallLister::Fall> ShapeTable::Falls(Id id) {
  const auto landing = [](const Transition& step) {
    return FallLister::Landing{step.next, word::ToList(step.names), step.cost};
  };
  const Node node = nodes_[id];
  if (node.operation == kNoOperation) {
    Load(node);
    const Word context = layout_.store.InternList(std::array{
        word::FromSmall(node.identity), word::FromSmall(node.suspended),
        std::bit_cast<Word>(node.call.object),
        word::FromSmall(node.call.operation), node.call.arguments[0],
        node.call.arguments[1]});
    return lister_.List(context, [&](Stop stop) {
      return landing(Settle(stop, kNoOperation));
    });
  }
  const auto sides = static_cast<uint32_t>(node.request.first);
  foreign_falls_.clear();
  for (Word side = 0; side < sides; ++side)
    foreign_falls_.push_back({landing(Learn(id, side)), sides});
  return foreign_falls_;
}

ShapeTable::Transition ShapeTable::Next(Id node, Word reply, Cursor& cursor) {
  if (const auto known = next_.find({node, reply}); known != next_.end())
    return known->second;
  if (!cursor.Learns()) return {};
  if (!has_names_) return Learn(node, reply);
  const Transition transition = Learn(node, reply);
  return next_[{node, reply}] = transition;
}

ShapeTable::Transition ShapeTable::Learn(Id from, Word reply) {
  Node node = nodes_[from];
  const bool own = node.object < 0;
  node.is_first = false;
  if (node.operation != kNoOperation) {
    const Word before = operations_[node.operation].locals;
    node.operation = operations_.Next(node.operation, reply);
    const OperationTable::Node& operation = operations_[node.operation];
    node.locals = has_handlers_ ? Merged(node.locals, before, operation.locals)
                                : operation.locals;
    if (!operation.returned && operation.refusal.ok() &&
        operations_.hidden_state().empty()) {
      node.request = operation.request;
      return Intern(node);
    }
  }
  Load(node);
  Transition transition =
      Settle(node.operation != kNoOperation ? Stop::kForeign
                                            : interpreter_.Resume(reply),
             node.operation);
  transition.returns = own || interpreter_.returned;
  transition.result = own                  ? interpreter_.drawn
                      : transition.returns ? interpreter_.result
                                           : 0;
  return transition;
}

// Goes from where the interpreter has paused to the next step. `operation` is
// the state of the C++ operation that it waits for, if that has begun.
ShapeTable::Transition ShapeTable::Settle(Stop stop,
                                          OperationTable::Id operation) {
  for (bool loaded = operation != kNoOperation; stop == Stop::kForeign;) {
    if (operation == kNoOperation) {
      loaded = false;
      operation =
          operations_.Start(*interpreter_.foreign.object,
                            interpreter_.foreign.ToCall(layout_.store),
                            process_.id, layout_.SaveLocals(process_.locals));
    }
    const OperationTable::Node state = operations_[operation];
    if (!loaded) layout_.LoadLocals(state.locals, process_.locals);
    process_.request = state.request;
    if (!operations_.hidden_state().empty()) {
      stop =
          interpreter_.Refuse(absl::AbortedError(operations_.hidden_state()));
    } else if (!state.refusal.ok()) {
      stop = interpreter_.Refuse(state.refusal);
    } else if (state.returned) {
      operation = kNoOperation;
      stop = interpreter_.Return(state.result);
    } else if (state.request.kind == StepKind::kSkip &&
               !interpreter_.CallsForeign()) {
      operation = operations_.Next(operation, 0);
    } else {
      break;
    }
  }
  if (stop == Stop::kFailed) return Failed();
  if (stop == Stop::kEnd && suspended_ != kNobody)
    return WithLocals(nodes_[suspended_]);
  Node node = {.identity = process_.id, .suspended = suspended_};
  if (stop != Stop::kEnd) {
    node.request = process_.request;
    if (operation == kNoOperation)
      node.request.in_block = interpreter_.in_block();
    node.operation = operation;
    if (interpreter_.call.object != nullptr) {
      node.call = interpreter_.call;
      node.object = node.call.object->top;
      node.is_first = tells_first_steps_ && !interpreter_.invoked;
    }
  }
  // A finished process's locals matter only for the roles that it has held, for
  // its handlers, and if they are the program's.
  if (stop == Stop::kEnd && layout_.roles.empty() && !has_handlers_) {
    const size_t kept =
        Interpreter::kFirstLocal + program_.module->locals.size();
    process_.locals.resize(kept);
    process_.locals[internal::ProcessState::kNodeCountSlot] = 0;
  }
  node.frames = interpreter_.Save(stop);
  return WithLocals(node);
}

// A fault matters only once a step leads to it. It keeps its call, which a
// general client has yet to begin.
ShapeTable::Transition ShapeTable::Failed() {
  const absl::Status& failure = interpreter_.status();
  process_.paid = 0;
  Node node = {.identity = process_.id, .refused = true};
  if (within_limits_ && absl::IsInvalidArgument(failure)) {
    if (refusal_.empty()) refusal_ = std::string(failure.message());
    return Intern(node);
  }
  if (failure != errors_.back()) errors_.push_back(failure);
  node.fault = errors_.size() - 1;
  node.request.kind = StepKind::kSkip;
  node.call = interpreter_.call;
  if (node.call.object != nullptr) node.object = node.call.object->top;
  return Intern(node);
}

ShapeTable::Transition ShapeTable::Intern(Node node) {
  Store& store = layout_.store;
  allocated_ |=
      node.locals != 0 &&
      store.List(node.locals)[internal::ProcessState::kNodeCountSlot] != 0;
  const bool foreign = node.operation != kNoOperation;
  const std::array<Word, 4> request =
      foreign ? layout_.WordsOf(node.request) : std::array<Word, 4>();
  Word key = store.InternList(std::array{
      store.Pack(node.identity), store.Pack(node.request.kind),
      word::FromSmall((node.refused ? 1 : 0) + (node.is_first ? 2 : 0)),
      store.Pack(node.fault), std::bit_cast<Word>(node.call.object),
      store.Pack(node.fault != 0 ? node.call.operation : 0),
      node.call.arguments[0], node.call.arguments[1], node.frames, node.locals,
      foreign ? operations_[node.operation].position : 0, request[1],
      request[2], request[3],
      node.suspended != kNobody ? nodes_[node.suspended].key : 0});
  node.key = key;
  if (has_handlers_ && node.locals != 0) {
    const std::span<const Word> locals = store.List(node.locals);
    constexpr uint32_t kSlot = internal::ProcessState::kHandlersSlot;
    node.handlers = locals.size() > kSlot && locals[kSlot] != word::kNone
                        ? std::ssize(store.List(locals[kSlot]))
                        : 0;
  }
  renamer_.Reset();
  if (renames_ && (store.HasNodes() || renamer_.renames_values()))
    key = renamer_.Map(key);
  node.names = store.InternList(renamer_.seen());
  has_names_ |= !renamer_.seen().empty();
  const auto [known, added] = ids_.try_emplace(key, nodes_.size());
  if (added) nodes_.push_back(node);
  ExpectGrowth(nodes_, ids_, next_);
  return {known->second, node.names};
}

ShapeTable::Transition ShapeTable::Refuse(
    Id node, absl::FunctionRef<void(Interpreter&)> refuse) {
  Load(nodes_[node]);
  refuse(interpreter_);
  return Failed();
}

}  // namespace advsim
