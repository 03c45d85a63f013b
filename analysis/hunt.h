#ifndef ADVSIM_ANALYSIS_HUNT_H_
#define ADVSIM_ANALYSIS_HUNT_H_

#include "absl/status/statusor.h"
#include "analysis/messages/check.pb.h"

namespace advsim {

// As --operations: "any".
inline constexpr int64_t kAnyOperations = INT64_MAX;

absl::StatusOr<pb::HuntResult> RunHunt(pb::HuntRequest request);

}  // namespace advsim

#endif  // ADVSIM_ANALYSIS_HUNT_H_
