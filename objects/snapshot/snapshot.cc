// Unlike in Ovens 2019, chapter 4, an entry may return to its initial value.
#include "objects/snapshot/snapshot.h"

#include <vector>

namespace advsim {
namespace {

Value Initial(const Specification& specification) {
  return Value::Tuple(std::vector<Value>(specification.processes,
                                         specification.Argument("initial")));
}

void Apply(const Specification& /*specification*/, const Value& state,
           int process, const Call& call, Outcomes& outcomes) {
  if (call.operation == Snapshot::kScan) {
    outcomes.Add(state, state);
  } else {
    outcomes.Add(kOk, state.With(process, call.arguments[0]));
  }
}

const TypeRegistration kRegistration({
    .name = Snapshot::kType,
    .summary = "scan returns each process's last update",
    .parameters = {{.name = "initial", .fallback = kNone}},
    .operations = {{.name = "update", .arguments = 1},
                   {.name = "scan", .writes = false}},
    .initial = Initial,
    .apply = Apply,
    .ignores_values = true,
});

}  // namespace
}  // namespace advsim
