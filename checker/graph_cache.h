#ifndef ADVSIM_CHECKER_GRAPH_CACHE_H_
#define ADVSIM_CHECKER_GRAPH_CACHE_H_

#include <map>
#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "engine/graph/explore.h"

namespace advsim {

// Lets several conditions be judged on one exploration. Its systems must all
// have one library and one choice of implementations.
class GraphCache {
 public:
  absl::StatusOr<std::shared_ptr<const StateSpace>> Explore(
      const System& system, const ExploreOptions& options);

 private:
  std::map<std::string, std::shared_ptr<const StateSpace>> graphs_;
  int64_t edges_ = 0;
};

}  // namespace advsim

#endif  // ADVSIM_CHECKER_GRAPH_CACHE_H_
