#include "core/base/budget.h"

#include <sched.h>

#include <algorithm>
#include <ctime>
#include <thread>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/base/activity.h"
#include "core/base/growth.h"
#include "core/base/host_memory.h"

namespace advsim {
namespace {

constexpr int64_t kMegabyte = 1 << 20;

std::atomic<int64_t> memory_limit = 0;

// True once every few milliseconds.
bool ClockTicked() {
  thread_local int64_t last = -1;
  timespec now = {};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return std::exchange(last, now.tv_nsec) != now.tv_nsec;
}

std::atomic<int> thread_limit = 0;

}  // namespace

absl::Status Budget::Check(int64_t states) const {
  const auto expected =
      static_cast<int64_t>(std::exchange(internal::expected_bytes, 0));
  if (interrupted) return absl::ResourceExhaustedError("was interrupted");
  if (const int64_t most = std::min(max_states, kMostStates); states > most) {
    return absl::ResourceExhaustedError(
        absl::StrCat("reached the limit of ", most, " states ",
                     most == kMostStates ? "that advsim can number"
                     : cap != nullptr    ? cap
                                         : "(--max_states)"));
  }
  // By the clock, since one state can take a few bytes or many megabytes.
  if (ClockTicked()) {
    ResidentBytes();
    if (states > 0) Activity::Count(states);
  }
  const int64_t limit = max_bytes > 0 ? max_bytes : MemoryLimit();
  const int64_t ceiling = limit - (2 * MemoryMargin(limit));
  if (LastResidentBytes() + expected <= ceiling ||
      FitsInMemory(expected, ceiling)) {
    return absl::OkStatus();
  }
  return absl::ResourceExhaustedError(
      ReachedMemoryLimit(limit) +
      (states > 0 ? absl::StrCat(" at ", states, " states") : ""));
}

Budget Budget::Capped(int64_t states, const char* whose) const {
  return states <= max_states ? Budget{states, max_bytes, whose} : *this;
}

bool MayLeap(size_t bytes) {
  return bytes >= kMegabyte && std::cmp_less(bytes, MemoryLimit() / 128);
}

int64_t MemoryLimit() {
  if (memory_limit == 0) memory_limit = DefaultMemoryLimit();
  return memory_limit;
}

void SetMemoryLimit(int64_t bytes) { memory_limit = bytes; }

int ThreadLimit() {
  if (thread_limit > 0) return thread_limit;
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    return CPU_COUNT(&allowed);
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void SetThreadLimit(int threads) { thread_limit = threads; }

int64_t DefaultMemoryLimit(int sharers) {
  return std::max(AllowedBytes(sharers) / 2, kMegabyte);
}

int64_t MemoryMargin(int64_t limit) {
  return std::clamp(limit / 32, kMegabyte, 64 * kMegabyte);
}

std::string ReachedMemoryLimit(int64_t limit) {
  return absl::StrCat("reached the limit of ", limit / kMegabyte,
                      " MB of memory (--max_memory)");
}

}  // namespace advsim
