#include "checker/game.h"

#include "core/base/growth.h"

namespace advsim {

Game::Game(Arena& arena) : arena_(arena) {
  const size_t states = arena.space.graph.size();
  positions_.reserve(states +
                     (MayLeap(states * sizeof(Position)) ? 3 * states : 0));
  positions_.resize(states);
}

uint32_t Game::Find(StateId state, Linearizer::Config config) {
  uint32_t at = state;
  if (positions_[at].config == kNoConfig) positions_[at].config = config;
  while (positions_[at].config != config) {
    if (positions_[at].sibling == 0) {
      positions_[at].sibling = positions_.size();
      positions_.push_back({config});
    }
    at = positions_[at].sibling;
  }
  return at;
}

// A greatest fixed point. A search assumes that a position on its own path is
// won. Losses are final even so; if an assumption fails, the search's wins are
// forgotten and it runs again, with more losses known.
bool Game::IsLost(StateId state, Linearizer::Config config) {
  const uint32_t root = Find(state, config);
  while (positions_[root].status == Status::kUnknown &&
         arena_.linearizer.status().ok()) {
    won_.clear();
    if (Search(root, state)) break;
    for (const uint32_t at : won_) positions_[at].status = Status::kUnknown;
  }
  return positions_[root].status == Status::kLost;
}

// False if an assumption failed.
bool Game::Search(uint32_t root, StateId state) {
  struct Frame {
    uint32_t position;
    uint32_t edge;
    uint32_t end;
    uint32_t option = 0;
  };
  std::vector<Frame> path;
  const auto enter = [&](uint32_t position, StateId at) {
    positions_[position].status = Status::kOpen;
    const Frame& frame =
        path.emplace_back(position, arena_.FirstEdge(at), arena_.EndEdge(at));
    for (uint32_t edge = frame.edge; edge < frame.end; ++edge) {
      const StateId target = arena_.TargetOf(edge);
      __builtin_prefetch(&positions_[target]);
      __builtin_prefetch(&arena_.space.graph.first_edge[target]);
    }
  };
  constexpr uint32_t kBetweenChecks = 64;
  uint32_t entered = 0;
  bool sound = true;
  for (enter(root, state); !path.empty();) {
    Frame& top = path.back();
    Position& position = positions_[top.position];
    if (top.edge == top.end) {
      position.status = Status::kWon;
      MakeRoom(won_, 1);
      won_.push_back(top.position);
      path.pop_back();
      continue;
    }
    const auto options =
        arena_.linearizer.Next(position.config, arena_.EventOf(top.edge));
    if (top.option == options.size()) {
      sound &= position.status != Status::kAssumed;
      position.status = Status::kLost;
      path.pop_back();
      continue;
    }
    const StateId target = arena_.TargetOf(top.edge);
    const uint32_t next = Find(target, options[top.option]);
    Status& status = positions_[next].status;
    if (status == Status::kUnknown) {
      ExpectGrowth(positions_, won_, path);
      if (++entered % kBetweenChecks == 1 && !arena_.linearizer.WithinBudget())
        break;
      enter(next, target);
    } else if (status == Status::kLost) {
      ++top.option;
    } else {
      if (status == Status::kOpen) status = Status::kAssumed;
      ++top.edge;
      top.option = 0;
    }
  }
  return sound;
}

}  // namespace advsim
