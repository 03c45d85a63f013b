#include "language/compiler/code_generator.h"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "core/base/status.h"

namespace advsim {
namespace {

constexpr int kAnywhere = -1;

// Where a value is to be found, and where it was written.
struct Operand {
  int place = ~kNoneConstant;
  Location location;
};

// The jumps that wait for the place of an instruction.
using Label = std::vector<int>;

// Whether it may be worked out later than it is written, or not at all.
bool HasNoEffect(const Expression& expression) {
  using enum Operator;
  const Operator op = expression.op;
  return op != kFunction && op != kNew && op < kFlip &&
         std::ranges::all_of(expression.operands, HasNoEffect);
}

// Whether it is an aggregate of an observation that means the same whenever it
// is met: its range is fixed, and its body has no variable from outside.
bool StandsAlone(const Expression& aggregate) {
  using enum Operator;
  bool alone = aggregate.operands[0].op == kRange;
  ForEachPart(aggregate.operands[0], [&](const Expression& part) {
    alone &= part.op == kRange || part.op == kLiteral || part.op == kConstant ||
             IsArithmetic(part.op);
  });
  std::vector<int> bound;
  ForEachPart(aggregate, [&](const Expression& part) {
    if (IsAggregate(part.op)) bound.push_back(part.slot);
    alone &= part.op != kVariable || std::ranges::count(bound, part.slot) > 0;
  });
  return alone;
}

class Generator {
 public:
  Generator(Module& module, const std::string& counted)
      : module_(module), counted_(counted) {}

  void Generate(int number) {
    Routine& routine = module_.routines[number];
    routine_ = number;
    routine.entry = Here();
    free_ = routine.slots;
    Block(routine.body);
    const auto term = terms_.find(number);
    Emit({.op = Op::kReturn}, routine.location,
         {term == terms_.end() ? Constant(kOk, routine.location)
                               : Term(*term->second)});
  }

 private:
  struct Exits {
    Label next;
    Label out;
    bool in_block = false;  // Of the loop as a whole.
  };

  int Here() const { return static_cast<int>(module_.code.size()); }

  int Emit(Instruction instruction, Location location,
           const std::vector<Operand>& operands = {}) {
    Site site = {location, {location, location, location}, routine_};
    if (ReadsList(instruction.op)) {
      instruction.e = static_cast<int>(module_.lists.size());
      std::vector<int>& list = module_.lists.emplace_back();
      for (const Operand& operand : operands) list.push_back(operand.place);
    } else {
      const std::array places = {&instruction.b, &instruction.c,
                                 &instruction.d};
      for (size_t i = 0; i < operands.size(); ++i) {
        *places[i] = operands[i].place;
        site.operands[i] = operands[i].location;
      }
    }
    module_.code.push_back(instruction);
    module_.sites.push_back(site);
    return Here() - 1;
  }

  // Emits an instruction that has a result.
  Operand Compute(Instruction instruction, int into, Location location,
                  const std::vector<Operand>& operands = {}) {
    instruction.a = into == kAnywhere ? Temporary() : into;
    Emit(instruction, location, operands);
    return {instruction.a, location};
  }

  Operand Move(Operand from, int into) {
    if (into == kAnywhere || into == from.place) return from;
    return Compute({.op = Op::kMove}, into, from.location, {from});
  }

  // It lasts to the end of its statement.
  int Temporary() {
    int& slots = module_.routines[routine_].slots;
    slots = std::max(slots, free_ + 1);
    return free_++;
  }

  Operand Constant(const Value& value, Location location) {
    const auto [known, added] =
        constants_.try_emplace(value, module_.constants.size());
    if (added) module_.constants.push_back(value);
    return {~known->second, location};
  }

  void Jump(Label& label, Location location) {
    label.push_back(Emit({.op = Op::kJump}, location));
  }
  void JumpIf(Op test, bool outcome, Label& label, Operand left,
              Operand right) {
    label.push_back(
        Emit({.op = test, .flag = outcome}, left.location, {left, right}));
  }
  void Place(const Label& label) {
    for (const int jump : label) module_.code[jump].e = Here() - jump;
  }
  void Repeat(int top, Location location) {
    Emit({.op = Op::kLoop, .e = top - Here()}, location);
  }

  void Fail(const std::string& message, Location location,
            absl::StatusCode code = absl::StatusCode::kAborted) {
    Emit({.op = Op::kFail,
          .number = static_cast<uint16_t>(code),
          .e = static_cast<int>(module_.messages.size())},
         location);
    module_.messages.push_back(message);
  }

