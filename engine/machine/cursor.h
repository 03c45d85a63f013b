#ifndef ADVSIM_ENGINE_MACHINE_CURSOR_H_
#define ADVSIM_ENGINE_MACHINE_CURSOR_H_

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "core/base/interner.h"
#include "core/runtime/word.h"
#include "engine/machine/cache.h"
#include "engine/machine/transition.h"

namespace advsim {

class Collector;
class Renamer;

// One thread's way into a machine's tables. Any number of threads may read them
// at once; one on its own may also learn. What a reader gets after it has
// missed is harmless, but means nothing.
struct Cursor {
  // Whether the caller may add what it has not found.
  bool Learns() {
    missed |= !learns;
    return learns;
  }

  template <typename T>
  uint32_t Number(Interner<T>& table, std::span<const T> list) {
    if (learns) return table.Intern(list);
    const uint32_t id = table.Find(list);
    missed |= id == Interner<T>::kFree;
    return missed ? 0 : id;
  }

  // The same for a table whose numbers order nothing, so that even a reader may
  // add to it. `prepare` comes just before that, and may miss.
  template <typename T, typename Prepare>
  uint32_t Share(Interner<T>& table, std::span<const T> list,
                 const Prepare& prepare) {
    if (const uint32_t id = table.Find(list); id != Interner<T>::kFree)
      return id;
    std::unique_lock<std::mutex> lock;
    if (!learns) {
      missed |= adding == nullptr;
      if (missed) return 0;
      lock = std::unique_lock(*adding);
      if (const uint32_t id = table.Find(list); id != Interner<T>::kFree)
        return id;
      missed = !table.HasRoomFor(list.size());
    }
    if (!missed) prepare();
    return missed ? 0 : table.Intern(list);
  }

  bool learns = true;
  bool missed = false;
  std::mutex* adding =
      nullptr;  // Of all readers; without it, they add nothing.
  // The last that were listed, and the local state and memory that they start
  // from.
  std::vector<Branch> branches;
  std::optional<std::pair<uint32_t, uint32_t>> branched;
  // By local state and memory: the first option of a plain access.
  struct Access {
    Transition step;
    uint32_t memory;
  };
  Cache<Access> accesses{4 << 20};

  // What a reader has worked out, for the table to keep.
  struct Translated {
    uint32_t from;
    Word reply;
    Transition step;
  };
  std::vector<Translated> translated;

  // Scratch space.
  std::vector<Word> words;
  std::vector<uint32_t> key;
  std::vector<uint32_t> order;
  std::shared_ptr<Collector> collector;
  std::shared_ptr<Renamer> renamer;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_MACHINE_CURSOR_H_
