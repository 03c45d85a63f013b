// When an operation may stay pending because its type makes it wait.
#ifndef ADVSIM_CHECKER_PROGRESS_EXCUSES_H_
#define ADVSIM_CHECKER_PROGRESS_EXCUSES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "core/type.h"
#include "engine/graph/explore.h"

namespace advsim {

inline constexpr int kAnyProcess = -1;

// Whether the call has no outcome in that state, or only optional ones.
bool MustWait(const Specification& type, const Value& state, int process,
              const Call& call);

// Watches the operations of one process, or of all, on one object. An excuse
// depends on the history, so where the type waits, this unfolds the graph into
// one whose nodes also know every linearization. The graph must have its
// obligations, and no symmetry.
class Excuses {
 public:
  static absl::StatusOr<Excuses> Of(const StateSpace& space, int object,
                                    const Specification& type, int process,
                                    const Budget& budget);

  const StateSpace& space() const { return *space_; }
  int process() const { return process_; }
  bool Watches(const CallLabels::Label& label) const {
    return label.object == object_ &&
           (process_ == kAnyProcess || label.process == process_);
  }

  const Graph& graph() const { return nodes_.empty() ? space_->graph : graph_; }
  StateId StateOf(StateId node) const {
    return nodes_.empty() ? node : nodes_[node].state;
  }
  uint32_t EdgeOf(uint32_t edge) const {
    return nodes_.empty() ? edge : edges_[edge];
  }
  // Some are pending, and no linearization without them makes them all wait.
  bool IsUnexcused(StateId node) const {
    return nodes_.empty() ? !Waiters(node).empty() : nodes_[node].unexcused;
  }
  // Some are pending, and no linearization has made them wait throughout since
  // the last such node (Miyano and Hayashi's breakpoints). A run excuses them
  // from some time on just if it passes finitely many.
  bool Lapses(StateId node) const {
    return nodes_.empty() ? IsUnexcused(node) : nodes_[node].lapses;
  }

 private:
  class Unfolder;
  struct Node {
    StateId state;
    bool unexcused;
    bool lapses;
  };

  // Their labels; none where the run has finished, or the graph ends.
  std::vector<uint32_t> Waiters(StateId state) const;

  const StateSpace* space_ = nullptr;
  int object_ = 0;
  int process_ = 0;
  Graph graph_;
  std::vector<Node> nodes_;  // Empty if the type never waits.
  std::vector<uint32_t> edges_;
};

}  // namespace advsim

#endif  // ADVSIM_CHECKER_PROGRESS_EXCUSES_H_
