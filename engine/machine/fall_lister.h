#ifndef ADVSIM_ENGINE_MACHINE_FALL_LISTER_H_
#define ADVSIM_ENGINE_MACHINE_FALL_LISTER_H_

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/base/interner.h"
#include "language/runtime/interpreter.h"

namespace advsim {

// Lists how the coins of a block can fall, from one flip through those that
// follow at once, without running the code for each fall.
//
// Falls that come to the same point share the rest of their way. An unfinished
// `tuple(…)` is no part of a point, since nothing reads it: it is carried
// alongside. So n flips in one make n points, and what follows it is run once
// for each tuple, whichever state it has come from.
class FallLister {
 public:
  using Stop = Interpreter::Stop;
  // Where the process comes to rest.
  struct Landing {
    uint32_t shape;
    uint32_t names;  // A list.
    uint32_t cost;
  };
  struct Fall {
    Landing landing;
    uint32_t sides;
  };
  using Settle = absl::FunctionRef<Landing(Stop)>;

  FallLister(Interpreter& interpreter, internal::ProcessState& process)
      : interpreter_(interpreter), process_(process) {
    Extend(kUnknown, kUnknown);
  }

  // The interpreter has paused at a flip. What `settle` makes of a pause may
  // depend only on its live frames, the process's locals and cost, and
  // `context`. The list is in the order of the sides, and valid until the next.
  std::span<const Fall> List(Word context, Settle settle);

 private:
  static constexpr uint32_t kUnknown = UINT32_MAX;

  struct Point {
    Stop stop;
    uint32_t count = 0;  // Of its sides, if the falls go on from it.
    uint32_t first_side = kUnknown;
    uint32_t ending = kUnknown;  // Among `endings_`, at Stop::kCollect.
    // Of every fall to it, if that carries nothing or has failed.
    std::optional<Landing> landing;
  };
  struct Side {
    uint32_t point = kUnknown;
    uint32_t first_item = 0;  // Those that it adds to the tuple, in `items_`.
    uint32_t end_item = 0;
  };

  // What was last found from a tuple. Tuples that are listed together have
  // numbers close together, so these cost few cache misses.
  struct Link {
    uint32_t item = kUnknown;
    uint32_t longer = 0;
  };
  struct Ended {
    uint32_t ending = kUnknown;
    Landing landing = {};
  };

  // To where the interpreter has paused; it takes the items out of the tuple.
  Side Reach(Stop stop, Settle settle);
  uint32_t Extend(uint32_t tuple, uint32_t item);
  uint32_t Extended(uint32_t tuple, const Side& side);
  void Descend(uint32_t point, uint32_t tuple, uint32_t sides, int depth,
               Settle settle);
  Landing Land(uint32_t point, uint32_t tuple, Settle settle);
  // Runs the code, with the tuple put back.
  Landing Finish(uint32_t point, uint32_t tuple, Settle settle);

  Interpreter& interpreter_;
  internal::ProcessState& process_;
  Interner<Word> numbered_items_{1};
  // Each is the tuple before it and an item; the first is the empty one.
  Interner<uint32_t> tuples_{2};
  Interner<Word> endings_;
  std::vector<std::array<Link, 2>> links_;  // By tuple, and the item's parity.
  std::vector<Ended> ended_;                // By tuple.

  // Of the list in hand.
  Word context_ = 0;
  int carried_ = Interpreter::kNoSlot;
  Interner<Word> keys_;  // Of the points.
  std::vector<Point> points_;
  std::vector<Interpreter::Snapshot> snapshots_;  // By point.
  std::vector<Side> sides_;
  std::vector<uint32_t> items_;
  std::vector<Word> key_;
  std::vector<Fall> falls_;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_MACHINE_FALL_LISTER_H_
