#ifndef ADVSIM_ENGINE_LIVE_EXECUTION_H_
#define ADVSIM_ENGINE_LIVE_EXECUTION_H_

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "core/runtime/operation_runner.h"
#include "engine/live/block_runner.h"
#include "engine/live/live_memory.h"
#include "engine/live/live_observations.h"
#include "engine/live/step_record.h"
#include "engine/live/trial_result.h"
#include "engine/live/watchlist.h"
#include "engine/reductions/oblivion.h"
#include "engine/step.h"
#include "engine/system.h"
#include "language/runtime/interpreter.h"

namespace advsim {

// One execution at a time, on live frames. It draws no coins: whoever calls
// Take says how each flip falls. After an error no process is enabled.
class Execution {
 public:
  // Starts the first execution. With `record`, every step is kept.
  Execution(const System& system, bool record);

  void Restart();
  // `process` must be enabled, and `option` below Options(process).
  void Take(int process, int option);
  // The same for a `choice` below Choices(process), where `coins` says how a
  // coin with so many sides falls. It lists no outcomes of a block.
  template <typename Coins>
  void Play(int process, int choice, Coins&& coins) {
    const Request& next = request(process);
    last_fall_ = 0.5;
    if (IsCompound(process))
      return TakeWay(process, Ways(process)[choice], coins);
    if (next.kind == StepKind::kFlip) {
      choice = coins(static_cast<int>(next.first));
      last_fall_ = (choice + 0.5) / static_cast<double>(next.first);
    }
    Take(process, choice);
  }

  // Goes on as the random adversary would, in one tight loop, until no process
  // is enabled or there have been `max_steps` steps. There must be no blocks.
  void RunRandomly(Streams streams, int64_t max_steps);

  std::span<const int> enabled() const { return enabled_; }
  bool IsEnabled(int process) const { return threads_[process]->enabled; }
  const Request& request(int process) const {
    return threads_[process]->runner.state().request;
  }
  // The sides of the next step's coin, or the adversary's options in it. A
  // block has one for each fall of the coins on each way through it, up to the
  // limit.
  int Options(int process) {
    const Request& next = request(process);
    if (IsCompound(process)) return CountBranches(process);
    if (next.kind == StepKind::kAtomic) return memory_.Options(next, process);
    const bool branches =
        next.kind == StepKind::kFlip || next.kind == StepKind::kChoose;
    return branches ? static_cast<int>(next.first) : 1;
  }

  // The adversary's options alone.
  int Choices(int process) {
    if (IsCompound(process)) return std::max<int>(1, Ways(process).size());
    return request(process).kind == StepKind::kFlip ? 1 : Options(process);
  }
  // One for each choice: the body's, and then those of each handler, oldest
  // first. Valid until the execution moves on.
  const std::vector<Way>& Ways(int process);
  const Reads& ReadsOf(int process) {
    return Listed(process, /*all=*/true).reads;
  }
  // Whether it has paused at a block, or has handlers.
  bool IsCompound(int process) const {
    return system_.has_blocks && (request(process).kind == StepKind::kBlock ||
                                  interpreter(process).handlers() > 0);
  }
  // Whether its body has an option that is not optional.
  bool BodyIsObliged(int process);
  // Whether nothing is obliged, so that the adversary may End the run.
  bool MayEnd();
  void End();
  // Until the next Restart, drops the handlers that a graph does which forgets.
  void Forget();
  // If so, a process that loses a handler is among the changes.
  bool forgets() const { return forgets_; }

  // With no process enabled, and neither of these, there is a deadlock.
  bool finished() const { return (unfinished_ == 0 || stopped_) && !late(); }
  bool late() const { return steps_ - exempt_ > deadline_; }
  int64_t steps() const { return steps_; }
  // The steps, less the program's cost so far.
  int64_t exempt() const { return exempt_; }
  // If not, a step enables nobody, and disables at most its own process.
  bool may_wait() const { return may_wait_; }
  // Those whom the last step has enabled or disabled, in order. Its own process
  // may be left out if that has finished.
  std::span<const int> toggled() const { return toggled_; }
  // The cells and atomic objects that the last step has changed, from the call
  // of LogChanges on.
  void LogChanges() { memory_.logs = true; }
  std::span<const Address> changes() const { return changes_; }
  // Whether the process has begun a call of the program, and not ended it.
  bool InOperation(int process) const {
    const Interpreter& own = interpreter(process);
    return own.call.object != nullptr && own.invoked;
  }
  int64_t tries() const { return blocks_.tries(); }
  int last_option() const { return last_option_; }
  // Where the last Play fell, if the falls of its coins are laid out from 0 to
  // 1 in order, each as wide as it is likely.
  double last_fall() const { return last_fall_; }
  int64_t CompletedOperations(int process) const {
    return threads_[process]->completed;
  }
  // Any error so far; two holders of one role are found only here.
  absl::Status status() const;
  // The goal of a finished execution. It can cause an error.
  int64_t Outcome();
  // The goal on the variables as they are.
  absl::StatusOr<int64_t> GoalNow();

