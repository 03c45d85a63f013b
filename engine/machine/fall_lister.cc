#include "engine/machine/fall_lister.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace advsim {

uint32_t FallLister::Extend(uint32_t tuple, uint32_t item) {
  const uint32_t longer = tuples_.Intern({tuple, item});
  links_.resize(tuples_.size());
  ended_.resize(tuples_.size());
  ExpectGrowth(links_, ended_);
  return longer;
}

[[gnu::always_inline]] inline uint32_t FallLister::Extended(uint32_t tuple,
                                                            const Side& side) {
  for (uint32_t at = side.first_item; at < side.end_item; ++at) {
    const uint32_t item = items_[at];
    if (links_[tuple][item % 2].item != item) [[unlikely]] {
      const Link link = {item, Extend(tuple, item)};
      links_[tuple][item % 2] = link;
    }
    tuple = links_[tuple][item % 2].longer;
  }
  return tuple;
}

std::span<const FallLister::Fall> FallLister::List(Word context,
                                                   Settle settle) {
  context_ = context;
  keys_.Truncate(0);
  points_.clear();
  sides_.clear();
  items_.clear();
  falls_.clear();
  interpreter_.halts_to_collect = carried_ = interpreter_.UnfinishedTuple();
  const Side start = Reach(Stop::kStep, settle);
  Descend(start.point, Extended(0, start), 1, 0, settle);
  interpreter_.halts_to_collect = Interpreter::kNoSlot;
  return falls_;
}

FallLister::Side FallLister::Reach(Stop stop, Settle settle) {
  const bool carries =
      carried_ != Interpreter::kNoSlot && stop != Stop::kFailed;
  Side side = {.first_item = static_cast<uint32_t>(items_.size())};
  if (carries) {
    const Store& store = *process_.store;
    for (Word rest = std::exchange(interpreter_.Slot(carried_), word::kNone);
         rest != word::kNone; rest = store.List(rest)[0])
      items_.push_back(numbered_items_.Intern({store.List(rest)[1]}));
    std::reverse(items_.begin() + side.first_item, items_.end());
  }
  side.end_item = items_.size();

  // A failure is like no other.
  key_ = {points_.size()};
  if (stop != Stop::kFailed) {
    key_ = {context_, static_cast<Word>(process_.paid), process_.locals.size()};
    key_.insert(key_.end(), process_.locals.begin(), process_.locals.end());
    std::ranges::copy(interpreter_.LiveWords(stop), std::back_inserter(key_));
  }
  side.point = keys_.Intern(key_);
  if (side.point < points_.size()) return side;

  Point& point = points_.emplace_back(stop);
  // A tuple that begins later is carried by a list of its own.
  if (stop == Stop::kStep && process_.request.kind == StepKind::kFlip &&
      (carries || interpreter_.UnfinishedTuple() == Interpreter::kNoSlot))
    point.count = process_.request.first;
  if (stop == Stop::kCollect) point.ending = endings_.Intern(key_);
  if (snapshots_.size() < points_.size()) snapshots_.resize(points_.size());
  if (carries || point.count > 0) {
    interpreter_.Save(snapshots_[side.point]);
  } else {
    point.landing = settle(stop);
  }
  return side;
}

void FallLister::Descend(uint32_t point, uint32_t tuple, uint32_t sides,
                         int depth, Settle settle) {
  constexpr int kDeepest = 32;
  const uint32_t count = points_[point].count;
  if (count == 0 || depth > kDeepest ||
      count * uint64_t{sides} > kMaxBlockWays) {
    Fall& fall = falls_.emplace_back();
    fall.landing = Land(point, tuple, settle);
    fall.sides = sides;
    return;
  }
  if (points_[point].first_side == kUnknown) {
    points_[point].first_side = sides_.size();
    sides_.resize(sides_.size() + count);
  }
  for (uint32_t side = 0; side < count; ++side) {
    const size_t at = points_[point].first_side + side;
    if (sides_[at].point == kUnknown) {
      interpreter_.Restore(snapshots_[point]);
      sides_[at] = Reach(interpreter_.Resume(side), settle);
    }
    Descend(sides_[at].point, Extended(tuple, sides_[at]), sides * count,
            depth + 1, settle);
  }
}

FallLister::Landing FallLister::Land(uint32_t point, uint32_t tuple,
                                     Settle settle) {
  const Point& end = points_[point];
  if (end.stop != Stop::kCollect)
    return end.landing ? *end.landing : Finish(point, tuple, settle);
  if (ended_[tuple].ending != end.ending)
    ended_[tuple] = {end.ending, Finish(point, tuple, settle)};
  return ended_[tuple].landing;
}

FallLister::Landing FallLister::Finish(uint32_t point, uint32_t tuple,
                                       Settle settle) {
  interpreter_.Restore(snapshots_[point]);
  key_.clear();
  for (; tuple != 0; tuple = tuples_[tuple][0])
    key_.push_back(numbered_items_[tuples_[tuple][1]][0]);
  for (const Word item : std::views::reverse(key_)) {
    Word& rest = interpreter_.Slot(carried_);
    rest = process_.store->InternList(std::array{rest, item});
  }
  const Stop stop = points_[point].stop;
  interpreter_.halts_to_collect = Interpreter::kNoSlot;
  const Landing landing =
      settle(stop == Stop::kCollect ? interpreter_.Run() : stop);
  interpreter_.halts_to_collect = carried_;
  return landing;
}

}  // namespace advsim
