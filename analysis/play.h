#ifndef ADVSIM_ANALYSIS_PLAY_H_
#define ADVSIM_ANALYSIS_PLAY_H_

#include "absl/status/statusor.h"
#include "analysis/messages/play.pb.h"

namespace advsim {

absl::StatusOr<pb::PlayResult> RunPlay(pb::PlayRequest request);

}  // namespace advsim

#endif  // ADVSIM_ANALYSIS_PLAY_H_
