// Random programs with blocks, handlers, waits, costs and `stop when`. The live
// engine runs a block's code, and the machine joins the steps that it has
// learnt, so each checks the other.
#include <gmpxx.h>

#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/graph/explore.h"
#include "gmock/gmock.h"
#include "tests/support/support.h"

namespace advsim {
namespace {

using testing::HasSubstr;

class Writer {
 public:
  explicit Writer(int seed) : random_(seed) {}

  std::string Program() {
    std::string text =
        "shared A[2]: cell(0)\nshared L: channel(capacity = 2, ordered = "
        "false)\ncost paid\nlocal x = 0\n";
    absl::StrAppend(&text, "process p[2] { x = 0; paid += 1; ", Block(), "}\n");
    absl::StrAppend(&text, "process q { x = 0; ", Block(),
                    Among({"", "A[0].write(1); ", "x = flip(0, 1); "}), "}\n");
    return absl::StrCat(
        text,
        Among({"", "", "stop when A[1].read() == 2\n",
               "stop when any(i in 0..1: p[i].x == 1)\n",
               "stop when p[1].x == 1\n"}),
        Among({"maximize ", "minimize "}),
        Among({"paid", "accesses", "q.x + A[0].read() - stopped",
               "sum(i in 0..1: p[i].x)"}));
  }

 private:
  std::string Among(const std::vector<std::string>& texts) {
    return texts[random_.Below(static_cast<int>(texts.size()))];
  }

  std::string Block() {
    std::string text =
        Among({"atomic { ", "atomic { ", "upon A[0].read() < 2 { "});
    const bool handles = text.starts_with("upon");
    for (int i = random_.Below(4); i > 0; --i) {
      text += Among({"x = choose(0, 1); ", "await A[x].read() < 2; ",
                     "await A[x].fetch_add(1) != 1; ", "L.send(x); ",
                     "if x == 1 { x = L.receive() }; ", "paid += x; ",
                     "if x == 0 { optional }; ", "x = A[x].swap(1) % 2; "});
    }
    for (int i = random_.Below(3); i > 0; --i) {
      text += Among({"x = flip(0, 1); ",
                     "if flip(0, 1) == x { x = flip(0, 0, 1) }; ",
                     "A[x].fetch_add(1); ", "paid += 2 * x; "});
    }
    return text + (handles ? Among({"}; ", "}; x = flip(0, 1); "}) : "}; ");
  }

  Random random_;
};

// Follows every edge of the graph on the live engine, along a few paths to it.
class Walker {
 public:
  explicit Walker(const System& system, int paths = 3)
      : paths_(paths),
        space_(Ok(Explore(system, {}))),
        graph_(space_.graph),
        live_(system, /*record=*/false) {}

  void Walk() { Walk(0, graph_.initial_cost); }
  int coins = 0;

 private:
  void Return() {
    live_.Restart();
    for (const Move move : path_) live_.Take(move.process, move.option);
  }

  void Walk(StateId state, int64_t cost) {
    Return();
    ASSERT_EQ(live_.steps() - live_.exempt(), cost);
    const bool finished = live_.finished() && live_.enabled().empty();
    ASSERT_EQ(finished, graph_.OutcomeOf(state).has_value());
    if (finished && !live_.system().program.goal->counts_steps) {
      ASSERT_EQ(live_.Outcome(), *graph_.OutcomeOf(state));
    }
    if (++visits_[state] > paths_) return;
    std::vector<int> unmet(live_.system().processes());
    for (const int process : live_.enabled())
      unmet[process] = live_.Choices(process);
    std::vector<int> choices(unmet.size());
    for (std::span<const Edge> rest = graph_.EdgesOf(state); !rest.empty();) {
      const std::span<const Edge> move = Graph::FirstMove(rest);
      rest = rest.subspan(move.size());
      CheckMove(move, choices[move[0].process]++, cost);
      for (const Edge& edge : move) {
        path_.push_back({edge.process, edge.option});
        Walk(edge.target, cost + graph_.CostOf(edge));
        path_.pop_back();
      }
    }
    ASSERT_EQ(choices, unmet);
  }

