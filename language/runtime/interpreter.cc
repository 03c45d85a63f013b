// Computation. interpreter_steps.cc has what takes a step, and
// interpreter_frames.cc reads, saves and restores the frames.
#include "language/runtime/interpreter.h"

#include <algorithm>
#include <bit>
#include <ranges>
#include <utility>

#include "core/base/status.h"

namespace advsim {

using enum Op;
using Stop = Interpreter::Stop;

Stop Interpreter::Start(Environment& environment, int routine,
                        std::span<const Word> arguments) {
  top_ = {};
  callers_.clear();
  block_.open = block_.flipped = false;
  call = {};
  Enter(environment, routine, arguments);
  return Run();
}

Stop Interpreter::Start(Environment& environment, const Call& operation) {
  top_ = {};
  callers_.clear();
  block_.open = block_.flipped = false;
  under_foreign_ = true;
  Store& store = *process_.store;
  EnterOperation(environment, {nullptr,
                               operation.operation,
                               {store.Encode(operation.arguments[0]),
                                store.Encode(operation.arguments[1])}});
  return Run();
}

// It calls nothing, and so saves few registers. Each case reads just the
// operands that it has.
Stop Interpreter::RunCommon() {
  const Instruction* at = top_.at;
  Word* frame = slots_.data() + top_.base;
  const Word* constants = top_.environment->constants;
  const auto read = [&](int operand) {
    return static_cast<int64_t>((operand < 0 ? constants : frame)[operand]);
  };
  const auto operands = [&] { return std::pair(read(at->b), read(at->c)); };
  const auto jump_if = [&](bool test) { at += test == at->flag ? at->e : 1; };
  while (true) {
    int64_t number = 0;
    switch (at->op) {
      case kMove:
        frame[at->a] = read(at->b);
        ++at;
        continue;
      case kAdd:
        if (const auto [b, c] = operands();
            !word::IsSmall(b & c) || __builtin_add_overflow(b, c - 1, &number))
          break;
        frame[at++->a] = number;
        continue;
      case kSubtract:
        if (const auto [b, c] = operands();
            !word::IsSmall(b & c) || __builtin_sub_overflow(b, c - 1, &number))
          break;
        frame[at++->a] = number;
        continue;
      case kRemainder: {
        const auto [b, c] = operands();
        if (!word::IsSmall(b & c) || c <= 1) break;
        frame[at++->a] = word::FromSmall(word::ToSmall(b) % word::ToSmall(c));
        continue;
      }
      case kJump:
        at += at->e;
        continue;
      case kLoop:
        if (++operators_.work > kMaxIdleIterations) break;
        at += at->e;
        continue;
      case kJumpIf: {
        const Word b = read(at->b);
        if (!word::IsBool(b)) break;
        // It is often a coin, so the processor is spared a guess.
        at += 1 + ((at->e - 1) & -int64_t{(b == word::kTrue) == at->flag});
        continue;
      }
      case kJumpIfEqual:
        jump_if(read(at->b) == read(at->c));
        continue;
      case kJumpIfLess: {
        const auto [b, c] = operands();
        if (!word::IsSmall(b & c)) break;
        jump_if(b < c);
        continue;
      }
      case kJumpIfLessEqual: {
        const auto [b, c] = operands();
        if (!word::IsSmall(b & c)) break;
        jump_if(b <= c);
        continue;
      }
      case kDraw:
        top_.at = at;
        process_.request = {
            .kind = at->flag ? StepKind::kFlip : StepKind::kChoose,
            .first = top_.environment->module->lists[at->e].size(),
            // Only under C++ can an engine not ask the interpreter itself.
            .location = top_.environment->is_program ? nullptr : &location()};
        return Stop::kStep;
      case kInvoke: {  // The program's call of an atomic object.
        const Environment::Objects& objects = top_.environment->objects[at->e];
        const uint16_t operation = at->number;
        if (((objects.plain_operations >> (operation % 64)) & 1) == 0) break;
        const Word b = read(at->b);
        const auto member = static_cast<size_t>(word::ToSmall(b));
        if (!word::IsSmall(b) || member >= objects.instances.size()) break;
        const Instance& object = *objects.instances[member];
        const Word first = read(at->c);
        const Word second = read(at->d);
        if (word::IsBoxed(first) || word::IsBoxed(second)) break;
        top_.at = at;
        call = {&object, operation, {first, second}};
        invoked = false;
        process_.request = {.kind = StepKind::kAtomic,
                            .operation = operation,
                            .array = object.atomic,
                            .first = first,
                            .second = second};
        return Stop::kStep;
      }
      default:
        break;
    }
    top_.at = at;
    [[clang::musttail]] return RunRare();
  }
}

// One instruction.
[[gnu::noinline]] Stop Interpreter::RunRare() {
  const Instruction& at = *top_.at;
  const Word b = Operand(at.b);
  const Word c = Operand(at.c);
  const Word d = Operand(at.d);
  if (const Pause pause =
          at.op == kInvoke ? Invoke(at.e, nullptr, b, c, d) : Execute(b, c, d))
    return *pause;
  [[clang::musttail]] return RunCommon();
}

Interpreter::Pause Interpreter::Execute(Word b, Word c, Word d) {
  const Instruction& instruction = *top_.at;
  Environment& environment = *top_.environment;
  const Module& module = *environment.module;
  switch (instruction.op) {
    case kNumberOf:
      return Yield(NumberOf(b, c));
    case kPay:
      return Pay(b);
    case kAwaited:
      if (block_.flipped) return RefuseAfterFlip();
      ++top_.at;
      return std::nullopt;
    case kUpon:
      return LeaveHandler();
    case kHandled:
      return Stop::kEnd;
    case kOptional:
      return block_.flipped ? RefuseAfterFlip() : AtBoundary(kBlockOptional);
    case kOpen:
      return AtBoundary(kBlockOpens);
    case kClose:
      return AtBoundary(kBlockCloses);
    case kId:
      return Yield(word::FromSmall(id));
    case kProcess:
      process_.read_id = true;
      return Yield(word::FromSmall(process_.id));
    case kGetLocal:
      return Yield(process_.locals[environment.first_local + instruction.e]);
    case kSetLocal:
    case kDrawn:
      (instruction.op == kDrawn
           ? drawn
           : process_.locals[environment.first_local + instruction.e]) = b;
      ++top_.at;
      return std::nullopt;
    case kMember: {
      const int process = MemberOf(module.families[instruction.e], b);
      return Yield(operators_.fault
                       ? word::kNone
                       : environment.peek(process, instruction.flag
                                                       ? ~instruction.number
                                                       : instruction.number));
    }
    case kField: {
      const TextNode* node = NodeWithField(b, &NodeKind::values);
      return Yield(node == nullptr
                       ? word::kNone
                       : node->values[node->kind->values[instruction.e]]);
    }
    case kProbe: {
      const absl::StatusOr<Word> seen =
          environment.probe(instruction.e, {b, c, d});
      return seen.ok() ? Yield(*seen) : Fail(seen.status());
    }
    case kRecall: {
      const auto& recall = environment.layout.recall;
      return Yield(recall ? recall(environment, instruction.e, b, c)
                          : word::kNone);
    }
    case kJumpIf:
      operators_.WrongKind(b, "true or false", 0);
      return Fault();
    case kJumpIfLess:
    case kJumpIfLessEqual: {
      const std::strong_ordering order = operators_.Compare(b, c);
      if (operators_.fault) return Fault();
      const bool test = instruction.op == kJumpIfLess ? order < 0 : order <= 0;
      top_.at += test == instruction.flag ? instruction.e : 1;
      return std::nullopt;
    }
    case kLoop:
      return Fail(absl::AbortedError(
          absl::StrCat("this loop takes no step within the limit of ",
                       kMaxIdleIterations, " iterations")));
    case kTuple: {
      std::vector<Value> items;
      items.reserve(module.lists[instruction.e].size());
      for (const int item : module.lists[instruction.e])
        items.push_back(process_.store->Decode<Value>(Operand(item)));
      return Yield(operators_.Tuple(std::move(items)));
    }
    case kItem: {
      const std::span<const Value> items = internal::ValueBits::ItemsOf(b);
      return Yield(word::IsSmall(c) && c / 2 < items.size()
                       ? process_.store->Encode(items[c / 2])
                       : operators_.Apply(instruction, b, c, d));
    }
    case kCollect:
      if (std::cmp_equal(top_.base + instruction.b, halts_to_collect))
        return Stop::kCollect;
      return Yield(operators_.Apply(instruction, b, c, d));
    case kNew:
      return Yield(NewNode());
    case kCall:
      scratch_.clear();
      for (const int argument : module.lists[instruction.e])
        scratch_.push_back(Operand(argument));
      return Enter(environment, instruction.number, scratch_);
    case kDrawRange:
      return Draw(b, c);
    case kInvokeField:
      return InvokeField(b, c, d);
    case kSend:
    case kGather:
    case kDeliver:
      return Message(b, c);
    case kCommand:
      command = {static_cast<ScheduleCommand>(instruction.number),
                 MemberOf(module.families[instruction.e], b),
                 operators_.Integer(c, 1)};
      if (command.count < 0) operators_.Fail(1, "a count cannot be negative");
      return operators_.fault ? Fault() : Stop::kCommand;
    case kReturn:
      return Leave(b);
    case kWait:
      if (block_.flipped) return RefuseAfterFlip();
      return block_.open ? AtBoundary(kBlockWaits) : Stop::kWait;
    case kFail:
      return Fail({static_cast<absl::StatusCode>(instruction.number),
                   module.messages[instruction.e]});
    default:
      return Yield(operators_.Apply(instruction, b, c, d));
  }
}

// Ends the instruction with this result.
Interpreter::Pause Interpreter::Yield(Word value) {
  if (operators_.fault) return Fault();
  slots_[top_.base + top_.at++->a] = value;
  return std::nullopt;
}

Interpreter::Pause Interpreter::Enter(Environment& environment, int routine,
                                      std::span<const Word> arguments) {
  if (top_.at != nullptr) {
    if (callers_.size() == kMaxCallDepth) {
      return Fail(absl::AbortedError(
          absl::StrCat("calls are nested past the limit of ", kMaxCallDepth,
                       "; does this recursion end?")));
    }
    if (++operators_.work > kMaxIdleIterations) {
      return Fail(absl::AbortedError(
          absl::StrCat("no step is taken within the limit of ",
                       kMaxIdleIterations, " calls and iterations")));
    }
    callers_.push_back(top_);
  }
  const Routine& called = environment.module->routines[routine];
  top_ = {&environment.module->code[called.entry], &environment, top_.end,
          top_.end + called.slots};
  if (slots_.size() < top_.end) slots_.resize(top_.end);
  const auto rest =
      std::ranges::copy(arguments, slots_.begin() + top_.base).out;
  std::fill(rest, slots_.begin() + top_.end, word::kNone);
  return std::nullopt;
}

Interpreter::Pause Interpreter::EnterOperation(Environment& environment,
                                               const Invocation& invocation) {
  const int routine = environment.module->operations[invocation.operation];
  const size_t count = environment.module->routines[routine].parameters;
  if (count <= invocation.arguments.size())
    return Enter(environment, routine,
                 std::span(invocation.arguments).first(count));
  scratch_ = {invocation.arguments[0]};
  const Value rest = process_.store->Decode<Value>(invocation.arguments[1]);
  for (const Value& argument : rest.items())
    scratch_.push_back(process_.store->Encode(argument));
  return Enter(environment, routine, scratch_);
}

Interpreter::Pause Interpreter::Leave(Word value) {
  if (callers_.empty()) {
    if (!returned ||
        !top_.environment->module
             ->routines[top_.environment->module->SiteOf(top_.at).routine]
             .is_process)
      result = value;
    return Stop::kEnd;
  }
  if (callers_.back().environment->is_program &&
      !top_.environment->is_program) {
    if (!invoked) {
      process_.request = {.kind = StepKind::kSkip, .location = &location()};
      return Stop::kStep;
    }
    if (const Pause pause = EndCall(value)) return pause;
  }
  top_ = callers_.back();
  callers_.pop_back();
  return Yield(value);
}

// A node is known by its process and count where states are compared.
Word Interpreter::NewNode() {
  const Module& module = *top_.environment->module;
  Store& store = *process_.store;
  auto node = std::make_unique<TextNode>();
  node->is_text = true;
  node->owner = top_.environment;
  node->kind = &module.nodes[top_.at->number];
  for (const int value : module.lists[top_.at->e])
    node->values.push_back(Operand(value));
  if (process_.tracker == nullptr)
    return word::FromNode(store.Adopt(std::move(node), nullptr));
  Word& count = process_.locals[internal::ProcessState::kNodeCountSlot];
  count = word::NextCount(count);
  const Word type = store.InternList(std::array{
      std::bit_cast<Word>(node->kind), std::bit_cast<Word>(node->owner)});
  const Word parts = store.InternList(node->values);
  const Word named = word::FromNode(
      store.Named(std::move(node), process_.id, count, type, parts));
  if (block_.open) block_.made.push_back(named);
  return named;
}

Word Interpreter::NumberOf(Word row, Word column) {
  const Environment& environment = *top_.environment;
  const Dimensions& dimensions = environment.objects[top_.at->e].dimensions;
  const auto [i, j] =
      std::pair(operators_.Integer(row, 0), operators_.Integer(column, 1));
  if (const std::optional<int64_t> number = dimensions.Number(i, j))
    return word::FromSmall(*number);
  const auto size = [](int64_t size) {
    return size == Dimensions::kEndless ? "" : absl::StrCat(size);
  };
  operators_.Fail(
      Operators::kWhole,
      absl::StrCat("the index [", i, "][", j, "] is out of range for ",
                   environment.module->objects[top_.at->e].name, "[",
                   size(dimensions.rows), "][", size(dimensions.columns), "]"));
  return word::kNone;
}

const TextNode* Interpreter::NodeWithField(
    Word word, std::vector<int> NodeKind::* fields) {
  const TextNode* node = TextNode::Of(word, top_.environment);
  if (node != nullptr && (node->kind->*fields)[top_.at->e] >= 0) return node;
  operators_.Fail(
      Operators::kWhole,
      absl::StrCat(
          node != nullptr ? "a " + node->kind->name : operators_.Brief(word),
          " has no field '", top_.environment->module->fields[top_.at->e],
          "'"));
  return nullptr;
}

int Interpreter::MemberOf(const Family& family, Word index) {
  const int64_t member = operators_.Integer(index, 0);
  if (member >= 0 && member < family.size)
    return family.first + static_cast<int>(member);
  operators_.Fail(
      0, absl::StrCat("the index ", member, " is out of range: ", family.name,
                      " has ", family.size, " members"));
  return 0;
}

Stop Interpreter::Fault() {
  const auto [operand, message] =
      *std::exchange(operators_.fault, std::nullopt);
  return Fail(absl::AbortedError(message), operand);
}

Stop Interpreter::Fail(const absl::Status& error, int operand) {
  constexpr int kMostShown = 12;
  const Site& site = top_.environment->module->SiteOf(top_.at);
  status_ =
      (operand == Operators::kWhole ? site.location : site.operands[operand])
          .Blame(error);
  int shown = 0;
  const Instruction* last = nullptr;  // A recursion is shown once.
  for (const Frame& frame : std::views::reverse(callers_)) {
    if (std::exchange(last, frame.at) != frame.at &&
        (++shown < kMostShown || &frame == callers_.data())) {
      status_ =
          frame.environment->module->SiteOf(frame.at).location.Blame(status_);
    }
  }
  return Stop::kFailed;
}

}  // namespace advsim
