#include "adversary/strategies/observer.h"

#include <algorithm>
#include <set>

#include "core/base/status.h"
#include "engine/live/messages.h"
#include "language/runtime/network.h"

namespace advsim {
namespace {

using Kind = Probe::Kind;

void AddVariables(const Module& module, int routine,
                  std::set<std::string>& names) {
  for (const int each : module.Reach(routine)) {
    const std::vector<std::string>& own = module.routines[each].variables;
    names.insert(own.begin(), own.end());
  }
}

void AddVariables(const Selection& selection, std::set<std::string>& names) {
  if (const auto& module = selection.implementation->module) {
    for (const int routine : module->operations)
      AddVariables(*module, routine, names);
  }
  for (const Selection& each : selection.components) AddVariables(each, names);
}

Word LocalOf(const Interpreter& process, const std::vector<std::string>& locals,
             const std::string& name) {
  const auto found = std::ranges::find(locals, name);
  return found == locals.end()
             ? word::kNone
             : process.Variable(~static_cast<int>(found - locals.begin()));
}

Word ItemOf(const std::vector<Value>& values, int place, Store& store) {
  return place < std::ssize(values) ? store.Encode(values[place]) : word::kNone;
}

}  // namespace

int64_t NumberOf(const Value& value) {
  if (value.is_int()) return value.AsInt();
  if (value.is_bool()) return value.AsBool() ? 1 : 0;
  if (!value.is_tuple()) return 0;
  uint64_t sum = 0;  // It wraps around.
  for (const Value& item : value.items()) sum += NumberOf(item);
  return static_cast<int64_t>(sum);
}

int64_t CountOf(const Value& value, const Value* item) {
  const std::span<const Value> items =
      value.is_tuple() ? value.items()
                       : std::span(&value, value == kNone ? 0 : 1);
  return item == nullptr ? std::ssize(items) : std::ranges::count(items, *item);
}

std::vector<std::string> VariablesOf(const System& system) {
  std::set<std::string> names;
  for (const Family& family : system.program.families)
    AddVariables(*system.program.module, family.routine, names);
  for (const Selection& each : system.selections) AddVariables(each, names);
  const std::vector<std::string>& locals = system.program.module->local_names;
  names.insert(locals.begin(), locals.end());
  names.erase("");
  return {names.begin(), names.end()};
}

Observer::Observer(const Module& strategy, Execution& execution)
    : module_(strategy),
      execution_(execution),
      environment_(execution.program().layout),
      nobody_{.store = &execution.store()},
      interpreter_(nobody_),
      has_servers_(!execution.layout().servers.empty()) {
  for (const Probe& probe : strategy.probes) {
    if (probe.is_own()) own_.push_back(&probe);
    reads_content_ |= probe.kind == Kind::kContent;
    sees_ways_ |=
        (probe.kind >= Kind::kResult && probe.kind <= Kind::kHandler) ||
        (probe.kind == Kind::kAtObject && execution.system().has_blocks);
  }
  sees_ways_ |= execution.system().has_handlers;
  description_.resize(own_.size() + (sees_ways_ ? 4 : 1));
  environment_.peek = [this](int process, int slot) {
    reads_.push_back(Address::OfVariables(process));
    return execution_.interpreter(process).Variable(slot);
  };
  environment_.probe = [this](int number, std::array<Word, 3> operands) {
    return Answer(number, operands);
  };
}

absl::Status Observer::Begin() {
  counts_.assign(execution_.system().processes(), {});
  late_places_.clear();
  columns_.clear();
  changes_.clear();
  return environment_.Bind(module_, execution_.system().processes());
}

[[gnu::always_inline]] inline Word Observer::Own(const Probe& probe,
                                                 int process) {
  if (way_ != nullptr) [[unlikely]] {
    if (const std::optional<Word> seen = OfWay(probe, process)) return *seen;
  }
  if (has_servers_) [[unlikely]] {
    if (const std::optional<Word> seen = OfMessage(probe, process))
      return *seen;
  }
  if (probe.kind == Kind::kAtKind) {
    const StepKind kind = execution_.request(process).kind;
    return word::FromBool(
        (kind == StepKind::kBlock ? StepKind::kAtomic : kind) ==
        static_cast<StepKind>(probe.first));
  }
  if (probe.kind != Kind::kAtObject) return Detail(probe, process);
  const Interpreter::Invocation& call = execution_.interpreter(process).call;
  if (call.object == nullptr) return word::kFalse;
  const Group& group = execution_.system().program.objects[probe.first];
  const bool there = group.is_array ? group.Has(call.object->top)
                                    : group.first == call.object->top;
  return word::FromBool(there &
                        (probe.second < 0 || call.operation == probe.second));
}

// Empty unless the option is a block or a handler, and that decides the answer.
std::optional<Word> Observer::OfWay(const Probe& probe, int process) {
  const bool handles = way_->handler != Way::kBody;
  if (!handles && (execution_.request(process).kind != StepKind::kBlock ||
                   execution_.interpreter(process).call.object != nullptr))
    return std::nullopt;
  const Program& program = execution_.system().program;
  switch (probe.kind) {
    case Kind::kAtKind:
      return word::FromBool(static_cast<StepKind>(probe.first) ==
                            StepKind::kAtomic);
    case Kind::kAtObject:
      return word::FromBool(
          std::ranges::any_of(way_->calls, [&](std::pair<int, int> call) {
            return program.objects[probe.first].Has(call.first) &&
                   (probe.second < 0 || probe.second == call.second);
          }));
    case Kind::kIndex: {
      if (way_->calls.empty()) return word::kNone;
      const int object = way_->calls[0].first;
      return word::FromSmall(
          program.objects[program.GroupOf(object)].MemberOf(object));
    }
    case Kind::kLine:
    case Kind::kSource:
      return handles ? std::optional(LineOf(*way_->location)) : std::nullopt;
    case Kind::kAtMessage:
      return word::kFalse;
    case Kind::kCell:
    case Kind::kArgument:
    case Kind::kOperand:
      return word::kNone;
    default:
      return std::nullopt;
  }
}

// Empty unless the next step is a quorum's, and that decides the answer.
std::optional<Word> Observer::OfMessage(const Probe& probe, int process) {
  const Request& request = execution_.request(process);
  if (request.kind != StepKind::kAtomic) return std::nullopt;
  const Instance& servers = *execution_.layout().atomics[request.array];
  const Network* network = Network::Of(servers);
  if (network == nullptr) return std::nullopt;
  const bool delivers = request.operation == Network::kDeliver;
  const std::optional<Network::Message> message =
      network->MessageOf(execution_.memory().StateOf(request.array),
                         execution_.layout().AtomicCall(request),
                         delivers ? std::max(option_, 0) : 0);
  if (!message) return std::nullopt;
  const Program& program = execution_.system().program;
  const int group = program.GroupOf(servers.top);
  // Otherwise the servers lie inside what the program has called.
  const bool outermost = program.objects[group].name == servers.path;
  Store& store = execution_.store();
  switch (probe.kind) {
    case Kind::kAtObject:
      if (!outermost && !delivers) return std::nullopt;
      return word::FromBool(
          group == probe.first &&
          (probe.second < 0 ||
           (outermost && probe.second == message->operation)));
    case Kind::kAtMessage:
      return word::FromBool(request.operation == probe.first);
    case Kind::kSender:
      return store.Encode(message->sender);
    case Kind::kIndex:
      if (!outermost) return std::nullopt;
      [[fallthrough]];
    case Kind::kCell:
      return store.Encode(message->server);
    case Kind::kArgument:
      if (!outermost) return std::nullopt;
      [[fallthrough]];
    case Kind::kOperand:
      return ItemOf(message->arguments, probe.first, store);
    default:
      return std::nullopt;
  }
}

// What the next step touches; of an array of servers, only one.
Observer::Place Observer::Touched(int process) const {
  const Request& request = execution_.request(process);
  if (request.kind > StepKind::kAtomic) return {};
  if (!has_servers_ || request.kind != StepKind::kAtomic ||
      Network::Of(*execution_.layout().atomics[request.array]) == nullptr)
    return {Address::Of(request)};
  if (request.operation == Network::kSend ||
      request.operation == Network::kGather)
    return {};
  return {Address::Of(request), static_cast<int>(word::ToSmall(request.first))};
}

Word Observer::Detail(const Probe& probe, int process) {
  const Program& program = execution_.system().program;
  const Interpreter& own = execution_.interpreter(process);
  const Instance* object = own.call.object;
  const Request& request = execution_.request(process);
  Store& store = execution_.store();
  switch (probe.kind) {
    case Kind::kProcess:
      return word::FromSmall(process);
    case Kind::kId:
      return word::FromSmall(own.id);
    case Kind::kVariable:
      return own
          .Innermost([&](const Module& module, int number) {
            const Routine& routine = module.routines[number];
            const auto [known, added] = slots_.try_emplace({&probe, &routine});
            if (added) known->second = routine.Find(probe.name);
            return known->second;
          })
          .value_or(LocalOf(own, program.module->local_names, probe.name));
    case Kind::kAtMessage:
      return word::kFalse;
    case Kind::kSender:
      return word::kNone;
    case Kind::kIs:
      return word::FromBool(program.processes[process].family == probe.first);
    case Kind::kLine:
      return LineOf(own.ProgramLocation());
    case Kind::kSource:
      if (request.source.line() != 0)
        return word::FromSmall(request.source.line());
      return LineOf(request.location != nullptr ? *request.location
                                                : own.location());
    case Kind::kIndex:
      if (object == nullptr) return word::kNone;
      return word::FromSmall(
          program.objects[program.GroupOf(object->top)].MemberOf(object->top));
    case Kind::kCell:
      return request.touches_cell() ? word::FromSmall(request.index)
                                    : word::kNone;
    case Kind::kStep:
      return word::FromSmall(counts_[process].steps);
    case Kind::kPhase:
      return word::FromSmall(counts_[process].phase);
    case Kind::kArgument:
      if (object != nullptr && probe.first == 0) return own.call.arguments[0];
      return ItemOf(execution_.Next(process).arguments(), probe.first, store);
    default:
      if (request.kind == StepKind::kAtomic && probe.first == 0)
        return request.first;
      return ItemOf(execution_.Next(process).operands(), probe.first, store);
  }
}

const std::vector<Word>& Observer::Describe(int process) {
  option_ = -1;
  way_ = nullptr;
  Word* next = description_.data();
  for (const Probe* probe : own_) *next++ = Own(*probe, process);
  const Word alone = Address::OfVariables(process).bits();
  *next = 0;
  if (has_servers_ && execution_.system().IsServer(process)) {
    *next = alone;
  } else if (reads_content_) {
    const auto [address, server] = Touched(process);
    *next = address ? address->bits() ^ (static_cast<Word>(server) << 48) : 0;
  }
  if (!sees_ways_) return description_;
  // Those that ask the same of an object have the same ways.
  const Request& request = execution_.request(process);
  const bool shares =
      !execution_.IsCompound(process) && request.kind == StepKind::kAtomic &&
      execution_.layout().atomics[request.array]->specification.type->symmetric;
  next[1] = shares ? Word{request.array} << 16 | request.operation : ~alone;
  next[2] = shares ? request.first : counts_[process].steps;
  next[3] = shares ? request.second : 0;
  return description_;
}

absl::Status Observer::Evaluate(int process, int option) {
  process_ = process;
  option_ = option;
  if (option <= 0) reads_.clear();
  way_ =
      sees_ways_ && option >= 0 ? &execution_.Ways(process)[option] : nullptr;
  if (way_ != nullptr && option == 0) {
    for (const auto& [request, content] : execution_.ReadsOf(process))
      NoteRead(Address::Of(request));
    if (execution_.forgets()) NoteRead(Address::OfVariables(process));
  }
  if (execution_.system().IsServer(process))  // Its options are in the state.
    NoteRead(Address::Of(execution_.request(process)));
  if (interpreter_.Start(environment_, 0) == Interpreter::Stop::kEnd)
    return absl::OkStatus();
  return interpreter_.status();
}

absl::StatusOr<Word> Observer::Answer(int number,
                                      std::array<Word, 3> operands) {
  const Probe& probe = module_.probes[number];
  Store& store = execution_.store();
  switch (probe.kind) {
    case Kind::kOption:
      return option_ < 0 ? word::kNone : word::FromSmall(option_);
    case Kind::kResult:
      return way_ == nullptr ? word::kNone : store.Encode(way_->result);
    case Kind::kOptional:
      return word::FromBool(way_ != nullptr && way_->optional);
    case Kind::kHandler:
      return word::FromBool(way_ != nullptr && way_->handler != Way::kBody);
    case Kind::kContent:
      return Read(Touched(process_));
    case Kind::kShared:
      return ReadShared(number, operands);
    case Kind::kColumn:
      return ReadColumn(number);
    case Kind::kCount: {
      const Value item = store.Decode<Value>(operands[1]);
      return word::FromSmall(CountOf(store.Decode<Value>(operands[0]),
                                     probe.first == 2 ? &item : nullptr));
    }
    case Kind::kNumber: {
      const Value value = store.Decode<Value>(operands[0]);
      if (operands[1] == word::kNone)
        return store.Encode(Value(NumberOf(value)));
      if (!word::IsSmall(operands[1]))
        return BadInput("an index must be an integer");
      const auto index = static_cast<size_t>(word::ToSmall(operands[1]));
      const bool has = value.is_tuple() && index < value.items().size();
      return store.Encode(Value(has ? NumberOf(value[index]) : 0));
    }
    default:
      return Own(probe, process_);
  }
}

Word Observer::LineOf(const Location& location) {
  const auto [known, added] = lines_.try_emplace(&location);
  if (added) known->second = word::FromSmall(location.Line());
  return known->second;
}

}  // namespace advsim
