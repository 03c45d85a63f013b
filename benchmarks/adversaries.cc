// Measures the live engine and its adversaries beside a hand-written loop, and
// what `learn` finds beside the optimum. Arguments name the groups to run:
// live, waiting, learn, teach; by default, all. Steps are timed in processor
// time.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <string>

#include "absl/strings/str_format.h"
#include "adversary/built_in/learn.h"
#include "analysis/builtins.h"
#include "benchmarks/coin_loop.h"
#include "benchmarks/measure.h"
#include "stats/monte_carlo.h"
#include "tests/support/support.h"

namespace advsim {
namespace {

double Seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

System Coin(int processes, const std::string& strategies) {
  return Load(Builtins(kProgramFile).at("shared_coin") + strategies, "",
              {.parameters = absl::StrCat("n=", processes)});
}

// Nanoseconds a step, over at least so many.
double TimeSteps(TrialRunner& runner, int64_t least) {
  const double start = Seconds();
  int64_t steps = 0;
  for (int trial = 0; steps < least; ++trial)
    steps += Ok(runner.Run(1, trial)).steps;
  return 1e9 * (Seconds() - start) / static_cast<double>(steps);
}

template <int kProcesses>
void Live(const std::string& adversary, double target) {
  constexpr int64_t kSteps = 4'000'000;
  const System system = Coin(kProcesses, R"(
    strategy hold_votes { avoid at(C.inc) }
    strategy keep_level { avoid at(C.inc) && C > 0 || at(C.dec) && C < 0 })");
  const std::unique_ptr<Strategy> strategy = Prepare(system, adversary);
  TrialRunner runner(system, *strategy, kMostSteps);
  double own = INFINITY;
  double loop = INFINITY;
  for (int round = 0; round < 5; ++round) {
    own = std::min(own, TimeSteps(runner, kSteps));
    const double start = Seconds();
    const CoinLoopResult result =
        RunWideCoinLoop<kProcesses>(kSteps / 12 / kProcesses / kProcesses);
    loop = std::min(
        loop, 1e9 * (Seconds() - start) / static_cast<double>(result.steps));
  }
  Report(absl::StrCat("shared_coin n=", kProcesses, ", ", adversary, " / loop"),
         absl::StrFormat("%.1f ns / %.1f ns a step", own, loop), own / loop,
         kAtMost, target);
}

// Nanoseconds a step under `random`, at best.
double StepTime(const std::string& program, int n) {
  constexpr int64_t kSteps = 1'500'000;
  const System system =
      Load(program, "", {.parameters = absl::StrCat("n=", n)});
  const std::unique_ptr<Strategy> strategy = Prepare(system, "random");
  TrialRunner runner(system, *strategy, kSteps);
  double best = INFINITY;
  for (int round = 0; round < 3; ++round)
    best = std::min(best, TimeSteps(runner, kSteps));
  return best;
}

void Waiting() {
  const auto counting = [](const char* type, const char* before,
                           const char* after) {
    return absl::StrCat("param n = 2\nshared C: counter\nshared L[n]: ", type,
                        "\nprocess p[n] { for i in 1..100 { ", before,
                        "C.inc()", after, " } }\nmaximize accesses");
  };
  const auto compare = [](const char* name, double own, double other,
                          double target) {
    Report(name, absl::StrFormat("%.0f ns / %.0f ns a step", own, other),
           own / other, kAtMost, target);
  };
  const std::string locks =
      counting("mutex", "L[id].acquire(); ", "; L[id].release()");
  const double large = StepTime(locks, 1024);
  compare("own locks, n=1024 / n=16", large, StepTime(locks, 16), 2);
  compare("own locks, n=1024 / no locks", large,
          StepTime(counting("cell", "", ""), 1024), 3);
  compare("israeli_jalfon, n=1024 / n=16", StepTime("israeli_jalfon", 1024),
          StepTime("israeli_jalfon", 16), 4);
}

double MeanUnder(const System& system, const Strategy& strategy,
                 int64_t trials) {
  const Sample sample = Ok(RunTrials(
      system, strategy, {.trials = trials, .max_steps = kMostSteps}, {}));
  return Mean(sample.tally, sample.scale);
}

// It measures the rules alone, even where `learn` would plan.
void Learning(const std::string& name, const System& system, double optimum,
              int64_t trials) {
  Learned learned;
  const double seconds =
      BestTimes({[&] { learned = Ok(Learn(system, {.workers = {2}})); }}, 1)[0];
  const double random =
      MeanUnder(system, *Prepare(system, "random"), trials / 4);
  const double own = MeanUnder(
      system, learned.rules ? *learned.rules : *learned.strategy, trials);
  Report(name + ": share of the gap",
         absl::StrFormat("random %.4g, learn %.4g, best %.4g", random, own,
                         optimum),
         (own - random) / (optimum - random), kAtLeast, 0.9);
  Report("  seconds of training, on two cores", "", seconds, kAtMost, 60);
  absl::PrintF("%s", learned.strategy->text);
}

void Learnings() {
  // Holding n - 1 votes moves the start of a fair walk between -2n and 2n.
  for (const int n : {16, 32})
    Learning(absl::StrCat("shared_coin n=", n), Coin(n, ""),
             (n + 1.0) / (4 * n), 12'000);
  const System steps =
      Load("shared_coin", "", {.parameters = "n=8", .maximize = "steps"});
  Learning("most steps n=8", steps,
           Ok(FindOptimum(steps, {.solve = {.distribution = false}}))
               .solution.value.value,
           40'000);
  Learning("sifting n=64", Load("sifting", "", {.parameters = "n=64"}), 64,
           10'000);
  const System large = Coin(64, Ok(Learn(Coin(8, ""), {})).strategy->text);
  Report("shared_coin n=64, learned at n=8", "",
         MeanUnder(large, *Prepare(large, "learned"), 3000), kAtMost, 0.3);
}

// Attacks that depend on a coin already seen.
void Teachings() {
  for (const auto& [program, parameters] :
       {std::pair("mmr", "rounds=12"), {"ben_or", "rounds=12, common=true"}})
    Learning(absl::StrCat(program, " ", parameters),
             Load(program, "", {.parameters = parameters}), 0, 2000);
  // Each match has 8 tie-breaks at most.
  for (const int n : {8, 32}) {
    Learning(
        absl::StrCat("tie-breaks over vidyasankar, n=", n),
        Load("tromp_vitanyi", "R=vidyasankar",
             {.parameters = absl::StrCat("n=", n), .maximize = "tie_breaks"}),
        8 * (n - 1), 16'000 / n);
  }
}

}  // namespace
}  // namespace advsim

int main(int argc, char** argv) {
  const auto wanted = [&](const std::string& group) {
    return argc == 1 || std::count(argv + 1, argv + argc, group) > 0;
  };
  if (wanted("live")) {
    advsim::Live<16>("random", 3);
    for (const char* adversary :
         {"stall", "hold_votes", "keep_level", "pct", "sequential"})
      advsim::Live<128>(adversary, 8);
  }
  if (wanted("waiting")) advsim::Waiting();
  if (wanted("learn")) advsim::Learnings();
  if (wanted("teach")) advsim::Teachings();
}
