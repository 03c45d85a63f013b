#ifndef ADVSIM_CHECKER_PROGRESS_BOUNDED_CODE_H_
#define ADVSIM_CHECKER_PROGRESS_BOUNDED_CODE_H_

#include "core/registry.h"

namespace advsim {

// Whether the code shows that every call ends, whatever the others do. So it is
// if it is text that neither waits nor recurs, whose every loop is a `for` or
// counts towards a fixed bound, over components of which the same is true.
bool AlwaysEnds(const Selection& selection);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_PROGRESS_BOUNDED_CODE_H_
