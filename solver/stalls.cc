#include "solver/stalls.h"

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "core/base/bug.h"
#include "solver/components.h"
#include "solver/loops.h"

namespace advsim {
namespace {

using solver::Loops;
using Edges = std::span<const Edge>;
using Kind = Stall::Kind;

// An edge, taken by the process in `place`: its own, or one that repeats it.
struct Hop {
  const Edge* edge;
  int place;
};

// Writes down a schedule, and follows who is in which place.
class Walker {
 public:
  Walker(const StateSpace& space, const Loops& loops, int processes)
      : space_(space),
        graph_(space.graph),
        duties_(space.obligations),
        loops_(loops),
        occupants_(processes) {
    std::iota(occupants_.begin(), occupants_.end(), 0);
  }

  Stall Walk(Kind kind, StateId goal) {
    Stall stall = {.kind = kind, .forgets = space_.calls.drops_handlers};
    if (goal != 0)
      Seek(kNobody, [&](auto hop, int) { return Ends(hop, goal); });
    stall.stem = std::exchange(steps_, {});
    if (kind == Kind::kDeadlock) return stall;

    in_loop_ = true;
    hops_.clear();
    const std::vector<int> before = occupants_;
    served_.assign(duties_.parties(), false);
    Serve(kNobody);
    if (kind == Kind::kFairLoop) {
      for (int party = 0; party < duties_.parties(); ++party) Attend(party);
    } else if (loops_.Pays(goal)) {
      Seek(kNobody, [&](Hop hop, int) { return graph_.CostOf(*hop.edge) > 0; });
    }
    if (steps_.empty() || state_ != goal)
      Seek(kNobody, [&](Hop hop, int) { return Ends(hop, goal); });
    // The state is the same only once everyone is back in place.
    for (const std::vector<Hop> round = hops_; occupants_ != before;) {
      for (const Hop hop : round) Take(hop);
    }
    stall.loop = std::move(steps_);
    for (int party = 0; party < duties_.parties(); ++party) {
      const int process = duties_.ProcessOf(party);
      if (!served_[party] && std::ranges::count(stall.starved, process) == 0)
        stall.starved.push_back(process);
    }
    return stall;
  }

 private:
  static constexpr int kNobody = Obligations::kNobody;

  static bool Ends(Hop hop, StateId goal) { return hop.edge->target == goal; }

  int OccupantOf(int place) const {
    return duties_.PlaceOf(place, {.places = occupants_});
  }
  int MoverOf(Hop hop) const {
    return duties_.MoverOf(graph_, *hop.edge) + hop.place - hop.edge->process;
  }
  // Where the hop takes the party in `place`.
  int After(Hop hop, int place) const {
    if (place == kNobody) return place;
    const int own = hop.edge->process;
    if (const int process = duties_.ProcessOf(place);
        process == own || process == hop.place)
      place += own + hop.place - (2 * process);
    return duties_.PlaceOf(place, solver::RenamingOf(space_, *hop.edge));
  }

  // Notes who has just moved, and who need not.
  void Serve(int mover) {
    for (int place = 0; place < duties_.parties(); ++place) {
      if (!duties_.IsObliged(state_, place)) served_[OccupantOf(place)] = true;
      if (duties_.Serves(mover, place)) served_[place] = true;
    }
  }

  void Take(Hop hop) {
    const Edge& edge = *hop.edge;
    if (edge.process == Edge::kEnd) return;
    const int place = in_loop_ ? MoverOf(hop) : kNobody;
    const int mover = place == kNobody ? kNobody : OccupantOf(place);
    hops_.push_back(hop);
    steps_.push_back({occupants_[hop.place], static_cast<int>(edge.option)});
    std::swap(occupants_[hop.place], occupants_[edge.process]);
    solver::RenamingOf(space_, edge).Move(occupants_);
    state_ = edge.target;
    if (in_loop_) Serve(mover);
  }

  void Attend(int party) {
    if (served_[party]) return;
    int start = 0;
    while (OccupantOf(start) != party) ++start;
    Seek(start, [&](Hop hop, int place) {
      return duties_.Serves(MoverOf(hop), place) ||
             !duties_.IsObliged(hop.edge->target, After(hop, place));
    });
  }

