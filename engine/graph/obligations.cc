#include "engine/graph/obligations.h"

#include <algorithm>

#include "engine/graph/explore.h"
#include "engine/machine/machine.h"

namespace advsim {
namespace {

bool LeadsBack(const Graph& graph) {
  for (StateId state = 0; state < graph.size(); ++state) {
    for (const Edge& edge : graph.EdgesOf(state)) {
      if (edge.target <= state) return true;
    }
  }
  return false;
}

}  // namespace

Obligations ObligationsOf(const StateSpace& space,
                          const ExploreOptions& options,
                          const Interner<uint32_t>& states,
                          const std::vector<int>& identities,
                          Machine& machine) {
  const Graph& graph = space.graph;
  if (!options.for_checking && !LeadsBack(graph)) return {};
  const System& system = machine.system();
  const int processes = system.program.declared_processes;
  Obligations all = {processes, system.processes() - processes};
  for (StateId id = 0; system.has_handlers && id < graph.size(); ++id) {
    for (int process = 0; process < processes; ++process)
      all.handlers = std::max<int>(all.handlers,
                                   machine.Local(states[id], process).handlers);
  }
  Cursor cursor;
  all.obliged.resize(size_t{graph.size()} * all.parties());
  all.repeats.resize(size_t{graph.size()} * processes);
  for (StateId id = 0; id < graph.size(); ++id) {
    if (options.for_checking ? graph.OutcomeOf(id).has_value()
                             : graph.EdgesOf(id).empty())
      continue;
    const Machine::State state = states[id];
    const auto obliged = all.obliged.begin() + (int64_t{id} * all.parties());
    const auto oblige = [&](int process, int option) {
      if (process == Edge::kEnd) return Obligations::kNobody;
      int party = process;
      if (system.IsServer(process)) {
        const int caller = machine.CallerOf(state, process, option);
        party =
            caller < 0 ? Obligations::kNobody : all.Request(caller, process);
      } else if (machine.Local(state, process).handlers > 0) {
        const int handler =
            machine.Branches(state, process, cursor)[option].handler;
        if (handler != Branch::kBody) party = all.Handler(process, handler);
      }
      if (options.clients && party == process &&
          machine.Local(state, process).object < 0)
        return party;
      // Most graphs are spared the question.
      if (machine.has_optional() &&
          machine.IsOptional(state, process, option, cursor))
        return party;
      if (party != Obligations::kNobody) obliged[party] = true;
      return party;
    };
    for (const Edge& edge : graph.EdgesOf(id)) {
      if (edge.continues != 0 && all.parties() == processes) continue;
      const CallLabels& calls = space.calls;
      const bool invokes =
          options.clients &&
          calls.labels[calls.of_edge[&edge - graph.edges.data()]].invokes;
      const int mover =
          invokes ? edge.process : oblige(edge.process, edge.option);
      if (all.parties() > processes) all.movers.push_back(mover);
    }
    const bool lacks_edges =
        options.within_limits || (options.weak && state.back() != 0);
    for (int process = 0; process < system.processes(); ++process) {
      if (lacks_edges) {
        for (int option = machine.Options(state, process); option-- > 0;)
          oblige(process, option);
      } else if (identities[process] != process &&
                 state[process] == state[process - 1]) {
        all.repeats[(size_t{id} * processes) + process] = true;
        for (int party = process; party < all.parties(); party += processes)
          obliged[party] = obliged[party - 1];
      }
    }
  }
  return all;
}

}  // namespace advsim
