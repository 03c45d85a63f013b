#ifndef ADVSIM_CHECKER_PROGRESS_ACCESSES_H_
#define ADVSIM_CHECKER_PROGRESS_ACCESSES_H_

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "checker/hunt/hunt.h"

namespace advsim {

// By the graphs' number of operations, and then by operation: the most accesses
// that one call makes, whether or not it returns. It is infinity if a cycle
// adds to them, and 0 if there is no such call.
std::map<std::optional<int>, std::vector<double>> MostAccesses(
    std::span<const Cleared> graphs, const Type& type);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_PROGRESS_ACCESSES_H_
