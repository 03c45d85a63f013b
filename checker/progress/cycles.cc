#include "checker/progress/cycles.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace advsim {
namespace {

// The first edge that `wanted` accepts within a component, with its source.
template <typename Wanted>
std::optional<std::pair<StateId, uint32_t>> EdgeOnCycle(
    const Graph& graph, const std::vector<uint32_t>& numbers, Wanted wanted) {
  for (StateId state = 0; state < graph.size(); ++state) {
    for (uint32_t edge = graph.first_edge[state];
         edge < graph.first_edge[state + 1]; ++edge) {
      if (numbers[graph.edges[edge].target] == numbers[state] && wanted(edge)) {
        return std::pair(state, edge);
      }
    }
  }
  return std::nullopt;
}

bool Always(uint32_t /*edge*/) { return true; }

// Follows each process round the cycles, whose renamings may move it from place
// to place (Emerson and Sistla's threads). It takes a process to be obliged
// just where it has an edge that begins no call.
bool HasFairCycle(const StateSpace& space, int processes) {
  const Graph& graph = space.graph;
  const std::vector<uint32_t> numbers = ComponentNumbers(graph, &Always);
  std::vector<uint32_t> threads(size_t{graph.size()} * processes);  // A forest.
  std::iota(threads.begin(), threads.end(), 0);
  const auto thread = [&](StateId state, int place) {
    uint32_t at = (state * processes) + place;
    while (threads[at] != at) at = threads[at] = threads[threads[at]];
    return at;
  };
  std::vector<std::pair<StateId, int>> served;
  std::vector<StateId> cyclic;
  for (StateId state = 0; state < graph.size(); ++state) {
    uint64_t obliged = 0;
    for (uint32_t edge = graph.first_edge[state];
         edge < graph.first_edge[state + 1]; ++edge) {
      const auto& label = space.calls.labels[space.calls.of_edge[edge]];
      const StateId target = graph.edges[edge].target;
      if (!label.invokes) obliged |= uint64_t{1} << label.process;
      if (numbers[target] != numbers[state]) continue;
      if (cyclic.empty() || cyclic.back() != state) cyclic.push_back(state);
      served.emplace_back(state, label.process);
      for (int place = 0; place < processes; ++place)
        threads[thread(state, place)] =
            thread(target, label.renaming.PlaceOf(place));
    }
    for (int place = 0;
         !cyclic.empty() && cyclic.back() == state && place < processes;
         ++place) {
      if ((obliged >> place & 1) == 0) served.emplace_back(state, place);
    }
  }
  std::vector<bool> is_served(threads.size());
  for (const auto& [state, place] : served)
    is_served[thread(state, place)] = true;
  return std::ranges::any_of(cyclic, [&](StateId state) {
    int place = 0;
    while (place < processes && is_served[thread(state, place)]) ++place;
    return place == processes;
  });
}

// A component can be run through fairly, and for ever, just if each party moves
// in it or is somewhere not obliged.
class FairSearch {
 public:
  FairSearch(const Excuses& excuses, bool alone)
      : excuses_(excuses),
        space_(excuses.space()),
        duties_(space_.obligations),
        graph_(excuses.graph()),
        alone_(alone) {
    for (int party = 0; party < duties_.parties(); ++party) {
      if (MayMove(party)) parties_.push_back(party);
    }
  }

  std::optional<EdgeTree> Run() {
    components_ =
        ComponentNumbers(graph_, [&](uint32_t edge) { return IsUsable(edge); });
    served_.resize(size_t{graph_.size()} * parties_.size());
    for (StateId node = 0; node < graph_.size(); ++node) {
      for (uint32_t edge = graph_.first_edge[node];
           edge < graph_.first_edge[node + 1]; ++edge) {
        if (!Stays(node, edge)) continue;
        for (size_t i = 0; i < parties_.size(); ++i) {
          if (Serves(edge, parties_[i])) Served(node)[i] = true;
        }
      }
    }
    for (StateId node = 0; node < graph_.size(); ++node) {
      if (IsStuck(node)) return Original(PathTo(graph_, node));
      if (excuses_.Lapses(node) &&
          std::all_of(Served(node), Served(node) + std::ssize(parties_),
                      std::identity()))
        return Original({PathTo(graph_, node).edges, {Loop(node)}});
    }
    return std::nullopt;
  }

