// Searches the most general clients, in order of size, for a violation; and
// then random ones.
#ifndef ADVSIM_CHECKER_HUNT_HUNT_H_
#define ADVSIM_CHECKER_HUNT_HUNT_H_

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "checker/hunt/clearance.h"
#include "checker/hunt/second_opinion.h"

namespace advsim {

// The graph of clients that a hunt has cleared.
struct Cleared {
  int processes = 0;
  std::optional<int> operations;
  std::shared_ptr<const StateSpace> space;
};

struct Catch : Clearance {
  std::vector<int> processes;  // The numbers that the object is for,
  std::string misfit;          // and why the first of the others is not.
  std::vector<Value> values;  // What the cleared clients' arguments range over,
  bool renamed = false;       // as names if so; with none, each is a new value.
  std::set<int> called;       // The operations that they have completed.
  int64_t searches = 0;
  int64_t states = 0;
  std::string refusal;  // Why the first call or step that was left out was.
  std::string growing;  // What may keep endless clients' graph from ending.
  bool interrupted = false;
  Sample sample;
  // It makes progress for every client, as its code shows. The rest then speaks
  // of a brief search for failures.
  bool by_code = false;
  int operations_of_two = 0;  // As `operations`, for at most two processes.
  // Those of a moderate size, for each number of processes alike.
  std::vector<Cleared> graphs;

  std::optional<Exhibit> violation;
  bool sampled = false;      // The second opinion has found it,
  bool contradicts = false;  // among clients that had been cleared.
  std::optional<Exhibit> deadlock;
};

// A mistake in the code is an error, with its workload and schedule.
absl::StatusOr<Catch> Hunt(const Quarry& quarry, const HuntOptions& options);

}  // namespace advsim

#endif  // ADVSIM_CHECKER_HUNT_HUNT_H_
