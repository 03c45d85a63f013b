#include "language/compiler/liveness.h"

#include <utility>

#include "boost/dynamic_bitset.hpp"

namespace advsim {
namespace {

using Slots = boost::dynamic_bitset<>;

void AddReads(const Module& module, const Instruction& instruction,
              Slots& live) {
  const auto add = [&](int operand) {
    if (operand >= 0) live.set(operand);
  };
  for (const int operand : {instruction.b, instruction.c, instruction.d})
    add(operand);
  if (!ReadsList(instruction.op)) return;
  for (const int operand : module.lists[instruction.e]) add(operand);
}

void Analyse(const Module& module, int routine, const Slots& watched,
             const Slots& throughout, LiveSlots& result) {
  const int entry = module.routines[routine].entry;
  const int count = module.EndOf(routine) - entry;
  const Slots nothing(watched.size());
  std::vector<Slots> before(count, nothing);
  // While the instruction waits for its result.
  const auto during = [&](int at) {
    const Instruction& instruction = module.code[entry + at];
    const Op op = instruction.op;
    const bool goes_on = op < Op::kReturn && op != Op::kJump && op != Op::kLoop;
    Slots live = goes_on             ? before[at + 1]
                 : op == Op::kReturn ? watched
                                     : nothing;
    if (Jumps(op)) live |= before[at + instruction.e];
    if (instruction.a >= 0) live.reset(instruction.a);
    return live;
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (int at = count - 1; at >= 0; --at) {
      Slots live = during(at);
      AddReads(module, module.code[entry + at], live);
      changed |= live != before[at];
      before[at] = std::move(live);
    }
  }
  for (int at = 0; at < count; ++at) {
    const Op op = module.code[entry + at].op;
    if (op < Op::kCall && op != Op::kUpon && op != Op::kCollect) continue;
    // A call has read its arguments; a draw reads an option when it falls.
    const bool calls =
        op == Op::kCall || (op >= Op::kInvoke && op <= Op::kDeliver);
    Slots live = op == Op::kUpon
                     ? before[at + 1]
                     : (calls ? during(at) : before[at]) | throughout;
    // Nobody looks before its result is there.
    if (const int slot = module.code[entry + at].a;
        op == Op::kCollect && !before[at][slot])
      live.reset(slot);
    for (size_t slot = live.find_first(); slot != Slots::npos;
         slot = live.find_next(slot)) {
      result[entry + at].push_back(static_cast<int>(slot));
    }
  }
}

}  // namespace

LiveSlots FindLiveSlots(const Module& module, const Variables& at_end,
                        const Variables& throughout) {
  LiveSlots result(module.code.size());
  for (int routine = 0; routine < std::ssize(module.routines); ++routine) {
    const auto slots_of = [&](const Variables& variables) {
      Slots slots(module.routines[routine].slots);
      if (variables.empty()) return slots;
      for (const int slot : variables[routine]) slots.set(slot);
      return slots;
    };
    Analyse(module, routine, slots_of(at_end), slots_of(throughout), result);
  }
  return result;
}

}  // namespace advsim
