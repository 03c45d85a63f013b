#include "engine/reductions/collector.h"

#include <algorithm>
#include <ranges>

namespace advsim {
namespace {

constexpr Word kIndexMask = UINT32_MAX;

}  // namespace

Collector::Collector(Machine& machine, const Roots& roots,
                     Interner<uint32_t>& value_maps)
    : machine_(machine),
      renamer_(machine.processes().renamer()),
      roots_(roots),
      value_maps_(value_maps),
      holders_(machine.system().processes()) {
  const Layout& layout = machine.layout();
  if (!layout.store.HasNodes()) return;
  const auto note = [&](Word address) {
    const Word content = machine.processes().InitialContent(address);
    if (!IsRaw(address) && !renamer_.IsClosed(content))
      with_sentinels_.push_back({address, content, true});
  };
  for (Word atomic = 0; atomic < layout.atomics.size(); ++atomic)
    note(ProcessTable::kAtomic | atomic << 32);
  for (Word array = 0; array < layout.arrays.size(); ++array) {
    const Layout::CellArray& cells = layout.arrays[array];
    using Shape = decltype(cells.shape);
    const Word first =
        (cells.shape == Shape::kField ? ProcessTable::kOfNode : 0) | array
                                                                         << 32;
    for (Word index = 0;
         index < (cells.shape == Shape::kCell ? 1 : cells.start.size());
         ++index)
      note(first | index);
  }
}

bool Collector::IsRaw(Word address) const {
  return (address & ProcessTable::kAtomic) == 0 &&
         machine_.layout().arrays[(address & ~ProcessTable::kOfNode) >> 32].raw;
}

// Null if the cell is a root.
const internal::NodeRecord* Collector::Owner(Word address) const {
  if ((address & ProcessTable::kOfNode) == 0) return nullptr;
  const internal::NodeRecord& node =
      machine_.layout().store.Node(static_cast<int64_t>(address & kIndexMask));
  return node.is_sentinel() &&
                 (roots_.all_sentinels || roots_.sentinels.contains(node.index))
             ? nullptr
             : &node;
}

void Collector::Keep(const Cell& cell, Word address) {
  const Word content =
      IsRaw(address) ? cell.content : renamer_.Map(cell.content);
  if (!cell.is_first) kept_.emplace_back(address, content);
}

void Collector::FollowFields() {
  for (; followed_ < renamer_.seen().size(); ++followed_) {
    const Word name = renamer_.seen()[followed_];
    if (!word::IsNode(name)) continue;
    const Word index =
        word::ToPointer<internal::NodeRecord>(*renamer_.Find(name))->index;
    for (const auto& [old, cell] : std::ranges::equal_range(
             fields_, word::ToPointer<internal::NodeRecord>(name)->index, {},
             &std::pair<int64_t, Cell>::first)) {
      Keep(cell, (cell.address & ~kIndexMask) | index);
    }
  }
}

[[gnu::always_inline]] inline void Collector::Enter(Context context) {
  context_ = context;
  uint64_t time = std::exchange(time_, time_ + context.count);
  for (const Entry& entry :
       std::span(memo_.entries).subspan(context.first + 1, context.count))
    reached_[entry.image.from] = {entry.image.to, time++};
}

Collector::Context Collector::NewContext() {
  const auto news = std::span(renamer_.seen()).subspan(time_ - start_);
  const Context context = {static_cast<uint32_t>(memo_.entries.size()),
                           static_cast<uint32_t>(news.size())};
  memo_.entries.push_back({.result = {}});
  for (const Word name : news) {
    const Image image = {Renamer::Pack(name),
                         Renamer::Pack(*renamer_.Find(name))};
    memo_.entries.push_back({.image = image});
    if (reached_.size() <= image.from) reached_.resize(image.from + 1);
  }
  return context;
}

void Collector::CatchUp(Cursor& cursor) {
  if (std::exchange(caught_up_, true)) return;
  renamer_.ReadBy(cursor);
  FollowRoots();
  for (const uint32_t name : entered_) {
    renamer_.Map(renamer_.Unpack(name));
    FollowFields();
  }
}

bool Collector::EnterRoots(uint32_t memory, Cursor& cursor) {
  if (std::ssize(memo_.entries) > most_entries_) memo_ = Memo();
  start_ = time_;
  memory_ = memory;
  entered_.clear();
  caught_up_ = false;
  if (memo_.of_memory.size() <= memory_) memo_.of_memory.resize(memory_ + 1);
  if (memo_.of_memory[memory_].first == kUnknown) {
    CatchUp(cursor);
    if (cursor.missed) return false;
    memo_.of_memory[memory_] = NewContext();
  }
  Enter(memo_.of_memory[memory_]);
  return true;
}

bool Collector::EnterName(uint32_t name, Cursor& cursor) {
  const uint64_t key = uint64_t{context_.first} << 32 | name;
  if (const Context* known = memo_.after.Find(key)) {
    caught_up_ = false;
    Enter(*known);
  } else {
    CatchUp(cursor);
    renamer_.Map(renamer_.Unpack(name));
    FollowFields();
    if (cursor.missed) return false;
    Enter(NewContext());
    memo_.after.Add(key, context_);
  }
  entered_.push_back(name);
  return true;
}

Collector::Result Collector::Collect(uint32_t memory, Cursor& cursor) {
  if (!EnterRoots(memory, cursor)) return {};
  const std::span<Holder> holders = holders_;
  for (size_t i = 0; i < holders.size(); ++i) {
    if (i + 1 < holders.size() && holders[i + 1].ties_with_previous)
      BreakTie(holders.subspan(i));
    bool moves = false;
    for (const uint32_t name : NamesOf(holders[i].local)) {
      if (!IsReached(name) && !EnterName(name, cursor)) return {};
      moves |= reached_[name].image != name;
    }
    if (!moves) continue;
    const std::span<const uint32_t> key =
        machine_.processes().KeyOf(holders[i].local);
    cursor.key.resize(key.size());
    cursor.key[0] = key[0];
    for (size_t at = 1; at < key.size(); ++at)
      cursor.key[at] = reached_[key[at]].image;
    holders[i].local = machine_.processes().Named(cursor.key, cursor);
  }
  if (memo_.entries[context_.first].result.memory == kUnknown) {
    CatchUp(cursor);
    const Result result = Conclude(cursor);
    if (cursor.missed) return {};
    memo_.entries[context_.first].result = result;
  }
  return memo_.entries[context_.first].result;
}

bool Collector::AddAlike(uint32_t memory, ProcessTable::Id one,
                         ProcessTable::Id other, Cursor& cursor) {
  const auto added = [&](ProcessTable::Id local) {
    return std::views::filter(NamesOf(local),
                              [&](uint32_t name) { return !IsReached(name); });
  };
  return EnterRoots(memory, cursor) &&
         std::ranges::equal(added(one), added(other));
}

void Collector::BreakTie(std::span<Holder> rest) const {
  const auto rank = [&](const Holder& holder) {
    absl::InlinedVector<uint64_t, 8> places;
    for (const uint32_t name : NamesOf(holder.local))
      places.push_back(IsReached(name) ? reached_[name].time : time_);
    return std::pair(places, holder.process);
  };
  const auto end =
      std::ranges::find(rest.subspan(1), false, &Holder::ties_with_previous);
  const auto best = std::ranges::min_element(rest.begin(), end, {}, rank);
  std::swap(rest[0].process, best->process);
  std::swap(rest[0].local, best->local);
}

void Collector::FollowRoots() {
  cells_.clear();
  const std::span<const Word> listed = machine_.memories()[memory_];
  for (size_t i = 0; i < listed.size(); i += 2)
    cells_.push_back({listed[i], listed[i + 1], false});
  for (const Cell& cell : with_sentinels_) {
    if (!std::ranges::binary_search(std::span(cells_).first(listed.size() / 2),
                                    cell.address, {}, &Cell::address))
      cells_.push_back(cell);
  }
  renamer_.Reset();
  fields_.clear();
  kept_.clear();
  followed_ = 0;
  for (const Cell& cell : cells_) {
    if (const internal::NodeRecord* owner = Owner(cell.address)) {
      fields_.emplace_back(owner->index, cell);
    } else {
      Keep(cell, cell.address);
    }
  }
  std::ranges::sort(fields_, {}, [](const auto& field) {
    return std::pair(field.first, field.second.address);
  });
  FollowFields();
}

Collector::Result Collector::Conclude(Cursor& cursor) {
  const Store& store = machine_.layout().store;
  for (const auto& [index, cell] : fields_) {
    const internal::NodeRecord& node = store.Node(index);
    if (cell.is_first || !node.is_sentinel() ||
        renamer_.Find(word::FromNode(&node)) != nullptr)
      continue;
    kept_.emplace_back(cell.address,
                       IsRaw(cell.address) || renamer_.IsClosed(cell.content)
                           ? cell.content
                           : Machine::kCollected);
  }
  std::ranges::sort(kept_);
  std::vector<Word>& words = cursor.words;
  words.clear();
  for (const auto& [address, content] : kept_)
    words.insert(words.end(), {address, content});
  std::vector<uint32_t> olds;
  for (const Word name : renamer_.seen()) {
    if (word::IsSmall(name)) olds.push_back(word::ToSmall(name) - kFirstName);
  }
  return {machine_.NumberMemory(cursor),
          cursor.Number<uint32_t>(value_maps_, olds)};
}

}  // namespace advsim
