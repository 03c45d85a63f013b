// Locates and reads what is not a process's own: objects, cells, and the
// variables of a family.
#include <algorithm>
#include <set>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "adversary/strategies/observer.h"
#include "core/base/status.h"
#include "engine/live/messages.h"
#include "language/runtime/network.h"

namespace advsim {
namespace {

// "R[3].A[0]" becomes "R[].A[]".
std::string WithoutIndices(const std::string& path) {
  std::string bare;
  for (const char each : path) {
    if (each == ']' || !bare.ends_with('[')) bare += each;
  }
  return bare;
}

// The paths that a strategy can read, without their indices.
std::vector<std::string> PathsOf(const System& system) {
  Layout layout;
  Environment program(layout);
  system.Construct(program).IgnoreError();  // System::Bind has checked it.
  for (int i = 0; i < std::ssize(program.objects); ++i) {
    if (system.program.objects[i].endless) program.Member(i, 0).IgnoreError();
  }
  std::set<std::string> paths;
  for (const Instance* atomic : layout.atomics)
    paths.insert(WithoutIndices(atomic->path) +
                 (Network::Of(*atomic) != nullptr ? "[]" : ""));
  for (uint32_t i = 0; i < layout.arrays.size(); ++i) {
    const auto shape = layout.arrays[i].shape;
    if (shape != decltype(shape)::kField)
      paths.insert(WithoutIndices(layout.CellName(i, 0)));
  }
  return {paths.begin(), paths.end()};
}

}  // namespace

absl::Status CheckProbes(const System& system, const Module& strategy) {
  for (const Probe& probe : strategy.probes) {
    const bool is_variable = probe.kind == Probe::Kind::kVariable;
    if (!is_variable && probe.kind != Probe::Kind::kShared) continue;
    const std::vector<std::string> known =
        is_variable ? VariablesOf(system) : PathsOf(system);
    if (std::ranges::count(known, probe.name) > 0) continue;
    return probe.location.Error(UnknownName(
        is_variable ? "variable" : "atomic object or cell", probe.name, known));
  }
  return absl::OkStatus();
}

absl::StatusOr<Word> Observer::ReadShared(int number,
                                          std::array<Word, 3> indices) {
  for (const Places* places : {&places_, &late_places_}) {
    if (const auto known = places->find({number, indices});
        known != places->end())
      return Read(known->second);
  }
  const Probe& probe = module_.probes[number];
  const absl::StatusOr<Place> place = Locate(probe, indices);
  if (!place.ok() && probe.first == 0) return place.status();
  const bool lasts = execution_.layout().late_objects.empty() &&
                     std::ranges::all_of(indices, word::IsPlain);
  return Read((lasts ? places_ : late_places_)[{number, indices}] =
                  place.value_or(Place()));
}

absl::StatusOr<Observer::Place> Observer::Locate(const Probe& probe,
                                                 std::array<Word, 3> indices) {
  const std::vector<std::string> parts = absl::StrSplit(probe.name, "[]");
  std::string path = parts[0];
  int64_t last = 0;
  for (size_t i = 1; i < parts.size(); ++i) {
    last = word::ToSmall(indices[i - 1]);
    if (!word::IsSmall(indices[i - 1]) || last < 0 || last > kMaxCellIndex) {
      return BadInput(
          "an index must be an integer from 0 to ", kMaxCellIndex, ", not ",
          execution_.store().Decode<Value>(indices[i - 1]).ToString());
    }
    absl::StrAppend(&path, "[", last, "]", parts[i]);
  }
  // A member of an array without end may not have been touched yet.
  const std::vector<ObjectGroup>& objects = execution_.system().program.objects;
  if (const auto group = std::ranges::find(objects, parts[0], &Group::name);
      group != objects.end() && group->endless) {
    const int64_t first = word::ToSmall(indices[0]);
    ADVSIM_ASSIGN_OR_RETURN(
        const Instance* member,
        execution_.program().Member(
            static_cast<int>(group - objects.begin()),
            group->dimensions.two
                ? group->dimensions.Number(first, word::ToSmall(indices[1]))
                      .value_or(0)
                : first));
    if (member->object == nullptr && member->path == path)
      return Place{{{Address::kAtomics, member->atomic}}};
  }
  const Layout& layout = execution_.layout();
  for (const Instance* atomic : layout.atomics) {
    const Network* network = Network::Of(*atomic);
    const Address address = {Address::kAtomics, atomic->atomic};
    if (network == nullptr && atomic->path == path) return Place{address};
    if (network != nullptr && last < network->size() &&
        absl::StrCat(atomic->path, "[", last, "]") == path)
      return Place{address, static_cast<int>(last)};
  }
  if (!path.ends_with(']')) last = 0;
  for (uint32_t i = 0; i < layout.arrays.size(); ++i) {
    const Layout::CellArray& cells = layout.arrays[i];
    if (cells.shape != decltype(cells.shape)::kField &&
        path.starts_with(cells.path) && layout.CellName(i, last) == path) {
      return Place{{{Address::kCells + i, static_cast<uint32_t>(last)}}};
    }
  }
  return BadInput("an index is out of range: there is no ", path);
}

Word Observer::Read(const Place& place) {
  if (!place.address) return word::kNone;
  NoteRead(*place.address);
  const Word content = Content(*place.address);
  if (place.address->space != Address::kAtomics) return content;
  const Instance& object = *execution_.layout().atomics[place.address->index];
  if (place.server < 0 && !IsBroadcast(*object.specification.type))
    return content;
  const Value& state = execution_.memory().StateOf(object.atomic);
  return execution_.store().Encode(place.server >= 0
                                       ? Network::StateOf(state, place.server)
                                       : MessagesOf(state));
}

Word Observer::ReadColumn(int probe) {
  NoteRead({Address::kDerived, static_cast<uint32_t>(probe)});
  auto column = std::ranges::find(columns_, probe, &Column::probe);
  if (column == columns_.end()) {
    const Family& family = module_.families[module_.probes[probe].first];
    column = columns_.insert(column, {probe});
    for (int member = 0; member < family.size; ++member) {
      column->items.push_back(execution_.store().Decode<Value>(
          execution_.interpreter(family.first + member)
              .Variable(module_.probes[probe].second)));
    }
  }
  work_ += std::ssize(column->items);
  if (!column->tuple)
    column->tuple = execution_.store().Encode(Value::Tuple(column->items));
  return *column->tuple;
}

void Observer::UpdateColumns(int process) {
  changes_.clear();
  for (auto& [number, items, tuple] : columns_) {
    const Probe& probe = module_.probes[number];
    const Family& family = module_.families[probe.first];
    if (!family.Has(process)) continue;
    const Value now = execution_.store().Decode<Value>(
        execution_.interpreter(process).Variable(probe.second));
    if (std::exchange(items[family.MemberOf(process)], now) == now) continue;
    tuple.reset();
    changes_.push_back({Address::kDerived, static_cast<uint32_t>(number)});
  }
}

void Observer::NoteRead(Address address) {
  if (reads_.empty() || reads_.back() != address) reads_.push_back(address);
}

Word Observer::Content(Address address) {
  const LiveMemory& memory = execution_.memory();
  return execution_.store().Encode(
      address.space == Address::kAtomics
          ? memory.StateOf(address.index)
          : memory.Content(address.space - Address::kCells, address.index));
}

}  // namespace advsim
