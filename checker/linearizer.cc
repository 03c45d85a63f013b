#include "checker/linearizer.h"

#include <algorithm>

#include "core/base/growth.h"
#include "core/base/status.h"

namespace advsim {

Linearizer::Linearizer(const Specification& specification, const Budget& budget,
                       Rung rung, bool traced)
    : rules_(specification, rung, traced),
      budget_(budget),
      weighs_orders_(rung != Rung::kStrong) {
  Intern(rules_.Start());
}

int Linearizer::AddEvent(Event event) {
  events_.push_back(std::move(event));
  return static_cast<int>(events_.size()) - 1;
}

bool Linearizer::WithinBudget(int64_t count) {
  // These are not the graph's states, so they are no news of progress.
  if (status_.ok())
    status_ = budget_.Check(count > budget_.max_states ? count : 0);
  return status_.ok();
}

Linearizer::Config Linearizer::Intern(const Commitment& commitment) {
  const Value content = commitment.Encode();
  items_ +=
      internal::ValueBits::ExtentOf(internal::ValueBits::Of(content)).items;
  const auto [known, added] = configs_.try_emplace(content, contents_.size());
  if (added) {
    contents_.push_back(content);
    ExpectGrowth(contents_, configs_);
    WithinBudget(std::ssize(contents_));
  }
  return known->second;
}

Linearizer::Range Linearizer::Learn(Config config, int event) {
  const auto first = static_cast<uint32_t>(successors_.size());
  const Renaming& renaming = events_[event].renaming;
  for (Commitment& next : Options(Decode(config), event)) {
    if (renaming != Renaming()) next.Rename(renaming);
    successors_.push_back(Intern(next));
  }
  ExpectGrowth(successors_, next_);
  // A cap is meant to bound the time.
  constexpr int64_t kWorkForACappedState = 8;
  if (budget_.cap != nullptr) WithinBudget(work() / kWorkForACappedState);
  // Renamings multiply the events, so these can far outnumber the states.
  if (renaming.renames_values) WithinBudget(std::ssize(next_));
  return next_[{config, event}] = {
             first, static_cast<uint32_t>(successors_.size()) - first};
}

std::vector<Linearizer::Config> Linearizer::Next(
    std::span<const Config> configs, int event) {
  std::vector<Config> all;
  for (const Config& config : configs) {
    std::ranges::copy(Next(config, event), std::back_inserter(all));
  }
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

std::vector<Commitment> Linearizer::Options(Commitment commitment,
                                            int event_id) {
  std::vector<Commitment> options;
  const auto only = [&] {
    options.push_back(std::move(commitment));
    return std::move(options);
  };
  if (event_id == kNoEvent || events_[event_id].process == Event::kElsewhere)
    return only();
  const Event& event = events_[event_id];
  commitment.calls.try_emplace(event.process, event.call);
  if (own_rules) return own_rules(std::move(commitment), event);
  if (!event.returns) return only();
  if (event.withdrawn) {  // Only under the strong rules, which keep one order.
    if (commitment.orders[0].ResultOf(event.process) != nullptr) return {};
    commitment.Forget(event.process);
    return only();
  }
  auto ways = rules_.Return(commitment, event.process, &event.result,
                            [&](int64_t orders) {
                              WithinBudget(orders);
                              return status_;
                            });
  if (!ways.ok()) {
    status_.Update(absl::Status(
        ways.status().code(),
        absl::StrCat(
            rules_.specification().type->name, ": ", ways.status().message(),
            // Text can refuse a call only by `require`.
            absl::IsInvalidArgument(ways.status()) &&
                    !rules_.specification().type->opaque
                ? "\n  The type rules this call out, but the implementation "
                  "took it; give that the same 'require'."
                : "")));
    return {};
  }
  for (Committer::Option& way : *ways)
    options.push_back(std::move(way.commitment));
  return options;
}

}  // namespace advsim
