#ifndef ADVSIM_CHECKER_GAME_H_
#define ADVSIM_CHECKER_GAME_H_

#include <cstdint>
#include <vector>

#include "checker/arena.h"

namespace advsim {

// Strong, write-strong and decisive linearizability as one safety game (after
// Rady 2017, theorem 5.2.3): the scheduler takes a step, and the linearizer
// must answer with a configuration. Positions are solved on demand, trying the
// laziest answer first.
class Game {
 public:
  explicit Game(Arena& arena);

  // Whether the scheduler can get the linearizer stuck from here.
  bool IsLost(StateId state, Linearizer::Config config);

 private:
  enum class Status : uint8_t { kUnknown, kOpen, kAssumed, kWon, kLost };
  static constexpr Linearizer::Config kNoConfig = UINT32_MAX;
  struct Position {
    Linearizer::Config config = kNoConfig;
    uint32_t sibling = 0;  // The next position of the same state, or 0.
    Status status = Status::kUnknown;
  };

  uint32_t Find(StateId state, Linearizer::Config config);
  bool Search(uint32_t root, StateId state);

  Arena& arena_;
  std::vector<Position> positions_;  // A state's first has the state's number.
  std::vector<uint32_t> won_;        // In the current search.
};

}  // namespace advsim

#endif  // ADVSIM_CHECKER_GAME_H_
