#include "checker/progress/paths.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "solver/components.h"

namespace advsim {

std::vector<uint32_t> ComponentNumbers(const Graph& graph, EdgeTest usable) {
  std::vector<uint32_t> first = {0};
  first.reserve(graph.first_edge.size());
  std::vector<StateId> targets;
  targets.reserve(graph.edges.size());
  for (StateId state = 0; state < graph.size(); ++state) {
    for (uint32_t edge = graph.first_edge[state];
         edge < graph.first_edge[state + 1]; ++edge) {
      if (usable(edge)) targets.push_back(graph.edges[edge].target);
    }
    first.push_back(targets.size());
  }
  std::vector<uint32_t> numbers(graph.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  const solver::Components components =
      solver::ComponentFinder(graph.size()).Find(numbers, [&](StateId state) {
        return std::span<const StateId>(targets.data() + first[state],
                                        targets.data() + first[state + 1]);
      });
  for (size_t number = 0; number < components.size(); ++number) {
    for (const StateId state : components[number]) numbers[state] = number;
  }
  return numbers;
}

std::vector<uint32_t> ShortestPath(const Graph& graph, StateId from,
                                   EdgeTest usable, EdgeTest wanted) {
  constexpr StateId kUnseen = ~StateId{0};
  std::vector<std::pair<StateId, uint32_t>> origins(graph.size(), {kUnseen, 0});
  origins[from].first = from;
  std::vector<StateId> queue = {from};
  for (size_t i = 0;; ++i) {
    StateId state = queue[i];
    for (uint32_t edge = graph.first_edge[state];
         edge < graph.first_edge[state + 1]; ++edge) {
      if (!usable(edge)) continue;
      if (wanted(edge)) {
        std::vector<uint32_t> path = {edge};
        for (; state != from; state = origins[state].first)
          path.push_back(origins[state].second);
        std::ranges::reverse(path);
        return path;
      }
      const StateId target = graph.edges[edge].target;
      if (origins[target].first != kUnseen) continue;
      origins[target] = {state, edge};
      queue.push_back(target);
    }
  }
}

EdgeTree PathTo(const Graph& graph, StateId state) {
  if (state == 0) return {};
  return {ShortestPath(
      graph, 0, [](uint32_t) { return true; },
      [&](uint32_t edge) { return graph.edges[edge].target == state; })};
}

size_t BytesToSearch(const Graph& graph) {
  // Three words a state, and two lists that double while they fill.
  return sizeof(StateId) * (graph.edges.size() + (size_t{7} * graph.size()));
}

}  // namespace advsim
