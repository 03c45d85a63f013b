// A register whose read looks twice. Rady 2017, algorithms 15 and 16.
//
// Write-strong, not strong: whether a read took effect at its first step
// depends on what its second step sees.
//
// It allows any number of readers and writers.
#include "objects/register/register.h"

namespace advsim {
namespace {

class DoubleRead final : public Register {
 public:
  explicit DoubleRead(Setup& setup)
      : base_(setup.NewCell("base", setup.TypeArgument("initial"))) {}

  Task<Value> Read(Process& p) const override {
    const Value x = co_await p.Read(base_);
    const Value y = co_await p.Read(base_);
    co_return y == 0 ? x : y;
  }

  Task<Value> Write(Process& p, Value v) const override {
    co_await p.Write(base_, v);
    co_return kOk;
  }

 private:
  Cell<Value> base_;
};

const Registration<DoubleRead> kRegistration({
    .name = "double_read",
    .source = "Rady 2017, algorithms 15-16",
    .guarantee = Guarantee::kLinearizable,
    .progress = Progress::kWaitFree,
    .symmetric = true,
    .rung = Rung::kWriteStrong,
});

}  // namespace
}  // namespace advsim
