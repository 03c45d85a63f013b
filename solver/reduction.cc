#include "solver/reduction.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "core/base/hash.h"
#include "solver/components.h"

namespace advsim::solver {
namespace {

constexpr size_t kMostRounds = 512;

uint64_t Mix(uint64_t bits) { return MixHash(0, bits); }

// Hashes each state's colour with those that it moves to. Differences of
// running sums stand for short loops, whose ends the processor would
// mispredict.
void Recolour(const Mdp& mdp, const std::vector<uint64_t>& colours,
              std::vector<uint64_t>& next) {
  constexpr StateId kBlock = 256;
  std::vector<uint64_t> sums;
  for (StateId begin = 0; begin < mdp.size(); begin += kBlock) {
    const StateId end = std::min(begin + kBlock, mdp.size());
    const MoveId first_move = mdp.Begin(begin);
    const size_t moves = mdp.Begin(end) - first_move;
    const States targets = mdp.Between(first_move, mdp.Begin(end));
    sums.resize(std::max(sums.size(), targets.size() + moves + 2));
    uint64_t* const by_target = sums.data();
    uint64_t* const by_move = by_target + targets.size() + 1;
    uint64_t sum = by_target[0] = 0;
    for (size_t i = 0; i < targets.size(); ++i) {
      by_target[i + 1] = sum += colours[targets[i]];
    }
    const uint32_t* const starts = &mdp.first_target[first_move];
    sum = by_move[0] = 0;
    for (size_t i = 0; i < moves; ++i) {
      by_move[i + 1] = sum += Mix(by_target[starts[i + 1] - starts[0]] -
                                  by_target[starts[i] - starts[0]]);
    }
    for (StateId state = begin; state < end; ++state) {
      next[state] = Mix(colours[state] + by_move[mdp.End(state) - first_move] -
                        by_move[mdp.Begin(state) - first_move]);
    }
  }
}

// Classes of states that are very likely bisimilar, numbered in order of their
// first members.
std::optional<std::vector<StateId>> GuessClasses(const Mdp& mdp) {
  std::vector<uint64_t> colours(mdp.size());
  std::vector<uint64_t> next(mdp.size());
  std::ranges::transform(mdp.rewards, colours.begin(), Mix);
  std::vector<StateId> classes(mdp.size());
  // A count costs as much as a round where each state has some 32 targets.
  const size_t rounds_per_count =
      std::clamp<size_t>(size_t{32} * mdp.size() / mdp.targets.size(), 1, 8);
  size_t count = 0;
  for (size_t round = 1; round <= kMostRounds; ++round) {
    Recolour(mdp, colours, next);
    colours.swap(next);
    if (round % rounds_per_count != 0) continue;
    absl::flat_hash_map<uint64_t, StateId> numbers;
    for (StateId state = 0; state < mdp.size(); ++state) {
      classes[state] =
          numbers.try_emplace(colours[state], numbers.size()).first->second;
      if (numbers.size() > mdp.size() / 2) return std::nullopt;
    }
    if (std::exchange(count, numbers.size()) == numbers.size()) return classes;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Reduction> Lump(const Mdp& mdp) {
  std::optional<std::vector<StateId>> classes = GuessClasses(mdp);
  if (!classes) return std::nullopt;
  Mdp lumped;
  std::vector<StateId> targets;
  std::vector<States> moves;
  std::vector<StateId> met;
  std::vector<uint32_t> counts(std::ranges::max(*classes) + 1);
  for (StateId state = 0; state < mdp.size(); ++state) {
    // The state's distinct moves between classes, in a canonical order.
    targets.clear();
    targets.reserve(mdp.Successors(state).size());
    moves.clear();
    for (MoveId move = mdp.Begin(state); move < mdp.End(state); ++move) {
      const size_t start = targets.size();
      // A wide move has few classes, so they are counted, and not sorted.
      met.clear();
      for (const StateId to : mdp.Targets(move)) {
        if (counts[(*classes)[to]]++ == 0) met.push_back((*classes)[to]);
      }
      std::ranges::sort(met);
      for (const StateId to : met)
        targets.insert(targets.end(), std::exchange(counts[to], 0), to);
      moves.push_back(States(targets).subspan(start));
    }
    std::ranges::sort(moves, std::ranges::lexicographical_compare);
    moves.erase(std::unique(moves.begin(), moves.end(), std::ranges::equal),
                moves.end());

    const StateId image = (*classes)[state];
    if (image == lumped.size()) {
      for (const States move : moves) lumped.AddMove(move);
      lumped.EndState(mdp.rewards[state]);
      continue;
    }
    // Comparing in full means that no answer rests on a hash.
    MoveId expected = lumped.Begin(image);
    if (lumped.rewards[image] != mdp.rewards[state] ||
        lumped.End(image) - expected != moves.size()) {
      return std::nullopt;
    }
    for (const States move : moves) {
      if (!std::ranges::equal(move, lumped.Targets(expected++))) {
        return std::nullopt;
      }
    }
  }
  return Reduction{std::move(lumped), *std::move(classes)};
}

Reduction Collapse(const Mdp& mdp, const std::vector<StateId>& end_components,
                   bool may_stop) {
  Reduction result = {.image = std::vector(mdp.size(), kNone)};
  std::vector<StateId> heads;
  std::vector<StateId> next_member(mdp.size(), kNone);
  for (StateId state = 0; state < mdp.size(); ++state) {
    const StateId head =
        end_components[state] == kNone ? state : end_components[state];
    if (result.image[head] == kNone) {
      result.image[head] = heads.size();
      heads.push_back(head);
    }
    if (state == head) continue;
    result.image[state] = result.image[head];
    next_member[state] = std::exchange(next_member[head], state);
  }
  const StateId stopped = heads.size();
  for (const StateId head : heads) {
    for (StateId state = head; state != kNone; state = next_member[state]) {
      for (MoveId move = mdp.Begin(state); move < mdp.End(state); ++move) {
        if (StaysIn(mdp, move, end_components, end_components[head])) continue;
        for (const StateId target : mdp.Targets(move)) {
          result.mdp.targets.push_back(result.image[target]);
        }
        result.mdp.EndMove();
      }
    }
    if (may_stop && end_components[head] != kNone)
      result.mdp.AddMove({{stopped}});
    result.mdp.EndState(mdp.rewards[head]);
  }
  result.mdp.EndState(0);
  return result;
}

Reduction KeepFinite(const Mdp& mdp, const std::vector<StateId>& end_components,
                     bool maximize) {
  // A run never finishes just when, collapsed, it stops in the last state.
  const Reduction collapsed = Collapse(mdp, end_components);
  const StateId stopped[] = {collapsed.mdp.size() - 1};
  const Attractor infinite =
      maximize ? MayReach(collapsed.mdp, stopped,
                          [](StateId, MoveId) { return true; })
               : CannotAvoid(collapsed.mdp, stopped);
  Reduction result = {.image = std::vector(mdp.size(), kNone)};
  for (StateId state = 0, count = 0; state < mdp.size(); ++state) {
    if (infinite.rank[collapsed.image[state]] == kNone) {
      result.image[state] = count++;
    }
  }
  const auto finite = [&](StateId to) { return result.image[to] != kNone; };
  for (StateId state = 0; state < mdp.size(); ++state) {
    if (!finite(state)) continue;
    for (MoveId move = mdp.Begin(state); move < mdp.End(state); ++move) {
      if (!std::ranges::all_of(mdp.Targets(move), finite)) continue;
      for (const StateId target : mdp.Targets(move)) {
        result.mdp.targets.push_back(result.image[target]);
      }
      result.mdp.EndMove();
    }
    result.mdp.EndState(mdp.rewards[state]);
  }
  return result;
}

std::optional<Reduction> CollapseCostless(const Mdp& mdp) {
  Mdp costless;
  for (StateId state = 0; state < mdp.size(); ++state) {
    for (MoveId move = mdp.Begin(state);
         mdp.rewards[state] == 0 && move < mdp.End(state); ++move) {
      costless.AddMove(mdp.Targets(move));
    }
    costless.EndState(0);
  }
  if (costless.MoveCount() == 0) return std::nullopt;
  const std::vector<StateId> names = EndComponentsOf(costless);
  if (std::ranges::count(names, kNone) == std::ssize(names))
    return std::nullopt;
  return Collapse(mdp, names, /*may_stop=*/false);
}

}  // namespace advsim::solver
