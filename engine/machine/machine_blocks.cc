// Lists the options of a process that has handlers, or has paused at a block,
// whose requests make one step.
#include <algorithm>
#include <numeric>

#include "engine/machine/machine.h"

namespace advsim {
namespace {

// A block as far as one of its requests, whose options are tried in turn.
struct Fork {
  Branch so_far;
  int length = 0;
  int option = 0;
  int count = 0;
  std::span<const ProcessTable::Fall> falls;
};

absl::Status TooManyFalls() {
  return absl::ResourceExhaustedError(absl::StrCat(
      "met a block whose coins can fall in more ways than the limit of ",
      kMaxBlockWays,
      " for a graph, or less likely than 2^-32; a simulation under another "
      "adversary lists none of them"));
}

}  // namespace

std::span<const Branch> Machine::Branches(State state, int process,
                                          Cursor& cursor) {
  const std::pair start(state[process], state[count_]);
  if (cursor.branched == start) return cursor.branches;
  cursor.branched.reset();
  cursor.branches.clear();
  const auto [local, memory] = start;
  bool sound = processes_[local].request.kind == StepKind::kBlock
                   ? ListBranches(local, memory, Branch::kBody, cursor)
                   : ListOptions(local, memory, cursor);
  for (int handler = 0; sound && handler < processes_[local].handlers;
       ++handler)
    sound = ListBranches(processes_.Open(local, handler, cursor), memory,
                         handler, cursor);
  if (cursor.learns) processes_.DropLongFalls();
  if (cursor.missed) return {};
  cursor.branched = start;
  return cursor.branches;
}

bool Machine::ListOptions(ProcessTable::Id local, uint32_t memory,
                          Cursor& cursor) {
  const StepKind kind = processes_[local].request.kind;
  const bool flips = kind == StepKind::kFlip;
  const uint32_t count = Count(local, memory, cursor);
  for (uint32_t option = 0; option < count && !cursor.missed; ++option) {
    Branch& branch = cursor.branches.emplace_back(
        Branch{.memory = memory,
               .sides = flips ? count : 1,
               .flips = flips,
               .continues = flips && option > 0,
               .accesses = !flips && kind != StepKind::kChoose});
    branch.step =
        Answer(local, branch.memory, static_cast<int>(option), cursor);
    if (HasFault(branch.step.next)) return false;
  }
  return !cursor.missed;
}

// Depth first, in the order of BlockRunner.
bool Machine::ListBranches(ProcessTable::Id start, uint32_t memory, int handler,
                           Cursor& cursor) {
  std::vector<Branch>& branches = cursor.branches;
  absl::InlinedVector<Fork, 8> path = {
      {.so_far = {.step = {start}, .memory = memory, .handler = handler},
       .count = 1}};
  const auto refuse = [&](Branch& branch,
                          Interpreter::Stop (Interpreter::*how)()) {
    branch.step = processes_.Refuse(
        branch.step.next, [&](Interpreter& own) { (own.*how)(); }, cursor);
  };
  for (int waits = 0; !path.empty() && !cursor.missed;) {
    Fork& fork = path.back();
    if (fork.option == fork.count) {
      path.pop_back();
      continue;
    }
    Fork next = {fork.so_far, fork.length + 1};
    Branch& branch = next.so_far;
    uint64_t sides = branch.sides;
    bool closed = false;
    if (fork.falls.empty()) {
      branch.accesses |=
          processes_[branch.step.next].request.kind <= StepKind::kAtomic;
      branch.step =
          Answer(branch.step.next, branch.memory, fork.option, cursor);
    } else {
      const ProcessTable::Fall& fall = fork.falls[fork.option];
      closed = fall.closes;
      branch.step = {.next = fall.next,
                     .cost = fall.cost,
                     .returns = closed,
                     .refused = fall.refused};
      branch.flips = true;
      branch.continues |= fork.option > 0;
      branch.sides = sides *= fall.sides;
    }
    ++fork.option;
    const int64_t cost = int64_t{branch.step.cost} + fork.so_far.step.cost;
    branch.step.cost = std::min(cost, kMaxStepCost);
    // Falls are many, and each look at a node is a cache miss.
    const Request request =
        closed ? Request() : processes_[branch.step.next].request;
    const bool is_optional = branch.step.optional;
    branch.step.optional |=
        fork.so_far.step.optional || (request.kind == StepKind::kBlock &&
                                      request.operation == kBlockOptional);
    branch.step.returns &= handler == Branch::kBody;
    if (cursor.missed) return false;
    if (is_optional && branch.flips) {
      branch.step.next = fork.so_far.step.next;
      refuse(branch, &Interpreter::RefuseAfterFlip);
    } else if (cost > kMaxStepCost) {
      refuse(branch, &Interpreter::RefuseCost);
    } else if (branch.step.refused || !request.in_block) {
      // It is complete.
    } else if (request.kind == StepKind::kBlock) {
      next.count = request.operation == kBlockWaits ? 0 : 1;
    } else if (next.length > kMaxBlockLength) {
      refuse(branch, &Interpreter::RefuseEndlessBlock);
    } else if (request.kind == StepKind::kFlip) {
      next.falls = processes_.Falls(branch.step.next, cursor);
      next.count = static_cast<int>(next.falls.size());
    } else {
      next.count = Count(branch.step.next, branch.memory, cursor);
      if (branch.flips && request.kind == StepKind::kAtomic && next.count != 1)
        refuse(branch, &Interpreter::RefuseAfterFlip);
    }
    const bool complete = branch.step.refused || !request.in_block;
    if (!complete && next.count == 0 && ++waits == kMaxBlockTries) {
      branch.step.next = start;
      refuse(branch, &Interpreter::RefuseWideBlock);
    } else if (!complete && sides <= UINT32_MAX) {
      path.push_back(next);
      continue;
    }
    if (sides > UINT32_MAX || std::ssize(branches) == kMaxBlockWays) {
      if (branch.flips) {
        if (cursor.Learns()) status_.Update(TooManyFalls());
        return false;
      }
      branch.step.next = start;
      refuse(branch, &Interpreter::RefuseWideBlock);
      branches.clear();
    }
    if (branch.step.optional && !has_optional_ && cursor.Learns())
      has_optional_ = true;
    branches.push_back(branch);
    if (branch.step.refused && HasFault(branch.step.next)) return false;
  }
  return !cursor.missed;
}

int Machine::Choices(State state, int process) {
  const StepKind kind = Local(state, process).request.kind;
  if (!Local(state, process).is_compound())
    return kind == StepKind::kFlip ? 1 : Options(state, process);
  return static_cast<int>(std::ranges::count(Branches(state, process, learner_),
                                             false, &Branch::continues));
}

std::vector<int> Machine::Falls(State state, int process, int choice) {
  const Request& request = Local(state, process).request;
  if (!Local(state, process).is_compound()) {
    std::vector<int> options(request.kind == StepKind::kFlip ? request.first
                                                             : 1);
    std::iota(options.begin(), options.end(), choice);
    return options;
  }
  const std::span<const Branch> branches = Branches(state, process, learner_);
  std::vector<int> own;
  uint64_t slots = 1;
  for (int option = 0, way = -1;
       option < std::ssize(branches) && slots <= kMaxBlockWays; ++option) {
    way += branches[option].continues ? 0 : 1;
    if (way != choice) continue;
    own.push_back(option);
    slots = std::lcm(slots, uint64_t{branches[option].sides});
  }
  if (slots > kMaxBlockWays) status_.Update(TooManyFalls());
  if (failed()) return own;
  std::vector<int> options;
  for (const int option : own)
    options.insert(options.end(), slots / branches[option].sides, option);
  return options;
}

}  // namespace advsim