  // Sampled coins land on the edge that last_fall names.
  void CheckMove(std::span<const Edge> move, int choice, int64_t cost) {
    Return();
    int sides = 1;
    live_.Play(move[0].process, choice, [&](int count) {
      ++coins;
      sides *= count;
      return random_.Below(count);
    });
    mpq_class end = 0;
    const Edge* taken = nullptr;
    for (const Edge& edge : move) {
      end += mpq_class(1, graph_.SidesOf(edge, move));
      if (taken == nullptr && end > live_.last_fall()) taken = &edge;
    }
    ASSERT_EQ(end, 1);
    EXPECT_EQ(graph_.SidesOf(*taken, move), sides);
    EXPECT_EQ(live_.steps() - live_.exempt(), cost + graph_.CostOf(*taken));
  }

  const int paths_;
  const StateSpace space_;
  const Graph& graph_;
  Execution live_;
  std::vector<int> visits_ = std::vector<int>(graph_.size());
  std::vector<Move> path_;
  Random random_;
};

TEST(Blocks, BothEnginesTakeTheSameSteps) {
  int coins = 0;
  for (int seed = 0; seed < 150; ++seed) {
    const std::string text = Writer(seed).Program();
    SCOPED_TRACE(text);
    const System system = Load(text);
    Walker walker(system);
    walker.Walk();
    coins += walker.coins;
  }
  EXPECT_GT(coins, 1000);
}

// Coins within `tuple(…)`, whose falls the machine lists without running each.
// The goal tells every tuple apart.
std::string TupleProgram(int seed) {
  Random random(seed);
  const auto among = [&](const std::vector<std::string>& texts) {
    return texts[random.Below(static_cast<int>(texts.size()))];
  };
  const auto item = [&] {
    return among({"flip(0, 1)", "x[i] == 1 ? flip(0, 2) : x[(i + 1) % 3]",
                  "x[i] == x[0] ? flip(0, 1, 2) : 1", "toss(i)", "paying(i)",
                  "flip(0, 1) == 1 ? flip(0..2) : x[i]",
                  "i == 1 ? A.swap(flip(0, 1)) : flip(1, 2)",
                  "tuple(j in 0..1: j == i ? flip(0, 1) : 2)[i % 2]",
                  "i == 0 ? c : flip(c, 2)", "deep(i)[0]"});
  };
  const auto block = [&] {
    return absl::StrCat(
        "atomic { ", among({"", "", "c = flip(0, 1); ", "c = choose(0, 1); "}),
        among({"x", "x", "y"}), " = tuple(i in 0..2: ", item(), "); ",
        among({"", "paid += x[0]; ", "c = flip(0, x[1] % 2); ", "x = y; ",
               "A.write(x[2]); "}),
        "}; ");
  };
  return absl::StrCat(
      "shared A: cell(0)\ncost paid\nlocal seen = 0\n"
      "function toss(i) { seen = (seen + flip(0, 1)) % 2; return seen }\n"
      "function paying(i) { k = flip(0, 1); paid += k + i; return i % 2 }\n"
      "function deep(i) { return tuple(j in 0..0: i == 0 ? flip(0, 1) : "
      "deep(i - 1)[0]) }\n"
      "function code(t) { return t[0] + 3 * t[1] + 9 * t[2] }\n"
      "process p { x = (1, 0, 1); y = x; c = 0; ",
      block(), block(), "}\n", among({"", "", "stop when p.x == (1, 1, 1)\n"}),
      "maximize ",
      among({"paid", "code(p.x)", "code(p.x) + 27 * code(p.y)",
             "code(p.x) + 27 * (p.c + 3 * (p.seen + 2 * A.read()))"}));
}

TEST(Blocks, TuplesOfCoinsFallAlikeOnBothEngines) {
  int coins = 0;
  for (int seed = 0; seed < 150; ++seed) {
    const std::string text = TupleProgram(seed);
    SCOPED_TRACE(text);
    const System system = Load(text);
    Walker walker(system, /*paths=*/1000);
    walker.Walk();
    coins += walker.coins;
  }
  EXPECT_GT(coins, 1000);
}

// The last fall comes to a point that is known, with its cost still unpaid.
TEST(Blocks, FallsThatMergePayOnce) {
  EXPECT_EQ(BestValue(Load("shared A: cell(0)\ncost c\nprocess p[2] { atomic { "
                           "if flip(0, 1) == 1 { c += 2; A.write(flip(0, 1, "
                           "1)) } } }\nmaximize c")),
            "2");
}

TEST(Blocks, AListOfFallsStaysWithinTheLimit) {
  EXPECT_THAT(BestValue(Load("process p { atomic { x = (flip(1..32768), "
                             "flip(1..32768)) } }\nmaximize p.x[0]")),
              HasSubstr("coins can fall in more ways than the limit"));
}

TEST(Blocks, AFailureAmongTheFallsIsFound) {
  EXPECT_THAT(BestValue(Load("process p { atomic { x = tuple(i in 0..3: 6 / "
                             "flip(2, 3 - i)) } }\nmaximize p.x[0]")),
              HasSubstr("division by zero"));
}

TEST(Blocks, SymmetryKeepsTheValue) {
  int folded = 0;
  for (int seed = 0; seed < 200; ++seed) {
    const std::string text = Writer(seed).Program();
    const System system = Load(text);
    const auto solve = [&](bool symmetry) {
      return Ok(FindOptimum(
          system,
          {.symmetry = symmetry, .unfold_up_to = 0, .solve = {.exact = true}}));
    };
    const Optimum reduced = solve(true);
    EXPECT_EQ(reduced.solution.value.exact, solve(false).solution.value.exact)
        << text;
    folded += reduced.space->symmetric_families.empty() ? 0 : 1;
  }
  EXPECT_GT(folded, 100);
  EXPECT_LT(folded, 200);
}

TEST(Blocks, EveryAdversaryPlaysThem) {
  for (int seed = 0; seed < 30; ++seed) {
    const std::string text = Writer(seed).Program() +
                             "\nstrategy mine { prefer at(atomic) && A[0] == "
                             "0; prefer number(next.option) }";
    const System system = Load(text);
    for (const char* name :
         {"optimal", "optimal(weak)", "random", "round_robin", "pct", "stall",
          "mine", "lookahead(effort=100, reserve=300)"}) {
      const std::unique_ptr<Strategy> strategy = Prepare(system, name);
      TrialRunner runner(system, *strategy, kDefaultMaxSteps);
      for (int trial = 0; trial < 10; ++trial)
        EXPECT_EQ(runner.Run(1, trial).status(), absl::OkStatus())
            << name << text;
    }
  }
}

TEST(Blocks, AddNoStates) {
  EXPECT_EQ(Ok(Explore(Load("israeli_jalfon", "", {.parameters = "n=10"}), {}))
                .graph.size(),
            1023);
}

TEST(Blocks, TheLiveEngineListsNoOutcomes) {
  const System system = Load(
      "process p { atomic { x = sum(i in 1..1000: flip(0, 1)) } }\nmaximize "
      "p.x > 400 && p.x < 600");
  EXPECT_EQ(FirstOutcome(system), "1");
  EXPECT_THAT(BestValue(system),
              HasSubstr("coins can fall in more ways than the limit"));
}

TEST(Blocks, TheWeakAdversarySeesTheCoinWithItsEffect) {
  const auto weak = [](const std::string& body) {
    const System system = Load("shared R: register\nprocess p { " + body +
                               "; R.write(1) }\nprocess q { x = R.read() "
                               "}\nmaximize (q.x == 1) == (p.c == 1)");
    return Ok(FindOptimum(system,
                          {.power = Power::kWeak, .solve = {.exact = true}}))
        .solution.value.exact;
  };
  EXPECT_EQ(weak("c = flip(0, 1)"), "1/2");
  EXPECT_EQ(weak("atomic { c = flip(0, 1) }"), "1");
}

TEST(Blocks, AStrategySeesWhatABlockHasWritten) {
  const System system = Load(R"(
    shared Turn: register(0)
    shared Log: cell(0)
    process p[3] { for i in 1..2 { atomic { Log.write(10 * Log.read() + id); Turn.write((id + 2) % 3) } } }
    strategy in_turn { prefer self.id == Turn }
    maximize Log.read())");
  EXPECT_EQ(FirstOutcome(system, "in_turn"), "21021");
}

}  // namespace
}  // namespace advsim
