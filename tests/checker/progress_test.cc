// Holds the progress conditions against a brute-force reading, on random locks.
#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "checker/progress/accesses.h"
#include "checker/progress/bounded_code.h"
#include "engine/machine/machine.h"
#include "gmock/gmock.h"
#include "tests/checker/faulty.h"

namespace advsim {
namespace {

using enum Condition;
using enum Verdict;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr int kTwo = 2;

// Walks the unreduced states of two processes. It knows by counting when a
// mutex that is linearizable excuses an acquire.
class BruteForce {
 public:
  BruteForce(const System& system, bool is_mutex) : is_mutex_(is_mutex) {
    Machine machine(system);
    Number({machine.initial()});
    for (size_t at = 0; at < nodes_.size(); ++at) {
      for (int process = 0; process < kTwo; ++process) {
        const Key from = nodes_[at].key;
        const bool calls = machine.Local(from.state, process).object >= 0;
        nodes_[at].pending[process] = calls;
        for (int option = machine.Options(from.state, process); option-- > 0;) {
          Key to = from;
          const bool returns =
              machine.Take(to.state, process, option).returns && calls;
          to.begun[process] = calls && !returns;
          to.held ^= returns && is_mutex;
          const int target = Number(to);
          nodes_[at].arcs.push_back({process, returns, target});
        }
      }
      failed |= machine.failed();
      if (failed) return;
    }
  }

  bool Holds(Condition condition) const {
    for (int at = 0; at < std::ssize(nodes_); ++at) {
      const auto& [key, pending, arcs] = nodes_[at];
      for (int victim = 0; victim < kTwo; ++victim) {
        if (!pending[victim]) continue;
        const auto alone = [&](const Arc& arc) {
          return !arc.returns && arc.process == victim;
        };
        const auto idly = [&](const Arc& arc) { return !arc.returns; };
        const auto others = [&](const Arc& arc) {
          return !arc.returns || arc.process != victim;
        };
        const bool excused = key.held || (is_mutex_ && key.begun[1 - victim]);
        if (condition == kObstructionFree) {
          if (!excused &&
              (!CanMove(at, victim) || Loops(at, alone, 1 << victim)))
            return false;
        } else if ((!key.held && (arcs.empty() || Loops(at, idly, kBoth))) ||
                   (condition == kStarvationFree &&
                    Loops(at, others, kBoth | kSomeReturn))) {
          return false;
        }
      }
    }
    return true;
  }

  bool failed = false;

 private:
  static constexpr int kBoth = 3;
  static constexpr int kSomeReturn = 4;
  struct Key {
    auto operator<=>(const Key&) const = default;

    std::vector<uint32_t> state;
    std::array<bool, kTwo> begun = {};
    bool held = false;
  };
  struct Arc {
    int process;
    bool returns;
    int target;
  };
  struct Node {
    Key key;
    std::array<bool, kTwo> pending = {};
    std::vector<Arc> arcs;
  };

  int Number(const Key& key) {
    const auto [known, added] = numbers_.emplace(key, nodes_.size());
    if (added) nodes_.push_back({key});
    return known->second;
  }
  bool CanMove(int at, int process) const {
    return std::ranges::count(nodes_[at].arcs, process, &Arc::process) > 0;
  }

  // Whether some way back to `start` serves all that is `wanted`.
  template <typename Usable>
  bool Loops(int start, Usable usable, int wanted) const {
    std::set<std::pair<int, int>> seen;
    std::vector<std::pair<int, int>> open = {{start, 0}};
    while (!open.empty()) {
      const auto [at, served] = open.back();
      open.pop_back();
      for (const Arc& arc : nodes_[at].arcs) {
        if (!usable(arc)) continue;
        const int more = served | 1 << arc.process |
                         (arc.returns ? kSomeReturn : 0) |
                         (CanMove(at, 1 - arc.process) ? 0 : kBoth);
        if (arc.target == start && (more & wanted) == wanted) return true;
        if (seen.emplace(arc.target, more).second)
          open.emplace_back(arc.target, more);
      }
    }
    return false;
  }

