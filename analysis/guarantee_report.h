// What a hunt says beyond one verdict.
#ifndef ADVSIM_ANALYSIS_GUARANTEE_REPORT_H_
#define ADVSIM_ANALYSIS_GUARANTEE_REPORT_H_

#include "analysis/messages/check.pb.h"
#include "checker/hunt/guarantees.h"

namespace advsim {

// Every verdict, with the witnesses, and the summary of them all.
void AddFindings(const Guarantees& all, const Quarry& quarry,
                 const HuntOptions& options, pb::HuntResult& result);
// A note on what holds of one that is not strongly linearizable.
void AddRungBelow(const Catch& refuted, const Quarry& quarry,
                  const HuntOptions& options, pb::HuntResult& result);
// These two add nothing for an object that is violated.
void AddAccesses(const Catch& found, const Quarry& quarry,
                 pb::HuntResult& result);
void AddPoints(const Catch& strong, const Quarry& quarry,
               const HuntOptions& options, pb::HuntResult& result);

}  // namespace advsim

#endif  // ADVSIM_ANALYSIS_GUARANTEE_REPORT_H_
