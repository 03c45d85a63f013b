#ifndef ADVSIM_ENGINE_LIVE_LIVE_MEMORY_H_
#define ADVSIM_ENGINE_LIVE_LIVE_MEMORY_H_

#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/base/hash.h"
#include "core/runtime/layout.h"
#include "engine/live/address.h"

namespace advsim {

// What the cells and the atomic objects of a live execution hold.
class LiveMemory {
 public:
  explicit LiveMemory(Layout& layout) : layout_(layout) {}

  // These follow the layout. They return whether an atomic object can wait.
  bool Mark();
  bool Grow();
  void Rewind();

  Word& CellOf(const Request& request) {
    std::vector<Word>& cells = cells_[request.array];
    return request.index < std::ssize(cells) ? cells[request.index]
                                             : NewCell(request);
  }
  // Performs a request that touches a cell, and returns the reply.
  Word Touch(const Request& request) {
    Word& cell = CellOf(request);
    const Word before = cell;
    const Word reply = Access(request, cell);
    if (logs && cell != before) changes.push_back(Address::Of(request));
    return reply;
  }
  // These leave the memory as it is, and give what a trace would show.
  Value Content(uint32_t array, int64_t index) const {
    return layout_.Show(array, index < std::ssize(cells_[array])
                                   ? cells_[array][index]
                                   : layout_.arrays[array].Initial(index));
  }
  Value Content(const Request& request) const {
    return request.touches_cell() ? Content(request.array, request.index)
                                  : StateOf(request.array);
  }
  const Value& StateOf(uint32_t atomic) const { return atomics_[atomic].state; }
  void SetState(uint32_t atomic, Value state) {
    atomics_[atomic].state = std::move(state);
  }

  // Whether the step may have to wait, and whether it must now.
  bool MayBlock(const Request& request) const {
    return request.kind == StepKind::kLock ||
           (request.kind == StepKind::kAtomic && atomics_[request.array].waits);
  }
  bool Blocks(const Request& request, int process);

  // The rest are for atomic steps.
  bool IsDeterministic(const Request& request) const {
    return atomics_[request.array].deterministic;
  }
  int Options(const Request& request, int process) {
    return IsDeterministic(request)
               ? 1
               : std::max(1, static_cast<int>(
                                 OutcomesOf(request, process).list().size()));
  }
  bool IsOptional(const Request& request, int process, int option) {
    return atomics_[request.array].waits &&
           OutcomesOf(request, process).IsOptional(option);
  }
  // What the option would return; none if it is refused.
  Value ResultOf(const Request& request, int process, int option);
  // False if the call is refused.
  bool Apply(const Request& request, int process, int option, Word& reply) {
    const Known::Key key = KeyOf(request, process);
    Known& known = PlaceOf(key);
    if (!known.Has(key)) [[unlikely]] {
      const std::optional<Word> learnt = Learn(request, process, option);
      reply = learnt.value_or(word::kNone);
      return learnt.has_value();
    }
    internal::ValueBits::Replace(atomics_[request.array].state, known.state);
    if (logs && known.state != key[0]) [[unlikely]]
      changes.push_back(Address::Of(request));
    reply = known.reply;
    return true;
  }
  absl::Status Refusal(const Request& request) const {
    return layout_.atomics[request.array]->Refusal(*last_);
  }

  // Each atomic object's state, and each cell up to the last one in use.
  std::vector<std::pair<std::string, Value>> Contents() const;

  // With `logs`, Touch and Apply note what they change.
  bool logs = false;
  std::vector<Address> changes;

 private:
  struct Atomic {
    Value state;
    uint32_t model;  // The first of a row of objects with one specification.
    bool deterministic;
    bool waits;
    int process_mask;  // 0 if it treats all processes alike.
  };
  // What a step did before, where no tuple or node was involved.
  struct Known {
    using Key = std::array<Word, 4>;

    bool Has(const Key& other) const {
      return ((key[0] ^ other[0]) | (key[1] ^ other[1]) | (key[2] ^ other[2]) |
              (key[3] ^ other[3])) == 0;
    }

    Key key = {};
    Word state = 0;
    Word reply = 0;
  };

  // What a call may do, which all its waiters ask.
  struct Asked {
    Known::Key key = {};  // Of the call, and the execution.
    Value state;
    Outcomes outcomes;
  };

  Known::Key KeyOf(const Request& request, int process) const {
    const Atomic& atomic = atomics_[request.array];
    return {internal::ValueBits::Of(atomic.state), request.first,
            request.second,
            Word{atomic.model + 1} << 32 | Word{request.operation} << 16 |
                (process & atomic.process_mask)};
  }
  // Neighbouring integers, as a counter's states are, never collide.
  Known& PlaceOf(const Known::Key& key) {
    return known_[((key[0] >> 1) + MixHash(key[1] + (key[2] << 20), key[3])) %
                  known_.size()];
  }
  Word& NewCell(const Request& request);
  // Valid until the next call.
  const Outcomes& OutcomesOf(const Request& request, int process);
  std::optional<Word> Learn(const Request& request, int process, int option);

  Layout& layout_;
  std::vector<std::vector<Word>> cells_;
  std::vector<Atomic> atomics_;
  std::vector<Atomic> marked_atomics_;
  size_t marked_arrays_ = 0;
  Outcomes outcomes_;
  const Outcomes* last_ = &outcomes_;
  std::vector<Asked> asked_;
  Word rewinds_ = 1;
  std::array<Known, 512> known_;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_LIVE_LIVE_MEMORY_H_
