// A table that doubles needs its old and its new block at once. These warn the
// thread's next Budget::Check, which fails if the new block would not fit.
#ifndef ADVSIM_CORE_BASE_GROWTH_H_
#define ADVSIM_CORE_BASE_GROWTH_H_

#include <algorithm>
#include <cstddef>

namespace advsim {

namespace internal {
inline constinit thread_local size_t expected_bytes = 0;
}  // namespace internal

inline void ExpectBytes(size_t bytes) {
  internal::expected_bytes = std::max(internal::expected_bytes, bytes);
}

// Whether a table of this `size` is still short of where ExpectDoubling warns.
inline bool HasRoom(size_t size, size_t room) {
  return size < room - (room / 64);
}

// Whether memory abounds for a table of `bytes` to grow eightfold.
bool MayLeap(size_t bytes);

// Call it before `more` items are added. Room that is untouched costs nothing,
// while each doubling copies a large table into fresh pages.
template <typename Vector>
void MakeRoom(Vector& items, size_t more) {
  if (items.size() + more > items.capacity() &&
      MayLeap(items.capacity() * sizeof(items[0]))) [[unlikely]]
    items.reserve(8 * items.capacity());
}

// For a table of `bytes` that doubles when its `size` passes `room`.
inline void ExpectDoubling(size_t size, size_t room, size_t bytes) {
  if (size >= room - (room / 128)) [[unlikely]]
    ExpectBytes(2 * bytes);
}

// Call it whenever these vectors or Abseil hash tables have had a few items
// added. An Interner does so itself.
template <typename... Tables>
void ExpectGrowth(const Tables&... tables) {
  const auto expect = []<typename Table>(const Table& table) {
    constexpr size_t kItem = sizeof(typename Table::value_type);
    const size_t room = table.capacity();
    if constexpr (requires { table.load_factor(); }) {
      ExpectDoubling(table.size(), room / 8 * 7, room * (kItem + 1));
    } else {
      ExpectDoubling(table.size(), room, room * kItem);
    }
  };
  (expect(tables), ...);
}

}  // namespace advsim

#endif  // ADVSIM_CORE_BASE_GROWTH_H_
