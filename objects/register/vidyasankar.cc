// A multi-valued register from bits: the value is the lowest index that is set.
// Rady 2017, algorithms 9 and 10, after Vidyasankar 1988.
//
// Write-strong, not strong: writes that begin after a read's upward pass decide
// whether its downward pass finds a lower bit, and so where it belongs.
//
// It allows one writer and any number of readers.
#include "objects/register/register.h"

namespace advsim {
namespace {

class Vidyasankar final : public Register {
 public:
  explicit Vidyasankar(Setup& setup) : a_(setup.NewArray<bool>("A")) {
    setup.Initialize(a_[setup.TypeArgument("initial").AsInt()], true);
  }

  Task<Value> Write(Process& p, Value value) const override {
    const int64_t k = value.AsInt();
    co_await p.Write(a_[k], true);
    for (int64_t i = k - 1; i >= 0; --i) co_await p.Write(a_[i], false);
    co_return kOk;
  }

  Task<Value> Read(Process& p) const override {
    int i = 0;
    while (!co_await p.Read(a_[i])) ++i;
    int k = i;
    int j = i - 1;
    for (Loop loop(p, j, k); j >= 0; --j, loop.Repeat()) {
      if (co_await p.Read(a_[j])) k = j;
    }
    co_return k;
  }

 private:
  Array<bool> a_;
};

const Registration<Vidyasankar> kRegistration({
    .name = "vidyasankar",
    .source = "Rady 2017, algorithms 9-10",
    .guarantee = Guarantee::kLinearizable,
    .progress = Progress::kWaitFree,
    .limits = {.values = {{.least = 0, .most = 1'000'000}},
               .roles = {{"write", Callers::kOneProcess}}},
    .type_arguments = "initial=1",
    .rung = Rung::kWriteStrong,
});

}  // namespace
}  // namespace advsim