  // Takes the fewest hops, of which `wanted` accepts the last. It is also told
  // where the party that began in `start` is before that hop.
  void Seek(int start, const std::function<bool(Hop, int)>& wanted) {
    struct Node {
      StateId state;
      int place;
      uint32_t parent;
      Hop hop;
    };
    std::vector<Node> nodes = {{state_, start}};
    absl::flat_hash_set<std::pair<StateId, int>> seen;
    std::vector<Hop> path;
    uint32_t at = 0;
    for (;; ++at) {
      if (at == nodes.size()) Bug("a loop is not what it was judged to be");
      const StateId state = nodes[at].state;
      const int place = nodes[at].place;
      for (const Hop hop : HopsFrom(state, place != kNobody)) {
        if (path.empty() && wanted(hop, place)) path.push_back(hop);
        if (seen.emplace(hop.edge->target, After(hop, place)).second)
          nodes.push_back({hop.edge->target, After(hop, place), at, hop});
      }
      if (!path.empty()) break;
    }
    for (; at != 0; at = nodes[at].parent) path.push_back(nodes[at].hop);
    for (; !path.empty(); path.pop_back()) Take(path.back());
  }

  std::vector<Hop> HopsFrom(StateId state, bool with_repeats) const {
    std::vector<Hop> hops;
    ForEachMove(graph_.EdgesOf(state), [&](Edges move) {
      if (in_loop_ && !loops_.Stays(graph_, state, move)) return;
      int place = move[0].process;
      do {
        for (const Edge& edge : move) hops.push_back({&edge, place});
      } while (with_repeats && duties_.Repeats(state, ++place));
    });
    return hops;
  }

  const StateSpace& space_;
  const Graph& graph_;
  const Obligations& duties_;
  const Loops& loops_;
  StateId state_ = 0;
  std::vector<int> occupants_;
  bool in_loop_ = false;
  std::vector<Hop> hops_;
  std::vector<Stall::Step> steps_;
  std::vector<bool> served_;  // By party, during the loop.
};

// The states in which a run under `policy` may be for good.
std::vector<StateId> Haunts(const Graph& graph, const Policy& policy) {
  const std::vector<StateId> reached = solver::Reached(graph, policy);
  const std::vector<StateId> names =
      solver::EndComponentsOf(solver::ChainOf(graph, policy));
  std::vector<StateId> haunts;
  for (size_t i = 0; i < reached.size(); ++i) {
    if (names[i] != solver::kNone) haunts.push_back(reached[i]);
  }
  return haunts;
}

}  // namespace

std::vector<Stall> StallsOf(const StateSpace& space, int processes,
                            const Policy& policy) {
  const Graph& graph = space.graph;
  Loops loops(graph, /*costless=*/false);
  // An unfair loop that cannot be left is a spin all the same.
  loops.Judge(space).IgnoreError();
  const auto name_of = [&](StateId state) {
    return solver::IsDeadlock(graph, state) ? state : loops.NameOf(state);
  };
  std::vector<bool> met(graph.size());
  if (!policy.empty()) {
    for (const StateId state : Haunts(graph, policy))
      met[name_of(state)] = true;
  }
  // By kind: whether it is not met, and the nearest state.
  std::array<std::pair<bool, StateId>, 3> best;
  best.fill({true, solver::kNone});
  for (StateId state = 0; state < graph.size(); ++state) {
    if (name_of(state) == solver::kNone) continue;
    const Kind kind = graph.EdgesOf(state).empty() ? Kind::kDeadlock
                      : loops.IsFair(state)        ? Kind::kFairLoop
                                                   : Kind::kSpin;
    auto& own = best[static_cast<int>(kind)];
    own = std::min(own, {!met[name_of(state)], state});
  }
  const bool all = best[0].first && best[1].first;
  std::vector<Stall> stalls;
  for (const Kind kind : {Kind::kDeadlock, Kind::kFairLoop, Kind::kSpin}) {
    const auto [unmet, state] = best[static_cast<int>(kind)];
    if (state == solver::kNone || (unmet && !all)) continue;
    stalls.push_back(Walker(space, loops, processes).Walk(kind, state));
    stalls.back().met = !unmet;
  }
  if (!stalls.empty() && stalls.back().met && all)
    std::ranges::rotate(stalls, stalls.end() - 1);
  return stalls;
}

}  // namespace advsim
