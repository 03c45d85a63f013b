// Two accounts that are broken on purpose. Rady 2017, algorithms 1 and 2, and 5
// and 6.
//
// Not linearizable: an update between the read and the store is overwritten by
// `racy`, and makes `single_cas` drop its own.
//
// Unlike the text, `deposit` returns ok, not TRUE; and line 3 of algorithm 6
// tests v' >= 0, as algorithm 8 does, not v >= 0.
#include <cstdint>

#include "objects/account/account.h"

namespace advsim {
namespace {

template <bool kUsesCas>
class Attempt final : public Account {
 public:
  explicit Attempt(Setup& setup)
      : account_(
            setup.NewCell("account", setup.TypeArgument("initial").AsInt())) {}

  Task<Value> Deposit(Process& p, int64_t n) const override {
    const int64_t v = co_await p.Read(account_);
    if (Overflows(v, n)) co_await p.Refuse(kOverflow);
    co_await Replace(p, v, v + n);
    co_return kOk;
  }

  Task<Value> Withdraw(Process& p, int64_t n) const override {
    const int64_t v = co_await p.Read(account_);
    if (v - n < 0) co_return false;
    co_await Replace(p, v, v - n);
    co_return true;
  }

  Task<Value> Balance(Process& p) const override {
    co_return co_await p.Read(account_);
  }

 private:
  Task<> Replace(Process& p, int64_t v, int64_t next) const {
    if constexpr (kUsesCas) {
      co_await p.Cas(account_, v, next);
    } else {
      co_await p.Write(account_, next);
    }
  }

  Cell<int64_t> account_;
};

const Registration<Attempt<false>> kRacy({
    .name = "racy",
    .source = "Rady 2017, algorithms 1-2",
    .guarantee = Guarantee::kNone,
    .progress = Progress::kWaitFree,
    .symmetric = true,
});

const Registration<Attempt<true>> kSingleCas({
    .name = "single_cas",
    .source = "Rady 2017, algorithms 5-6",
    .guarantee = Guarantee::kNone,
    .progress = Progress::kWaitFree,
    .symmetric = true,
});

}  // namespace
}  // namespace advsim
