// The wait-free single-writer snapshot with unbounded sequence numbers. Afek,
// Attiya, Dolev, Gafni, Merritt and Shavit 1993.
//
// Write-strong, not strong: later updates decide whether a scan returns what it
// has collected, collects again, or borrows the view of an update.
//
// This is its usual form, in which each attempt makes two new collects of all n
// entries.
#include <cstdint>
#include <utility>
#include <vector>

#include "objects/collect.h"
#include "objects/snapshot/snapshot.h"

namespace advsim {
namespace {

struct Entry {
  Value data;
  int64_t seq = 0;
  Value view;
};

class Afek final : public Snapshot {
 public:
  explicit Afek(Setup& setup)
      : n_(setup.processes()),
        r_(setup.NewArray("r", Entry{.data = setup.TypeArgument("initial")})),
        seq_(setup.NewLocal<int64_t>()) {}

  Task<Value> Update(Process& p, Value data) const override {
    const Value view = co_await Scan(p);
    p.Set(seq_, p.Get(seq_) + 1);
    co_await p.Write(r_[p.id()], {data, p.Get(seq_), view});
    co_return kOk;
  }

  Task<Value> Scan(Process& p) const override {
    std::vector<int> moved(n_);
    for (Loop loop(p, moved);; loop.Repeat()) {
      const std::vector<Entry> a = co_await Collect(p, r_, 0, n_);
      const std::vector<Entry> b = co_await Collect(p, r_, 0, n_);
      std::vector<Value> unchanged;
      for (int j = 0; j < n_; ++j) {
        if (a[j].seq == b[j].seq) {
          unchanged.push_back(b[j].data);
        } else if (++moved[j] == 2) {
          co_return b[j].view;
        }
      }
      if (std::ssize(unchanged) == n_)
        co_return Value::Tuple(std::move(unchanged));
    }
  }

 private:
  int n_;
  Array<Entry> r_;
  Local<int64_t> seq_;
};

const Registration<Afek> kRegistration({
    .name = "afek",
    .source = "Afek et al. 1993",
    .guarantee = Guarantee::kLinearizable,
    .progress = Progress::kWaitFree,
    .ignores_values = true,
    .rung = Rung::kWriteStrong,
});

}  // namespace
}  // namespace advsim
