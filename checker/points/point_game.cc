#include "checker/points/point_game.h"

#include <algorithm>
#include <numeric>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "checker/game.h"
#include "core/base/status.h"

namespace advsim {
namespace {

using Order = Commitment::Order;

class Rules {
 public:
  Rules(const Points& points, const Specification& type,
        const std::vector<StepSite>& sites)
      : points_(points), type_(type), sites_(sites) {
    for (const auto& [ending, placement] : points) {
      for (const auto& [site, helper] : placement.points)
        places_.emplace(site, helper, ending.operation);
    }
  }

  // Fewest placements first.
  std::vector<Commitment> operator()(Commitment commitment,
                                     const Event& event) const {
    std::vector<Order> orders = std::move(commitment.orders);
    if (const Value* result = orders[0].ResultOf(event.process)) {
      const Placement* own = At(event, event.process, event.call, *result);
      if (own != nullptr && own->last) return {};
    }
    absl::flat_hash_set<Value> seen;
    for (size_t i = 0; i < orders.size(); ++i) {
      for (const auto& [process, call] : commitment.calls) {
        for (Order& longer : Placed(orders[i], event, process, call)) {
          if (seen.insert(longer.Encode()).second)
            orders.push_back(std::move(longer));
        }
      }
    }
    std::vector<Commitment> options;
    for (Order& order : orders) {
      const Value* result = order.ResultOf(event.process);
      if (event.returns && (result == nullptr || *result != event.result))
        continue;
      Commitment& option =
          options.emplace_back(commitment.calls, std::vector{std::move(order)});
      if (event.returns) option.Forget(event.process);
    }
    return options;
  }

 private:
  static int HelperOf(const Event& event, int process) {
    return process == event.process ? Point::kOwn : event.call.operation;
  }

  // Null unless the event is one of the call's points.
  const Placement* At(const Event& event, int process, const Call& call,
                      const Value& result) const {
    const auto found = points_.find(Ending::Of(call.operation, result));
    return found != points_.end() &&
                   found->second.points.contains(
                       {sites_[event.site], HelperOf(event, process)})
               ? &found->second
               : nullptr;
  }

  // One for each result with which the call may take effect now.
  std::vector<Order> Placed(const Order& order, const Event& event, int process,
                            const Call& call) const {
    if (order.ResultOf(process) != nullptr ||
        !places_.contains(
            {sites_[event.site], HelperOf(event, process), call.operation}))
      return {};
    std::map<Value, std::vector<Value>> states;
    Outcomes outcomes;
    for (const Value& state : order.states) {
      type_.Apply(state, process, call, outcomes);
      for (const auto& [result, next] : outcomes.list())
        states[result].push_back(next);
    }
    std::vector<Order> orders;
    for (auto& [result, next] : states) {
      if (At(event, process, call, result) == nullptr) continue;
      Tidy(next);
      Order& longer = orders.emplace_back(order.pending, std::move(next));
      longer.pending.emplace_back(process, result);
      std::ranges::sort(longer.pending);
    }
    return orders;
  }

  const Points& points_;
  const Specification& type_;
  const std::vector<StepSite>& sites_;
  std::set<std::tuple<StepSite, int, int>>
      places_;  // A point, and an operation.
};

}  // namespace

PointGame::PointGame(const Cleared& graph, Specification type)
    : space_(*graph.space), type_(std::move(type)) {
  type_.processes = graph.processes;
  const CallLabels& calls = space_.calls;
  absl::flat_hash_map<std::pair<uint32_t, uint32_t>, uint32_t> numbers;
  of_edge_.reserve(calls.of_edge.size());
  for (size_t edge = 0; edge < calls.of_edge.size(); ++edge) {
    const uint32_t site = calls.site_of_edge[edge];
    const auto [known, added] =
        numbers.try_emplace({calls.of_edge[edge], site}, events_.size());
    of_edge_.push_back(known->second);
    if (!added) continue;
    const CallLabels::Label& label = calls.labels[calls.of_edge[edge]];
    events_.push_back({label.object == 0 ? label.process : Event::kElsewhere,
                       label.call, label.returns, label.result, false,
                       label.renaming, site});
  }
}

Points PointGame::AllPoints() const {
  Points points;
  std::set<std::pair<uint32_t, int>> steps;  // A site, and an operation.
  for (const Event& event : events_) {
    if (event.site == 0) continue;
    steps.emplace(event.site, event.call.operation);
    if (event.returns) points[Ending::Of(event.call.operation, event.result)];
  }
  for (auto& [ending, placement] : points) {
    for (const auto& [site, operation] : steps) {
      placement.points.insert({space_.calls.sites[site], operation});
      if (operation == ending.operation)
        placement.points.insert({space_.calls.sites[site]});
    }
  }
  return points;
}

absl::StatusOr<bool> PointGame::IsWon(const Points& points,
                                      const Budget& budget) const {
  Arena arena = {space_, Linearizer(type_, budget), of_edge_};
  arena.linearizer.own_rules = Rules(points, type_, space_.calls.sites);
  for (const Event& event : events_)
    arena.events.push_back(arena.linearizer.AddEvent(event));
  const bool lost = Game(arena).IsLost(0, Linearizer::kStart);
  ADVSIM_RETURN_IF_ERROR(arena.linearizer.status());
  return !lost;
}

}  // namespace advsim
