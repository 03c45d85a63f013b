#include "checker/progress/excuses.h"

#include <algorithm>
#include <array>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "core/base/growth.h"
#include "core/base/interner.h"
#include "core/base/status.h"
#include "core/ladder/commitment.h"

namespace advsim {

bool MustWait(const Specification& type, const Value& state, int process,
              const Call& call) {
  Outcomes outcomes;
  type.Apply(state, process, call, outcomes);
  for (size_t way = 0; way < outcomes.list().size(); ++way) {
    if (!outcomes.IsOptional(way)) return false;
  }
  return true;
}

// A set of linearizations is the number of a Commitment, in which each order
// has one state. Unlike the linearizer, it places the pending calls one at a
// time and at once, since the states in between matter here.
class Excuses::Unfolder {
 public:
  Unfolder(Excuses& excuses, const Specification& type)
      : excuses_(excuses), space_(excuses.space()), type_(type) {
    Intern({});
    waiters_.Intern({});
  }

  absl::Status Run(const Budget& budget) {
    const Graph& graph = space_.graph;
    Graph& unfolded = excuses_.graph_;
    Interner<uint32_t> nodes(3);  // A state; all; those that still excuse.
    nodes.Intern(
        {0, Intern({.orders = {{.states = {type_.Initial()}}}}), kEmptySet});
    for (uint32_t node = 0; node < nodes.size(); ++node) {
      const auto [state, all, kept] =
          std::array{nodes[node][0], nodes[node][1], nodes[node][2]};
      const uint32_t waiters = WaitersIn(state);
      const uint32_t excusing = Excusing(all, waiters);
      // All are watched only where none returns, so that nothing lapses later.
      const bool follows = excuses_.process_ != kAnyProcess;
      excuses_.nodes_.push_back(
          {state, waiters != kNobody && excusing == kEmptySet,
           waiters != kNobody && (follows ? kept : excusing) == kEmptySet});
      for (uint32_t edge = graph.first_edge[state];
           edge < graph.first_edge[state + 1]; ++edge) {
        const uint32_t label = space_.calls.of_edge[edge];
        const StateId target = graph.edges[edge].target;
        const uint32_t still =
            follows ? Excusing(After(kept != kEmptySet ? kept : excusing, label,
                                     waiters),
                               WaitersIn(target))
                    : kEmptySet;
        unfolded.edges.push_back(
            {nodes.Intern({target, After(all, label, kNobody), still})});
        excuses_.edges_.push_back(edge);
      }
      unfolded.first_edge.push_back(unfolded.edges.size());
      ExpectGrowth(unfolded.edges, excuses_.edges_, excuses_.nodes_, known_);
      ADVSIM_RETURN_IF_ERROR(budget.Check(
          std::max<int64_t>(nodes.size(), orders_) > budget.max_states
              ? INT64_MAX
              : 0));
    }
    return absl::OkStatus();
  }

 private:
  using Order = Commitment::Order;
  static constexpr uint32_t kEmptySet = 0;
  static constexpr uint32_t kNobody = 0;  // Among lists of waiters.
  static constexpr uint32_t kNoLabel = UINT32_MAX;

  uint32_t WaitersIn(StateId state) {
    return waiters_.Intern(excuses_.Waiters(state));
  }

  uint32_t Intern(Commitment set) {
    if (set.orders.empty()) set.calls.clear();
    Tidy(set.orders);
    const auto [known, added] =
        numbers_.try_emplace(set.Encode(), sets_.size());
    if (!added) return known->second;
    orders_ += std::ssize(set.orders);
    sets_.push_back(std::move(set));
    return known->second;
  }

  bool Excuse(const Order& order, uint32_t waiters) const {
    return std::ranges::all_of(waiters_[waiters], [&](uint32_t number) {
      const CallLabels::Label& waiter = space_.calls.labels[number];
      return order.ResultOf(waiter.process) == nullptr &&
             MustWait(type_, order.states[0], waiter.process, waiter.call);
    });
  }

  uint32_t Excusing(uint32_t set, uint32_t waiters) {
    if (waiters == kNobody) return kEmptySet;
    const auto [known, added] = known_.try_emplace({set, kNoLabel, waiters});
    if (!added) return known->second;
    Commitment kept = sets_[set];
    std::erase_if(kept.orders,
                  [&](const Order& order) { return !Excuse(order, waiters); });
    return known->second = Intern(std::move(kept));
  }

  // Through states that excuse the waiters.
  uint32_t After(uint32_t set, uint32_t number, uint32_t waiters) {
    const auto [known, added] = known_.try_emplace({set, number, waiters});
    if (!added) return known->second;
    const CallLabels::Label& label = space_.calls.labels[number];
    Commitment next = sets_[set];
    if (label.object == excuses_.object_) {
      next.calls.try_emplace(label.process, label.call);
      PlacePending(next, waiters);
    }
    if (label.object == excuses_.object_ && label.returns) {
      std::erase_if(next.orders, [&](const Order& order) {
        const Value* result = order.ResultOf(label.process);
        return result == nullptr || *result != label.result;
      });
      next.Forget(label.process);
    }
    next.Rename(label.renaming);
    return known->second = Intern(std::move(next));
  }

  void PlacePending(Commitment& set, uint32_t waiters) const {
    absl::flat_hash_set<Value> seen;
    for (const Order& order : set.orders) seen.insert(order.Encode());
    Outcomes outcomes;
    for (size_t i = 0; i < set.orders.size(); ++i) {
      for (const auto& [process, call] : set.calls) {
        if (set.orders[i].ResultOf(process) != nullptr) continue;
        type_.Apply(set.orders[i].states[0], process, call, outcomes);
        for (const auto& [result, state] : outcomes.list()) {
          Order longer = {set.orders[i].pending, {state}};
          longer.pending.emplace_back(process, result);
          std::ranges::sort(longer.pending);
          if (Excuse(longer, waiters) && seen.insert(longer.Encode()).second)
            set.orders.push_back(std::move(longer));
        }
      }
    }
  }

  Excuses& excuses_;
  const StateSpace& space_;
  const Specification& type_;
  std::vector<Commitment> sets_;
  absl::flat_hash_map<Value, uint32_t> numbers_;
  int64_t orders_ = 0;
  Interner<uint32_t> waiters_;
  absl::flat_hash_map<std::array<uint32_t, 3>, uint32_t> known_;
};

absl::StatusOr<Excuses> Excuses::Of(const StateSpace& space, int object,
                                    const Specification& type, int process,
                                    const Budget& budget) {
  Excuses excuses;
  excuses.space_ = &space;
  excuses.object_ = object;
  excuses.process_ = process;
  if (type.type->waits)
    ADVSIM_RETURN_IF_ERROR(Unfolder(excuses, type).Run(budget));
  return excuses;
}

std::vector<uint32_t> Excuses::Waiters(StateId state) const {
  const CallLabels& calls = space_->calls;
  const size_t processes = space_->obligations.processes;
  std::vector<uint32_t> waiters;
  if (state >= calls.expanded || space_->graph.OutcomeOf(state)) return waiters;
  for (const uint32_t label :
       std::span(calls.pending).subspan(state * processes, processes)) {
    if (Watches(calls.labels[label])) waiters.push_back(label);
  }
  return waiters;
}

}  // namespace advsim
