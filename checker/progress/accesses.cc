#include "checker/progress/accesses.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solver/components.h"

namespace advsim {
namespace {

// A longest path, among nodes that are a state and the place in it of the
// process whose call is followed.
void RaiseTo(const StateSpace& space, int processes,
             std::vector<double>& most) {
  constexpr uint32_t kEndless = UINT32_MAX;
  const Graph& graph = space.graph;
  const CallLabels& calls = space.calls;
  const auto label_of = [&](uint32_t edge) -> const CallLabels::Label& {
    return calls.labels[calls.of_edge[edge]];
  };
  const auto next = [&](uint32_t edge, int place) {
    return (graph.edges[edge].target * processes) +
           label_of(edge).renaming.PlaceOf(place);
  };
  const auto is_own = [&](uint32_t edge, int place) {
    return label_of(edge).object == 0 && label_of(edge).process == place;
  };
  const auto goes_on = [&](uint32_t edge, int place) {
    return !is_own(edge, place) || !label_of(edge).returns;
  };

  std::vector<StateId> starts;
  for (uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    if (label_of(edge).invokes && !label_of(edge).returns)
      starts.push_back(next(edge, label_of(edge).process));
  }
  // It never moves, so that the search can hold on to its parts.
  std::vector<StateId> successors;
  successors.reserve(graph.edges.size() * processes);
  const solver::Components components =
      solver::ComponentFinder(graph.size() * processes)
          .Find(starts, [&](StateId node) {
            const size_t first = successors.size();
            const auto place = static_cast<int>(node % processes);
            for (uint32_t edge = graph.first_edge[node / processes];
                 edge < graph.first_edge[(node / processes) + 1]; ++edge) {
              if (goes_on(edge, place)) successors.push_back(next(edge, place));
            }
            return std::span<const StateId>(successors).subspan(first);
          });

  // By node; 0 until its component is done, and then 1 more than the most.
  std::vector<uint32_t> done(size_t{graph.size()} * processes);
  const auto along = [&](uint32_t edge, int place) -> uint32_t {
    const bool counts = is_own(edge, place) &&
                        calls.sites[calls.site_of_edge[edge]].is_access();
    const uint32_t later = goes_on(edge, place) ? done[next(edge, place)] : 1;
    return !counts                           ? later
           : later == 0 || later == kEndless ? kEndless
                                             : later + 1;
  };
  for (size_t i = 0; i < components.size(); ++i) {
    uint32_t longest = 1;
    for (const StateId node : components[i]) {
      for (uint32_t edge = graph.first_edge[node / processes];
           edge < graph.first_edge[(node / processes) + 1]; ++edge)
        longest =
            std::max(longest, along(edge, static_cast<int>(node % processes)));
    }
    for (const StateId node : components[i]) done[node] = longest;
  }

  for (uint32_t edge = 0; edge < graph.edges.size(); ++edge) {
    const CallLabels::Label& label = label_of(edge);
    if (!label.invokes) continue;
    const uint32_t count = along(edge, label.process);
    double& known = most[label.call.operation];
    known = std::max(known, count == kEndless ? HUGE_VAL : count - 1);
  }
}

}  // namespace

std::map<std::optional<int>, std::vector<double>> MostAccesses(
    std::span<const Cleared> graphs, const Type& type) {
  std::map<std::optional<int>, std::vector<double>> sizes;
  for (const auto& [processes, size, space] : graphs)
    RaiseTo(*space, processes,
            sizes.try_emplace(size, type.operations.size()).first->second);
  return sizes;
}

}  // namespace advsim
