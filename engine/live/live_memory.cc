#include "engine/live/live_memory.h"

#include <algorithm>

namespace advsim {

bool LiveMemory::Mark() {
  const bool waits = Grow();
  marked_atomics_ = atomics_;
  marked_arrays_ = cells_.size();
  return waits;
}

bool LiveMemory::Grow() {
  cells_.resize(layout_.arrays.size());
  bool waits = false;
  while (atomics_.size() < layout_.atomics.size()) {
    const Specification& specification =
        layout_.atomics[atomics_.size()]->specification;
    const Type& type = *specification.type;
    uint32_t model = atomics_.size();
    if (model > 0) {
      const Specification& last = layout_.atomics[model - 1]->specification;
      if (last.type == &type && last.arguments == specification.arguments &&
          last.processes == specification.processes)
        model = atomics_.back().model;
    }
    atomics_.push_back({specification.Initial(), model, type.deterministic,
                        type.waits, type.symmetric ? 0 : -1});
    waits |= type.waits;
  }
  return waits;
}

void LiveMemory::Rewind() {
  cells_.resize(marked_arrays_);
  for (std::vector<Word>& cells : cells_) cells.clear();
  atomics_ = marked_atomics_;
  changes.clear();
  ++rewinds_;
}

Word& LiveMemory::NewCell(const Request& request) {
  std::vector<Word>& cells = cells_[request.array];
  while (request.index >= std::ssize(cells)) {
    cells.push_back(layout_.arrays[request.array].Initial(std::ssize(cells)));
  }
  return cells.back();
}

bool LiveMemory::Blocks(const Request& request, int process) {
  if (request.kind == StepKind::kLock) return CellOf(request) != 0;
  if (!MayBlock(request)) return false;
  const Known::Key key = KeyOf(request, process);
  return !PlaceOf(key).Has(key) &&
         OutcomesOf(request, process).list().empty() &&
         last_->refusal() == nullptr;
}

Value LiveMemory::ResultOf(const Request& request, int process, int option) {
  const std::vector<Outcome>& outcomes = OutcomesOf(request, process).list();
  return option < std::ssize(outcomes) ? outcomes[option].result : kNone;
}

const Outcomes& LiveMemory::OutcomesOf(const Request& request, int process) {
  constexpr size_t kRemembered = 512;
  const Atomic& atomic = atomics_[request.array];
  Outcomes* outcomes = &outcomes_;
  if (atomic.waits || !atomic.deterministic) {
    const Known::Key key = {rewinds_, request.first, request.second,
                            Word{request.array} << 32 |
                                Word{request.operation} << 16 |
                                (process & atomic.process_mask)};
    asked_.resize(kRemembered);
    Asked& asked =
        asked_[MixHash(MixHash(key[1], key[2]), key[3]) % kRemembered];
    last_ = outcomes = &asked.outcomes;
    if (asked.key == key && asked.state == atomic.state) return *outcomes;
    asked.key = key;
    asked.state = atomic.state;
  }
  layout_.atomics[request.array]->specification.Apply(
      atomic.state, process, layout_.AtomicCall(request), *outcomes);
  return *(last_ = outcomes);
}

std::optional<Word> LiveMemory::Learn(const Request& request, int process,
                                      int option) {
  const Known::Key key = KeyOf(request, process);
  const std::vector<Outcome>& outcomes = OutcomesOf(request, process).list();
  if (outcomes.empty() || last_->refusal() != nullptr) return std::nullopt;
  Atomic& atomic = atomics_[request.array];
  if (logs && atomic.state != outcomes[option].state)
    changes.push_back(Address::Of(request));
  atomic.state = outcomes[option].state;
  const Word reply = layout_.store.Encode(outcomes[option].result);
  const Word state = internal::ValueBits::Of(atomic.state);
  if (atomic.deterministic && atomic.model < marked_atomics_.size() &&
      std::ranges::all_of(std::array{key[0], key[1], key[2], state, reply},
                          word::IsPlain)) {
    PlaceOf(key) = {key, state, reply};
  }
  return reply;
}

std::vector<std::pair<std::string, Value>> LiveMemory::Contents() const {
  std::vector<std::pair<std::string, Value>> contents;
  for (size_t i = 0; i < atomics_.size(); ++i)
    contents.emplace_back(layout_.atomics[i]->path, atomics_[i].state);
  for (uint32_t array = 0; array < cells_.size(); ++array) {
    const Layout::CellArray& declared = layout_.arrays[array];
    const std::vector<Word>& cells = cells_[array];
    const int64_t count =
        std::max({std::ssize(cells), std::ssize(declared.start),
                  int64_t{declared.shape == decltype(declared.shape)::kCell}});
    for (int64_t i = 0; i < count; ++i) {
      const Word content =
          i < std::ssize(cells) ? cells[i] : declared.Initial(i);
      contents.emplace_back(layout_.CellName(array, i),
                            layout_.Show(array, content));
    }
  }
  return contents;
}

}  // namespace advsim