  void Block(const std::vector<Statement>& block) {
    for (const Statement& statement : block) {
      const int free = free_;
      One(statement);
      free_ = free;
    }
  }

  void One(const Statement& statement) {
    using enum Statement::Kind;
    const Location location = statement.location;
    Label skip;
    switch (statement.kind) {
      case kAssign:
        Assign(*statement.target,
               [&](int into) { return Evaluate(*statement.value, into); });
        break;
      case kEvaluate:
        Evaluate(*statement.value);
        break;
      case kIf:
        Branch(*statement.value, false, skip);
        Block(statement.body);
        if (!statement.otherwise.empty()) {
          Label over;
          Jump(over, location);
          Place(std::exchange(skip, over));
          Block(statement.otherwise);
        }
        break;
      case kWhile:
      case kFor:
        Loop(statement);
        break;
      case kBreak:
      case kContinue:
        if (in_block_ && !loop_->in_block) Emit({.op = Op::kClose}, location);
        Jump(statement.kind == kBreak ? loop_->out : loop_->next, location);
        break;
      case kReturn: {
        const Operand result = statement.value ? Evaluate(*statement.value)
                                               : Constant(kOk, location);
        if (in_block_) Emit({.op = Op::kClose}, location);
        Emit({.op = in_handler_ ? Op::kHandled : Op::kReturn}, location,
             {result});
        break;
      }
      case kRequire:
        Branch(*statement.value, true, skip);
        Fail("this is outside the limits: it requires " + statement.text,
             location, absl::StatusCode::kInvalidArgument);
        break;
      case kAwait:
        Branch(*statement.value, true, skip);
        Emit({.op = Op::kWait}, location);
        Place(std::exchange(skip, {}));
        Emit({.op = Op::kAwaited}, location);
        break;
      case kAssert:
        Branch(*statement.value, true, skip);
        Fail(statement.text, location, Violation("").code());
        break;
      case kAtomic:
        Emit({.op = Op::kOpen}, location);
        in_block_ = true;
        Block(statement.body);
        in_block_ = false;
        Emit({.op = Op::kClose}, location);
        break;
      case kOptional:
        Emit({.op = Op::kOptional}, location);
        break;
      case kUpon: {
        skip.push_back(Emit({.op = Op::kUpon}, location));
        const std::pair outer(std::exchange(in_block_, false),
                              std::exchange(in_handler_, true));
        Block(statement.body);
        Emit({.op = Op::kHandled}, location);
        std::tie(in_block_, in_handler_) = outer;
        break;
      }
      case kPay:
        Emit({.op = Op::kPay,
              .flag = !counted_.empty() && statement.text == counted_},
             location, {Evaluate(*statement.value)});
        break;
    }
    Place(skip);
  }

  void Loop(const Statement& statement) {
    Exits exits = {.in_block = in_block_};
    Exits* const outer = std::exchange(loop_, &exits);
    if (statement.kind == Statement::Kind::kFor) {
      Iterate(*statement.value, *statement.target, statement.location, exits,
              [&] { Block(statement.body); });
    } else {
      const int top = Here();
      Branch(*statement.value, false, exits.out);
      Block(statement.body);
      Place(exits.next);
      Repeat(top, statement.location);
    }
    Place(exits.out);
    loop_ = outer;
  }

  // The range is read once, and the body cannot disturb the count. The caller
  // places `exits.out`.
  void Iterate(const Expression& range, const Expression& target,
               Location location, Exits& exits,
               const std::function<void()>& body) {
    const bool of_tuple = range.op != Operator::kRange;
    const Operand zero = Constant(0, location);
    const Operand one = Constant(1, location);
    const auto number = [&](const Expression& bound) {
      if (bound.op == Operator::kLiteral && bound.literal.is_int())
        return Evaluate(bound);
      return Compute({.op = Op::kSubtract}, kAnywhere, bound.location,
                     {Evaluate(bound), zero});
    };
    const Operand tuple = of_tuple ? Evaluate(range, Temporary()) : Operand();
    const Operand count =
        Move(of_tuple ? zero : number(range.operands[0]), Temporary());
    const Operand last =
        of_tuple
            ? Compute(
                  {.op = Op::kSubtract}, kAnywhere, location,
                  {Compute({.op = Op::kLength}, kAnywhere, location, {tuple}),
                   one})
            : number(range.operands[1]);
    JumpIf(Op::kJumpIfLessEqual, false, exits.out, count, last);
    const int top = Here();
    Assign(target, [&](int into) {
      return of_tuple
                 ? Compute({.op = Op::kItem}, into, location, {tuple, count})
                 : Move(count, into);
    });
    body();
    Place(exits.next);
    JumpIf(Op::kJumpIfEqual, true, exits.out, count, last);
    Compute({.op = Op::kAdd}, count.place, location, {count, one});
    Repeat(top, location);
  }

