#ifndef ADVSIM_ENGINE_REDUCTIONS_READ_RUNS_H_
#define ADVSIM_ENGINE_REDUCTIONS_READ_RUNS_H_

#include <span>

#include "absl/container/inlined_vector.h"
#include "absl/functional/function_ref.h"
#include "engine/machine/machine.h"

namespace advsim {

// Puts off the steps that only read. Nobody can tell when such a step was
// taken, as long as what it read has not changed. So a process takes its run of
// them together with its next other step; or, as far as a read of some cell,
// just before another process changes that cell. A call's first step is not put
// off, since the history shows it.
//
// Every execution maps to one of this form with the same history, and every
// prefix to a prefix. So each rung of the ladder is kept, as are failures,
// deadlocks, and whether there is a cycle. Fairness and probabilities are not.
class ReadRuns {
 public:
  using Id = ProcessTable::Id;

  // Of the processes that are in a call.
  ReadRuns(Machine& machine, Machine::State state, Cursor& cursor);

  Id EndOf(int process) const { return runs_[process].locals.back(); }
  // Whether it ends only because it spins, or is very long.
  bool GoesOn(int process) const { return runs_[process].goes_on; }

  // `next` follows a step of `mover`. Visits the other states that it may come
  // to, if some processes first read what that step changes.
  void ForEachVariant(Machine::State next, int mover,
                      absl::FunctionRef<void(Machine::State)> visit) const;

 private:
  struct Run {
    absl::InlinedVector<Id, 16> locals;  // Before each read, and at the end.
    bool goes_on = false;
  };

  Machine& machine_;
  Cursor& cursor_;
  uint32_t memory_;
  absl::InlinedVector<Run, 4> runs_;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_REDUCTIONS_READ_RUNS_H_