 private:
  bool MayMove(int party) const {
    return !alone_ || (party != Obligations::kNobody &&
                       duties_.ProcessOf(party) == excuses_.process());
  }
  int MoverOf(uint32_t edge) const {
    return duties_.MoverOf(space_.graph,
                           space_.graph.edges[excuses_.EdgeOf(edge)]);
  }
  bool IsUsable(uint32_t edge) const {
    const CallLabels::Label& label =
        space_.calls.labels[space_.calls.of_edge[excuses_.EdgeOf(edge)]];
    return !(label.returns && excuses_.Watches(label)) &&
           MayMove(MoverOf(edge));
  }
  bool Stays(StateId node, uint32_t edge) const {
    return components_[graph_.edges[edge].target] == components_[node] &&
           IsUsable(edge);
  }
  bool IsObliged(StateId node, int party) const {
    return duties_.IsObliged(excuses_.StateOf(node), party);
  }
  bool Serves(uint32_t edge, int party) const {
    return duties_.Serves(MoverOf(edge), party) ||
           !IsObliged(graph_.edges[edge].target, party);
  }
  std::vector<bool>::iterator Served(StateId node) {
    return served_.begin() +
           (int64_t{components_[node]} * std::ssize(parties_));
  }
  bool IsStuck(StateId node) const {
    return excuses_.IsUnexcused(node) &&
           std::ranges::none_of(
               parties_, [&](int party) { return IsObliged(node, party); });
  }

  EdgeTree Loop(StateId start) const {
    std::vector<uint32_t> loop;
    const auto end = [&] {
      return loop.empty() ? start : graph_.edges[loop.back()].target;
    };
    const auto extend = [&](EdgeTest wanted) {
      std::ranges::copy(
          ShortestPath(
              graph_, end(), [&](uint32_t edge) { return Stays(start, edge); },
              wanted),
          std::back_inserter(loop));
    };
    for (const int party : parties_) {
      const auto serves = [&](uint32_t edge) { return Serves(edge, party); };
      if (IsObliged(start, party) && std::ranges::none_of(loop, serves))
        extend(serves);
    }
    if (loop.empty() || end() != start)
      extend([&](uint32_t edge) { return graph_.edges[edge].target == start; });
    return {loop};
  }

  EdgeTree Original(EdgeTree tree) const {
    for (uint32_t& edge : tree.edges) edge = excuses_.EdgeOf(edge);
    for (EdgeTree& future : tree.futures) future = Original(future);
    return tree;
  }

  const Excuses& excuses_;
  const StateSpace& space_;
  const Obligations& duties_;
  const Graph& graph_;
  const bool alone_;
  std::vector<int> parties_;
  std::vector<uint32_t> components_;
  std::vector<bool> served_;  // By component, then party.
};

}  // namespace

bool HasCycle(const Graph& graph) {
  return EdgeOnCycle(graph, ComponentNumbers(graph, &Always), Always)
      .has_value();
}

bool MayStall(const System& system, const StateSpace& space, bool fair) {
  const CallLabels& calls = space.calls;
  if (!(fair ? calls.stalls : calls.waits).empty()) return true;
  const bool shows_duties = !calls.has_optional && !system.has_handlers &&
                            !system.IsServer(system.processes() - 1) &&
                            !calls.site_of_edge.empty();
  return fair && shows_duties ? HasFairCycle(space, system.processes())
                              : HasCycle(space.graph);
}

std::optional<EdgeTree> FindFruitlessLoop(const StateSpace& space, int object,
                                          int process) {
  const Graph& graph = space.graph;
  const auto watched = [&](uint32_t edge, bool returns) {
    const CallLabels::Label& label =
        space.calls.labels[space.calls.of_edge[edge]];
    return label.object == object && label.returns == returns &&
           (process == kAnyProcess || label.process == process);
  };
  const auto usable = [&](uint32_t edge) { return !watched(edge, true); };
  const auto found =
      EdgeOnCycle(graph, ComponentNumbers(graph, usable),
                  [&](uint32_t edge) { return watched(edge, false); });
  if (!found) return std::nullopt;
  const auto [state, first] = *found;
  EdgeTree loop = {{first}};
  if (const StateId next = graph.edges[first].target; next != state) {
    std::ranges::copy(ShortestPath(graph, next, usable,
                                   [&](uint32_t edge) {
                                     return graph.edges[edge].target == state;
                                   }),
                      std::back_inserter(loop.edges));
  }
  return EdgeTree{PathTo(graph, state).edges, {loop}};
}

std::optional<EdgeTree> FindFairStarvation(const Excuses& excuses, bool alone) {
  return FairSearch(excuses, alone).Run();
}

}  // namespace advsim
