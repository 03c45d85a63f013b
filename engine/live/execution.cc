#include "engine/live/execution.h"

#include <algorithm>

#include "core/base/status.h"

namespace advsim {

using Stop = Interpreter::Stop;

namespace {

bool HoldsNode(const Way& way) {
  return internal::ValueBits::ExtentOf(internal::ValueBits::Of(way.result))
      .has_node;
}

}  // namespace

Execution::Execution(const System& system, bool record)
    : system_(system),
      record_(record),
      program_(layout_),
      memory_(layout_),
      observations_(system.program, program_, memory_),
      deadline_(system.program.deadline.value_or(INT64_MAX)),
      pending_(system.processes()) {
  system.Construct(program_).IgnoreError();  // System::Bind has checked it.
  program_.peek = [this](int process, int slot) {
    observations_.NoteRead(Address::OfVariables(process));
    return threads_[process]->interpreter.Variable(slot);
  };
  layout_.Mark();
  layout_.on_growth = [this] {
    may_wait_ |= memory_.Grow();
    watched_ |= observations_.watches();
    memory_.logs |= may_wait_ || watched_;
  };
  may_wait_ = memory_.Mark() || system.has_blocks;
  watched_ = observations_.watches() || system.program.deadline ||
             system.program.cost.declared;
  memory_.logs = may_wait_ || watched_;
  for (int process = 0; process < system.processes(); ++process) {
    Thread& thread =
        *threads_.emplace_back(std::make_unique<Thread>(layout_.store));
    thread.runner.state().id = process;
    thread.handler.id = thread.interpreter.id =
        system.program.processes[process].id;
    for (int kind = 0; kind < static_cast<int>(StepKind::kFinished); ++kind) {
      if (system.program.Exempts(process, static_cast<StepKind>(kind)))
        thread.exempt_kinds |= 1U << kind;
    }
  }
  Restart();
}

void Execution::Restart() {
  for (const std::unique_ptr<Thread>& thread : threads_)
    thread->runner.Abandon();
  memory_.Rewind();
  layout_.Rewind();
  history_.clear();
  steps_ = 0;
  exempt_ = 0;
  stopped_ = ended_ = forgets_ = false;
  status_ = absl::OkStatus();
  unfinished_ = system_.program.declared_processes;
  enabled_.clear();
  for (int process = 0; process < system_.processes(); ++process) {
    Thread& thread = *threads_[process];
    thread.runner.state().locals = layout_.locals;
    thread.runner.state().refusal = absl::OkStatus();
    thread.completed = 0;
    thread.foreign = false;
    thread.enabled = false;
    thread.moved = false;
    thread.first.valid = thread.first.valid && thread.first.reads.empty() &&
                         !system_.has_handlers &&
                         std::ranges::none_of(thread.first.ways, HoldsNode);
    thread.later.valid = false;
    Settle(process, thread.interpreter.Start(
                        program_, system_.program.FamilyOf(process).routine));
  }
  for (const std::unique_ptr<Thread>& thread : threads_)
    exempt_ -= std::exchange(thread->runner.state().paid, 0);
  if (watched_) {
    observations_.Restart();
    Watch();
  }
  FindEnabled();
  toggled_.clear();
}

// Takes the process from where its interpreter has paused to its next step.
void Execution::Settle(int process, Stop stop) {
  Thread& thread = *threads_[process];
  Interpreter& interpreter = thread.interpreter;
  internal::ProcessState& state = thread.runner.state();
  while (stop == Stop::kForeign) {
    if (!std::exchange(thread.foreign, true)) {
      thread.runner.Start(*interpreter.foreign.object,
                          interpreter.foreign.ToCall(store()));
    }
    if (!state.refusal.ok()) {
      stop = interpreter.Refuse(state.refusal);
    } else if (state.request.kind == StepKind::kSkip &&
               !interpreter.CallsForeign()) {
      Word result = 0;
      thread.foreign = !thread.runner.Resume(0, result);
      stop = interpreter.Return(result);
    } else {
      if (state.request.kind == StepKind::kLock)
        may_wait_ = memory_.logs = true;
      return;
    }
  }
  if (stop == Stop::kStep) return;
  state.request = {};
  if (stop == Stop::kFailed) return status_.Update(interpreter.status());
  --unfinished_;
  if (std::exchange(thread.enabled, false))
    enabled_.erase(std::ranges::lower_bound(enabled_, process));
}

[[gnu::always_inline]] inline Execution::Advanced Execution::Advance(
    Thread& thread, int process, StepKind kind, int option) {
  Interpreter& interpreter = thread.interpreter;
  const internal::ProcessState& state = thread.runner.state();
  const Request& next = state.request;
  ++steps_;
  exempt_ += (thread.exempt_kinds >> static_cast<int>(kind)) & 1;
  interpreter.invoked = true;
  interpreter.returned = false;
  Word reply = option;
  Stop stop = Stop::kForeign;
  if (kind < StepKind::kAtomic) {
    reply = memory_.Touch(next);
  } else if (kind == StepKind::kAtomic) {
    bool done = false;
    [[clang::always_inline]] done = memory_.Apply(next, process, option, reply);
    if (!done) [[unlikely]]
      stop = interpreter.Refuse(memory_.Refusal(next));
  }
  if (stop == Stop::kFailed) [[unlikely]] {
    reply = word::kNone;
  } else if (!thread.foreign) [[likely]] {
    [[clang::always_inline]] stop = interpreter.Resume(kind, reply);
  } else if (Word result = 0; thread.runner.Resume(reply, result)) {
    thread.foreign = false;
    stop = interpreter.Return(result);
  } else if (next.kind != StepKind::kLock && state.refusal.ok()) {
    stop = Stop::kStep;
  }
  thread.completed += interpreter.returned ? 1 : 0;
  if (stop == Stop::kStep && !memory_.logs) [[likely]]
    return {reply, true};
  if (stop != Stop::kStep) Settle(process, stop);
  if (memory_.logs || !status_.ok()) AfterStep(process);
  return {reply, stop == Stop::kStep && toggled_.empty()};
}

void Execution::AfterStep(int process) {
  changes_.swap(memory_.changes);
  memory_.changes.clear();
  if (watched_) {
    exempt_ -= std::exchange(threads_[process]->runner.state().paid, 0);
    observations_.NoteChange(Address::OfVariables(process));
    for (const Address address : changes_) observations_.NoteChange(address);
    Watch();
  }
  if (may_wait_ && !forgets_ && GoesOn()) UpdateEnabled(process);
  if (forgets_ || !GoesOn()) FindEnabled();
}

void Execution::Watch() {
  if (!status_.ok()) return;
  const absl::StatusOr<bool> stops = observations_.Stops();
  status_.Update(stops.status());
  stopped_ = stops.value_or(false);
}

void Execution::Take(int process, int option) {
  last_option_ = option;
  IsCompound(process) ? TakeBranch(process, option)
                      : TakeRequest(process, option);
}

void Execution::TakeRequest(int process, int option) {
  Thread& thread = *threads_[process];
  thread.moved = true;
  thread.later.valid = false;
  const StepKind kind = request(process).kind;
  if (!record_) {
    Advance(thread, process, kind, option);
    return;
  }
  const bool foreign = thread.foreign;
  StepRecord& record = history_.emplace_back(Pending(process));
  record.optional = record.request.kind == StepKind::kAtomic &&
                    memory_.IsOptional(record.request, process, option);
  if (record.optional) record.before = memory_.StateOf(record.request.array);
  record.reply = Advance(thread, process, kind, option).reply;
  record.option = option;
  if (record.request.kind == StepKind::kFlip ||
      record.request.kind == StepKind::kChoose) {
    record.reply = foreign ? word::FromSmall(option) : thread.interpreter.drawn;
  }
  Complete(record);
}

void Execution::Complete(StepRecord& record) {
  const Interpreter& own = interpreter(record.process);
  record.taken = true;
  record.returns = record.object < 0 || own.returned;
  if (record.returns)
    record.result = record.object < 0 ? record.reply : own.result;
}

void Execution::CloseBlock(int process) {
  Advance(*threads_[process], process, request(process).kind, 0);
}

// The next process is drawn before a step is taken, so that the processor need
// not wait for it after a mispredicted branch. The draw is taken back if that
// step has options, or may have changed who is enabled.
void Execution::RunRandomly(Streams streams, int64_t max_steps) {
  using enum StepKind;
  const bool records = record_;
  Random coins = streams.coins;
  Random random = streams.adversary;
  while (!enabled_.empty() && steps_ < max_steps) {
    const int count = static_cast<int>(enabled_.size());
    const auto draw = [&]() __attribute__((always_inline)) {
      return threads_[enabled_[random.Below(count)]].get();
    };
    Thread* ahead = draw();
    uint64_t before = 0;  // The draw of `ahead`.
    for (bool quiet = true; quiet && steps_ < max_steps;) {
      Thread& thread = *ahead;
      before = random.position();
      ahead = draw();
      const int process = thread.runner.state().id;
      const Request& next = thread.runner.state().request;
      // What is recorded takes the last way.
      const StepKind kind = records ? kSkip : next.kind;
      if (kind == kFlip) {
        const int side = coins.Below(static_cast<int>(next.first));
        quiet = Advance(thread, process, kFlip, side).quiet;
      } else if (kind == kAtomic && memory_.IsDeterministic(next)) {
        quiet = Advance(thread, process, kAtomic, 0).quiet;
      } else if (kind < kAtomic) {
        quiet = Advance(thread, process, kind, 0).quiet;
      } else {
        random.GoBackTo(before);
        Take(process, next.kind == kFlip ? coins.Below(Options(process))
                                         : random.Below(Options(process)));
        before = random.position();
        quiet = false;
      }
    }
    random.GoBackTo(before);
  }
}

bool Execution::GoesOn() const {
  return status_.ok() && (unfinished_ > 0 || system_.has_handlers) &&
         !stopped_ && !ended_ && !late();
}

[[gnu::always_inline]] inline bool Execution::CanMove(int process) {
  if (IsCompound(process)) {
    const Listing& listing = Listed(process, /*all=*/false);
    for (const auto& [read, content] : listing.reads)
      waiters_.Watch(process, Address::Of(read));
    return !listing.ways.empty();
  }
  const Request& next = request(process);
  if (!memory_.MayBlock(next)) return next.kind != StepKind::kFinished;
  waiters_.Watch(process, Address::Of(next));
  return !memory_.Blocks(next, process);
}

void Execution::FindEnabled() {
  if (forgets_ && status_.ok()) DropHandlers();
  if (may_wait_) waiters_.Clear();
  enabled_.clear();
  toggled_.clear();
  const bool goes_on = GoesOn();
  for (int process = 0; process < system_.processes(); ++process) {
    const bool enabled = goes_on && CanMove(process);
    if (goes_on && !status_.ok()) return FindEnabled();
    if (std::exchange(threads_[process]->enabled, enabled) != enabled)
      toggled_.push_back(process);
    if (enabled) enabled_.push_back(process);
  }
}

// Looks only at those who have read what the step has changed.
void Execution::UpdateEnabled(int moved) {
  constexpr size_t kFew = 4;
  waiters_.Forget(moved);
  toggled_.clear();
  for (const Address address : changes_) waiters_.Wake(address, toggled_);
  if (toggled_.empty() && IsEnabled(moved) && !IsCompound(moved) &&
      CanMove(moved))
    return;
  toggled_.push_back(moved);
  size_t count = 0;
  for (const int process : toggled_) {
    const bool enabled = CanMove(process);
    if (std::exchange(threads_[process]->enabled, enabled) != enabled)
      toggled_[count++] = process;
  }
  toggled_.resize(count);
  if (count > 1) std::ranges::sort(toggled_);
  if (count > kFew) {
    enabled_.clear();
    for (int process = 0; process < system_.processes(); ++process) {
      if (IsEnabled(process)) enabled_.push_back(process);
    }
    return;
  }
  for (const int process : toggled_) {
    const auto place = std::ranges::lower_bound(enabled_, process);
    IsEnabled(process) ? enabled_.insert(place, process)
                       : enabled_.erase(place);
  }
}

absl::Status Execution::status() const {
  if (!layout_.roles.empty()) {
    std::vector<std::span<const Word>> locals;
    for (const std::unique_ptr<Thread>& thread : threads_)
      locals.emplace_back(thread->runner.state().locals);
    ADVSIM_RETURN_IF_ERROR(system_.CheckRoles(layout_, locals));
  }
  return status_;
}

absl::StatusOr<int64_t> Execution::GoalNow() {
  const std::optional<Goal>& goal = system_.program.goal;
  if (goal && goal->counts_steps) return steps_ - exempt_;
  return observations_.Goal();
}

int64_t Execution::Outcome() {
  const absl::StatusOr<int64_t> outcome = GoalNow();
  status_.Update(outcome.status());
  return outcome.value_or(0);
}

StepRecord Execution::Pending(int process) const {
  const Interpreter& interpreter = threads_[process]->interpreter;
  const Instance* object = interpreter.call.object;
  const bool only_handlers = request(process).kind == StepKind::kFinished &&
                             interpreter.handlers() > 0;
  return {.request = only_handlers ? Request{.kind = StepKind::kBlock}
                                   : request(process),
          .location = &interpreter.location(),
          .process = process,
          .object = object != nullptr ? object->top : -1,
          .call = interpreter.call,
          .invokes = object != nullptr && !interpreter.invoked};
}

Step Execution::Next(int process) {
  return {*this, pending_[process] = Pending(process)};
}

}  // namespace advsim
