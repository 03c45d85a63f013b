// What an implementation declares about itself.
#ifndef ADVSIM_CORE_IMPLEMENTATION_H_
#define ADVSIM_CORE_IMPLEMENTATION_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/parameter.h"
#include "core/type.h"
#include "core/value.h"

namespace advsim {

// Each implies those before it.
enum class Guarantee {
  kNone,
  kLocallyLinearizable,
  kLinearizable,
  kStronglyLinearizable,
  kAtomic,
};
// The guarantees, with two more between linearizable and strong.
enum class Rung {
  kNone,
  kLocal,
  kLinearizable,
  kDecisive,
  kWriteStrong,
  kStrong,
  kAtomic,
};
enum class Progress { kBlocking, kLockFree, kWaitFree };

std::string ToString(Guarantee guarantee);
std::string ToString(Rung rung);
std::string ToString(Progress progress);

enum class Callers { kNobody, kOneProcess, kProcessZero, kAllButProcessZero };

// A call outside the limits is an error that names the limit, and `hunt` stays
// within them.
struct Limits {
  struct Range {
    int64_t least = 0;
    int64_t most = 0;
  };
  struct Role {
    std::string operation;
    Callers callers = Callers::kNobody;
  };

  // Arguments, and the type's `initial`, are integers in this range.
  std::optional<Range> values;
  // Arguments that the algorithm reserves for itself.
  std::vector<Value> reserved;
  // Operations not listed are open to all.
  std::vector<Role> roles;
  // Why the implementation cannot serve a specification; empty if it can.
  std::string (*objection)(const Specification&) = nullptr;
  // Any limit that the fields above do not spell out, in words.
  std::string note;
};

struct Implementation {
  // A guarantee towards another container type, whose operations correspond by
  // Operation::effect. An argument may name a parameter of the implementation:
  // "out_of_order_queue(k=k)".
  struct Claim {
    std::string type;
    Guarantee guarantee = Guarantee::kNone;
  };

  std::string name;
  // By default, the type of the interface that the class derives from. A class
  // derived directly from Object serves every type that it does not object to.
  std::string type;
  std::string source;  // Author, year, figure.
  // With atomic components; weaker ones weaken these.
  Guarantee guarantee = Guarantee::kNone;
  Progress progress = Progress::kBlocking;
  std::vector<Claim> also;
  std::vector<Parameter> parameters;
  Limits limits;
  // The type arguments to use where no program gives any: "capacity=1".
  std::string type_arguments;
  // It only stores and returns its arguments, never inspecting them.
  bool ignores_values = false;
  // It treats all processes alike: it has no roles and never calls id().
  bool symmetric = false;
  // With Guarantee::kLinearizable, the highest that it reaches: kLinearizable,
  // kDecisive or kWriteStrong. Without it, the last two are left open.
  std::optional<Rung> rung;
  // It only stores and returns its arguments, and tests two for equality.
  bool equates_values = false;
  // What it promises beyond `progress`. Lock-freedom implies the first two, and
  // wait-freedom all three.
  bool obstruction_free = false;
  bool deadlock_free = false;
  bool starvation_free = false;
};

// The highest that is declared.
Rung RungOf(Guarantee guarantee, std::optional<Rung> rung = std::nullopt);
inline Rung RungOf(const Implementation& implementation) {
  return RungOf(implementation.guarantee, implementation.rung);
}

}  // namespace advsim

#endif  // ADVSIM_CORE_IMPLEMENTATION_H_
