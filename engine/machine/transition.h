// What a step does to its process, in the numbers of a machine.
#ifndef ADVSIM_ENGINE_MACHINE_TRANSITION_H_
#define ADVSIM_ENGINE_MACHINE_TRANSITION_H_

#include <cstdint>

#include "core/runtime/word.h"

namespace advsim {

struct Transition {
  uint32_t next = 0;  // A local state.
  uint32_t cost : 28 = 0;
  bool returns : 1 = false;  // The program's call, flip or choice is complete.
  bool refused : 1 = false;  // It is outside the limits, or `next` has a fault.
  bool optional : 1 = false;
  bool affirms : 1 = false;  // As Layout::Affirms.
  Word result = 0;
};

// One option of a process that has paused at a block, or has handlers, with one
// fall of its coins.
struct Branch {
  static constexpr int kBody = -1;

  Transition step;
  uint32_t memory = 0;
  uint32_t sides = 1;  // Once the way is chosen, its probability is 1 / sides.
  bool flips = false;
  bool continues = false;  // It has the same way as the branch before.
  bool accesses = false;
  int handler = kBody;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_MACHINE_TRANSITION_H_
