#ifndef ADVSIM_CHECKER_HUNT_HUNT_OPTIONS_H_
#define ADVSIM_CHECKER_HUNT_HUNT_OPTIONS_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "checker/check.h"

namespace advsim {

inline constexpr int kDefaultProcesses = 3;
inline constexpr int kDefaultSize = 2;
// What --effort 1 buys: some seconds.
inline constexpr int64_t kUsualSampling = 36'000'000;

// A bound that is set binds the sampling too, and a default does not.
struct HuntOptions {
  // For a side question: a fraction of a second, unless `operations` is set.
  HuntOptions Brief() const {
    HuntOptions brief = *this;
    brief.endless = false;
    brief.effort =
        std::max<int64_t>(effort / 100, std::min<int64_t>(effort, 3000));
    brief.sampling = std::min(sampling, kUsualSampling / 30);
    return brief;
  }

  CheckOptions check;  // Its budget is for each search.
  std::optional<int> processes;
  // In all. Without it or `endless`, the hunt goes on to larger sizes, up to 8,
  // while the next seems to cost no more than some times `effort`, in states.
  // It also looks deeper with two processes, and with one value.
  std::optional<int> operations;
  int64_t effort = 300'000;
  bool endless = false;  // The clients go on for ever, as some conditions need.
  // The most values in a container; for endless clients, kDefaultSize.
  std::optional<int> size;
  std::vector<Value> values;  // If any, all that arguments range over.
  // The work of the second opinion, in units of about the cheapest step.
  int64_t sampling = kUsualSampling / 500;
  uint64_t seed = 0;
};

}  // namespace advsim

#endif  // ADVSIM_CHECKER_HUNT_HUNT_OPTIONS_H_
