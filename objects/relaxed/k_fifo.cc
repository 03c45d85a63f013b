// The k-FIFO queue and its locally linearizable variant. Haas et al. 2016,
// listing 4, whose line numbers appear below.
//
// They differ in line 5: a thread that has used the tail segment starts a new
// one, so its own values leave in order.
//
// Segments are numbered and never reused, so the tail needs no version, and
// `committed` compares numbers.
//
// It is not lock-free: two dequeues can keep moving the tail and the head past
// an enqueue, which keeps withdrawing its item before either takes it.
//
// The listing has lost its indentation in print. Here an enqueue advances the
// tail when it finds no free slot, and a dequeue takes an item that it finds,
// after advancing the tail if head and tail are one segment. The reads of lines
// 9 and 26 serve only wrap-around, and are left out.
#include <cstdint>
#include <string>

#include "objects/queue/queue.h"
#include "objects/relaxed/slots.h"

namespace advsim {
namespace {

template <bool kLocal>
class KFifo final : public Queue {
  struct Head {
    friend bool operator==(const Head&, const Head&) = default;
    int64_t segment = 0;
    int64_t version = 0;
  };

 public:
  explicit KFifo(Setup& setup)
      : head_(setup.NewCell<Head>("head")),
        tail_(setup.NewCell<int64_t>("tail")),
        last_tail_(setup.NewLocal<int64_t>(-1)) {
    for (int i = 0; i < setup.Integer("k"); ++i) {
      s_.push_back(setup.NewArray<SlotItem>("slot" + std::to_string(i)));
    }
  }

  Task<Value> Enqueue(Process& p, Value item) const override {
    for (Loop loop(p);; loop.Repeat()) {
      const int64_t tail_old = co_await p.Read(tail_);
      if (kLocal && p.Get(last_tail_) == tail_old) {  // 5
        co_await AdvanceTail(p, tail_old);
        continue;
      }
      const auto [item_old, index] =
          co_await FindSlot(p, s_, tail_old, /*empty=*/true);
      if (tail_old != co_await p.Read(tail_)) continue;
      if (!item_old.empty()) {
        co_await AdvanceTail(p, tail_old);
        continue;
      }
      const SlotItem item_new = item_old.Next(item);
      if (co_await p.Cas(s_[index][tail_old], item_old, item_new) &&
          co_await Committed(p, tail_old, item_new, index)) {
        if (kLocal) p.Set(last_tail_, tail_old);
        co_return kOk;
      }
    }
  }

  Task<Value> Dequeue(Process& p) const override {
    for (Loop loop(p);; loop.Repeat()) {
      const Head head_old = co_await p.Read(head_);
      const auto [item_old, index] =
          co_await FindSlot(p, s_, head_old.segment, /*empty=*/false);
      const int64_t tail_old = co_await p.Read(tail_);
      if (head_old != co_await p.Read(head_)) continue;
      const bool one_segment = head_old.segment == tail_old;
      if (!item_old.empty()) {
        if (one_segment) co_await AdvanceTail(p, tail_old);
        if (co_await p.Cas(s_[index][head_old.segment], item_old,
                           item_old.Next(kEmpty))) {
          co_return item_old.value;
        }
      } else if (one_segment && tail_old == co_await p.Read(tail_)) {
        co_return kEmpty;
      } else {
        co_await p.Cas(head_, head_old,
                       {head_old.segment + 1, head_old.version + 1});
      }
    }
  }

 private:
  Task<> AdvanceTail(Process& p, int64_t tail_old) const {
    co_await p.Cas(tail_, tail_old, tail_old + 1);
  }

  Task<bool> Committed(Process& p, int64_t tail_old, SlotItem item_new,
                       int index) const {
    const Cell<SlotItem> slot = s_[index][tail_old];
    if (co_await p.Read(slot) != item_new) co_return true;
    const Head head = co_await p.Read(head_);
    if (tail_old > head.segment) co_return true;
    if (tail_old == head.segment &&
        co_await p.Cas(head_, head, {head.segment, head.version + 1})) {
      co_return true;
    }
    // Withdraws the item, unless a dequeue has taken it.
    co_return !co_await p.Cas(slot, item_new, item_new.Next(kEmpty));
  }

  Cell<Head> head_;
  Cell<int64_t> tail_;
  Local<int64_t> last_tail_;
  SlotArrays s_;
};

Implementation Declare(const char* name, Guarantee guarantee) {
  return {.name = name,
          .source = "Haas et al. 2016, listing 4",
          .guarantee = guarantee,
          .progress = Progress::kBlocking,
          .also = {{"bag", Guarantee::kLinearizable},
                   {"out_of_order_queue(k=k)", Guarantee::kLinearizable}},
          .parameters = {SlotsParameter()},
          .limits = {.reserved = {kEmpty}},
          .ignores_values = true,
          .symmetric = true,
          .obstruction_free = true};
}

const Registration<KFifo<false>> kKFifo(Declare("k_fifo", Guarantee::kNone));
const Registration<KFifo<true>> kLlKFifo(
    Declare("ll_k_fifo", Guarantee::kLocallyLinearizable));

}  // namespace
}  // namespace advsim
