#ifndef ADVSIM_ANALYSIS_SHOW_H_
#define ADVSIM_ANALYSIS_SHOW_H_

#include "absl/status/statusor.h"
#include "analysis/messages/list.pb.h"

namespace advsim {

absl::StatusOr<pb::ShowResult> RunShow(const pb::ShowRequest& request);

}  // namespace advsim

#endif  // ADVSIM_ANALYSIS_SHOW_H_
