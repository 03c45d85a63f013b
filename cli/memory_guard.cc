// `new` asks before it hands out a large block, or after many small ones. A
// thread watches for the rest: reserved space that fills, and C's `malloc`.
#include "cli/memory_guard.h"

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdlib>
#include <mutex>
#include <new>
#include <utility>

#include "cli/command.h"
#include "core/base/budget.h"
#include "core/base/host_memory.h"

namespace advsim {
namespace {

constexpr int64_t kNoCeiling = INT64_MAX;
constexpr int64_t kHugePage = 2 << 20;

std::atomic<const MemoryGuard::LastWords*> words = nullptr;
std::atomic<int64_t> guarded_limit = 0;
std::atomic<int64_t> ceiling = kNoCeiling;
constinit thread_local bool giving_up = false;

[[noreturn]] void GiveUp(bool refused) {
  static std::mutex mutex;  // Other threads wait here for the end.
  if (!std::exchange(giving_up, true)) {
    mutex.lock();
    (*words)(refused ? "needs more memory than the system allows"
                     : ReachedMemoryLimit(guarded_limit));
  }
  std::_Exit(static_cast<int>(Exit::kUnknown));
}

void Admit(size_t bytes) {
  const int64_t most = ceiling;
  if (most != kNoCeiling && !giving_up &&
      !FitsInMemory(static_cast<int64_t>(std::min<size_t>(bytes, most)),
                    most)) {
    GiveUp(/*refused=*/false);
  }
}

// A large table is then spared most of its page faults, which fall to the one
// thread that grows it. Not under a limit that two such pages could pass.
void AdviseHugePages(char* block, size_t bytes) {
  if (guarded_limit != 0 && MemoryMargin(guarded_limit) < 2 * kHugePage) return;
  const size_t skipped = -std::bit_cast<size_t>(block) % kHugePage;
  madvise(block + skipped, (bytes - skipped) / kHugePage * kHugePage,
          MADV_HUGEPAGE);
}

// An `alignment` of 0 is the usual one.
[[maybe_unused]] void* Allocate(size_t bytes, size_t alignment) {
  constexpr size_t kMostUnasked = 256 << 10;
  static constinit thread_local size_t unasked = 0;
  if ((unasked += bytes) > kMostUnasked) [[unlikely]] {
    unasked = 0;
    Admit(bytes);
  }
  while (true) {
    if (void* block = alignment == 0 ? std::malloc(std::max<size_t>(bytes, 1))
                                     : std::aligned_alloc(alignment, bytes)) {
      if (bytes >= 2 * kHugePage) [[unlikely]]
        AdviseHugePages(static_cast<char*>(block), bytes);
      return block;
    }
    const std::new_handler handler = std::get_new_handler();
    if (handler == nullptr) throw std::bad_alloc();
    handler();
  }
}

}  // namespace

MemoryGuard::MemoryGuard(std::optional<int64_t> limit, LastWords last_words)
    : last_words_(std::move(last_words)) {
  words = &last_words_;
  std::set_new_handler([] { GiveUp(/*refused=*/true); });
  if (!limit) return;
  // A limit that the process has all but passed already is left to the budgets.
  constexpr int64_t kLeastRoom = 4 << 20;
  guarded_limit = *limit;
  ceiling =
      std::max(*limit - MemoryMargin(*limit), ResidentBytes() + kLeastRoom);
  ticker_.emplace(std::chrono::milliseconds(1), [] {
    constexpr int64_t kMostBytesPerMillisecond = 8 << 20;
    Admit(0);
    return std::chrono::milliseconds(std::clamp<int64_t>(
        (ceiling - LastResidentBytes()) / kMostBytesPerMillisecond, 1, 100));
  });
}

MemoryGuard::~MemoryGuard() {
  ticker_.reset();
  ceiling = kNoCeiling;
  std::set_new_handler(nullptr);
}

}  // namespace advsim

// The sanitizers have their own.
#if !__has_feature(address_sanitizer) && !__has_feature(thread_sanitizer)
void* operator new(size_t bytes) { return advsim::Allocate(bytes, 0); }
void* operator new(size_t bytes, std::align_val_t alignment) {
  return advsim::Allocate(bytes, static_cast<size_t>(alignment));
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, size_t /*bytes*/) noexcept {
  std::free(block);
}
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept {
  std::free(block);
}
#endif
