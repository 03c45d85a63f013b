// The machine that programs, implementations and types all compile to.
//
// A routine works on a frame of words: its parameters, its variables, and then
// temporaries. An instruction writes the slot `a`, if that is not negative, and
// reads the operands `b`, `c` and `d`: a slot, or ~k for the constant k.
#ifndef ADVSIM_LANGUAGE_BYTECODE_H_
#define ADVSIM_LANGUAGE_BYTECODE_H_

#include <array>
#include <cstdint>

#include "language/syntax/source.h"

namespace advsim {

enum class Op : uint8_t {
  kMove,  // a = b

  // a = b OP c, in the order of Operator.
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kRemainder,
  kShiftLeft,
  kShiftRight,
  kBitAnd,
  kBitOr,
  kBitXor,
  kLeast,  // With `flag`, a `b` of none stands for nothing so far.
  kGreatest,

  kItem,      // a = b[c]
  kSlice,     // a = b[c..d]
  kWithItem,  // a = b, with d as its item c
  kLength,    // a = len(b); with `flag`, that must be c
  kSorted,    // a = sorted(b)
  kAppend,    // a = the unfinished tuple b, or none, and then c
  kCollect,   // a = the unfinished tuple b, begun e instructions before

  kIn,        // a = whether b is in the tuple c; with `flag`, in c..d
  kNumberOf,  // a = the number of the member [b][c] of the declaration e
  kId,        // a = the process's place in its family
  kProcess,   // a = its number
  kGetLocal,  // a = the `local` or `state` variable e
  kSetLocal,  // that variable = b
  kMember,   // a = the variable `number`, a local if `flag`, of member b of the
             // family e
  kField,    // a = the field e of the node b
  kProbe,    // a = what a strategy sees through the probe e, given b, c and d
  kRecall,   // a = the sum of the routine e over b..c, if the engine keeps it;
             // else none.
  kPay,      // b, to a cost; it counts if `flag`.
  kAwaited,  // An `await` in a block has held.

  // Go e instructions on, if the test comes out as `flag`.
  kJump,
  kJumpIf,           // b
  kJumpIfEqual,      // b == c
  kJumpIfLess,       // b < c
  kJumpIfLessEqual,  // b <= c
  kUpon,  // Always, past a handler, which it leaves with a copy of the frame.
  kLoop,  // Always, and backwards.

  // These also read the list e of operands.
  kTuple,  // a = (list…)
  kNew,    // a = a node of the kind `number`
  kCall,   // a = the routine `number`(list…)
  kDraw,   // A step: a = one of the list, flipped if `flag`, or else chosen.

  kDrawRange,    // The same, from b..c.
  kDrawn,        // What the last draw has come to is b.
  kInvoke,       // a = declaration e [b] . operation `number`(c, d)
  kInvokeField,  // The same for the field e of b, a node or (node, index).
  kSend,         // A step: requests operation `number`(b, c) of the servers e.
  kGather,       // A step: a = b of their replies.
  kDeliver,      // A step of a server.
  kCommand,      // Pauses a schedule: `number`(member b of the family e, c).

  kOpen,      // A step begins: an atomic block, which pauses at each request.
  kOptional,  // This way through it, or through a type's operation, is.
  kClose,     // It ends.

  kReturn,   // b
  kHandled,  // A handler ends.
  kWait,  // This way through a type's operation or a block cannot happen now.
  kFail,  // With the message e, and `number` as its absl::StatusCode.
};

enum class ScheduleCommand { kStep, kOperation, kFinish };

constexpr bool Jumps(Op op) { return op >= Op::kJump && op <= Op::kLoop; }
constexpr bool ReadsList(Op op) { return op >= Op::kTuple && op <= Op::kDraw; }

// Every module's first constants.
inline constexpr int kNoneConstant = 0;
inline constexpr int kProcessesConstant = 1;

struct alignas(8) Instruction {
  Op op = Op::kMove;
  bool flag = false;
  uint16_t number = 0;
  int32_t a = -1;
  int32_t b = ~kNoneConstant;
  int32_t c = ~kNoneConstant;
  int32_t d = ~kNoneConstant;
  int32_t e = 0;
};

// A server knows whose request it has.
constexpr bool TellsProcessesApart(const Instruction& instruction) {
  const Op op = instruction.op;
  return op == Op::kId || op == Op::kProcess || op == Op::kSend ||
         op == Op::kDeliver;
}

// Where an instruction comes from.
struct Site {
  Location location;
  std::array<Location, 3> operands;
  int routine = 0;
};

}  // namespace advsim

#endif  // ADVSIM_LANGUAGE_BYTECODE_H_
