// A bag of any capacity b with one producer. Ellen and Sela 2025, figure 5,
// whose line numbers appear below.
//
// Strongly linearizable: an operation reports full or empty only on seeing that
// no take, or no insert, has finished meanwhile (lines 132 and 147).
//
// The `return x` of line 145 belongs to the successful test&set, and the
// `return EMPTY` of line 149 to the `if` above it. Sets of locations are
// visited in ascending order.
#include <optional>
#include <string>
#include <vector>

#include "objects/aba_register/aba_register.h"
#include "objects/bag/hazard_bag.h"

namespace advsim {
namespace {

class Bounded final : public HazardBag {
 public:
  explicit Bounded(Setup& setup)
      : HazardBag(setup,
                  static_cast<int>(setup.TypeArgument("capacity").AsInt())),
        allocated_(setup.NewCell<Locations>("Allocated")),
        insert_done_(setup.NewComponent<AbaRegister>("aba", {}, "InsertDone")),
        take_done_(setup.NewComponent<AbaRegister>("aba", {}, "TakeDone")),
        alloc_(setup.NewLocal<Locations>()) {}

  Task<Value> Insert(Process& p, Value x) const override {
    co_await take_done_.Changed(p);
    for (Loop loop(p);; loop.Repeat()) {
      co_await RetireTaken(p);
      if (std::ssize(p.Get(alloc_)) < b()) {
        co_await Place(p, x);
        co_await insert_done_.Write(p, kNone);
        co_return kOk;
      }
      if (!co_await take_done_.Changed(p)) co_return kFull;  // 132
    }
  }

  Task<Value> Take(Process& p) const override {
    co_await insert_done_.Changed(p);
    for (Loop loop(p);; loop.Repeat()) {
      const std::optional<Value> x = co_await Sweep(p);
      co_await ClearHazard(p);
      if (x || !co_await insert_done_.Changed(p)) {  // 147
        co_await take_done_.Write(p, kNone);
        co_return x.value_or(kEmpty);
      }
    }
  }

 private:
  // Lines 116 to 120.
  Task<> RetireTaken(Process& p) const {
    Locations untaken;
    for (const int m : p.Get(alloc_)) {
      if (co_await p.Read(ts(m))) {
        co_await Retire(p, m);
      } else {
        untaken.push_back(m);
      }
    }
    p.Set(alloc_, untaken);
  }

  // Lines 122 to 129.
  Task<> Place(Process& p, Value x) const {
    const Locations hazardous = co_await CollectHazards(p);
    const int m = co_await SomeIndex(p, hazardous, p.Get(alloc_));
    p.Set(alloc_, With(p.Get(alloc_), m));
    co_await p.Write(allocated_, p.Get(alloc_));
    co_await ResetUsed(p, hazardous);
    co_await p.Write(items(m), x);
  }

  // Lines 137 to 142.
  Task<std::optional<Value>> Sweep(Process& p) const {
    const Locations allocated = co_await p.Read(allocated_);
    for (const int a : allocated) {
      if (const std::optional<Value> x = co_await TryToTake(p, a)) co_return x;
    }
    co_return std::nullopt;
  }

  Cell<Locations> allocated_;
  AbaRegister::Client insert_done_;
  AbaRegister::Client take_done_;
  Local<Locations> alloc_;
};

constexpr const char* kCapacityLimit = "needs a capacity of at most 1000000";

std::string NeedsCapacity(const Specification& specification) {
  const Value& capacity = specification.Argument("capacity");
  if (capacity.is_int() && capacity.AsInt() <= 1'000'000) return "";
  return kCapacityLimit + (", not " + capacity.ToString());
}

const Registration<Bounded> kRegistration({
    .name = "bounded",
    .source = "Ellen and Sela 2025, figure 5",
    .guarantee = Guarantee::kStronglyLinearizable,
    .progress = Progress::kLockFree,
    .parameters = {ComponentParameter("aba", AbaRegister::kType),
                   Choice::Declaration()},
    .limits = {.roles = HazardBag::Roles(),
               .objection = NeedsCapacity,
               .note = kCapacityLimit},
    .type_arguments = "capacity=2",
    .ignores_values = true,
});

}  // namespace
}  // namespace advsim
