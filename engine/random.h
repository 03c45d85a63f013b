#ifndef ADVSIM_ENGINE_RANDOM_H_
#define ADVSIM_ENGINE_RANDOM_H_

#include <cstdint>

#include "pcg_random.hpp"

namespace advsim {

// A stream of random numbers that is the same on every machine.
class Random {
 public:
  Random() = default;
  explicit Random(uint64_t seed) : generator_(seed) {}

  // Uniform over 0 … count - 1, exactly (Lemire, "Fast random integer
  // generation in an interval", 2019). A count of 1 draws nothing.
  int Below(int count) {
    if (count == 1) [[unlikely]]
      return 0;
    used_ = true;
    const auto bound = static_cast<uint32_t>(count);
    uint64_t product = uint64_t{generator_()} * bound;
    if (static_cast<uint32_t>(product) < bound) [[unlikely]] {
      while (static_cast<uint32_t>(product) < -bound % bound) {
        product = uint64_t{generator_()} * bound;
      }
    }
    return static_cast<int>(product >> 32);
  }

  bool used() const { return used_; }

  // To take draws back.
  uint64_t position() const { return generator_.state_; }
  void GoBackTo(uint64_t position) { generator_.state_ = position; }

 private:
  struct Generator : pcg32 {
    using pcg32::pcg32;
    using pcg32::state_;
  };

  Generator generator_;
  bool used_ = false;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_RANDOM_H_
