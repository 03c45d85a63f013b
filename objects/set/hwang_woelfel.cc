// A strongly linearizable variant of Harris's list. Hwang and Woelfel 2021,
// figure 2, whose line numbers appear below.
//
// A search decides to return (lines 72 to 74) on the step that it has just
// taken, so every operation takes effect at its last step.
//
// Line 72 is read as curr.key <= search_key < curr_next.key, and lines 78 to 81
// as following the inner loop.
#include "objects/set/sorted_list.h"

namespace advsim {
namespace {

class HwangWoelfel final : public MarkedList {
 public:
  using MarkedList::MarkedList;

  Task<Value> Insert(Process& p, Value value) const override {
    const Node new_node = p.New(Key{.value = value});
    for (Loop loop(p);; loop.Repeat()) {
      const auto [left, right] = co_await Search(p, *new_node);
      if (*left == *new_node) co_return false;
      co_await p.Write(succ(new_node), {right, false});
      if (co_await p.Cas(succ(left), {right, false}, {new_node, false}))
        co_return true;
    }
  }

  Task<Value> Delete(Process& p, Value value) const override {
    const Key key = {.value = value};
    for (Loop loop(p);; loop.Repeat()) {
      const auto [left, right] = co_await Search(p, key);
      if (*left != key) co_return false;
      if (co_await p.Cas(succ(left), {right, false}, {right, true}))
        co_return true;
    }
  }

  Task<Value> Find(Process& p, Value value) const override {
    const Key key = {.value = value};
    const auto [left, right] = co_await Search(p, key);
    co_return *left == key;
  }

 private:
  Task<Window> Search(Process& p, Key key) const {
    for (Loop retry(p);; retry.Repeat()) {
      Node start;
      Node start_next;
      Node curr = head();
      for (Loop walk(p, start, start_next, curr);; walk.Repeat()) {
        const auto [curr_next, curr_marked] = co_await p.Read(succ(curr));
        if (!curr_marked) {
          start = curr;
          start_next = curr_next;
        }
        const bool arrived = *curr <= key && key < *curr_next;     // 72
        if (arrived && !curr_marked) co_return {curr, curr_next};  // 74
        curr = curr_next;
        if (arrived) break;
      }
      const Node unmarked = co_await SkipMarked(p, curr);
      co_await p.Cas(succ(start), {start_next, false}, {unmarked, false});
    }
  }

  // Lines 78 to 80: the first unmarked node from `curr` on.
  Task<Node> SkipMarked(Process& p, Node curr) const {
    for (Loop loop(p, curr);; loop.Repeat()) {
      const auto [curr_next, curr_marked] = co_await p.Read(succ(curr));
      if (!curr_marked) co_return curr;
      curr = curr_next;
    }
  }
};

const Registration<HwangWoelfel> kRegistration({
    .name = "hwang_woelfel",
    .source = "Hwang and Woelfel 2021, figure 2",
    .guarantee = Guarantee::kStronglyLinearizable,
    .progress = Progress::kLockFree,
    .symmetric = true,
});

}  // namespace
}  // namespace advsim
