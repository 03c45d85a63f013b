// The transitions of Ovens 2019, figure 6.1, are reconstructed from table 6.1.
// They give that table, and also y ~ z in state sy.
#include "objects/resilient/resilient.h"

#include <array>

#include "core/type.h"

namespace advsim {
namespace {

enum : int { kS0, kSx, kSy, kSz, kSxz, kSyz };

// From each state, by x, y and z.
constexpr std::array<std::array<int, 3>, 6> kTransitions = {{
    {kSx, kSy, kSz},     // s0
    {kSx, kSy, kSxz},    // sx
    {kSy, kSy, kSyz},    // sy
    {kSxz, kSyz, kSz},   // sz
    {kSxz, kSy, kSxz},   // sxz
    {kSxz, kSyz, kSyz},  // syz
}};

void Apply(const Specification& /*specification*/, const Value& state,
           int /*process*/, const Call& call, Outcomes& outcomes) {
  if (call.operation == Resilient::kRead) {
    outcomes.Add(state, state);
  } else {
    outcomes.Add(kOk, kTransitions[state.AsInt()][call.operation]);
  }
}

const TypeRegistration kRegistration({
    .name = Resilient::kType,
    .summary =
        "Ovens's six-state type that is dynamically resilient, not simple",
    .operations = {{.name = "x"},
                   {.name = "y"},
                   {.name = "z"},
                   {.name = "read", .writes = false}},
    .initial = [](const Specification&) { return Value(+kS0); },
    .apply = Apply,
    .symmetric = true,
});

}  // namespace
}  // namespace advsim
