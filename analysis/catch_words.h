// A hunt's findings, as phrases.
#ifndef ADVSIM_ANALYSIS_CATCH_WORDS_H_
#define ADVSIM_ANALYSIS_CATCH_WORDS_H_

#include <string>

#include "checker/hunt/hunt.h"

namespace advsim {

// "1 process", "3 processes"
std::string Counted(int64_t count, const std::string& one,
                    const std::string& several);
// "at most 3 processes"
std::string ProcessesTried(const std::vector<int>& counts);
// "every client of at most 3 processes and 5 operations in all, over …"
std::string Bounds(const Catch& found, const Quarry& quarry,
                   const HuntOptions& options);
// One or two sentences, on the condition of `options`.
std::string Summary(const Catch& found, const Quarry& quarry,
                    const HuntOptions& options);

}  // namespace advsim

#endif  // ADVSIM_ANALYSIS_CATCH_WORDS_H_
