#ifndef ADVSIM_CHECKER_LINEARIZER_H_
#define ADVSIM_CHECKER_LINEARIZER_H_

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/status.h"
#include "core/base/budget.h"
#include "core/ladder/committer.h"
#include "core/ladder/renaming.h"
#include "core/type.h"

namespace advsim {

// One step of an operation on the object under check.
struct Event {
  static constexpr int kElsewhere = -1;

  int process = 0;  // kElsewhere if only the renaming matters.
  Call call;
  bool returns = false;
  Value result;
  // The result shows that the operation is no part of this history after all.
  bool withdrawn = false;
  Renaming renaming;  // Next applies it after the step; Options does not.
  uint32_t site = 0;  // In CallLabels::sites, where that matters.
};

// The moves of the player who builds a linearization as an execution unfolds,
// by the rules of one rung. A configuration is the number of a Commitment.
class Linearizer {
 public:
  using Config = uint32_t;
  static constexpr Config kStart = 0;
  static constexpr int kNoEvent = -1;  // A step elsewhere.

  Linearizer(const Specification& specification, const Budget& budget,
             Rung rung = Rung::kStrong, bool traced = false);

  int AddEvent(Event event);
  // If set, it gives the options in place of the rung's rules. The commitment
  // has the event's call.
  std::function<std::vector<Commitment>(Commitment, const Event&)> own_rules;

  // The configurations that can follow, fewest placements first; none if the
  // linearizer is stuck. Valid until the next call.
  std::span<const Config> Next(const Config& config, int event) {
    if (event == kNoEvent) return {&config, 1};
    const auto known = next_.find({config, event});
    const Range range =
        known != next_.end() ? known->second : Learn(config, event);
    return {successors_.data() + range.first, range.count};
  }
  // Of all in `configs`, sorted.
  std::vector<Config> Next(std::span<const Config> configs, int event);
  // The same as the first, with nothing numbered, so that trails are kept.
  std::vector<Commitment> Options(Commitment commitment, int event);
  Commitment Decode(Config config) const {
    return Commitment::Decode(contents_[config]);
  }
  // What it has done so far, in units of about the time to explore one state.
  // One order is too cheap to count.
  int64_t work() const { return weighs_orders_ ? items_ / kItemsForAState : 0; }
  const Committer& rules() const { return rules_; }

  // Once it is an error, no answer means anything.
  const absl::Status& status() const { return status_; }
  // Keeps an error if the budget is spent, or `count` is past its states.
  bool WithinBudget(int64_t count = 0);

 private:
  static constexpr int64_t kItemsForAState = 8;

  struct Range {
    uint32_t first;
    uint32_t count;
  };

  Range Learn(Config config, int event);
  Config Intern(const Commitment& commitment);

  const Committer rules_;
  const Budget budget_;
  const bool weighs_orders_;
  std::vector<Event> events_;
  std::vector<Value> contents_;  // Encoded.
  absl::flat_hash_map<Value, Config> configs_;
  absl::flat_hash_map<std::pair<Config, int>, Range> next_;
  std::vector<Config> successors_;
  int64_t items_ = 0;  // Of all the commitments that it has encoded.
  absl::Status status_;
};

}  // namespace advsim

#endif  // ADVSIM_CHECKER_LINEARIZER_H_
