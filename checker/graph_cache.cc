#include "checker/graph_cache.h"

#include "absl/strings/str_cat.h"
#include "core/base/status.h"

namespace advsim {

absl::StatusOr<std::shared_ptr<const StateSpace>> GraphCache::Explore(
    const System& system, const ExploreOptions& options) {
  constexpr int64_t kBytesForAnEdge = 200;  // Of the memory that is allowed.
  std::string whole = absl::StrCat(
      system.program.source().text, options.symmetry, options.obligations,
      options.collects, options.within_limits, options.defers_reads);
  if (const std::optional<ClientRules>& rules = options.clients) {
    absl::StrAppend(&whole, " ", rules->operations.value_or(-1), " ",
                    rules->size.value_or(-1), " ", rules->renames_values,
                    Value::Tuple(rules->arguments).ToString());
  }
  // A graph that was cut off serves only for the same budget.
  const Budget& budget = options.budget;
  const std::string part = absl::StrCat(
      whole, " ", budget.max_states, budget.cap != nullptr ? budget.cap : "");
  for (const std::string& key : {whole, part}) {
    if (graphs_.contains(key)) return graphs_[key];
  }
  if (edges_ > MemoryLimit() / kBytesForAnEdge) *this = GraphCache();
  ADVSIM_ASSIGN_OR_RETURN(StateSpace space, advsim::Explore(system, options));
  edges_ += std::ssize(space.graph.edges);
  auto& kept = graphs_[space.calls.cutoff.ok() ? whole : part];
  return kept = std::make_shared<StateSpace>(std::move(space));
}

}  // namespace advsim
