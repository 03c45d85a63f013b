#ifndef ADVSIM_CHECKER_PROGRESS_REFUTE_H_
#define ADVSIM_CHECKER_PROGRESS_REFUTE_H_

#include <optional>

#include "absl/status/statusor.h"
#include "checker/check.h"

namespace advsim {

// A witness against a progress condition, in a graph that may be only the start
// of the whole.
absl::StatusOr<std::optional<Witness>> RefuteProgress(
    const System& system, const StateSpace& space, const CheckOptions& options,
    int object);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_PROGRESS_REFUTE_H_
