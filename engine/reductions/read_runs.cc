#include "engine/reductions/read_runs.h"

#include <algorithm>

namespace advsim {
namespace {

// Takes the process's next step, and tells whether that has only read.
bool Read(Machine& machine, std::span<uint32_t> state, int process,
          Cursor& cursor) {
  const ProcessTable::Node& local = machine.Local(state, process);
  if (local.object < 0 || local.is_first || local.is_compound() ||
      local.request.kind > StepKind::kAtomic ||
      machine.Options(state, process, cursor) != 1)
    return false;
  const uint32_t& memory = state[machine.system().processes()];
  const uint32_t before = memory;
  const Transition step = machine.Take(state, process, 0, cursor);
  return !cursor.missed && !step.returns && !step.refused && !step.optional &&
         memory == before;
}

}  // namespace

ReadRuns::ReadRuns(Machine& machine, Machine::State state, Cursor& cursor)
    : machine_(machine),
      cursor_(cursor),
      memory_(state[machine.system().processes()]),
      runs_(machine.system().processes()) {
  constexpr size_t kLongest = 64;
  for (int process = 0; process < std::ssize(runs_); ++process) {
    auto& [locals, goes_on] = runs_[process];
    locals = {state[process]};
    absl::InlinedVector<uint32_t, 8> ahead(state.begin(), state.end());
    while (!goes_on && !cursor.missed && !machine.failed()) {
      if (!Read(machine, ahead, process, cursor)) break;
      goes_on = locals.size() == kLongest ||
                std::ranges::count(locals, ahead[process]) > 0;
      locals.push_back(ahead[process]);
    }
  }
}

void ReadRuns::ForEachVariant(
    Machine::State next, int mover,
    absl::FunctionRef<void(Machine::State)> visit) const {
  const uint32_t memory = next[runs_.size()];
  if (memory == memory_) return;
  const size_t width = next.size();
  absl::InlinedVector<uint32_t, 64> states(next.begin(), next.end());
  for (int process = 0; process < std::ssize(runs_); ++process) {
    const auto& locals = runs_[process].locals;
    const size_t so_far = states.size();
    for (size_t read = 0; process != mover && read + 1 < locals.size();
         ++read) {
      if (!machine_.Differs(locals[read], memory_, memory, cursor_)) continue;
      // It may get as much from the new content as from the old.
      absl::InlinedVector<uint32_t, 8> later(next.begin(), next.end());
      later[process] = locals[read];
      if (Read(machine_, later, process, cursor_) &&
          later[process] == locals[read + 1])
        continue;
      const Id after =
          machine_.processes().Apart(locals[read + 1], process, cursor_);
      for (size_t word = 0; word < so_far; ++word) {
        const uint32_t same = states[word];
        states.push_back(static_cast<int>(word % width) == process ? after
                                                                   : same);
      }
    }
  }
  for (size_t at = width; at < states.size() && !cursor_.missed; at += width)
    visit(std::span(states).subspan(at, width));
}

}  // namespace advsim
