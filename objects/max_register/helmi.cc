// A bounded max register from registers. Ovens 2019, algorithm 4, after Helmi,
// Higham and Woelfel 2012. The algorithm is in objects/max_array.h.
//
// Strongly linearizable. It is wait-free only because its values are bounded.
//
// The text's `until true` is an endless loop. Its bound B is 10^6 here;
// denysyuk_woelfel uses the unbounded form.
#include <cstdint>

#include "objects/max_array.h"
#include "objects/max_register/max_register.h"

namespace advsim {
namespace {

int64_t Itself(const int64_t& x) { return x; }

class Helmi final : public MaxRegister {
 public:
  explicit Helmi(Setup& setup) : r_(setup, 0) {}

  Task<Value> Write(Process& p, int64_t x) const override {
    co_await r_.MaxWrite(p, x);
    co_return kOk;
  }
  Task<Value> Read(Process& p) const override {
    co_return co_await r_.MaxRead(p);
  }

 private:
  MaxArray<int64_t, Itself> r_;
};

const Registration<Helmi> kRegistration({
    .name = "helmi",
    .source = "Ovens 2019, algorithm 4",
    .guarantee = Guarantee::kStronglyLinearizable,
    .progress = Progress::kWaitFree,
    .limits = {.values = {{.least = 0, .most = 1'000'000}}},
    .symmetric = true,
});

}  // namespace
}  // namespace advsim
