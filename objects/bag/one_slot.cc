// Two bags of capacity 1 with one producer. Ellen and Sela 2025, figures 3 and
// 4, whose line numbers appear below.
//
// The first is wait-free and only decisive: a take that holds an old location
// finds it empty or reused, as later steps decide. The second is strongly
// linearizable, since such a take tries again (line 103).
//
// The `return x` of line 67 belongs to the successful test&set. Sets of
// locations are visited in ascending order.
#include <optional>
#include <string>

#include "objects/aba_register/aba_register.h"
#include "objects/bag/hazard_bag.h"

namespace advsim {
namespace {

class WaitFree : public HazardBag {
 public:
  explicit WaitFree(Setup& setup)
      : HazardBag(setup, 1),
        allocated_(setup.NewCell("Allocated", 1)),
        m_(setup.NewLocal(1)) {
    setup.Initialize(ts(1), true);
  }

  Task<Value> Insert(Process& p, Value x) const override {
    if (!co_await p.Read(ts(p.Get(m_)))) co_return kFull;
    co_await Retire(p, p.Get(m_));
    const Locations hazardous = co_await CollectHazards(p);
    const int m = co_await SomeIndex(p, hazardous);
    p.Set(m_, m);
    co_await p.Write(allocated_, m);
    co_await ResetUsed(p, hazardous);
    co_await p.Write(items(m), x);
    co_return kOk;
  }

  Task<Value> Take(Process& p) const override {
    co_return (co_await TakeOnce(p)).value_or(kEmpty);
  }

 protected:
  // Lines 61 to 68, and 95 to 102.
  Task<std::optional<Value>> TakeOnce(Process& p) const {
    const int a = co_await p.Read(allocated_);
    const std::optional<Value> x = co_await TryToTake(p, a);
    co_await ClearHazard(p);
    co_return x;
  }

 private:
  Cell<int> allocated_;
  Local<int> m_;
};

class OneSlot final : public WaitFree {
 public:
  explicit OneSlot(Setup& setup)
      : WaitFree(setup),
        done_(setup.NewComponent<AbaRegister>("aba", {}, "Done")) {}

  Task<Value> Insert(Process& p, Value x) const override {
    if (co_await WaitFree::Insert(p, x) == kFull) co_return kFull;
    co_await done_.Write(p, kNone);  // 90
    co_return kOk;
  }

  Task<Value> Take(Process& p) const override {
    co_await done_.Changed(p);
    for (Loop loop(p);; loop.Repeat()) {
      if (const std::optional<Value> x = co_await TakeOnce(p)) co_return *x;
      if (!co_await done_.Changed(p)) co_return kEmpty;  // 103
    }
  }

 private:
  AbaRegister::Client done_;
};

std::string NeedsCapacityOne(const Specification& specification) {
  const Value& capacity = specification.Argument("capacity");
  return capacity == 1 ? "" : "needs capacity 1, not " + capacity.ToString();
}

Limits OneSlotLimits() {
  return {.roles = HazardBag::Roles(),
          .objection = NeedsCapacityOne,
          .note = "needs capacity 1"};
}

const Registration<WaitFree> kWaitFree({
    .name = "one_slot_wait_free",
    .source = "Ellen and Sela 2025, figure 3",
    .guarantee = Guarantee::kLinearizable,
    .progress = Progress::kWaitFree,
    .parameters = {Choice::Declaration()},
    .limits = OneSlotLimits(),
    .type_arguments = "capacity=1",
    .ignores_values = true,
    .rung = Rung::kDecisive,
});

const Registration<OneSlot> kOneSlot({
    .name = "one_slot",
    .source = "Ellen and Sela 2025, figure 4",
    .guarantee = Guarantee::kStronglyLinearizable,
    .progress = Progress::kLockFree,
    .parameters = {ComponentParameter("aba", AbaRegister::kType),
                   Choice::Declaration()},
    .limits = OneSlotLimits(),
    .type_arguments = "capacity=1",
    .ignores_values = true,
});

}  // namespace
}  // namespace advsim
