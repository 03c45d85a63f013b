// Harris's linked list. Hwang and Woelfel 2021, figure 1, whose line numbers
// appear below.
//
// Decisive, not write-strong: whether a search keeps the nodes that it found
// depends on a mark that may be set later (line 16).
//
// Line 13's `until` means "repeat while". Line 20's CAS is on (node, false)
// pairs.
#include "objects/set/sorted_list.h"

namespace advsim {
namespace {

class Harris final : public MarkedList {
 public:
  using MarkedList::MarkedList;

  Task<Value> Find(Process& p, Value value) const override {
    const Key key = {.value = value};
    const auto [left, right] = co_await Search(p, key);
    co_return *right == key;
  }

  Task<Value> Delete(Process& p, Value value) const override {
    const Key key = {.value = value};
    for (Loop loop(p);; loop.Repeat()) {
      const auto [left, right] = co_await Search(p, key);
      if (*right != key) co_return false;
      const auto [right_next, right_marked] = co_await p.Read(succ(right));
      if (right_marked || !co_await p.Cas(succ(right), {right_next, false},
                                          {right_next, true})) {
        continue;
      }
      if (!co_await p.Cas(succ(left), {right, false}, {right_next, false})) {
        co_await Search(p, key);
      }
      co_return true;
    }
  }

  Task<Value> Insert(Process& p, Value value) const override {
    const Node new_node = p.New(Key{.value = value});
    for (Loop loop(p);; loop.Repeat()) {
      const auto [left, right] = co_await Search(p, *new_node);
      if (*right == *new_node) co_return false;
      co_await p.Write(succ(new_node), {right, false});
      if (co_await p.Cas(succ(left), {right, false}, {new_node, false}))
        co_return true;
    }
  }

 private:
  struct Span {
    Node left;
    Node left_next;
    Node right;
  };

  Task<Window> Search(Process& p, Key key) const {
    for (Loop loop(p);; loop.Repeat()) {
      const auto [left, left_next, right] = co_await Traverse(p, key);
      if (left_next != right &&
          !co_await p.Cas(succ(left), {left_next, false}, {right, false})) {
        continue;
      }
      if (right == tail() ||
          !(co_await p.Read(succ(right))).marked) {  // 16, 21
        co_return {left, right};
      }
    }
  }

  // Lines 3 to 14.
  Task<Span> Traverse(Process& p, Key key) const {
    Node left;
    Node left_next;
    Node curr = head();
    for (Loop loop(p, left, left_next, curr); curr != tail(); loop.Repeat()) {
      const auto [curr_next, curr_marked] = co_await p.Read(succ(curr));
      if (!curr_marked) {
        if (*curr >= key) break;
        left = curr;
        left_next = curr_next;
      }
      curr = curr_next;
    }
    co_return {left, left_next, curr};
  }
};

const Registration<Harris> kRegistration({
    .name = "harris",
    .source = "Hwang and Woelfel 2021, figure 1",
    .guarantee = Guarantee::kLinearizable,
    .progress = Progress::kLockFree,
    .symmetric = true,
    .rung = Rung::kDecisive,
});

}  // namespace
}  // namespace advsim