  // `value` emits the code for the right side, into a slot or anywhere.
  void Assign(const Expression& target,
              const std::function<Operand(int)>& value) {
    const Location location = target.location;
    if (target.op == Operator::kVariable) {
      value(target.slot);
    } else if (target.op == Operator::kLocal) {
      Emit({.op = Op::kSetLocal, .e = target.slot}, location,
           {value(kAnywhere)});
    } else if (target.op == Operator::kTuple) {
      const Operand whole = value(Temporary());
      Compute({.op = Op::kLength, .flag = true}, kAnywhere, location,
              {whole, Constant(target.operands.size(), location)});
      for (size_t i = 0; i < target.operands.size(); ++i) {
        Assign(target.operands[i], [&](int into) {
          return Compute({.op = Op::kItem}, into, location,
                         {whole, Constant(i, location)});
        });
      }
    } else {
      std::vector<const Expression*> path;
      const Expression* variable = &target;
      for (; variable->op == Operator::kIndex;
           variable = variable->operands.data()) {
        path.insert(path.begin(), &variable->operands[1]);
      }
      std::vector<Operand> indices;
      for (const Expression* index : path) indices.push_back(Evaluate(*index));
      const Operand item = value(kAnywhere);
      Assign(*variable, [&](int into) {
        return Replace(Evaluate(*variable), indices, item, into);
      });
    }
  }

  Operand Replace(Operand whole, std::span<const Operand> indices, Operand item,
                  int into) {
    if (indices.size() > 1) {
      const Operand inner = Compute({.op = Op::kItem}, kAnywhere,
                                    whole.location, {whole, indices[0]});
      item = Replace(inner, indices.subspan(1), item, kAnywhere);
    }
    return Compute({.op = Op::kWithItem}, into, whole.location,
                   {whole, indices[0], item});
  }

  // Jumps to `label` if the condition comes out as `outcome`.
  void Branch(const Expression& condition, bool outcome, Label& label) {
    using enum Operator;
    const std::vector<Expression>& operands = condition.operands;
    const Operator op = condition.op;
    const Location location = condition.location;
    Label past;
    if (op == kLiteral && condition.literal.is_bool()) {
      if (condition.literal == outcome) Jump(label, location);
    } else if (op == kNot) {
      Branch(operands[0], !outcome, label);
    } else if (op == kAnd || op == kOr) {
      Branch(operands[0], op == kOr, outcome == (op == kOr) ? label : past);
      Branch(operands[1], outcome, label);
    } else if (op == kAll || op == kAny) {
      const bool decides = outcome == (op == kAny);
      if (Label unknown; const auto witnesses = Recall(condition, unknown)) {
        JumpIf(Op::kJumpIfEqual, !decides, label, *witnesses,
               Constant(0, location));
        Jump(past, location);
        Place(unknown);
      }
      ForEachItem(condition, [&] {
        Branch(operands[1], op == kAny, decides ? label : past);
      });
      if (!decides) Jump(label, location);
    } else if (IsBoolean(op) && op != kIn) {
      const std::vector<Operand> both = EvaluateAll(operands);
      const Op test = op == kEqual || op == kNotEqual ? Op::kJumpIfEqual
                      : op == kLess || op == kGreaterEqual
                          ? Op::kJumpIfLess
                          : Op::kJumpIfLessEqual;
      const bool negated =
          op == kNotEqual || op == kGreater || op == kGreaterEqual;
      JumpIf(test, outcome != negated, label, both[0], both[1]);
    } else {
      JumpIf(Op::kJumpIf, outcome, label, Evaluate(condition), {});
    }
    Place(past);
  }

  // Asks the engine for the sum of an aggregate's Terms, which spares the loop;
  // jumps to `unknown` if it does not keep that.
  std::optional<Operand> Recall(const Expression& aggregate, Label& unknown) {
    const Routine& own = module_.routines[routine_];
    if (!own.observes || !StandsAlone(aggregate)) return std::nullopt;
    const int routine = static_cast<int>(module_.routines.size());
    module_.routines.push_back(
        {.location = aggregate.location, .parameters = 1, .slots = own.slots});
    terms_[routine] = &aggregate;
    const Operand total = Compute({.op = Op::kRecall, .e = routine}, kAnywhere,
                                  aggregate.location,
                                  EvaluateAll(aggregate.operands[0].operands));
    JumpIf(Op::kJumpIfEqual, true, unknown, total, {});
    return total;
  }

