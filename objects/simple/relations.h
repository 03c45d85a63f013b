// Which operations of a type commute, and which overwrite others, computed from
// its specification. The definitions are those of Ovens 2019, chapters 5 and 6.
//
// They are tried on a sample: the 32 states nearest the first, under two
// processes' calls on 0, 1, 2 and the type's own arguments.
#ifndef ADVSIM_OBJECTS_SIMPLE_RELATIONS_H_
#define ADVSIM_OBJECTS_SIMPLE_RELATIONS_H_

#include <optional>
#include <utility>
#include <vector>

#include "core/type.h"
#include "core/value.h"

namespace advsim {

// A call, and the process that makes it.
struct Invocation {
  int process = 0;
  Call call;
};

// Most types have endless states and arguments, so "every state" means a
// sample: those nearest the initial one, by two processes' calls on 0, 1, 2 and
// the type's own arguments. A fault that is found is real; finding none is a
// proof only if `exhaustive`. Where the type leaves a result open, the first
// counts.
class Relations {
 public:
  using Pair = std::pair<Invocation, Invocation>;

  explicit Relations(Specification specification);

  const Specification& specification() const { return specification_; }
  // The sample, in breadth-first order.
  const std::vector<Value>& states() const { return states_; }
  // Whether the sample has every invocation and every reachable state.
  bool exhaustive() const { return exhaustive_; }

  // Null if the type refuses the call.
  std::optional<Outcome> Apply(const Value& state, const Invocation& a) const;

  // Either order gives the same results and state. These two relations hold
  // vacuously where the type refuses one of the calls.
  bool CommuteIn(const Value& state, const Invocation& a,
                 const Invocation& b) const;
  // Putting `b` before `a` changes neither a's result nor the final state.
  bool OverwritesIn(const Value& state, const Invocation& a,
                    const Invocation& b) const;
  // In every state.
  bool Commute(const Invocation& a, const Invocation& b) const;
  bool Overwrites(const Invocation& a, const Invocation& b) const;

  // Two invocations that do not commute, and of which neither overwrites the
  // other. The type is simple if there are none (definition 33).
  std::optional<Pair> ObstacleToSimplicity() const;
  // The same within a single state, and by different processes. The type is
  // dynamically resilient if there are none (definition 55).
  std::optional<Pair> ObstacleToResilience() const;

 private:
  using Relation = bool (Relations::*)(const Value&, const Invocation&,
                                       const Invocation&) const;

  bool Always(Relation holds, const Invocation& a, const Invocation& b) const;

  Specification specification_;
  std::vector<Call> calls_;
  std::vector<Invocation> invocations_;
  std::vector<Value> states_;
  bool exhaustive_ = true;
};

}  // namespace advsim

#endif  // ADVSIM_OBJECTS_SIMPLE_RELATIONS_H_
