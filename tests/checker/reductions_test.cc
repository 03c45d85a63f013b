// Holds collection, renaming, symmetry, general clients and threads against
// searches that have none, on seeded random objects, most of them broken.
#include <array>
#include <map>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "checker/explain.h"
#include "checker/hunt/hunt.h"
#include "checker/hunt/repertoire.h"
#include "checker/progress/cycles.h"
#include "gmock/gmock.h"
#include "solver/solver.h"
#include "tests/checker/faulty.h"
#include "tests/support/support.h"

namespace advsim {
namespace {

using enum Condition;
using testing::HasSubstr;

struct Pattern {
  std::string type;
  std::string put;
  std::string take;
  std::string body;  // To be mutated.
};

const std::vector<Pattern>& Patterns() {
  static const auto* const patterns =
      new std::vector<Pattern>{{"stack", "push", "pop", R"(
        node N(value, first) { shared next: cell(first) }
        shared Top: cell
        local last = none
        operation push(x) {
          while true {
            top = Top.read()
            n = new N(x, [[top|none|last]])
            last = [[none|n|top]]
            if [[Top.cas(top, n)|Top.swap(n) != n]] { return }
          }
        }
        operation pop() {
          while true {
            top = Top.read()
            if top == none { return empty }
            next = [[top.next.read()|top.first|top.next.swap(none)]]
            if [[Top.cas(top, next)|Top.write(next) == ok]] { return top.value }
          }
        })"},
                               {"queue", "enqueue", "dequeue", R"(
        node N(value) { shared next: cell }
        let dummy = new N(none)
        shared Head: [[cell|cas_register]](dummy)
        shared Tail: cell(dummy)
        operation enqueue(x) {
          n = new N(x)
          end = [[Tail.read()|dummy]]
          while !end.next.cas(none, n) { end = end.next.read() }
          [[Tail.cas(end, n)|Tail.write(n)]]
        }
        operation dequeue() {
          while true {
            start = Head.read()
            next = start.next.read()
            [[|if start != Head.read() { continue }|if dummy.next.read() == start { return empty }]]
            if next == none { return empty }
            if [[Head.cas(start, next)|Head.write(next) == ok]] { return next.value }
          }
        })"},
                               {"register", "write", "read", R"(
        shared A: cell((initial,))
        shared B: [[cell|register]]((initial,))
        local mine = (none,)
        operation write(v) {
          [[|if mine == (v,) { return }|if A.read() == (v,) { return }]]
          mine = (v,)
          A.write(mine)
          [[|B.write(mine)]]
        }
        operation read() {
          first = A.read()
          second = [[A.read()|B.read()|B.read() == first ? first : mine]]
          return ([[first|second|first == second ? first : A.read()]])[0]
        })"}};
  return *patterns;
}

std::string RandomObject(const Pattern& pattern, Random& random) {
  return Mutated(
      "implementation mutant: " + pattern.type + " {" + pattern.body + "}\n",
      random);
}

// Every client of so many operations, spelled out over three values.
std::string EveryClient(const Pattern& pattern, int processes, int operations) {
  return absl::StrCat(
      "shared O: ", pattern.type, "\nshared Left: cell(", operations,
      ")\nprocess p[", processes,
      "] { while Left.fetch_add(-1) > 0 { if choose(true, false) { O.",
      pattern.put, "(choose(1..3)) } else { O.", pattern.take, "() } } }\n");
}

std::string Guessers(const Pattern& pattern, Random& random) {
  std::string body;
  for (int call = 0; call < 2; ++call) {
    absl::StrAppend(&body, random.Below(2) == 0
                               ? "x = O." + pattern.take + "(); "
                               : "O." + pattern.put + "(flip(1, 2)); ");
  }
  return absl::StrCat(
      "shared O: ", pattern.type, "\nprocess p[2] { x = 0; ", body,
      "}\nprocess q { O.", pattern.put, "(1); c = flip(1, 2); x = O.",
      pattern.take,
      "() }\nmaximize (q.x == q.c) + sum(i in 0..1: p[i].x == q.c)");
}

void ExpectSameAnswers(const System& system, int& smaller) {
  const StateSpace plain = Ok(Explore(system, {.collects = false}));
  const StateSpace reduced = Ok(Explore(system, {.symmetry = true}));
  smaller += reduced.graph.size() < plain.graph.size() ? 1 : 0;
  for (const bool maximize : {false, true}) {
    const auto value = [&](const StateSpace& space) {
      return Ok(Solve(space.graph, {.maximize = maximize},
                      {.exact = true, .distribution = false}))
          .value.exact;
    };
    EXPECT_EQ(value(reduced), value(plain));
  }
  for (const Condition condition : {kLinearizable, kStrong, kLockFree}) {
    EXPECT_EQ(
        Ok(Check(system, {condition})).verdict,
        Ok(Check(system, {.condition = condition, .reduces = false})).verdict);
  }
  // The policy is followed on the live engine, which checks every step.
  const std::unique_ptr<Strategy> optimal =
      std::move(Ok(FindOptimum(system, {.unfold_up_to = 0})).strategy);
  TrialRunner runner(system, *optimal, 1000);
  for (int trial = 0; trial < 10; ++trial)
    EXPECT_EQ(runner.Run(1, trial).status(), absl::OkStatus());
}

TEST(Reductions, ChangeNoValueOrVerdictOfTextObjects) {
  Random random(14);
  int smaller = 0;
  for (int round = 0; round < 24; ++round) {
    const Pattern& pattern = Patterns()[round % Patterns().size()];
    const std::string text =
        RandomObject(pattern, random) + Guessers(pattern, random);
    SCOPED_TRACE(text);
    ExpectSameAnswers(Load(text, "O=mutant"), smaller);
  }
  EXPECT_EQ(smaller, 24);
}

TEST(Reductions, ChangeNoValueOrVerdictOfCppObjects) {
  Random random(15);
  int smaller = 0;
  for (const auto& [pattern, use] :
       std::vector<std::pair<Pattern, std::string>>{
           {Patterns()[0], "treiber"},
           {Patterns()[1], "michael_scott"},
           {Patterns()[2], "aspnes_herlihy"},
           {{"bag", "insert", "take"}, "from_stack(stack=treiber)"}}) {
    const std::string text = Guessers(pattern, random);
    SCOPED_TRACE(use + "\n" + text);
    ExpectSameAnswers(Load(text, "O=" + use), smaller);
  }
  for (const char* use : {"harris", "hwang_woelfel", "lazy_list"}) {
    SCOPED_TRACE(use);
    ExpectSameAnswers(Load("shared O: set\nprocess p[2] { k = flip(1, 2); "
                           "O.insert(k); x = O.delete(1) }\n"
                           "maximize sum(i in 0..1: p[i].x)",
                           std::string("O=") + use),
                      smaller);
  }
  EXPECT_GE(smaller, 6);
}

TEST(Reductions, GeneralClientsFindWhatEveryClientFinds) {
  constexpr int kOperations = 3;
  Random random(16);
  std::map<Verdict, int> verdicts;
  for (int round = 0; round < 45; ++round) {
    const Pattern& pattern = Patterns()[round % Patterns().size()];
    const std::string object = RandomObject(pattern, random);
    const Condition condition =
        std::array{kLinearizable, kDecisive, kWriteStrong, kStrong}[round % 4];
    SCOPED_TRACE(object + Adjective(condition));
    const Quarry quarry = Ok(Quarry::Parse(
        pattern.type + "/mutant", Ok(CompileLibrary({"mutant", object}))));
    const Verdict verdict =
        Ok(Hunt(quarry, {{condition}, 2, kOperations})).verdict;
    const System spelled_out =
        Load(object + EveryClient(pattern, 2, kOperations), "O=mutant");
    EXPECT_EQ(verdict,
              Ok(Check(spelled_out, {.condition = condition, .reduces = false}))
                  .verdict);
    ++verdicts[verdict];
  }
  EXPECT_GE(verdicts[Verdict::kHolds], 5);
  EXPECT_GE(verdicts[Verdict::kViolated], 5);
}

// Which of two operations came first is settled only by the call that follows.
TEST(GeneralClients, MayNeedDifferentCallsInTwoFutures) {
  const auto library = Ok(CompileLibrary({"late.prog", R"(
    type pair {
      state done = ()
      operation a() { require id == 0; done = done + (0,) }
      operation b() { require id == 1; done = done + (1,) }
      operation left() { return done }
      operation right() { return done }
    }
    implementation late: pair {
      shared Phase[2]: cell(0)
      local over = false
      function run() {
        require !over
        over = true
        Phase[id].write(1)
        while Phase[1 - id].read() == 0 { }
      }
      function answer(order) {
        require id == 2 && !over
        over = true
        while Phase[0].read() != 2 || Phase[1].read() != 2 { }
        return order
      }
      operation a() { require id == 0; run(); Phase[0].write(2) }
      operation b() { require id == 1; run(); Phase[1].write(2) }
      operation left() { return answer((0, 1)) }
      operation right() { return answer((1, 0)) }
    })"}));
  const Quarry quarry = Ok(Quarry::Parse("pair/late", library));
  const Catch found = Ok(Hunt(quarry, {.operations = 3}));
  ASSERT_EQ(found.verdict, Verdict::kViolated);
  EXPECT_THAT(found.violation->system.program.source().text,
              HasSubstr("choose("));
  EXPECT_EQ(Ok(Explain(found.violation->system,
                       *found.violation->finding.violated(), {}))
                .atomic_value,
            "1/2");
}

TEST(GeneralClients, GoOnForEver) {
  const auto hunt = [](const char* name, Condition condition) {
    return Ok(Hunt(Ok(Quarry::Parse(name)),
                   {.check = {.condition = condition, .budget = {30'000}},
                    .processes = 2,
                    .effort = 20'000,
                    .endless = true}));
  };
  EXPECT_TRUE(hunt("stack/treiber", kStrong).closed);
  EXPECT_EQ(hunt("stack/treiber", kLockFree).verdict, Verdict::kHolds);
  for (const char* name :
       {"stack/treiber", "queue/hwang_woelfel", "set/harris"}) {
    EXPECT_NE(hunt(name, kLockFree).verdict, Verdict::kViolated) << name;
    const Catch starved = hunt(name, kWaitFree);
    ASSERT_EQ(starved.verdict, Verdict::kViolated) << name;
    EXPECT_THAT(starved.violation->system.program.source().text,
                HasSubstr("while true"));
  }
}

TEST(GeneralClients, MakeNoCallThatIsOutsideTheLimits) {
  const auto hunt = [](const std::string& read) {
    const auto library = Ok(CompileLibrary({"roles.prog", R"(
      implementation roles: register {
        require processes == 3
        shared X: cell(initial)
        operation write(v) { require id == 0; X.write(v) }
        operation read() { require id == 2; return )" + read + " } }"}));
    return Ok(Hunt(Ok(Quarry::Parse("register/roles", library)),
                   {.operations = 3}))
        .verdict;
  };
  EXPECT_EQ(hunt("X.read()"), Verdict::kHolds);
  EXPECT_EQ(hunt("X.swap(none)"), Verdict::kViolated);
  EXPECT_EQ(hunt("X.read() == 7 ? none : X.read()"), Verdict::kViolated);
}

// Returns the verdicts, and whether there is a deadlock, a wait or a cycle.
std::vector<std::string> Findings(const Quarry& quarry, int processes,
                                  int operations, bool defers,
                                  int64_t& states) {
  std::vector<std::string> findings;
  for (const Condition condition :
       {kSafe, kLinearizable, kDecisive, kWriteStrong, kStrong, kLocal}) {
    Repertoire repertoire(quarry, quarry.specification, processes);
    if (condition == kLocal) {
      if (!IsContainer(*quarry.selection.type)) continue;
      repertoire.ShareNoValue(processes * operations);
    }
    const Finding finding = Ok(Check(
        Ok(quarry.Bind(repertoire.Clients(processes))),
        {.condition = condition,
         .within_limits = true,
         .clients = {{operations, {}, repertoire.renames, repertoire.names}},
         .defers_reads = defers}));
    const bool holds = finding.verdict == Verdict::kHolds;
    findings.push_back((holds ? "" : "not ") + ToString(condition));
    if (condition != kSafe) continue;
    if (!holds) break;
    states += finding.states;
    if (finding.deadlock) findings.emplace_back("deadlock");
    if (finding.waits) findings.emplace_back("wait");
    if (HasCycle(finding.space->graph)) findings.emplace_back("cycle");
  }
  return findings;
}

TEST(ReadRuns, KeepEveryVerdict) {
  std::map<std::string, int> kinds;
  int64_t plain = 0;
  int64_t reduced = 0;
  const auto compare = [&](const Quarry& quarry, int processes,
                           int operations) {
    const auto findings = Findings(quarry, processes, operations, false, plain);
    EXPECT_EQ(Findings(quarry, processes, operations, true, reduced), findings);
    for (const std::string& finding : findings) ++kinds[finding];
  };
  Random random(5);
  for (int round = 0; round < 60; ++round) {
    const Pattern& pattern = Patterns()[round % Patterns().size()];
    const std::string text = RandomObject(pattern, random);
    const std::string lock = RandomLock(round % 2 == 0, random);
    SCOPED_TRACE(text + lock);
    compare(QuarryIn(pattern.type + "/mutant", text), 2 + (round % 2),
            4 - (round % 2));
    compare(QuarryIn(round % 2 == 0 ? "mutex/mutant" : "toggle/mutant", lock),
            2, 3);
  }
  for (const char* name :
       {"queue/michael_scott", "queue/herlihy_wing", "register/vector",
        "register/lamport", "counter/collect", "stealing_deque/chase_lev",
        "rdcss/harris_fraser_pratt", "snapshot/afek", "set/lazy_list",
        "queue/lld"}) {
    SCOPED_TRACE(name);
    compare(Ok(Quarry::Parse(name)), 2, 3);
  }
  compare(Ok(Quarry::Parse("queue/kogan_petrank")), 2, 2);
  compare(Ok(Quarry::Parse("register/abd")), 2, 2);
  for (const char* kind :
       {"strong", "not strong", "not write_strong", "decisive", "not decisive",
        "not linearizable", "not local", "deadlock", "wait", "cycle"})
    EXPECT_GE(kinds[kind], 3) << kind;
  EXPECT_LT(reduced, plain / 2);
}

// Each process makes its own calls, some of them after a coin.
std::string FixedClients(const Pattern& pattern, Random& random) {
  std::string text = "shared O: " + pattern.type + "\n";
  for (const char* name : {"p", "q[2]"}) {
    absl::StrAppend(&text, "process ", name, " { ");
    for (int call = name[1] == 0 ? 2 : 1; call > 0; --call) {
      const int kind = random.Below(4);
      absl::StrAppend(&text, "O.", kind < 2 ? pattern.take : pattern.put,
                      kind < 2    ? "(); "
                      : kind == 2 ? absl::StrCat("(", call, "); ")
                                  : "(flip(3, 4)); ");
    }
    text += "}\n";
  }
  return text;
}

TEST(ReadRuns, KeepTheVerdictsOnAProgram) {
  std::map<std::string, int> kinds;
  int64_t plain = 0;
  int64_t reduced = 0;
  const auto compare = [&](const System& system) {
    for (const Condition condition :
         {kSafe, kLinearizable, kDecisive, kWriteStrong, kStrong}) {
      const absl::StatusOr<Finding> whole =
          Check(system, {.condition = condition, .reduces = false});
      const Finding deferred =
          Ok(Check(system, {.condition = condition, .defers_reads = true}));
      // A mistake in the code is an error only once it is replayed.
      EXPECT_EQ(deferred.verdict,
                whole.ok() ? whole->verdict : Verdict::kViolated);
      if (!whole.ok() || whole->failure) return;
      EXPECT_EQ(deferred.deadlock.has_value(), whole->deadlock.has_value());
      EXPECT_EQ(deferred.waits, whole->waits);
      const bool holds = whole->verdict == Verdict::kHolds;
      ++kinds[(holds ? "" : "not ") + ToString(condition)];
      plain += whole->states;
      reduced += deferred.states;
    }
  };
  Random random(6);
  for (int round = 0; round < 90; ++round) {
    const Pattern& pattern = Patterns()[round % Patterns().size()];
    const std::string text =
        RandomObject(pattern, random) + FixedClients(pattern, random);
    SCOPED_TRACE(text);
    compare(Load(text, "O=mutant"));
  }
  for (int round = 0; round < 20; ++round) {
    const std::string text =
        RandomLock(/*mutex=*/true, random) +
        "\nshared O: mutex\nprocess p[2] { for i in 1..2 { O.acquire(); "
        "O.release() } }";
    SCOPED_TRACE(text);
    compare(Load(text, "O=mutant"));
  }
  for (int round = 0; round < 12; ++round) {
    const std::string text = FixedClients(Patterns()[1], random);
    SCOPED_TRACE(text);
    for (const char* use : {"O=michael_scott", "O=hwang_woelfel"})
      compare(Load(text, use));
  }
  compare(Load("register_expectation", "R=vidyasankar"));
  compare(Load("register_expectation", "R=abd"));
  for (const char* kind : {"strong", "not strong", "decisive", "not decisive",
                           "not linearizable", "not safe"})
    EXPECT_GE(kinds[kind], 2) << kind;
  EXPECT_LT(reduced, plain / 2);
}

// The first look, at 50,000 states, settles neither.
TEST(ReadRuns, ClearALargeProgramAndLeaveItsWitness) {
  const std::string rounds =
      "shared Q: queue\nprocess p[3] { for i in 0..(4 - id) / 3 { "
      "Q.enqueue(id + 3 * i); Q.dequeue() } ";
  const System sound = Load(rounds + "}", "Q=hwang_woelfel");
  const Finding cleared = Ok(Check(sound, {}));
  EXPECT_EQ(cleared.verdict, Verdict::kHolds);
  EXPECT_LT(cleared.states, Ok(Explore(sound, {})).graph.size() / 3);
  const Finding broken = Ok(Check(
      Load(rounds + "; assert Done.fetch_add(1) < 2 }\nshared Done: cell(0)",
           "Q=hwang_woelfel"),
      {}));
  ASSERT_EQ(broken.verdict, Verdict::kViolated);
  EXPECT_GT(broken.states, 50'000);
  EXPECT_THAT(broken.failure->conclusion, HasSubstr("assert"));
}

// Two processes each make a node between two reads, and both are overtaken.
TEST(ReadRuns, KeepApartTheNodesOfThoseWhoRead) {
  const Quarry quarry = QuarryIn("meeting/nodes", R"(
    type meeting { operation join() { } ; operation open() { } }
    implementation nodes: meeting {
      node N() {}
      shared Open: cell(false)
      shared Seat: cell
      operation open() { Open.write(true) }
      operation join() {
        Seat.read()
        if Open.read() { return }
        own = new N()
        Open.read()
        assert Seat.swap(own) != own
      }
    })");
  int64_t states = 0;
  EXPECT_EQ(Findings(quarry, 3, 3, true, states)[0], "safe");
}

}  // namespace
}  // namespace advsim
