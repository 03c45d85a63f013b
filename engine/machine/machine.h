#ifndef ADVSIM_ENGINE_MACHINE_MACHINE_H_
#define ADVSIM_ENGINE_MACHINE_MACHINE_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "core/base/interner.h"
#include "engine/machine/process_table.h"
#include "engine/observations.h"

namespace advsim {

// Runs a system on states that can be copied, hashed and compared: a number for
// each process's local state, then one for the memory. It takes the same steps,
// with the same options, as an Execution. Its tables only grow.
class Machine {
 public:
  using State = std::span<const uint32_t>;
  // Stands for what a sentinel's field held when the sentinel seemed out of
  // reach.
  static constexpr Word kCollected = word::kTrue + 8;

  // The last address in the memory of a run that the adversary has ended.
  static constexpr Word kEnded = ~Word{0};

  explicit Machine(const System& system, const MachineOptions& options = {});

  const std::vector<uint32_t>& initial() const { return initial_; }
  int64_t initial_cost() const { return initial_cost_; }
  const ProcessTable::Node& Local(State state, int process) const {
    return processes_[state[process]];
  }

  // As Execution::Options, but 0 if the process is not enabled.
  int Options(State state, int process) {
    return Options(state, process, learner_);
  }
  int Options(State state, int process, Cursor& cursor) {
    const ProcessTable::Node& local = Local(state, process);
    if (local.is_compound())
      return static_cast<int>(Branches(state, process, cursor).size());
    const Request& request = local.request;
    if (request.kind < StepKind::kLock) return 1;
    return request.kind == StepKind::kFinished
               ? 0
               : OtherOptions(state, process, cursor);
  }
  // One for each option of a compound local state: the body's, and then each
  // handler's. Valid until the cursor meets another.
  std::span<const Branch> Branches(State state, int process, Cursor& cursor);
  // Whether the body, or a handler, has an option that is not optional.
  bool IsObliged(State state, int process, int handler, Cursor& cursor);
  bool has_optional() const { return has_optional_; }  // So far.
  bool IsOptional(State state, int process, int option, Cursor& cursor);
  // The state once the adversary has ended the run; nobody may move in it.
  void End(std::span<uint32_t> state, Cursor& cursor);
  bool HasEnded(State state) const {
    const std::span<const Word> cells = memories_[state[count_]];
    return !cells.empty() && cells.back() == kEnded &&
           cells[cells.size() - 2] == kEnded;
  }
  // As Execution::Choices.
  int Choices(State state, int process);
  // The options that a choice may come to, in the order of
  // Execution::last_fall. They repeat, so as to be equally likely.
  std::vector<int> Falls(State state, int process, int choice);
  // Changes `state` in place. The cost is the program's.
  Transition Take(std::span<uint32_t> state, int process, int option) {
    return Take(state, process, option, learner_);
  }
  Transition Take(std::span<uint32_t> state, int process, int option,
                  Cursor& cursor);

  // Whether what a local state's request touches differs in two memories.
  bool Differs(ProcessTable::Id local, uint32_t one, uint32_t other,
               Cursor& cursor) {
    return Load(one, processes_[local], cursor) !=
           Load(other, processes_[local], cursor);
  }

  // Steps from this state are about to be taken.
  void Prefetch(State state, const Cursor& cursor) const {
    for (int process = 0; process < count_; ++process) {
      __builtin_prefetch(&Local(state, process).request);
      __builtin_prefetch(&Local(state, process).call);
      cursor.accesses.Prefetch(AccessKey(state, process));
    }
  }

  // Whether `stop when` holds. It fails if an invariant does not.
  bool Stops(State state) { return observations_.watches() && Watch(state); }
  // Who awaits the request that a server's option delivers; negative if nobody.
  int CallerOf(State state, int server, int option);

  // An error if two processes have called what only one may.
  absl::Status CheckRoles(State state) const;
  // Whether every body has.
  bool Finished(State state) const;
  // The goal in a finished state; 0 for the goal `steps`, or without one.
  int64_t Outcome(State state);

  // After an error, states mean nothing.
  bool failed() const { return !status_.ok(); }
  absl::Status status();

  // What has shown that renaming was unsafe, if anything has: a sentinel, by
  // its index, that was needed after all; nodes; values.
  std::optional<int64_t> needed_sentinel() const { return needed_sentinel_; }
  bool needs_node_names() {
    return layout_.ties_nodes || processes_.renamer().failed();
  }
  bool needs_values() const { return needs_values_; }

  const System& system() const { return system_; }
  Layout& layout() { return layout_; }
  ProcessTable& processes() { return processes_; }
  // A memory lists (address, content), by address, where it is not as at first.
  const Interner<Word>& memories() const { return memories_; }
  // Of the memory in `cursor.words`.
  uint32_t NumberMemory(Cursor& cursor) {
    return cursor.Share<Word>(memories_, cursor.words, [] {});
  }

 private:
  struct Effect {
    Word reply;  // If it is refused, the local state that that leads to.
    Word state;
    bool optional = false;
  };
  static constexpr Word kRefused = kCollected;  // As an effect's state.
  struct Effects {
    uint32_t first;
    uint32_t count;
  };

  uint64_t AccessKey(State state, int process) const {
    return uint64_t{state[process]} << 32 | state[count_];
  }
  int OtherOptions(State state, int process, Cursor& cursor);
  bool Watch(State state);
  // These two are of one request, in a block or not.
  int Count(ProcessTable::Id local, uint32_t memory, Cursor& cursor);
  Transition Answer(ProcessTable::Id from, uint32_t& memory, int option,
                    Cursor& cursor);
  // These return false at a fault.
  bool ListOptions(ProcessTable::Id local, uint32_t memory, Cursor& cursor);
  bool ListBranches(ProcessTable::Id start, uint32_t memory, int handler,
                    Cursor& cursor);
  bool HasFault(ProcessTable::Id local) const {
    return processes_.shapes()[processes_[local].shape].fault != 0;
  }
  void Raise(ProcessTable::Id local, Cursor& cursor);
  Word Load(uint32_t memory, const ProcessTable::Node& local, Cursor& cursor);
  uint32_t Save(uint32_t memory, const ProcessTable::Node& local, Word content,
                Cursor& cursor);
  std::span<const Effect> AtomicEffects(ProcessTable::Id local, Word state,
                                        Cursor& cursor);
  void ApplyAtomic(ProcessTable::Id from, Word state);

  const System& system_;
  const int count_;
  const bool within_limits_;
  Layout layout_;
  Environment program_;
  ProcessTable processes_;
  Observations observations_;
  Cursor learner_;
  int64_t initial_cost_ = 0;
  std::vector<uint32_t> initial_;
  Interner<Word> memories_;
  // By the call, and the object's state.
  absl::flat_hash_map<std::pair<uint32_t, Word>, Effects> atomic_effects_;
  std::vector<Effect> effects_;
  State observed_;
  std::optional<int64_t> needed_sentinel_;
  bool needs_values_ = false;
  bool has_optional_ = false;
  absl::Status status_;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_MACHINE_MACHINE_H_
