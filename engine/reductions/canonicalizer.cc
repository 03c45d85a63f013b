#include "engine/reductions/canonicalizer.h"

#include <algorithm>

#include "core/base/growth.h"

namespace advsim {

Canonicalizer::Canonicalizer(Machine& machine, const MachineOptions& options,
                             const Collector::Roots& roots)
    : processes_(machine.processes()),
      identities_(options.identities),
      symmetric_(std::ranges::adjacent_find(identities_) != identities_.end()),
      renames_values_(options.renames_values),
      collector_(machine, roots, value_maps_),
      servers_(machine, options.sorts_servers) {
  value_maps_.Intern({});
  renamings_.Intern({0});
}

// Whether any process has to move.
bool Canonicalizer::Sort(Machine::State state,
                         std::vector<uint32_t>& order) const {
  bool moved = false;
  order.resize(identities_.size());
  for (int process = 0; process < std::ssize(order); ++process) {
    const ShapeTable::Id shape = processes_[state[process]].shape;
    int place = process;
    for (; place > identities_[process] &&
           processes_[state[order[place - 1]]].shape < shape;
         --place) {
      order[place] = order[place - 1];
      moved = true;
    }
    order[place] = process;
  }
  return moved;
}

Collector& Canonicalizer::CollectorOf(Cursor& cursor) const {
  if (!cursor.collector)
    cursor.collector = std::make_shared<Collector>(collector_);
  return *cursor.collector;
}

bool Canonicalizer::IsKept(Machine::State from, Machine::State to, int process,
                           Cursor& cursor) const {
  if (symmetric_ || renames_values_ || servers_.any()) return false;
  const uint32_t memory = from[identities_.size()];
  return !processes_.shapes().has_names() ||
         (to[identities_.size()] == memory &&
          CollectorOf(cursor).AddAlike(memory, from[process], to[process],
                                       cursor));
}

uint32_t Canonicalizer::Apply(std::span<uint32_t> state, Cursor& cursor) {
  const bool has_names = processes_.shapes().has_names();
  if (!symmetric_ && !has_names && !servers_.any()) return 0;
  std::vector<uint32_t>& order = cursor.order;
  bool moved = Sort(state, order);
  if (moved) {
    cursor.key.assign(state.begin(), state.end());
    for (size_t place = 0; place < order.size(); ++place)
      state[place] = cursor.key[order[place]];
  }
  const uint32_t values = has_names ? Rename(state, cursor) : 0;
  if (servers_.any()) servers_.Sort(state[order.size()], cursor);
  if (has_names || servers_.any()) moved = !std::ranges::is_sorted(order);
  if (!moved) order.clear();
  if (!moved && values == 0) return 0;
  order.push_back(values);
  return cursor.Number<uint32_t>(renamings_, order);
}

uint32_t Canonicalizer::Rename(std::span<uint32_t> state, Cursor& cursor) {
  if (cursor.missed) return 0;
  Collector& collector = CollectorOf(cursor);
  const size_t count = identities_.size();
  const std::span<Collector::Holder> holders = collector.holders();
  for (uint32_t place = 0; place < count; ++place) {
    const bool ties =
        identities_[place] != static_cast<int>(place) &&
        processes_[state[place - 1]].shape == processes_[state[place]].shape;
    holders[place] = {cursor.order[place], state[place], ties};
  }
  const auto [memory, value_map] = collector.Collect(state[count], cursor);
  if (cursor.missed) return 0;
  for (size_t place = 0; place < count; ++place) {
    cursor.order[place] = holders[place].process;
    state[place] = holders[place].local;
  }
  state[count] = memory;
  return value_map;
}

int Canonicalizer::PlaceOf(uint32_t number, int process) const {
  const std::span<const uint32_t> order = renamings_[number];
  return order.size() == 1
             ? process
             : static_cast<int>(std::ranges::find(order, process) -
                                order.begin());
}

Renaming Canonicalizer::operator[](uint32_t number) const {
  const std::span<const uint32_t> order = renamings_[number];
  Renaming renaming = {.places = std::vector<int>(order.size() - 1),
                       .renames_values = renames_values_};
  for (size_t place = 0; place + 1 < order.size(); ++place)
    renaming.places[order[place]] = static_cast<int>(place);
  const std::span<const uint32_t> olds = value_maps_[order.back()];
  renaming.names.assign(olds.begin(), olds.end());
  return renaming;
}

}  // namespace advsim
