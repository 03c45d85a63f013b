#ifndef ADVSIM_LANGUAGE_RUNTIME_INTERPRETER_H_
#define ADVSIM_LANGUAGE_RUNTIME_INTERPRETER_H_

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "language/runtime/environment.h"
#include "language/runtime/operators.h"

namespace advsim {

// Loop iterations, calls and tuple items without a step, past which the code is
// taken to be endless.
inline constexpr int kMaxIdleIterations = 10'000'000;
inline constexpr size_t kMaxCallDepth = 1000;
inline constexpr int kMaxBlockLength = 100'000;  // Accesses and draws.
inline constexpr int kMaxBlockWays = 1 << 16;
inline constexpr int kMaxBlockTries = 1 << 22;  // With the ways that wait.
inline constexpr int64_t kMaxStepCost = 100'000'000;
inline constexpr size_t kMaxHandlers = 4096;  // Of one process, at one time.

// Runs the bytecode of one process, through its program, its functions and the
// text objects under it, and pauses wherever its engine must act.
//
// In a block it pauses as it would outside, and also as the block opens, closes
// or waits; the engine makes one step of all that.
class Interpreter {
  struct Frame {
    const Instruction* at;
    Environment* environment;
    uint32_t base;  // In `slots_`.
    uint32_t end;
  };
  struct Block {
    bool open = false;
    bool flipped = false;
    // No node is renamed within a step, so these keep their names taken.
    std::vector<Word> made;
  };

 public:
  // Of a program, which is constructed before its objects.
  static constexpr size_t kFirstLocal =
      internal::ProcessState::kHandlersSlot + 1;

  static constexpr int kNoSlot = -1;

  enum class Stop {
    kStep,     // The process has a request. Resume with the reply.
    kForeign,  // Run `foreign`, an operation in C++. Return its result.
    kCommand,  // A schedule's `command`. Return anything.
    kWait,     // A type's operation cannot happen now.
    kEnd,      // The routine has returned `result`.
    kCollect,  // See `halts_to_collect`.
    kFailed,   // See status(). A mistake is Aborted; a limit InvalidArgument.
  };
  struct Invocation {
    Call ToCall(const Store& store) const {
      return {operation,
              {store.Decode<Value>(arguments[0]),
               store.Decode<Value>(arguments[1])}};
    }

    const Instance* object = nullptr;
    int operation = 0;
    std::array<Word, 2> arguments = {};
  };
  struct Command {
    ScheduleCommand kind;
    int process;
    int64_t count;
  };

  // All that running a block can change, but for the objects.
  struct Snapshot {
    Frame top;
    std::vector<Word> slots;
    std::vector<Frame> callers;
    Block block;
    Invocation call;
    bool invoked;
    bool returned;
    Word result;
    Word drawn;
    Request request;
    std::vector<Word> locals;
    int64_t paid;
  };

  explicit Interpreter(internal::ProcessState& process)
      : process_(process), operators_(*process.store) {}

  Stop Start(Environment& environment, int routine,
             std::span<const Word> arguments = {});
  Stop Start(Environment& environment, const Call& operation);
  // Takes one of the process's handlers from it, and runs to where that opens.
  Stop StartHandler(int handler);
  void DropHandler(int handler);
  int handlers() const { return static_cast<int>(Handlers().size()); }

  Stop Resume(Word reply) { return Resume(process_.request.kind, reply); }
  // With the request's kind, which the caller may know as it is compiled.
  Stop Resume(StepKind kind, Word reply) {
    // By far the commonest: the program's own call of an atomic object, and a
    // flip.
    if (kind == StepKind::kAtomic && word::IsPlain(reply) &&
        top_.environment->is_program) {
      call.object = nullptr;
      returned = true;
      result = reply;
    } else if (kind == StepKind::kFlip && top_.at->op == Op::kDraw &&
               !block_.open) {
      drawn = reply = OptionOf(reply);
    } else [[unlikely]] {
      return ResumeOther(reply);
    }
    slots_[top_.base + top_.at++->a] = reply;
    return Run();
  }
  Stop Return(Word value);
  // From the instruction that it is at.
  Stop Run() {
    operators_.work = 0;
    return RunCommon();
  }
  // Fails at the instruction that it has paused at.
  Stop Refuse(const absl::Status& error) { return Fail(error); }
  Stop Mistake(const std::string& reason) {
    return Fail(absl::AbortedError(reason));
  }

  // One word for the frames' live slots and for what it has paused for: equal
  // words have equal futures. Restore leaves the rest to its caller.
  Word Save(Stop stop) { return process_.store->InternList(LiveWords(stop)); }
  std::span<const Word> LiveWords(Stop stop);  // Valid until it runs.
  void Restore(Word saved);
  // To try a block out, and take it back.
  void Save(Snapshot& snapshot) const;
  void Restore(const Snapshot& snapshot);