  const bool is_mutex_;
  std::map<Key, int> numbers_;
  std::vector<Node> nodes_;
};

Verdict Hunted(const Quarry& quarry, Condition condition,
               int processes = kTwo) {
  return Ok(Hunt(quarry, {.check = {condition},
                          .processes = processes,
                          .effort = 1000,
                          .endless = true,
                          .sampling = 0}))
      .verdict;
}

TEST(Progress, AgreesWithBruteForce) {
  std::map<std::string, int> kinds;
  Random random(3);
  for (int round = 0; round < 160; ++round) {
    const bool is_mutex = round % 2 == 0;
    const std::string text = RandomLock(is_mutex, random);
    SCOPED_TRACE(text);
    const Quarry quarry =
        QuarryIn(is_mutex ? "mutex/mutant" : "toggle/mutant", text);
    const System system = Ok(quarry.Bind(
        is_mutex
            ? "shared M: mutex\nprocess p[2] { while choose(true, false) {"
              "M.acquire(); if choose(true, false) { break }; M.release() } }"
            : "shared T: toggle\nprocess p[2] { while choose(true, false) { "
              "T.flick() } }"));
    const BruteForce truth(system, is_mutex);
    ASSERT_FALSE(truth.failed);
    // The count needs mutual exclusion, and a release that does not wait.
    if (is_mutex && (Ok(Check(system, {kLinearizable})).verdict != kHolds ||
                     (absl::StrContains(text, "Inner.release") &&
                      !absl::StrContains(text, "Inner.acquire"))))
      continue;
    for (const Condition condition :
         {kObstructionFree, kDeadlockFree, kStarvationFree}) {
      const Verdict right = truth.Holds(condition) ? kHolds : kViolated;
      EXPECT_EQ(Ok(Check(system, {condition})).verdict, right)
          << ToString(condition);
      EXPECT_EQ(Hunted(quarry, condition), right) << ToString(condition);
      ++kinds[absl::StrCat(is_mutex, ToString(condition), right == kHolds)];
    }
  }
  // A lock around a toggle is never obstruction-free.
  EXPECT_GE(kinds.size(), 11);
  for (const auto& [kind, count] : kinds) EXPECT_GE(count, 2) << kind;
}

TEST(Progress, TellsTheClassicLocksApart) {
  const auto verdicts = [](const std::string& name, int processes) {
    const Quarry quarry = Ok(Quarry::Parse("mutex/" + name));
    return std::vector{Hunted(quarry, kDeadlockFree, processes),
                       Hunted(quarry, kStarvationFree, processes)};
  };
  EXPECT_THAT(verdicts("peterson", 2), ElementsAre(kHolds, kHolds));
  EXPECT_THAT(verdicts("ticket", 3), ElementsAre(kHolds, kHolds));
  EXPECT_THAT(verdicts("test_and_set", 3), ElementsAre(kHolds, kViolated));
}

TEST(Progress, FindsALostWakeUp) {
  const auto hunt = [](const std::string& quarry) {
    return Ok(HuntIn(quarry, Faulty("lost_wakeup"),
                     {.check = {kDeadlockFree}, .operations = 4}));
  };
  const Catch found = hunt("chan/lossy");
  ASSERT_EQ(found.verdict, kViolated);
  EXPECT_THAT(found.violation->finding.witness()->conclusion,
              HasSubstr("waits for"));
  EXPECT_EQ(hunt("chan/lossy(fixed=true)").verdict, kHolds);
}

// The waiter spins while another process returns again and again. Only what the
// other's calls do to the type's state tells the two runs apart.
TEST(Progress, ExcusesAWaitOnlyIfNoStateInBetweenEndsIt) {
  const Quarry quarry = QuarryIn("gate/blind", R"(
    type gate { state open = false
      operation pass() { await open }
      operation set(x) { open = x }
    }
    implementation blind: gate {
      shared Open: cell(false)
      operation pass() { while !Open.read() { } }
      operation set(x) { Open.write(x) }
    })");
  const auto verdict = [&](const std::string& other) {
    return Ok(Check(Ok(quarry.Bind(
                        "shared G: gate\nprocess p { G.pass() }\nprocess q { " +
                        other + " }")),
                    {kStarvationFree}))
        .verdict;
  };
  EXPECT_EQ(verdict("G.set(true); while true { G.set(false) }"), kHolds);
  EXPECT_EQ(verdict("while true { G.set(true); G.set(false) }"), kViolated);
}

TEST(Progress, DoesNotBlameASpinOnAStepOutsideTheLimits) {
  const Quarry quarry = QuarryIn("job/limited", R"(
    type job { operation run() { } }
    implementation limited: job {
      shared Busy: cell(false)
      shared Done: cell(0)
      operation run() {
        while Busy.test_and_set() { }
        require Done.fetch_add(1) < 1
        Busy.write(false)
      }
    })");
  EXPECT_EQ(Hunted(quarry, kDeadlockFree), kHolds);
}

TEST(Progress, AProcessAloneMayUseTheServers) {
  const System system = Load(
      "shared R: register\nprocess p { R.write(1) }\nprocess q { R.read() }",
      "R=abd");
  EXPECT_EQ(Ok(Check(system, {kObstructionFree})).verdict, kHolds);
  EXPECT_EQ(Ok(Check(system, {kStarvationFree})).verdict, kHolds);
}

TEST(BoundedCode, IsKnownOnlyWhereEveryLoopMustEnd) {
  const auto ends = [](const std::string& body) {
    return AlwaysEnds(
        QuarryIn("job/it",
                 "type job { operation run() { } }\n"
                 "implementation it: job { shared X: cell(0)\n"
                 "function again() { if X.read() > 0 { again() } }\n"
                 "operation run() { i = 8; n = 9\n" +
                     body + "} }")
            .selection);
  };
  for (const char* body :
       {"for j in 0..X.read() { X.write(j) }",
        "while i < n { X.read(); i += 1 }",
        "while X.read() > 0 && 0 <= i { i -= 2 }", "while i > 0 { i = i / 2 }",
        "while i < processes * 2 { i += 1; if X.read() == 0 { break } }"})
    EXPECT_TRUE(ends(body)) << body;
  for (const char* body :
       {"while X.read() > 0 { }", "again()", "await X.read() > 0",
        "while i < X.read() { i += 1 }", "while i < n { i += 1; n += 1 }",
        "while i < n { i -= 1 }", "while i < n { i += 0 }",
        "while i < n { if X.read() > 0 { continue }; i += 1 }",
        "while i < n { if X.read() > 0 { i += 1 } }",
        "while i >= 0 { i = i / 2 }",
        "while i < n { i += 1; if X.read() > 0 { i = 0 } }",
        "while i != n { i += 2 }",
        "while i < n { i += 1; for i in 0..1 { X.read() } }",
        "while i < n || X.read() > 0 { i += 1 }"})
    EXPECT_FALSE(ends(body)) << body;
}

TEST(BoundedCode, IsWaitFreeForEveryClientUnlessAComponentIsNot) {
  const Catch found =
      Ok(Hunt(Ok(Quarry::Parse("register/lamport")), {.check = {kWaitFree}}));
  EXPECT_EQ(found.verdict, kHolds);
  EXPECT_TRUE(found.by_code);
  const std::string text = R"(
    implementation wrapped: queue {
      shared Q: queue
      operation enqueue(x) { Q.enqueue(x) }
      operation dequeue() { return Q.dequeue() }
    })";
  EXPECT_TRUE(AlwaysEnds(QuarryIn("queue/wrapped", text).selection));
  EXPECT_FALSE(
      AlwaysEnds(QuarryIn("queue/wrapped(Q=herlihy_wing)", text).selection));
}

std::vector<double> Accesses(const std::string& name, int operation,
                             int operations) {
  const Quarry quarry = Ok(Quarry::Parse(name));
  const Catch found = Ok(Hunt(
      quarry, {.check = {kSafe}, .operations = operations, .sampling = 0}));
  std::vector<double> most;
  for (const auto& [size, counts] :
       MostAccesses(found.graphs, *quarry.selection.type))
    most.push_back(counts[operation]);
  return most;
}

TEST(Accesses, AreTheLongestThatAnyScheduleGives) {
  // Each other call can spoil one attempt, of two accesses or three.
  EXPECT_THAT(Accesses("counter/cas_loop", 0, 4), ElementsAre(2, 4, 6, 8));
  EXPECT_THAT(Accesses("stack/treiber", 0, 4), ElementsAre(3, 6, 9, 12));
  EXPECT_THAT(Accesses("mutex/ticket", 0, 2), ElementsAre(2, HUGE_VAL));
  // Others' spinning adds nothing to a release, nor does a lone call exist.
  EXPECT_THAT(Accesses("mutex/ticket", 1, 3), ElementsAre(0, 1, 1));
}

}  // namespace
}  // namespace advsim
