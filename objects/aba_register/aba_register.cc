// In Ovens 2019, chapter 3, and Ellen and Sela 2025, section 2, a process's
// first read reports no change. Both algorithms report one if any write came
// before, and the type follows them.
#include "objects/aba_register/aba_register.h"

#include <vector>

namespace advsim {
namespace {

// The state is (value, for each process whether it has a write to learn of).
Value State(const Specification& specification, const Value& value,
            bool changed) {
  return Value::Tuple({value, Value::Tuple(std::vector<Value>(
                                  specification.processes, changed))});
}

void Apply(const Specification& specification, const Value& state, int process,
           const Call& call, Outcomes& outcomes) {
  if (call.operation == AbaRegister::kRead) {
    outcomes.Add(Value::Tuple({state[0], state[1][process]}),
                 state.With(1, state[1].With(process, false)));
  } else {
    outcomes.Add(kOk, State(specification, call.arguments[0], true));
  }
}

const TypeRegistration kRegistration({
    .name = AbaRegister::kType,
    .summary = "read returns (value, whether a write came since the caller's "
               "last read)",
    .parameters = {{.name = "initial", .fallback = kNone}},
    .operations = {{.name = "read"}, {.name = "write", .arguments = 1}},
    .initial =
        [](const Specification& s) {
          return State(s, s.Argument("initial"), false);
        },
    .apply = Apply,
    .ignores_values = true,
});

}  // namespace
}  // namespace advsim