  Step Next(int process);
  Step Past(int64_t index) const { return {*this, history_[index]}; }
  Step StepOf(const StepRecord& record) const { return {*this, record}; }
  const std::vector<StepRecord>& history() const { return history_; }
  Call CallOf(const StepRecord& record) const {
    return record.call.ToCall(layout_.store);
  }

  const System& system() const { return system_; }
  const Layout& layout() const { return layout_; }
  Store& store() { return layout_.store; }
  Environment& program() { return program_; }
  const Interpreter& interpreter(int process) const {
    return threads_[process]->interpreter;
  }
  const LiveMemory& memory() const { return memory_; }

 private:
  // A process's ways. They hold until it moves, or what they have read changes.
  struct Listing {
    std::vector<Way> ways;
    Reads reads;
    bool valid = false;
    bool all = false;  // Otherwise only the first is listed.
  };
  struct Thread {
    explicit Thread(Store& store)
        : runner(store), interpreter(runner.state()), handler(runner.state()) {}

    bool enabled = false;
    bool foreign = false;       // The runner has the next step.
    uint32_t exempt_kinds = 0;  // A bit for each StepKind.
    int64_t completed = 0;
    bool moved = false;  // Kept only where there are blocks.
    Listing first;       // Before it has, which may serve many executions.
    Listing later;
    OperationRunner runner;
    Interpreter interpreter;
    Interpreter handler;
  };

  struct Advanced {
    Word reply;
    bool quiet;  // It has surely changed nobody's being enabled.
  };

  // `kind` is that of the request, so that a caller may compile it in.
  Advanced Advance(Thread& thread, int process, StepKind kind, int option);
  void Settle(int process, Interpreter::Stop stop);
  void AfterStep(int process);
  void Watch();
  bool GoesOn() const;
  // Also notes what the answer depends on.
  bool CanMove(int process);
  void FindEnabled();
  void UpdateEnabled(int moved);
  void Complete(StepRecord& record);

  Interpreter& InnerInterpreter(Thread& thread) {
    return thread.foreign ? *thread.runner.state().inner : thread.interpreter;
  }
  void CloseBlock(int process);
  void TakeRequest(int process, int option);

  // These are in execution_ways.cc.
  void ForEachWay(int process, bool with_falls, Reads& reads,
                  absl::FunctionRef<bool(Way&)> visit);
  bool ForEachOption(int process, bool with_falls, Reads& reads,
                     absl::FunctionRef<bool(Way&)> visit);
  Value Drawn(Thread& thread, int option);
  Listing& Listed(int process, bool all);
  int CountBranches(int process);
  void TakeBranch(int process, int option);
  // Its picks may end at the first flip.
  void TakeWay(int process, Way way, absl::FunctionRef<int(int)> coins);
  void DropHandlers();
  StepRecord Pending(int process) const;

  const System& system_;
  const bool record_;
  Layout layout_;
  Environment program_;
  LiveMemory memory_;
  BlockRunner blocks_{memory_};
  LiveObservations observations_;
  const int64_t deadline_;
  std::vector<std::unique_ptr<Thread>> threads_;
  std::vector<int> enabled_;
  Watchlist waiters_;
  std::vector<int> toggled_;
  std::vector<Address> changes_;
  bool may_wait_ = false;  // So that one process's step can enable another.
  bool watched_ = false;   // Each state may end the run, or add to its cost.
  bool stopped_ = false;
  bool ended_ = false;
  bool forgets_ = false;
  std::optional<Oblivion> oblivion_;
  int unfinished_ = 0;
  int last_option_ = 0;
  double last_fall_ = 0;
  int64_t steps_ = 0;
  int64_t exempt_ = 0;
  absl::Status status_;
  std::vector<StepRecord> history_;
  std::vector<StepRecord> pending_;  // What the handles from Next point to.
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_LIVE_EXECUTION_H_
