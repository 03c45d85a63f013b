// What `check` and `hunt` share: their flags, and how they tell a violation.
#ifndef ADVSIM_ANALYSIS_FINDINGS_H_
#define ADVSIM_ANALYSIS_FINDINGS_H_

#include <string>

#include "analysis/messages/check.pb.h"
#include "checker/check.h"

namespace advsim {

inline pb::Verdict Message(Verdict verdict) {
  return static_cast<pb::Verdict>(verdict);
}

// Also fills in the request's defaults. For all conditions, it has `strong`.
template <typename Request>
absl::StatusOr<CheckOptions> OptionsOf(Request& request);

// "linearizable as bag"
std::string Property(const CheckOptions& options);
std::string FirstLine(absl::string_view text);

pb::Diagram Draw(const System& system, const Witness& witness);
// Adds the witness, and does what --explain asks.
template <typename Result>
absl::Status AddViolation(const System* system, const Finding& finding,
                          const CheckOptions& options, Result& result);

}  // namespace advsim

#endif  // ADVSIM_ANALYSIS_FINDINGS_H_
