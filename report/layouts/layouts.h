// The documents of the commands that run a program under an adversary, and of
// `table` and `list`.
#ifndef ADVSIM_REPORT_LAYOUTS_LAYOUTS_H_
#define ADVSIM_REPORT_LAYOUTS_LAYOUTS_H_

#include <string>
#include <vector>

#include "analysis/messages/list.pb.h"
#include "analysis/messages/simulate.pb.h"
#include "analysis/messages/solve.pb.h"
#include "analysis/messages/table.pb.h"
#include "analysis/messages/trace.pb.h"
#include "report/document.h"

namespace advsim {

Document LayOut(const pb::SimulateResult& result);
Document LayOut(const pb::SolveResult& result);
Document LayOut(const pb::TraceResult& result);
Document LayOut(const pb::TableResult& result);
Document LayOut(const pb::ListResult& result);
Document LayOut(const pb::ShowResult& result);
std::string WhereItIs(const pb::ShowResult& result);  // If that is in C++.

// The objects and parameters, to which a layout adds its own.
Facts ModelFacts(const pb::Model& model);

// What a sample cannot show, and how to find out why its trials do not finish.
// `samples` are of one model.
void AddCaveats(const std::vector<const pb::SimulateResult*>& samples,
                Document& document);

// Says that an adversary which was found, not proved best, bounds the optimum.
Paragraph OneSided(const std::string& goal);

// "x == 1" for the goal "maximize x == 1".
std::string OutcomeName(const std::string& goal);
// "mean of x == 1"; for the outcome 1, "chance of finishing".
std::string MeanName(const std::string& goal);

}  // namespace advsim

#endif  // ADVSIM_REPORT_LAYOUTS_LAYOUTS_H_
