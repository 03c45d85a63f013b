// Turns live executions into the messages that reports draw.
#ifndef ADVSIM_ANALYSIS_DIAGRAM_H_
#define ADVSIM_ANALYSIS_DIAGRAM_H_

#include <cstdint>

#include "analysis/messages/common.pb.h"
#include "engine/live/execution.h"
#include "engine/live/scheduler.h"

namespace advsim {

// The fields of a node that never change: as "N(value: 1)", and as a value.
std::pair<std::string, Value> ContentOfNode(const Store& store,
                                            const Value& node);

// With the processes' names, and no steps yet.
pb::Diagram NewDiagram(const Program& program);

// Appends the recorded steps of `execution` from the one numbered `from`, up to
// its end or to just before `to`.
void AddSteps(const Execution& execution, int64_t from, pb::Branch& branch,
              int64_t to = INT64_MAX);

// "Outcome 1."
std::string Conclusion(const TrialResult& result);

// All that a deterministic strategy does, forking at each coin. Fails if that
// is too much to look at.
absl::StatusOr<pb::Diagram> StrategyDiagram(const System& system,
                                            const Strategy& strategy);

}  // namespace advsim

#endif  // ADVSIM_ANALYSIS_DIAGRAM_H_
