// Whom a fair adversary must move, which a graph's edges do not show in full.
#ifndef ADVSIM_ENGINE_GRAPH_OBLIGATIONS_H_
#define ADVSIM_ENGINE_GRAPH_OBLIGATIONS_H_

#include <cstdint>
#include <vector>

#include "core/base/interner.h"
#include "core/ladder/renaming.h"
#include "engine/graph/graph.h"

namespace advsim {

class Machine;
struct ExploreOptions;
struct StateSpace;

// A party is the body of a process of the program, under its own number; the
// request that one awaits from one server; or its first, second, … handler.
// Like an edge, it names places.
struct Obligations {
  static constexpr int kNobody = -1;

  int parties() const { return processes * (1 + servers + handlers); }
  // `server` is numbered as a process.
  int Request(int process, int server) const {
    return process + (processes * (1 + server - processes));
  }
  int Handler(int process, int handler) const {
    return process + (processes * (1 + servers + handler));
  }
  bool IsRequest(int party) const {
    return party >= processes && party < Handler(0, 0);
  }
  // A handler's move brings all later ones forward, so none of those can
  // starve.
  bool Serves(int mover, int party) const {
    return party == mover || (mover >= Handler(0, 0) && party > mover &&
                              ProcessOf(party) == ProcessOf(mover));
  }
  int ProcessOf(int party) const { return party % processes; }
  int ServerOf(int request) const {
    return processes + (request / processes) - 1;
  }
  int PlaceOf(int party, const Renaming& renaming) const {
    const int process = renaming.PlaceOf(ProcessOf(party));
    return IsRequest(party)
               ? Request(process, renaming.PlaceOf(ServerOf(party)))
               : party - ProcessOf(party) + process;
  }

  bool IsObliged(StateId state, int party) const {
    return obliged[(size_t{state} * parties()) + party];
  }
  // Whether the moves of the process before it stand for its own too.
  bool Repeats(StateId state, int party) const {
    return party < processes && repeats[(size_t{state} * processes) + party];
  }
  // Nobody, if the edge delivers a late request.
  int MoverOf(const Graph& graph, const Edge& edge) const {
    return movers.empty() ? edge.process : movers[&edge - graph.edges.data()];
  }

  int processes = 0;  // 0 if nothing is known.
  int servers = 0;
  int handlers = 0;           // The most that a process has.
  std::vector<bool> obliged;  // By state, then party.
  std::vector<bool> repeats;  // By state, then process.
  std::vector<int> movers;    // By edge, if there are servers or handlers.
};

// `states` are the graph's, as an Expander has them. Unless it is for checking,
// it is empty if no edge leads back, since every run then ends. A general
// client need make no call, and a step outside the limits is obliged like any
// other.
Obligations ObligationsOf(const StateSpace& space,
                          const ExploreOptions& options,
                          const Interner<uint32_t>& states,
                          const std::vector<int>& identities, Machine& machine);

}  // namespace advsim

#endif  // ADVSIM_ENGINE_GRAPH_OBLIGATIONS_H_
