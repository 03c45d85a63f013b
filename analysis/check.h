#ifndef ADVSIM_ANALYSIS_CHECK_H_
#define ADVSIM_ANALYSIS_CHECK_H_

#include "absl/status/statusor.h"
#include "analysis/messages/check.pb.h"

namespace advsim {

absl::StatusOr<pb::CheckResult> RunCheck(pb::CheckRequest request);

}  // namespace advsim

#endif  // ADVSIM_ANALYSIS_CHECK_H_
