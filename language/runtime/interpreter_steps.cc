// The instructions that take steps: how each makes its request, and ends.
#include <array>

#include "core/base/status.h"
#include "language/runtime/interpreter.h"
#include "language/runtime/network.h"

namespace advsim {
namespace {

using Stop = Interpreter::Stop;

// In the order of the operations of the type `cell`.
constexpr std::array kCellSteps = {
    StepKind::kRead, StepKind::kWrite,       StepKind::kCas,
    StepKind::kSwap, StepKind::kFetchAndAdd, StepKind::kTestAndSet};

bool HasNode(Word value) {
  return !word::IsPlain(value) && internal::ValueBits::ExtentOf(value).has_node;
}

}  // namespace

Stop Interpreter::ResumeOther(Word reply) {
  const Request& request = process_.request;
  const Instruction& instruction = *top_.at;
  if (block_.open) [[unlikely]] {
    if (request.kind == StepKind::kChoose && block_.flipped)
      return RefuseAfterFlip();
    block_.flipped |= request.kind == StepKind::kFlip;
  }
  if (instruction.op == Op::kDraw) {
    slots_[top_.base + top_.at++->a] = drawn = OptionOf(reply);
    return Run();
  }
  switch (request.kind) {
    case StepKind::kAtomic:
      return Return(reply);
    case StepKind::kWrite:
      reply = word::kOk;
      break;
    case StepKind::kCas:
      reply = word::FromBool(reply != 0);
      break;
    case StepKind::kFetchAndAdd:
      if (int64_t sum = 0;
          !word::IsSmall(reply) ||
          __builtin_add_overflow(static_cast<int64_t>(reply),
                                 static_cast<int64_t>(request.first), &sum)) {
        return Mistake(
            "fetch_add needs a cell that holds an integer, and stays within 63 "
            "bits; this one holds " +
            operators_.Brief(reply));
      }
      break;
    case StepKind::kFlip:
    case StepKind::kChoose:
      reply = drawn = process_.store->Encode(
          Value(operators_.Integer(Operand(instruction.b), 0) +
                static_cast<int64_t>(reply)));
      break;
    case StepKind::kBlock:
      drawn = word::kNone;  // A block has no result.
      if (top_.at++->op != Op::kOptional)
        block_ = {.open = instruction.op == Op::kOpen};
      return Run();
    case StepKind::kSkip:
      return Run();
    default:
      break;
  }
  slots_[top_.base + top_.at++->a] = reply;
  return Run();
}

Stop Interpreter::Return(Word value) {
  if (top_.environment->is_program && call.object != nullptr) {
    if (const Pause pause = EndCall(value)) return *pause;
  }
  slots_[top_.base + top_.at++->a] = value;
  return Run();
}

// Of the program.
Interpreter::Pause Interpreter::EndCall(Word value) {
  if (HasNode(value)) {
    return Mistake(
        "an operation cannot give the program a node, but this returns " +
        operators_.Brief(value));
  }
  call.object = nullptr;
  returned = true;
  result = value;
  return std::nullopt;
}

Stop Interpreter::AtBoundary(Boundary boundary) {
  process_.request = {
      .kind = StepKind::kBlock, .operation = boundary, .location = &location()};
  return Stop::kStep;
}

Stop Interpreter::RefuseAfterFlip() {
  return Mistake(
      "a step's options come before its coins, so nothing may be chosen or "
      "awaited after a flip in the same block, nor marked optional");
}

Stop Interpreter::RefuseEndlessBlock() {
  return Mistake(absl::StrCat(
      "this block does not end within the limit of ", kMaxBlockLength,
      " accesses and draws; no other process moves meanwhile, so wait with "
      "'await', not in a loop"));
}

Stop Interpreter::RefuseWideBlock() {
  return Mistake(absl::StrCat("this block has more options than the limit of ",
                              kMaxBlockWays, ", or ", kMaxBlockTries,
                              " with those that must wait"));
}

Stop Interpreter::RefuseCost() {
  return Mistake(absl::StrCat("one step adds more to a cost than the limit of ",
                              kMaxStepCost));
}

Interpreter::Pause Interpreter::Pay(Word amount) {
  const int64_t number = operators_.Integer(amount, 0);
  if (number < 0)
    operators_.Fail(0,
                    absl::StrCat("a cost cannot fall, but this adds ", number));
  if (operators_.fault) return Fault();
  if (number > kMaxStepCost - process_.paid) return RefuseCost();
  process_.paid += top_.at++->flag ? number : 0;
  return std::nullopt;
}

Interpreter::Pause Interpreter::Draw(Word from, Word to) {
  const int64_t first = operators_.Integer(from, 0);
  const int64_t last = operators_.Integer(to, 1);
  const Word count = static_cast<Word>(last) - static_cast<Word>(first) + 1;
  if (last < first || count - 1 >= kMaxOptions) {
    operators_.Fail(
        Operators::kWhole,
        absl::StrCat("a flip or choice needs 1 to ", kMaxOptions,
                     " options, but the range is ", first, "..", last));
  }
  if (operators_.fault) return Fault();
  process_.request = {
      .kind = top_.at->flag ? StepKind::kFlip : StepKind::kChoose,
      .first = count,
      .location = &location()};
  return Stop::kStep;
}

Interpreter::Pause Interpreter::InvokeField(Word address, Word first,
                                            Word second) {
  const Module& module = *top_.environment->module;
  Word index = word::FromSmall(0);
  if (module.objects[module.ObjectOfField(top_.at->e)].is_array) {
    const Value pair = process_.store->Decode<Value>(address);
    address = process_.store->Encode(pair[0]);
    index = process_.store->Encode(pair[1]);
  }
  const TextNode* node = NodeWithField(address, &NodeKind::objects);
  if (node == nullptr) return Fault();
  return Invoke(node->kind->objects[top_.at->e], node, index, first, second);
}

Interpreter::Pause Interpreter::Invoke(int declaration, const TextNode* node,
                                       Word index, Word first, Word second) {
  Environment& environment = *top_.environment;
  const Environment::Objects& objects = environment.objects[declaration];
  const int64_t member = word::IsSmall(index) ? word::ToSmall(index)
                                              : operators_.Integer(index, 0);
  // An object may wrap its argument in a tuple, again and again.
  if (word::IsBoxed(first)) operators_.CheckSize(first, 1);
  if (word::IsBoxed(second)) operators_.CheckSize(second, 2);
  if (operators_.fault) return Fault();
  if (static_cast<size_t>(member) < objects.instances.size())
    return Begin(*objects.instances[member], first, second);
  if (objects.array >= 0 && member >= 0 && member < objects.size) {
    const int64_t cell = node != nullptr ? node->index : member;
    if (objects.computed) {
      if (const absl::StatusOr<Word> value =
              environment.FirstValue(declaration, cell);
          !value.ok())
        return Fail(value.status());
    }
    return Access(objects, cell, first, second);
  }
  if (objects.network != nullptr && member >= 0 && member < objects.size) {
    const Store& store = *process_.store;
    return AskNetwork(
        *objects.network, Network::kDirect, word::FromSmall(member),
        operators_.Tuple({top_.at->number, store.Decode<Value>(first),
                          store.Decode<Value>(second)}));
  }
  const absl::StatusOr<const Instance*> object =
      environment.Member(declaration, member, node);
  if (!object.ok()) return Fail(object.status(), 0);
  environment.layout.ExtendLocals(process_.locals);
  return Begin(**object, first, second);
}

Stop Interpreter::Access(const Environment::Objects& cells, int64_t index,
                         Word first, Word second) {
  const StepKind kind = kCellSteps[top_.at->number];
  if (kind == StepKind::kTestAndSet) first = word::kTrue;
  if (kind == StepKind::kFetchAndAdd) {
    if (!word::IsSmall(first)) {
      operators_.WrongKind(first, "an integer of at most 63 bits", 1);
      return Fault();
    }
    --first;  // Without its tag, it can be added to the cell's word.
  }
  process_.request = {.kind = kind,
                      .of_node = top_.at->op == Op::kInvokeField,
                      .array = static_cast<uint32_t>(cells.array),
                      .index = index,
                      .first = first,
                      .second = second,
                      .location = &location()};
  return Stop::kStep;
}

Stop Interpreter::Message(Word b, Word c) {
  const Environment& environment = *top_.environment;
  if (top_.at->op == Op::kDeliver) {
    const auto& [network, member, location] =
        environment.layout.servers[process_.id - environment.processes()];
    const Stop stop = AskNetwork(*network, Network::kDeliver,
                                 word::FromSmall(member), word::kNone);
    process_.request.location = location;
    return stop;
  }
  const Instance& network = *environment.objects[top_.at->e].network;
  if (top_.at->op == Op::kGather)
    return AskNetwork(network, Network::kGather, b,
                      word::FromSmall(top_.at[-1].number));
  const Store& store = *process_.store;
  return AskNetwork(
      network, Network::kSend, word::FromSmall(top_.at->number),
      operators_.Tuple({store.Decode<Value>(b), store.Decode<Value>(c)}));
}

Stop Interpreter::AskNetwork(const Instance& network, int operation, Word first,
                             Word second) {
  if (operators_.fault) return Fault();
  process_.request = {.kind = StepKind::kAtomic,
                      .operation = static_cast<uint16_t>(operation),
                      .array = network.atomic,
                      .first = first,
                      .second = second,
                      .location = &location()};
  return Stop::kStep;
}

Interpreter::Pause Interpreter::Begin(const Instance& object, Word first,
                                      Word second) {
  const Invocation invocation = {&object, top_.at->number, {first, second}};
  if (block_.open && object.object != nullptr) {
    return Mistake(
        "a block is one step, so it can call only atomic objects, but this "
        "is " +
        object.name);
  }
  if (top_.environment->is_program) {
    call = invocation;
    invoked = false;
  }
  if (object.object != nullptr && object.environment == nullptr) {
    // Its list is in order of key, and each engine numbers nodes in its own
    // way.
    if (HasNode(first) && object.specification.type->orders_arguments) {
      return Mistake(object.name +
                     " orders its keys, but nodes have no order; use integers");
    }
    foreign = invocation;
    return Stop::kForeign;
  }
  if (object.guards[invocation.operation].limited) {
    object.CheckLimits(process_, invocation.ToCall(*process_.store));
    if (!process_.refusal.ok())
      return Fail(std::exchange(process_.refusal, {}));
  }
  if (object.environment != nullptr)
    return EnterOperation(*object.environment, invocation);
  process_.request = {.kind = StepKind::kAtomic,
                      .operation = top_.at->number,
                      .array = object.atomic,
                      .first = first,
                      .second = second,
                      .location = &location()};
  return Stop::kStep;
}

}  // namespace advsim
