#ifndef ADVSIM_ENGINE_MACHINE_CACHE_H_
#define ADVSIM_ENGINE_MACHINE_CACHE_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <ranges>
#include <utility>
#include <vector>

#include "core/base/hash.h"

namespace advsim {

// A table of answers that may forget any of them. A look takes one cache line,
// where a hash map takes two. It grows as it is filled, up to `most_bytes`. No
// key may be all ones.
template <typename Answer>
class Cache {
 public:
  explicit Cache(size_t most_bytes) : most_lines_(most_bytes / kLineBytes) {}

  void Prefetch(uint64_t key) const { __builtin_prefetch(&lines_[At(key)]); }
  const Answer* Find(uint64_t key) const {
    for (const Entry& entry : lines_[At(key)].entries) {
      if (entry.key == key) return &entry.answer;
    }
    return nullptr;
  }

  // The key must not be there.
  void Add(uint64_t key, const Answer& answer) {
    if (++added_ > lines_.size() * kWays / 2 && lines_.size() < most_lines_)
      Grow();
    Put({key, answer});
  }

 private:
  static constexpr size_t kLineBytes = 64;
  static constexpr uint64_t kNoKey = UINT64_MAX;
  struct Entry {
    uint64_t key = kNoKey;
    Answer answer = {};
  };
  static constexpr size_t kWays = kLineBytes / sizeof(Entry);

  struct alignas(kLineBytes) Line {
    std::array<Entry, kWays> entries;  // The newest is the first.
  };

  size_t At(uint64_t key) const { return MixHash(0, key) & mask_; }
  void Put(const Entry& entry) {
    auto& entries = lines_[At(entry.key)].entries;
    std::shift_right(entries.begin(), entries.end(), 1);
    entries[0] = entry;
  }
  void Grow() {
    const std::vector<Line> old =
        std::exchange(lines_, std::vector<Line>(2 * lines_.size()));
    mask_ = lines_.size() - 1;
    for (const Line& line : old) {
      for (const Entry& entry : std::views::reverse(line.entries)) {
        if (entry.key != kNoKey) Put(entry);
      }
    }
  }

  std::vector<Line> lines_ = std::vector<Line>(1);
  size_t mask_ = 0;
  size_t added_ = 0;
  size_t most_lines_;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_MACHINE_CACHE_H_
