// Clients of one object on the live engine, whose calls and steps are all their
// driver's to pick.
#ifndef ADVSIM_CHECKER_HUNT_LIVE_CLIENTS_H_
#define ADVSIM_CHECKER_HUNT_LIVE_CLIENTS_H_

#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "checker/hunt/quarry.h"
#include "engine/live/execution.h"
#include "engine/view.h"

namespace advsim {

// What the clients have done.
struct LiveRun {
  static constexpr int kNever = std::numeric_limits<int>::max();
  static constexpr int kServer = -1;
  static constexpr int kBegins = -1;

  struct Entry {
    int process = 0;
    Call call;
    int invoked = kNever;  // The acts that are its first step and its last.
    int returned = kNever;
    Value result;
  };
  // A step; or a call begins, which is no step.
  struct Act {
    int entry = kServer;
    int option = kBegins;
    int server = 0;  // From 0.
  };

  Workload ToWorkload() const;
  std::vector<Move> Moves() const;  // In that workload.

  int processes = 0;
  std::vector<Entry> entries;
  std::vector<Act> acts;
  absl::Status status;  // What its last act has met.
};

class LiveClients {
 public:
  // Arguments are among `values`. `size` bounds the values in a container,
  // counting the inserts that have begun.
  LiveClients(const Quarry& quarry, std::vector<Value> values,
              std::optional<int> size = std::nullopt, bool record = false);

  // Begins a run; false if the object is not for so many processes.
  bool Start(int processes);
  // The process must be idle. False, with nothing done, if the type or a
  // declared limit rules the call out, or the container is at its size.
  bool Begin(int process, const Call& call);
  // The process, which may be a server, must be able to step.
  void Step(int process, int option);
  // Runs it and the servers, up to `steps`, until its call returns or fails.
  bool Finish(int process, int steps);
  // Does what it still can of `script`, from the start. A call that returns
  // there is finished there.
  bool Follow(const LiveRun& script);

  int processes() const { return stage_->system.processes(); }  // Servers too.
  bool IsIdle(int process) const {
    return process < run_.processes && current_[process] < 0;
  }
  bool CanStep(int process) const {
    return !IsIdle(process) && stage_->execution->IsEnabled(process);
  }
  int Options(int process) { return stage_->execution->Options(process); }
  const Execution& execution() const { return *stage_->execution; }
  const LiveRun& run() const { return run_; }
  const std::vector<Value>& values() const { return values_; }

  // All that has been done, in units of about the cheapest step.
  int64_t work = 0;

 private:
  struct Stage {
    System system;
    std::optional<Execution> execution;
  };

  void Charge(int process);

  const Quarry& quarry_;
  const std::vector<Value> values_;
  const std::optional<int> size_;
  const bool record_;
  absl::flat_hash_map<Value, int> places_;        // In `values_`.
  std::map<int, std::unique_ptr<Stage>> stages_;  // By processes; may be null.
  Stage* stage_ = nullptr;
  LiveRun run_;
  std::vector<int> current_;  // Each process's entry, or -1.
  int held_ = 0;              // Values in the container.
  int64_t filled_ = 0;  // The highest index of a cell that the run has used.
};

// What it costs to apply a type, in LiveClients::work.
int WorkToApply(const Type& type, const Value& state);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_HUNT_LIVE_CLIENTS_H_
