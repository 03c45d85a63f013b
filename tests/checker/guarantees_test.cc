// The report on an implementation: all conditions at once, and its points.
#include "checker/hunt/guarantees.h"

#include <string>
#include <vector>

#include "checker/points/find_points.h"
#include "checker/points/point_game.h"
#include "checker/points/try_points.h"
#include "gmock/gmock.h"
#include "tests/checker/faulty.h"

namespace advsim {
namespace {

using enum Condition;
using testing::ElementsAre;
using testing::HasSubstr;

const HuntOptions kSmall = {
    .operations = 4, .effort = 20'000, .sampling = 500'000};

constexpr char kTreiber[] = R"(implementation mine: stack {
  node N(value, next) {}
  shared Top: cell
  operation push(x) {
    while true {
      top = Top.read()
      if Top.cas(top, new N(x, top)) { return }
    }
  }
  operation pop() {
    while true {
      top = Top.read()
      if top == none { return empty }
      if Top.cas(top, top.next) { return top.value }
    }
  }
})";

struct Named {
  explicit Named(Quarry named)
      : quarry(std::move(named)),
        found(Ok(Hunt(quarry, kSmall))),
        points(Ok(FindPoints(quarry.specification, found.graphs, {}))),
        trial(TryPoints(quarry, points, kSmall)) {}

  std::string Of(int operation) const {
    return Describe(points, operation, *quarry.selection.type, trial.passed);
  }

  Quarry quarry;
  Catch found;
  Points points;
  PointTrial trial;
};

TEST(Points, AreAnOperationsOwnStepsWhereThoseWillDo) {
  const Named stack(QuarryIn("stack/mine", kTreiber));
  EXPECT_EQ(stack.Of(0), "at its successful CAS of Top, line 7");
  EXPECT_EQ(stack.Of(1),
            "at its successful CAS of Top, line 14; when it returns empty, at "
            "its last read of Top, line 12");
  EXPECT_FALSE(stack.trial.refuted);
  EXPECT_EQ(stack.trial.processes, 32);
  EXPECT_GT(stack.trial.calls, 100);
  // This one is not the operation's last step.
  EXPECT_THAT(Named(Ok(Quarry::Parse("queue/hwang_woelfel"))).Of(0),
              HasSubstr("at its successful CAS of next, line"));
}

TEST(Points, SayWhoseStepPlacesACall) {
  const Named bag(Ok(Quarry::Parse("bag/ellen_sela")));
  EXPECT_THAT(bag.Of(0),
              HasSubstr("successful test&set of TS of another process's take"));
  EXPECT_THAT(bag.Of(1), testing::Not(HasSubstr("another")));
  EXPECT_FALSE(bag.trial.refuted);
}

TEST(Points, ThatAreWrongFailBothChecks) {
  const Named stack(QuarryIn("stack/mine", kTreiber));
  const PointGame game(stack.found.graphs.back(), stack.quarry.specification);
  EXPECT_TRUE(Ok(game.IsWon(stack.points, {})));
  int wrong = 0;
  std::vector<std::string> unrefuted;
  for (const auto& [ending, placement] : game.AllPoints()) {
    for (const Point& point : placement.points) {
      Points moved = stack.points;
      if (point.helper != Point::kOwn || moved[ending].points.contains(point))
        continue;
      moved[ending].points = {point};
      EXPECT_FALSE(Ok(game.IsWon(moved, {})));
      ++wrong;
      if (!TryPoints(stack.quarry, moved, kSmall).refuted)
        unrefuted.push_back(Describe(moved, ending.operation,
                                     *stack.quarry.selection.type, {}));
    }
  }
  EXPECT_EQ(wrong, 6);
  // That read does linearize every single run. Only the game sees that whether
  // it is the last depends on the future.
  EXPECT_THAT(unrefuted, ElementsAre(HasSubstr("read of Top, line 12")));
}

TEST(Points, ThatServeOnlyWithinTheBoundsAreRefutedByALongRun) {
  const Named late(QuarryIn("fetch_and_increment/late", R"(
    implementation late: fetch_and_increment {
      shared Count: cell(0)
      operation read() { return Count.read() }
      operation next() {
        if Count.read() < 20 { return Count.fetch_add(1) }
        return Count.fetch_add(1)
      }
    })"));
  EXPECT_TRUE(late.trial.refuted);
}

TEST(AllConditions, AgreeWithOneHuntForEach) {
  for (const char* name :
       {"queue/michael_scott", "queue/herlihy_wing", "queue/lld",
        "mutex/test_and_set", "register/vector", "set/lazy_list"}) {
    const Quarry quarry = Ok(Quarry::Parse(name));
    HuntOptions options = {
        .processes = 2, .operations = 3, .effort = 20'000, .sampling = 0};
    for (const auto& [condition, entry] :
         Ok(HuntAll(quarry, options)).entries) {
      options.check.condition = condition;
      const Verdict alone = Ok(Hunt(quarry, options)).verdict;
      // A witness may refute what one hunt cannot reach.
      if (alone == Verdict::kUnknown) continue;
      EXPECT_EQ(entry.found->verdict, alone)
          << name << " " << ToString(condition);
    }
  }
}

TEST(AllConditions, NameTheStrongestThatHoldAndTheWeakestThatDoNot) {
  const Guarantees all =
      Ok(HuntAll(Ok(Quarry::Parse("stealing_deque/chase_lev")), kSmall));
  EXPECT_THAT(all.Strongest(), ElementsAre(kLinearizable, kLockFree));
  EXPECT_THAT(all.LeastViolated(), ElementsAre(kDecisive));
}

TEST(AllConditions, AreViolatedByAFailedAssertion) {
  const Guarantees all = Ok(HuntAll(QuarryIn("job/brittle", R"(
    type job { operation run() { } }
    implementation brittle: job {
      shared Runs: cell(0)
      operation run() { assert Runs.fetch_add(1) < 2 }
    })"),
                                    kSmall));
  EXPECT_THAT(all.Strongest(), ElementsAre());
  EXPECT_THAT(all.LeastViolated(), ElementsAre(kSafe));
}

TEST(GraphCache, ExploresEachSizeOnce) {
  GraphCache graphs;
  const Quarry quarry = QuarryIn("stack/mine", kTreiber);
  const auto last_graph = [&](Condition condition) {
    return Ok(Hunt(quarry,
                   {.check = {.condition = condition, .graphs = &graphs},
                    .operations = 3,
                    .sampling = 0}))
        .graphs.back()
        .space;
  };
  EXPECT_EQ(last_graph(kStrong), last_graph(kLockFree));
}

}  // namespace
}  // namespace advsim
