// Runs the rules of a strategy on a live execution, and answers their probes.
#ifndef ADVSIM_ADVERSARY_STRATEGIES_OBSERVER_H_
#define ADVSIM_ADVERSARY_STRATEGIES_OBSERVER_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "engine/live/execution.h"

namespace advsim {

// number(value): an integer itself, 1 or 0 for a boolean, the sum over a tuple,
// and otherwise 0.
int64_t NumberOf(const Value& value);

// What a rule's value adds to a priority; more goes first.
inline int64_t PriorityOf(const Value& value, bool prefers) {
  return prefers ? NumberOf(value) : ~NumberOf(value);
}

// count(value, item): how many of its items equal `item`, or how many it has.
// What is no tuple is its own one item, and none has none.
int64_t CountOf(const Value& value, const Value* item = nullptr);

// The variables of all that a process may run as text, in order of name.
std::vector<std::string> VariablesOf(const System& system);

// An error if a probe names a variable, cell or state that the system lacks.
absl::Status CheckProbes(const System& system, const Module& strategy);

class Observer {
 public:
  Observer(const Module& strategy, Execution& execution);
  Observer(const Observer&) = delete;

  // After the execution has restarted, and after each of its steps.
  absl::Status Begin();
  void Took(int process) {
    Counts& counts = counts_[process];
    ++counts.steps;
    counts.phase = execution_.InOperation(process) ? counts.phase + 1 : 0;
    if (!columns_.empty()) UpdateColumns(process);
  }
  // Which of the things that it derives that step has changed.
  const std::vector<Address>& changes() const { return changes_; }

  // All that the rules can see of the process itself: where two have equal
  // words, the rules give them equal values. Valid until the next call.
  const std::vector<Word>& Describe(int process);

  // Whether the process has the priority of its best option.
  bool RanksByOptions(int process) const {
    return sees_ways_ || execution_.system().IsServer(process);
  }

  // With `option`, -1 stands for none. The reads of options 0, 1, … add up.
  absl::Status Evaluate(int process, int option);
  // What that gave, and what else it depended on.
  Word ValueOf(int rule) const { return interpreter_.Variable(rule); }
  const std::vector<Address>& reads() const { return reads_; }
  // What a cell or an atomic object holds.
  Word Content(Address address);
  // How many items of families' tuples it has read since the last call.
  int64_t TakeWork() { return std::exchange(work_, 0); }

 private:
  // What a probe reads: nothing, or an address, or one server at that address.
  struct Place {
    std::optional<Address> address;
    int server = -1;
  };
  // A variable of all the members of a family.
  struct Column {
    int probe;
    std::vector<Value> items;
    std::optional<Word> tuple;
  };
  using Places =
      absl::flat_hash_map<std::pair<int, std::array<Word, 3>>, Place>;
  struct Counts {
    int64_t steps = 0;
    int64_t phase = 0;
  };

  absl::StatusOr<Word> Answer(int number, std::array<Word, 3> operands);
  absl::StatusOr<Word> ReadShared(int number, std::array<Word, 3> indices);
  absl::StatusOr<Place> Locate(const Probe& probe, std::array<Word, 3> indices);
  Word Own(const Probe& probe, int process);
  Word Detail(const Probe& probe, int process);
  std::optional<Word> OfWay(const Probe& probe, int process);
  std::optional<Word> OfMessage(const Probe& probe, int process);
  Place Touched(int process) const;
  Word Read(const Place& place);
  Word ReadColumn(int probe);
  void UpdateColumns(int process);
  void NoteRead(Address address);
  Word LineOf(const Location& location);

  const Module& module_;
  Execution& execution_;
  Environment environment_;
  internal::ProcessState nobody_;
  Interpreter interpreter_;
  const bool has_servers_;
  std::vector<const Probe*> own_;
  bool reads_content_ = false;
  bool sees_ways_ = false;

  std::vector<Counts> counts_;
  std::vector<Word> description_;
  std::vector<Address> reads_;
  std::vector<Column> columns_;  // That this trial has read.
  std::vector<Address> changes_;
  int64_t work_ = 0;
  int process_ = 0;
  int option_ = -1;
  const Way* way_ = nullptr;  // That option, if the rules see ways.

  // What is slow to find.
  absl::flat_hash_map<const Location*, Word> lines_;
  absl::flat_hash_map<std::pair<const Probe*, const Routine*>, int> slots_;
  Places places_;
  Places late_places_;  // They hold for one trial.
};

}  // namespace advsim

#endif  // ADVSIM_ADVERSARY_STRATEGIES_OBSERVER_H_
