#ifndef ADVSIM_ENGINE_REDUCTIONS_COLLECTOR_H_
#define ADVSIM_ENGINE_REDUCTIONS_COLLECTOR_H_

#include <cstdint>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "core/base/budget.h"
#include "engine/machine/cache.h"
#include "engine/machine/machine.h"

namespace advsim {

// Drops from a memory the nodes that nobody can reach, and names the other
// nodes and the values in the order in which they are reached: from the cells,
// and then from the processes.
//
// Code can reach a sentinel without being seen to hold it. Its fields are
// collected all the same, but leave a mark, and a step that meets the mark has
// the search begin again with that sentinel among the roots.
//
// Whole states seldom come twice, but their parts do. So it remembers what is
// reached from each name in a context: a memory, and the names reached so far.
class Collector {
  static constexpr uint32_t kUnknown = UINT32_MAX;

 public:
  struct Roots {
    std::set<int64_t> sentinels;  // By index.
    bool all_sentinels = false;
  };
  // A process. Those that tie may be put in another order.
  struct Holder {
    uint32_t process;
    ProcessTable::Id local;
    bool ties_with_previous;
  };
  struct Result {
    uint32_t memory = kUnknown;
    // Among `value_maps`: for each name of a value, the one that it had before.
    uint32_t value_map = 0;
  };

  Collector(Machine& machine, const Roots& roots,
            Interner<uint32_t>& value_maps);

  // One for each process, to be filled in.
  std::span<Holder> holders() { return holders_; }
  // Also changes the holders' local states. Each thread needs its own copy.
  Result Collect(uint32_t memory, Cursor& cursor);
  // Whether two local states add the same names, in the same order, to those
  // that the memory reaches.
  bool AddAlike(uint32_t memory, ProcessTable::Id one, ProcessTable::Id other,
                Cursor& cursor);

 private:
  struct Cell {
    Word address;
    Word content;
    bool is_first;  // It holds what it held at first, and is not listed.
  };

  // Names are packed, as by the renamer.
  struct Image {
    uint32_t from;
    uint32_t to;
  };
  // It is known by where its result is in `Memo::entries`. The images of the
  // names that it adds come next.
  struct Context {
    uint32_t first = kUnknown;
    uint32_t count = 0;
  };
  union Entry {
    Result result;
    Image image;
  };
  struct Memo {
    std::vector<Entry> entries;
    std::vector<Context> of_memory;
    Cache<Context> after{static_cast<size_t>(  // By context and name.
        std::min<int64_t>(MemoryLimit() / 256, 64 << 20))};
  };
  struct Reached {
    uint32_t image = 0;
    uint64_t time = 0;  // When it last was.
  };

  bool IsReached(uint32_t name) const {
    return name < reached_.size() && reached_[name].time >= start_;
  }
  void Enter(Context context);
  // These return false if the cursor misses.
  bool EnterRoots(uint32_t memory, Cursor& cursor);
  bool EnterName(uint32_t name, Cursor& cursor);
  // Brings the renamer to where the memo has led.
  void CatchUp(Cursor& cursor);
  // Of what the renamer has seen since the last.
  Context NewContext();
  // Puts first, of those that tie with the first, the one whose names are known
  // best.
  void BreakTie(std::span<Holder> rest) const;
  std::span<const uint32_t> NamesOf(ProcessTable::Id local) const {
    return machine_.processes().KeyOf(local).subspan(1);
  }
  void FollowRoots();
  Result Conclude(Cursor& cursor);
  bool IsRaw(Word address) const;
  const internal::NodeRecord* Owner(Word address) const;
  void Keep(const Cell& cell, Word address);
  void FollowFields();

  Machine& machine_;
  Renamer renamer_;
  const Roots roots_;
  Interner<uint32_t>& value_maps_;
  std::vector<Holder> holders_;
  Memo memo_;
  const int64_t most_entries_ =
      std::min<int64_t>(MemoryLimit() / 64 / sizeof(Entry), INT32_MAX);
  std::vector<Cell> with_sentinels_;  // The first contents that hold any.
  std::vector<Reached> reached_;      // By name.
  uint64_t time_ = 1;                 // Counts the names that are reached.
  // Of the state in hand.
  uint64_t start_ = 1;
  uint32_t memory_ = 0;
  Context context_;
  std::vector<uint32_t> entered_;  // The names that have begun a context.
  bool caught_up_ = false;
  std::vector<Cell> cells_;
  std::vector<std::pair<int64_t, Cell>> fields_;  // By the node's index.
  size_t followed_ = 0;                           // Of the names seen.
  std::vector<std::pair<Word, Word>> kept_;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_REDUCTIONS_COLLECTOR_H_