  // For the index in the first slot: what it adds to a sum, or 1 if it decides
  // an `any` or an `all`.
  Operand Term(const Expression& aggregate) {
    const Location location = aggregate.location;
    const Expression& body = aggregate.operands[1];
    Move({0, location}, aggregate.slot);
    if (aggregate.op == Operator::kSum) {
      return Compute({.op = Op::kAdd, .flag = true}, kAnywhere, location,
                     {Constant(0, location), Evaluate(body)});
    }
    const int any = aggregate.op == Operator::kAny ? 1 : 0;
    return Select(body, {.location = location, .literal = any},
                  {.location = location, .literal = 1 - any}, kAnywhere,
                  location);
  }

  void ForEachItem(const Expression& aggregate,
                   const std::function<void()>& body) {
    Exits exits;
    Iterate(aggregate.operands[0],
            {.op = Operator::kVariable, .slot = aggregate.slot},
            aggregate.location, exits, body);
    Place(exits.out);
  }

  std::vector<Operand> EvaluateAll(const std::vector<Expression>& expressions) {
    std::vector<Operand> operands;
    for (const Expression& each : expressions)
      operands.push_back(Evaluate(each));
    return operands;
  }

  // Only the last instruction to run writes `into`, which may be a variable
  // that the expression reads.
  Operand Evaluate(const Expression& expression, int into = kAnywhere) {
    using enum Operator;
    const Location location = expression.location;
    const std::vector<Expression>& operands = expression.operands;
    const auto number = static_cast<uint16_t>(expression.slot);
    const auto compute = [&](Instruction instruction) {
      return Compute(instruction, into, location, EvaluateAll(operands));
    };
    switch (expression.op) {
      case kLiteral:
        return Move(Constant(expression.literal, location), into);
      case kVariable:
        return Move({expression.slot, location}, into);
      case kConstant:
        return Move({~expression.slot, location}, into);
      case kLocal:
        return compute({.op = Op::kGetLocal, .e = expression.slot});
      case kId:
        return compute({.op = Op::kId});
      case kProcess:
        return compute({.op = Op::kProcess});
      case kMember:
        return compute({.op = Op::kMember,
                        .flag = expression.slot < 0,
                        .number = static_cast<uint16_t>(
                            std::max(expression.slot, ~expression.slot)),
                        .e = expression.group});
      case kField:
        return compute({.op = Op::kField, .e = expression.slot});
      case kProbe:
        return compute({.op = Op::kProbe, .e = expression.slot});
      case kTuple:
        return compute({.op = Op::kTuple});
      case kLength:
        return compute({.op = Op::kLength});
      case kSorted:
        return compute({.op = Op::kSorted});
      case kNew:
        return compute({.op = Op::kNew, .number = number});
      case kFunction:
        return compute({.op = Op::kCall, .number = number});
      case kInvoke:
        return compute(
            {.op = Op::kInvoke, .number = number, .e = expression.group});
      case kInvokeField:
        return compute(
            {.op = Op::kInvokeField, .number = number, .e = expression.group});
      case kQuorum: {
        const std::vector<Operand> all = EvaluateAll(operands);
        Compute({.op = Op::kSend, .number = number, .e = expression.group},
                kAnywhere, location, {all.begin() + 1, all.end()});
        return Compute({.op = Op::kGather, .e = expression.group}, into,
                       location, {all[0]});
      }
      case kDeliver:
        return compute({.op = Op::kDeliver});
      case kCommand:
        return compute(
            {.op = Op::kCommand, .number = number, .e = expression.group});
      case kLeast:
      case kGreatest:
        return compute(
            {.op = expression.op == kLeast ? Op::kLeast : Op::kGreatest});
      case kIndex:
        if (operands[1].op != kRange) return compute({.op = Op::kItem});
        return Compute(
            {.op = Op::kSlice}, into, location,
            {Evaluate(operands[0]), Evaluate(operands[1].operands[0]),
             Evaluate(operands[1].operands[1])});
      case kIn:
        if (operands[1].op != kRange) return compute({.op = Op::kIn});
        return Compute(
            {.op = Op::kIn, .flag = true}, into, location,
            {Evaluate(operands[0]), Evaluate(operands[1].operands[0]),
             Evaluate(operands[1].operands[1])});
      case kNumberOf:
        return compute({.op = Op::kNumberOf, .e = expression.group});
      case kSelect:
        return Select(operands[0], operands[1], operands[2], into, location);
      case kFlip:
      case kChoose:
        return Draw(expression, into);
      default:
        if (IsBoolean(expression.op)) {
          return Select(expression, {.location = location, .literal = true},
                        {.location = location, .literal = false}, into,
                        location);
        }
        if (IsAggregate(expression.op)) return Accumulate(expression, into);
        return compute({.op = static_cast<Op>(expression.op)});
    }
  }
  static_assert(static_cast<Op>(Operator::kAdd) == Op::kAdd &&
                static_cast<Op>(Operator::kBitXor) == Op::kBitXor);

