// Michael and Scott's queue and its strongly linearizable variant. Hwang and
// Woelfel 2021, figures 3 and 4, whose line numbers appear below.
//
// They differ in line 122. With it, a dequeue that has seen the queue empty may
// yet start again, so its place in the order depends on the future: the queue
// is only decisive.
//
// Nodes are never reused, so the figures' version counts and `free` are left
// out.
//
// An enqueue ends by swinging Tail, and a dequeue returns the value.
#include "objects/queue/queue.h"

namespace advsim {
namespace {

template <bool kRechecksHead>
class LinkedQueue final : public Queue {
  using Node = Ref<Value>;

 public:
  explicit LinkedQueue(Setup& setup)
      : dummy_(setup.NewNode("dummy", kNone)),
        head_(setup.NewCell("Head", dummy_)),
        tail_(setup.NewCell("Tail", dummy_)),
        next_(setup.NewField<Node>("next")) {}

  Task<Value> Enqueue(Process& p, Value x) const override {
    const Node node = p.New(x);
    for (Loop loop(p);; loop.Repeat()) {
      const Node end = co_await p.Read(tail_);
      const Node next = co_await p.Read(next_[end]);
      if (end != co_await p.Read(tail_)) continue;
      if (next != nullptr) {
        co_await p.Cas(tail_, end, next);
      } else if (co_await p.Cas(next_[end], next, node)) {
        co_await p.Cas(tail_, end, node);
        co_return kOk;
      }
    }
  }

  Task<Value> Dequeue(Process& p) const override {
    for (Loop loop(p);; loop.Repeat()) {
      const Node start = co_await p.Read(head_);
      const Node end = co_await p.Read(tail_);
      const Node next = co_await p.Read(next_[start]);
      if (kRechecksHead && start != co_await p.Read(head_)) continue;  // 122
      if (start == end) {
        if (next == nullptr) co_return kEmpty;
        co_await p.Cas(tail_, end, next);
      } else if (co_await p.Cas(head_, start, next)) {
        co_return *next;
      }
    }
  }

 private:
  Node dummy_;
  Cell<Node> head_;
  Cell<Node> tail_;
  Array<Node> next_;
};

const Registration<LinkedQueue<true>> kMichaelScott({
    .name = "michael_scott",
    .source = "Hwang and Woelfel 2021, figure 3",
    .guarantee = Guarantee::kLinearizable,
    .progress = Progress::kLockFree,
    .ignores_values = true,
    .symmetric = true,
    .rung = Rung::kDecisive,
});

const Registration<LinkedQueue<false>> kHwangWoelfel({
    .name = "hwang_woelfel",
    .source = "Hwang and Woelfel 2021, figure 4",
    .guarantee = Guarantee::kStronglyLinearizable,
    .progress = Progress::kLockFree,
    .ignores_values = true,
    .symmetric = true,
});

}  // namespace
}  // namespace advsim
