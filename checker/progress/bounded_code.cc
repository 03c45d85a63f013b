#include "checker/progress/bounded_code.h"

#include <algorithm>
#include <map>

#include "language/module.h"

namespace advsim {
namespace {

using enum Operator;
using Kind = Statement::Kind;

bool IsVariable(const Expression& expression, int slot) {
  return expression.op == kVariable && expression.slot == slot;
}

bool IsAtLeast(const Expression& expression, int64_t least) {
  return expression.op == kLiteral && expression.literal.is_int() &&
         expression.literal.AsInt() >= least;
}

class WhileLoop {
 public:
  explicit WhileLoop(const Statement& loop) : loop_(loop) {
    ForEachStatement(loop.body, [&](const Statement& statement) {
      continues_ |= statement.kind == Kind::kContinue;
      if (!statement.target) return;
      ForEachAssigned(*statement.target, [&](const Expression& target) {
        if (target.op == kVariable) ++assignments_[target.slot];
      });
    });
  }

  bool Ends() const { return !continues_ && Fails(*loop_.value); }

 private:
  // Whether the test must come out false some time.
  bool Fails(const Expression& test) const {
    const std::vector<Expression>& sides = test.operands;
    if (test.op == kAnd) return Fails(sides[0]) || Fails(sides[1]);
    if (test.op < kLess || test.op > kGreaterEqual) return false;
    const bool less = test.op <= kLessEqual;
    const bool strict = test.op == kLess || test.op == kGreater;
    return Passes(sides[0], sides[1], less, strict) ||
           Passes(sides[1], sides[0], !less, strict);
  }

  // Every lap moves `counter` towards `bound`, and nothing else changes either.
  bool Passes(const Expression& counter, const Expression& bound, bool up,
              bool strict) const {
    if (counter.op != kVariable || !IsFixed(bound) ||
        !assignments_.contains(counter.slot) ||
        assignments_.at(counter.slot) > 1)
      return false;
    return std::ranges::any_of(loop_.body, [&](const Statement& statement) {
      if (statement.kind != Kind::kAssign ||
          !IsVariable(*statement.target, counter.slot))
        return false;
      const Expression& value = *statement.value;
      if (!IsArithmetic(value.op) ||
          !IsVariable(value.operands[0], counter.slot))
        return false;
      const Expression& by = value.operands[1];
      if (value.op == (up ? kAdd : kSubtract)) return IsAtLeast(by, 1);
      return !up && IsAtLeast(bound, strict ? 0 : 1) &&
             ((value.op == kDivide && IsAtLeast(by, 2)) ||
              (value.op == kShiftRight && IsAtLeast(by, 1)));
    });
  }

  bool IsFixed(const Expression& bound) const {
    const Operator op = bound.op;
    if (op == kVariable) return !assignments_.contains(bound.slot);
    return (op == kLiteral || op == kConstant || op == kProcess ||
            op == kLength || IsArithmetic(op)) &&
           std::ranges::all_of(bound.operands, [&](const Expression& part) {
             return IsFixed(part);
           });
  }

  const Statement& loop_;
  std::map<int, int> assignments_;  // By slot.
  bool continues_ = false;
};

// `ends` has false for the routines that are under way.
bool Ends(const Module& module, int number, std::map<int, bool>& ends) {
  if (!ends.emplace(number, false).second) return ends[number];
  const Routine& routine = module.routines[number];
  bool own = true;
  ForEachStatement(routine.body, [&](const Statement& statement) {
    own &= statement.kind != Kind::kWhile || WhileLoop(statement).Ends();
  });
  return ends[number] =
             own && std::ranges::all_of(routine.needs, [&](int callee) {
               return Ends(module, callee, ends);
             });
}

}  // namespace

bool AlwaysEnds(const Selection& selection) {
  if (selection.implementation->by_definition) return !selection.type->waits;
  const Module* module = selection.implementation->module.get();
  std::map<int, bool> ends;
  return module != nullptr && !module->Has(Op::kWait) &&
         !module->Has(Op::kOptional) &&
         std::ranges::all_of(selection.components, AlwaysEnds) &&
         std::ranges::all_of(module->operations, [&](int routine) {
           return Ends(*module, routine, ends);
         });
}

}  // namespace advsim
