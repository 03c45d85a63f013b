// Reads, saves and restores the frames of a process that has paused.
#include <algorithm>
#include <bit>

#include "language/runtime/interpreter.h"

namespace advsim {

std::optional<Word> Interpreter::Innermost(const SlotFinder& slot_in) const {
  for (size_t depth = callers_.size() + 1; depth-- > 0;) {
    const Frame& frame = depth == callers_.size() ? top_ : callers_[depth];
    const Module& module = *frame.environment->module;
    const int slot = slot_in(module, module.SiteOf(frame.at).routine);
    if (slot >= 0) return slots_[frame.base + slot];
  }
  return std::nullopt;
}

void Interpreter::ForEachVariable(
    absl::FunctionRef<void(const std::string&, Word)> visit) const {
  for (size_t depth = 0; depth <= callers_.size(); ++depth) {
    const Frame& frame = depth == callers_.size() ? top_ : callers_[depth];
    const Module& module = *frame.environment->module;
    const Routine& routine = module.routines[module.SiteOf(frame.at).routine];
    for (size_t slot = 0; slot < routine.variables.size(); ++slot)
      visit(routine.variables[slot], slots_[frame.base + slot]);
    for (size_t i = 0; i < module.local_names.size(); ++i)
      visit(module.local_names[i],
            process_.locals[frame.environment->first_local + i]);
  }
}

std::vector<Interpreter::Paused> Interpreter::PausedFrames() const {
  std::vector<Paused> frames;
  for (size_t depth = 0; depth <= callers_.size(); ++depth) {
    const auto& [at, environment, base, end] =
        depth == callers_.size() ? top_ : callers_[depth];
    if (!environment->is_program) break;
    frames.push_back({at, {slots_.begin() + base, slots_.begin() + end}});
  }
  return frames;
}

const Location& Interpreter::ProgramLocation() const {
  const Frame* frame = &top_;
  for (size_t depth = callers_.size(); !frame->environment->is_program;)
    frame = &callers_[--depth];
  return frame->environment->module->SiteOf(frame->at).location;
}

int Interpreter::UnfinishedTuple() const {
  for (size_t depth = 0; depth <= callers_.size(); ++depth) {
    const Frame& frame = depth == callers_.size() ? top_ : callers_[depth];
    const Module& module = *frame.environment->module;
    const Instruction* last =
        &module.code[module.EndOf(module.SiteOf(frame.at).routine) - 1];
    for (; last > frame.at; --last) {
      if (last->op == Op::kCollect && last - last->e <= frame.at)
        return static_cast<int>(frame.base) + last->b;
    }
  }
  return kNoSlot;
}

std::span<const Word> Interpreter::LiveWords(Stop stop) {
  // The pointers are aligned, and so pass for constants.
  scratch_ = {word::FromSmall((std::ssize(callers_) << 2) |
                              (block_.open ? 2 : 0) |
                              (block_.flipped ? 1 : 0))};
  if (block_.open) scratch_.push_back(process_.store->InternList(block_.made));
  callers_.push_back(top_);
  for (const auto& [at, environment, base, end] : callers_) {
    scratch_.insert(scratch_.end(), {std::bit_cast<Word>(at),
                                     std::bit_cast<Word>(environment)});
    for (const int slot :
         (*environment->live)[at - environment->module->code.data()]) {
      scratch_.push_back(slots_[base + slot]);
    }
  }
  callers_.pop_back();
  if (stop == Stop::kStep) {
    std::ranges::copy(top_.environment->layout.WordsOf(process_.request),
                      std::back_inserter(scratch_));
  } else if (stop == Stop::kForeign) {
    scratch_.insert(scratch_.end(),
                    {std::bit_cast<Word>(foreign.object), foreign.arguments[0],
                     foreign.arguments[1]});
  }
  return scratch_;
}

void Interpreter::Restore(Word saved) {
  const Word* next = process_.store->List(saved).data();
  const int64_t head = word::ToSmall(*next++);
  callers_.resize((head >> 2) + 1);
  block_ = {.open = (head & 2) != 0, .flipped = (head & 1) != 0};
  if (block_.open)
    std::ranges::copy(process_.store->List(*next++),
                      std::back_inserter(block_.made));
  slots_.clear();
  for (auto& [at, environment, base, end] : callers_) {
    at = std::bit_cast<const Instruction*>(*next++);
    environment = std::bit_cast<Environment*>(*next++);
    const Module& module = *environment->module;
    base = slots_.size();
    end = base + module.routines[module.SiteOf(at).routine].slots;
    slots_.resize(end, word::kNone);
    for (const int slot : (*environment->live)[at - module.code.data()])
      slots_[base + slot] = *next++;
  }
  top_ = callers_.back();
  callers_.pop_back();
}

void Interpreter::Save(Snapshot& snapshot) const {
  snapshot.top = top_;
  snapshot.slots.assign(slots_.begin(), slots_.begin() + top_.end);
  snapshot.callers = callers_;
  snapshot.block = block_;
  snapshot.call = call;
  snapshot.invoked = invoked;
  snapshot.returned = returned;
  snapshot.result = result;
  snapshot.drawn = drawn;
  snapshot.request = process_.request;
  snapshot.locals = process_.locals;
  snapshot.paid = process_.paid;
}

void Interpreter::Restore(const Snapshot& snapshot) {
  top_ = snapshot.top;
  std::ranges::copy(snapshot.slots, slots_.begin());
  callers_ = snapshot.callers;
  block_ = snapshot.block;
  call = snapshot.call;
  invoked = snapshot.invoked;
  returned = snapshot.returned;
  result = snapshot.result;
  drawn = snapshot.drawn;
  process_.request = snapshot.request;
  process_.locals = snapshot.locals;
  top_.environment->layout.ExtendLocals(process_.locals);
  process_.paid = snapshot.paid;
}

}  // namespace advsim
