// The lazy list of Heller et al., with a lock in each node. Rady 2017,
// algorithms 11 to 14, which call the operations contains, remove and add.
//
// Strongly linearizable, though a failed find has no fixed step at which it
// takes effect: another process's operation may order it (section 6.1).
#include <utility>

#include "objects/set/sorted_list.h"

namespace advsim {
namespace {

class LazyList final : public SortedList {
 public:
  explicit LazyList(Setup& setup)
      : SortedList(setup),
        next_(setup.NewField<Node>("next")),
        marked_(setup.NewField<bool>("marked")),
        lock_(setup.NewField<Mutex>("lock")) {
    setup.Initialize(next_[head()], tail());
    setup.Initialize(next_[tail()], tail());
  }

  Task<Value> Find(Process& p, Value value) const override {
    const Key k = {.value = value};
    Node curr = head();
    for (Loop loop(p, curr); *curr < k; loop.Repeat()) {
      curr = co_await p.Read(next_[curr]);
    }
    co_return *curr == k && !co_await p.Read(marked_[curr]);
  }

  Task<Value> Delete(Process& p, Value value) const override {
    const Key k = {.value = value};
    const auto [pred, curr] = co_await Locate(p, k);
    const bool res = *curr == k;
    if (res) {
      co_await p.Write(marked_[curr], true);
      const Node entry = co_await p.Read(next_[curr]);
      co_await p.Write(next_[pred], entry);
    }
    co_await p.Unlock(lock_[pred]);
    co_await p.Unlock(lock_[curr]);
    co_return res;
  }

  Task<Value> Insert(Process& p, Value value) const override {
    const Key k = {.value = value};
    const auto [pred, curr] = co_await Locate(p, k);
    const bool res = *curr != k;
    if (res) {
      const Node entry = p.New(k);
      co_await p.Write(next_[entry], curr);
      co_await p.Write(next_[pred], entry);
    }
    co_await p.Unlock(lock_[pred]);
    co_await p.Unlock(lock_[curr]);
    co_return res;
  }

 private:
  // Returns with both nodes locked.
  Task<std::pair<Node, Node>> Locate(Process& p, Key k) const {
    for (Loop retry(p);; retry.Repeat()) {
      Node pred = head();
      Node curr = co_await p.Read(next_[pred]);
      for (Loop walk(p, pred, curr); *curr < k; walk.Repeat()) {
        pred = curr;
        curr = co_await p.Read(next_[curr]);
      }
      co_await p.Lock(lock_[pred]);
      co_await p.Lock(lock_[curr]);
      if (!co_await p.Read(marked_[pred]) && !co_await p.Read(marked_[curr]) &&
          co_await p.Read(next_[pred]) == curr) {
        co_return {pred, curr};
      }
      co_await p.Unlock(lock_[pred]);
      co_await p.Unlock(lock_[curr]);
    }
  }

  Array<Node> next_;
  Array<bool> marked_;
  Array<Mutex> lock_;
};

const Registration<LazyList> kRegistration({
    .name = "lazy_list",
    .source = "Rady 2017, algorithms 11-14",
    .guarantee = Guarantee::kStronglyLinearizable,
    .progress = Progress::kBlocking,
    .symmetric = true,
    .deadlock_free = true,
});

}  // namespace
}  // namespace advsim