  // The slot of the outermost `tuple(…)` that it has paused within, or kNoSlot.
  int UnfinishedTuple() const;
  Word& Slot(int slot) { return slots_[slot]; }

  // Whether the request is part of a step that has begun.
  bool in_block() const { return block_.open; }
  // The errors of a block that only its engine can see.
  Stop RefuseAfterFlip();
  Stop RefuseEndlessBlock();
  Stop RefuseWideBlock();
  Stop RefuseCost();

  // Of the routine that it was started on.
  // A negative slot is ~ that of a program's local.
  Word Variable(int slot) const {
    return slot >= 0 ? slots_[slot] : process_.locals[kFirstLocal + ~slot];
  }
  // A frame or a handler of the program's own code; `at` is null for any other.
  struct Paused {
    const Instruction* at = nullptr;
    std::vector<Word> slots;
  };
  std::vector<Paused> PausedFrames() const;  // The outermost first.
  std::vector<Paused> PausedHandlers() const;
  // The variable of the innermost frame for whose routine `slot_in` is not -1.
  using SlotFinder = absl::FunctionRef<int(const Module&, int routine)>;
  std::optional<Word> Innermost(const SlotFinder& slot_in) const;
  // Visits the named variables of all frames, and the locals that they see.
  void ForEachVariable(
      absl::FunctionRef<void(const std::string& name, Word)> visit) const;
  // Where a process has paused in its program, above any object.
  const Location& ProgramLocation() const;
  const Instruction* at() const { return top_.at; }
  const Location& location() const {
    return top_.environment->module->SiteOf(top_.at).location;
  }
  // Whether `foreign` is the program's own call, which always takes a step.
  bool CallsForeign() const { return top_.environment->is_program; }
  const absl::Status& status() const { return status_; }

  int id = 0;  // In its family.
  // The program's call that is under way, and whether it has taken a step,
  // which is for the engine to set.
  Invocation call;
  bool invoked = false;
  // Set when such a call returns `result`; the engine clears it.
  bool returned = false;
  Word result = 0;
  Word drawn = 0;  // By the last flip or choice.
  Invocation foreign;
  // It stops before it finishes the tuple in this slot.
  int halts_to_collect = kNoSlot;
  Command command = {};

 private:
  // Empty if it can go on.
  using Pause = std::optional<Stop>;

  Stop ResumeOther(Word reply);
  // Each of these goes on as the other.
  Stop RunCommon();
  Stop RunRare();
  Word OptionOf(Word number) const {  // Of the draw that it is at.
    return Operand(top_.environment->module->lists[top_.at->e][number]);
  }
  Pause Execute(Word b, Word c, Word d);
  Word Operand(int operand) const {
    return operand < 0 ? top_.environment->constants[operand]
                       : slots_[top_.base + operand];
  }
  Pause Yield(Word value);
  Pause Enter(Environment& environment, int routine,
              std::span<const Word> arguments);
  Pause EnterOperation(Environment& environment, const Invocation& invocation);
  Pause Leave(Word value);
  Pause EndCall(Word value);
  Pause Draw(Word from, Word to);
  Pause Invoke(int declaration, const TextNode* node, Word index, Word first,
               Word second);
  Pause InvokeField(Word address, Word first, Word second);
  Stop Access(const Environment::Objects& cells, int64_t index, Word first,
              Word second);
  std::span<const Word> Handlers() const;
  Pause LeaveHandler();
  Stop AtBoundary(Boundary boundary);
  Pause Pay(Word amount);
  Word NumberOf(Word row, Word column);
  Stop Message(Word b, Word c);
  Stop AskNetwork(const Instance& network, int operation, Word first,
                  Word second);
  Pause Begin(const Instance& object, Word first, Word second);
  Word NewNode();
  const TextNode* NodeWithField(Word word, std::vector<int> NodeKind::* fields);
  int MemberOf(const Family& family, Word index);
  Stop Fail(const absl::Status& error, int operand = Operators::kWhole);
  Stop Fault();

  internal::ProcessState& process_;
  Frame top_ = {};
  std::vector<Word> slots_;
  std::vector<Frame> callers_;
  Block block_;
  bool under_foreign_ = false;  // It was started on an operation.
  Operators operators_;
  std::vector<Word> scratch_;
  absl::Status status_;
};

}  // namespace advsim

#endif  // ADVSIM_LANGUAGE_RUNTIME_INTERPRETER_H_