  Operand Select(const Expression& condition, const Expression& then,
                 const Expression& otherwise, int into, Location location) {
    if (into == kAnywhere) into = Temporary();
    Label second;
    Label end;
    Branch(condition, false, second);
    Evaluate(then, into);
    Jump(end, location);
    Place(second);
    Evaluate(otherwise, into);
    Place(end);
    return {into, location};
  }

  Operand Accumulate(const Expression& aggregate, int into) {
    using enum Operator;
    const Location location = aggregate.location;
    const Operator kind = aggregate.op;
    const Op op = kind == kSum   ? Op::kAdd
                  : kind == kMin ? Op::kLeast
                  : kind == kMax ? Op::kGreatest
                                 : Op::kAppend;
    Label unknown;
    Label known;
    const auto recalled =
        kind == kSum ? Recall(aggregate, unknown) : std::nullopt;
    if (recalled) Jump(known, location);
    Place(unknown);
    const Operand total = Move(Constant(kind == kSum ? 0 : kNone, location),
                               recalled ? recalled->place : Temporary());
    const int begun = Here();
    ForEachItem(aggregate, [&] {
      Compute({.op = op, .flag = true}, total.place, location,
              {total, Evaluate(aggregate.operands[1])});
    });
    Place(known);
    if (kind == kCollect)
      return Compute({.op = Op::kCollect, .e = Here() - begun}, into, location,
                     {total});
    if (kind != kSum) {
      Label found;
      JumpIf(Op::kJumpIfEqual, false, found, total, {});
      Fail("an empty range has no least or greatest value", location);
      Place(found);
    }
    return Move(total, into);
  }

  // Of options without effects, only the one that is drawn is worked out.
  Operand Draw(const Expression& draw, int into) {
    const Location location = draw.location;
    const std::vector<Expression>& options = draw.operands;
    const bool flips = draw.op == Operator::kFlip;
    if (options[0].op == Operator::kRange) {
      return Compute({.op = Op::kDrawRange, .flag = flips}, into, location,
                     EvaluateAll(options[0].operands));
    }
    if (!std::ranges::all_of(options, HasNoEffect) ||
        std::ranges::all_of(options, [](const Expression& each) {
          return each.operands.empty();
        })) {
      return Compute({.op = Op::kDraw, .flag = flips}, into, location,
                     EvaluateAll(options));
    }
    if (into == kAnywhere) into = Temporary();
    const Operand side = Compute(
        {.op = Op::kDrawRange, .flag = flips}, kAnywhere, location,
        {Constant(0, location), Constant(options.size() - 1, location)});
    Label end;
    for (size_t i = 0; i < options.size(); ++i) {
      const bool last = i + 1 == options.size();
      Label other;
      if (!last)
        JumpIf(Op::kJumpIfEqual, false, other, side, Constant(i, location));
      Evaluate(options[i], into);
      if (!last) Jump(end, location);
      Place(other);
    }
    Place(end);
    Emit({.op = Op::kDrawn}, location, {{into, location}});
    return {into, location};
  }

  Module& module_;
  const std::string& counted_;
  absl::flat_hash_map<Value, int> constants_;
  absl::flat_hash_map<int, const Expression*> terms_;  // By their routines.
  int routine_ = 0;
  int free_ = 0;  // The first slot that is not in use.
  Exits* loop_ = nullptr;
  bool in_block_ = false;  // That this routine has opened.
  bool in_handler_ = false;
};

}  // namespace

void GenerateCode(Module& module, const std::string& counted) {
  Generator generator(module, counted);
  for (int routine = 0; routine < std::ssize(module.routines); ++routine) {
    generator.Generate(routine);
  }
}

}  // namespace advsim
