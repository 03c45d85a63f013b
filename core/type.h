// Sequential types: what `atomic` and the checkers both derive from.
#ifndef ADVSIM_CORE_TYPE_H_
#define ADVSIM_CORE_TYPE_H_

#include <algorithm>
#include <array>
#include <optional>
#include <source_location>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"
#include "core/value.h"

namespace advsim {

enum class Domain { kAnyValue, kInteger, kNatural };

struct Operation {
  // What the operation does to a container, for the local condition and for
  // judging one container as another.
  enum class Effect { kOther, kInsert, kRemove, kObserve };

  std::string name;
  int arguments = 0;  // In C++, at most two.
  Domain domain = Domain::kAnyValue;
  Effect effect = Effect::kOther;
  // Whether it can change the state, for the write-strong condition. By default
  // that follows from `effect`, or is found by trying the type on a sample.
  std::optional<bool> writes;

  // False only if it is declared to leave the state as it is.
  bool MayWrite() const { return writes.value_or(effect != Effect::kObserve); }
};

// An operation, by its place in Type::operations, with its arguments.
struct Call {
  friend bool operator==(const Call&, const Call&) = default;

  int operation = 0;
  std::array<Value, 2> arguments = {};
};

struct Outcome {
  Value result;
  Value state;
};

// Everything that a call may do in one state, in a fixed order.
class Outcomes {
 public:
  void Add(Value result, Value state) {
    list_.emplace_back(std::move(result), std::move(state));
  }
  // The adversary may pick the last outcome, but never has to. The type
  // `waits`.
  void MarkOptional() { optional_.push_back(list_.size() - 1); }
  // The call is an error, such as an overflow.
  void Refuse(const char* reason) { refusal_ = reason; }
  // The type's own code has gone wrong.
  void Fail(const char* reason) { Reject(absl::AbortedError(reason)); }
  // Either of those, or a failed assertion, as the code of `error` says.
  void Reject(const absl::Status& error) {
    refusal_ = std::string(error.message());
    code_ = error.code();
  }

  const std::vector<Outcome>& list() const { return list_; }
  bool IsOptional(size_t outcome) const {
    return std::ranges::binary_search(optional_, outcome);
  }
  const char* refusal() const {
    return refusal_.empty() ? nullptr : refusal_.c_str();
  }
  bool mistake() const { return code_ != absl::StatusCode::kInvalidArgument; }
  absl::Status status() const {
    return refusal_.empty() ? absl::OkStatus() : absl::Status(code_, refusal_);
  }

 private:
  friend struct Specification;

  std::vector<Outcome> list_;
  std::vector<size_t> optional_;
  std::string refusal_;
  absl::StatusCode code_ = absl::StatusCode::kInvalidArgument;
};

struct Specification;

struct Type {
  struct Parameter {
    std::string name;
    Value fallback;
    Domain domain = Domain::kAnyValue;  // The fallback is always allowed.
  };

  std::string name;
  std::string summary;
  std::vector<Parameter> parameters;
  std::vector<Operation> operations;
  Value (*initial)(const Specification&) = nullptr;
  // Adds at least one outcome, or refuses. Equal abstract states must be equal
  // values: keep a set sorted.
  void (*apply)(const Specification&, const Value& state, int process,
                const Call&, Outcomes&) = nullptr;
  bool deterministic = true;    // Never more than one outcome.
  bool ignores_values = false;  // Renaming arguments only renames results.
  bool symmetric = false;       // `apply` ignores `process`.
  // `apply` may add no outcome: the call cannot happen in that state.
  bool waits = false;
  // Why the type cannot have these arguments; empty if it can.
  std::string (*objection)(const Specification&) = nullptr;
  // Its code is C++, so no effect is derived. TypeRegistration sets this.
  bool opaque = false;
  // Its state, or an implementation's, is in the order of its arguments; so
  // none may be a node, since nodes have no order.
  bool orders_arguments = false;
  std::string file;  // That registers it. TypeRegistration sets this.
};

// A type with its parameters, for a number of processes.
struct Specification {
  // Aborts if the type has no such parameter.
  const Value& Argument(const std::string& name) const;

  Value Initial() const { return type->initial(*this); }
  // Replaces the contents of `outcomes`.
  void Apply(const Value& state, int process, const Call& call,
             Outcomes& outcomes) const {
    outcomes.list_.clear();
    outcomes.optional_.clear();
    outcomes.refusal_.clear();
    outcomes.code_ = absl::StatusCode::kInvalidArgument;
    type->apply(*this, state, process, call, outcomes);
  }

  // "register(initial = 1)" and "write(2)", as a program has them.
  std::string ToString() const;
  std::string ToString(const Call& call) const;

  const Type* type = nullptr;
  std::vector<Value> arguments;  // One for each of the type's parameters.
  int processes = 0;
};

// Define one at namespace scope to make a type available.
struct TypeRegistration {
  explicit TypeRegistration(
      Type type, std::source_location place = std::source_location::current());
};

}  // namespace advsim

#endif  // ADVSIM_CORE_TYPE_H_
