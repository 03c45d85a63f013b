#ifndef ADVSIM_CORE_BASE_INTERNER_H_
#define ADVSIM_CORE_BASE_INTERNER_H_

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <span>
#include <utility>
#include <vector>

#include "core/base/growth.h"
#include "core/base/hash.h"

namespace advsim {

// Numbers distinct lists of integers 0, 1, 2, … in order of first sight. Lists
// lie end to end in one array, and are compared whole, not by hash.
template <typename T>
class Interner {
 public:
  static constexpr uint32_t kFree = ~uint32_t{0};

  // With a `width`, every list has that length, which saves its offset.
  explicit Interner(size_t width = 0) : width_(width) {}

  // The list is new if the result is the size before the call. `list` must not
  // point into this interner.
  uint32_t Intern(std::span<const T> list) { return Intern(list, Hash(list)); }
  uint32_t Intern(std::initializer_list<T> list) {
    return Intern(std::span<const T>(list.begin(), list.size()));
  }
  uint32_t Intern(std::span<const T> list, uint32_t hash) {
    const auto [at, id] = Probe(list, hash);
    return id != kFree ? id : Add(list, hash, at);
  }

  // Its number, or kFree.
  uint32_t Find(std::span<const T> list) const {
    return Probe(list, Hash(list)).second;
  }

  // Whether so many items can be interned with nothing moving, and no growth in
  // sight. Other threads may then go on finding lists, and reading them.
  bool HasRoomFor(size_t items) const {
    return HasRoom(size_ + 1, Room()) &&
           HasRoom(items_.size() + items, items_.capacity()) &&
           HasRoom(offsets_.size() + 1, offsets_.capacity());
  }

  // Hashing ahead of Intern lets the cache misses of several lists overlap.
  static uint32_t Hash(std::span<const T> list) {
    uint64_t hash = list.size();
    for (const T item : list) hash = MixHash(hash, static_cast<uint64_t>(item));
    return static_cast<uint32_t>(hash);
  }
  void Prefetch(uint32_t hash) const {
    __builtin_prefetch(&slots_[hash & (slots_.size() - 1)]);
  }

  // Valid until the next list is added.
  std::span<const T> operator[](uint32_t id) const {
    if (width_ != 0) return {items_.data() + (id * width_), width_};
    return {items_.data() + offsets_[id], offsets_[id + 1] - offsets_[id]};
  }

  uint32_t size() const { return size_; }

  // Forgets the lists numbered `size` and up.
  void Truncate(uint32_t size) {
    if (size >= size_) return;
    size_ = size;
    if (width_ == 0) offsets_.resize(size + 1);
    items_.resize(width_ == 0 ? offsets_.back() : size * width_);
    Rehash(std::max(kMinSlots, std::bit_ceil(size_t{size} * 2)));
  }

 private:
  static constexpr size_t kMinSlots = 32;
  struct alignas(8) Slot {
    uint32_t hash = 0;
    uint32_t id = kFree;
  };

  // Where the list is or belongs, and its number or kFree.
  std::pair<size_t, uint32_t> Probe(std::span<const T> list,
                                    uint32_t hash) const {
    const size_t mask = slots_.size() - 1;
    for (size_t at = hash & mask;; at = (at + 1) & mask) {
      const Slot slot =
          std::atomic_ref(slots_[at]).load(std::memory_order_acquire);
      // Lists are short, so a loop beats the memcmp that std::equal would call.
      if (slot.id == kFree ||
          (slot.hash == hash &&
           std::ranges::equal(list, (*this)[slot.id], std::equal_to<T>())))
        return {at, slot.id};
    }
  }

  uint32_t Add(std::span<const T> list, uint32_t hash, size_t at) {
    MakeRoom(items_, list.size());
    items_.insert(items_.end(), list.begin(), list.end());
    if (width_ == 0) offsets_.push_back(items_.size());
    std::atomic_ref(slots_[at])
        .store({.hash = hash, .id = size_}, std::memory_order_release);
    if (++size_ > Room()) Rehash(slots_.size() * 2);
    ExpectGrowth(items_, offsets_);
    ExpectDoubling(size_, Room(), slots_.size() * sizeof(Slot));
    return size_ - 1;
  }

  size_t Room() const { return slots_.size() / 8 * 5; }

  void Rehash(size_t count) {
    std::vector<Slot> slots(count);
    for (const Slot slot : slots_) {
      if (slot.id >= size_) continue;
      size_t at = slot.hash & (count - 1);
      while (slots[at].id != kFree) at = (at + 1) & (count - 1);
      slots[at] = slot;
    }
    slots_.swap(slots);
  }

  size_t width_;
  uint32_t size_ = 0;
  std::vector<T> items_;
  std::vector<size_t> offsets_ = {0};
  // Mutable only for std::atomic_ref.
  mutable std::vector<Slot> slots_ = std::vector<Slot>(kMinSlots);
};

}  // namespace advsim

#endif  // ADVSIM_CORE_BASE_INTERNER_H_
