// The k-Stack and its locally linearizable variant. Haas et al. 2016, listing
// 5, whose line numbers appear below.
//
// They differ in line 51: a thread that has used the top segment adds a new
// one, so its own values leave in order.
//
// The listing has lost its indentation in print; here a push adds a segment
// when it finds no free slot. `empty`, which is not printed, reads the segment
// twice and compares versions.
#include <cstdint>
#include <string>
#include <vector>

#include "objects/relaxed/slots.h"
#include "objects/stack/stack.h"

namespace advsim {
namespace {

template <bool kLocal>
class KStack final : public Stack {
  struct Segment {
    Ref<Segment> next;
  };
  struct Top {
    friend bool operator==(const Top&, const Top&) = default;
    Ref<Segment> segment;
    int64_t version = 0;
  };

 public:
  explicit KStack(Setup& setup)
      : top_(setup.NewCell("top", Top{setup.NewNode("bottom", Segment())})),
        remove_(setup.NewField<int>("remove")) {
    for (int i = 0; i < setup.Integer("k"); ++i) {
      s_.push_back(setup.NewField<SlotItem>("s[" + std::to_string(i) + "]"));
    }
    for (int i = 0; kLocal && i < setup.processes(); ++i) {
      used_.push_back(setup.NewField<bool>("used[" + std::to_string(i) + "]"));
    }
  }

  Task<Value> Push(Process& p, Value item) const override {
    for (Loop loop(p);; loop.Repeat()) {
      const Top top_old = co_await p.Read(top_);
      if (kLocal && co_await p.Read(used_[p.id()][top_old.segment])) {  // 51
        if (co_await TryAddSegment(p, top_old, item)) co_return kOk;
        continue;
      }
      const auto [item_old, index] =
          co_await FindSlot(p, s_, top_old.segment, /*empty=*/true);
      if (top_old != co_await p.Read(top_)) continue;
      if (!item_old.empty()) {
        if (co_await TryAddSegment(p, top_old, item)) co_return kOk;
        continue;
      }
      const SlotItem item_new = item_old.Next(item);
      if (co_await p.Cas(s_[index][top_old.segment], item_old, item_new) &&
          co_await Committed(p, top_old, item_new, index)) {
        if (kLocal) co_await p.Write(used_[p.id()][top_old.segment], true);
        co_return kOk;
      }
    }
  }

  Task<Value> Pop(Process& p) const override {
    for (Loop loop(p);; loop.Repeat()) {
      const Top top_old = co_await p.Read(top_);
      const auto [item_old, index] =
          co_await FindSlot(p, s_, top_old.segment, /*empty=*/false);
      if (top_old != co_await p.Read(top_)) continue;
      if (!item_old.empty()) {
        if (co_await p.Cas(s_[index][top_old.segment], item_old,
                           item_old.Next(kEmpty))) {
          co_return item_old.value;
        }
      } else if (top_old.segment->next != nullptr) {
        co_await TryRemoveSegment(p, top_old);
      } else if (co_await Empty(p, top_old.segment) &&
                 top_old == co_await p.Read(top_)) {
        co_return kEmpty;
      }
    }
  }

 private:
  Task<bool> Replace(Process& p, Top top_old, Ref<Segment> segment) const {
    co_return co_await p.Cas(top_, top_old, {segment, top_old.version + 1});
  }

  Task<bool> TryAddSegment(Process& p, Top top_old, Value item) const {
    if (top_old != co_await p.Read(top_)) co_return false;
    const Ref<Segment> segment = p.New(Segment{top_old.segment});
    co_await p.Write(s_[0][segment], {item, 0});
    if (kLocal) co_await p.Write(used_[p.id()][segment], true);
    co_return co_await Replace(p, top_old, segment);
  }

  Task<> TryRemoveSegment(Process& p, Top top_old) const {
    if (top_old != co_await p.Read(top_)) co_return;
    co_await p.FetchAndAdd(remove_[top_old.segment], 1);
    if (co_await Empty(p, top_old.segment) &&
        co_await Replace(p, top_old, top_old.segment->next)) {
      co_return;
    }
    co_await p.FetchAndAdd(remove_[top_old.segment], -1);
  }

  Task<bool> Committed(Process& p, Top top_old, SlotItem item_new,
                       int index) const {
    const Cell<SlotItem> slot = s_[index][top_old.segment];
    if (co_await p.Read(slot) != item_new) co_return true;
    if (co_await p.Read(remove_[top_old.segment]) == 0) co_return true;
    if (top_old == co_await p.Read(top_) &&
        co_await Replace(p, top_old, top_old.segment)) {
      co_return true;
    }
    // Withdraws the item, unless a pop has taken it.
    co_return !co_await p.Cas(slot, item_new, item_new.Next(kEmpty));
  }

  // Whether two passes find the same empty slots.
  Task<bool> Empty(Process& p, Ref<Segment> segment) const {
    std::vector<SlotItem> items;
    for (const Array<SlotItem>& slot : s_) {
      items.push_back(co_await p.Read(slot[segment]));
      if (!items.back().empty()) co_return false;
    }
    for (size_t i = 0; i < s_.size(); ++i) {
      if (co_await p.Read(s_[i][segment]) != items[i]) co_return false;
    }
    co_return true;
  }

  Cell<Top> top_;
  Array<int> remove_;
  SlotArrays s_;
  std::vector<Array<bool>> used_;  // By each thread.
};

Implementation Declare(const char* name, Guarantee guarantee) {
  return {.name = name,
          .source = "Haas et al. 2016, listing 5",
          .guarantee = guarantee,
          .progress = Progress::kLockFree,
          .also = {{"bag", Guarantee::kLinearizable},
                   {"out_of_order_stack(k=k)", Guarantee::kLinearizable}},
          .parameters = {SlotsParameter()},
          .limits = {.reserved = {kEmpty}},
          .ignores_values = true,
          .symmetric = guarantee == Guarantee::kNone};
}

const Registration<KStack<false>> kKStack(Declare("k_stack", Guarantee::kNone));
const Registration<KStack<true>> kLlKStack(
    Declare("ll_k_stack", Guarantee::kLocallyLinearizable));

}  // namespace
}  // namespace advsim
