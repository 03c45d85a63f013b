// Searches of a graph along some of its edges.
#ifndef ADVSIM_CHECKER_PROGRESS_PATHS_H_
#define ADVSIM_CHECKER_PROGRESS_PATHS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "checker/arena.h"

namespace advsim {

using EdgeTest = absl::FunctionRef<bool(uint32_t edge)>;

// For each state, the number of its strongly connected component.
std::vector<uint32_t> ComponentNumbers(const Graph& graph, EdgeTest usable);

// A shortest one whose last edge is `wanted`, which there must be.
std::vector<uint32_t> ShortestPath(const Graph& graph, StateId from,
                                   EdgeTest usable, EdgeTest wanted);
// From the initial state.
EdgeTree PathTo(const Graph& graph, StateId state);

// About the most memory that one of the above takes.
size_t BytesToSearch(const Graph& graph);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_PROGRESS_PATHS_H_
