#ifndef ADVSIM_REPORT_PLAY_PAGE_H_
#define ADVSIM_REPORT_PLAY_PAGE_H_

#include <string>

#include "absl/status/statusor.h"
#include "analysis/messages/play.pb.h"
#include "report/document.h"

namespace advsim {

// The games in a few words, for the formats in which nobody can play.
Document LayOut(const pb::PlayResult& result);

// One file that needs no other. `command` reproduces it.
absl::StatusOr<std::string> PlayPage(const pb::PlayResult& result,
                                     const std::string& command);

}  // namespace advsim

#endif  // ADVSIM_REPORT_PLAY_PAGE_H_
