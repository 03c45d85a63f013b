// The commands that run a program under an adversary.

#include "analysis/league.h"
#include "analysis/learn.h"
#include "analysis/play.h"
#include "analysis/simulate.h"
#include "analysis/solve.h"
#include "analysis/trace.h"
#include "cli/command.h"
#include "cli/execute.h"
#include "core/base/status.h"
#include "report/layouts/layouts.h"
#include "report/layouts/league_layout.h"
#include "report/layouts/learn_layout.h"
#include "report/play/page.h"

namespace advsim {
namespace {

std::vector<Flag> WithQuestionFlags(std::vector<Flag> own) {
  own.insert(
      own.end(),
      {{"within", "[COST=]T",
        "a run scores 0 unless it finishes within T steps, or T of COST"},
       {"fair", "",
        "no process that can move all along may be left out for ever"}});
  return WithModelFlags(std::move(own));
}

const CommandRegistration<pb::SimulateResult> kSimulate(
    {.name = "simulate",
     .summary = "estimates the outcome's distribution by Monte Carlo",
     .operand = ProgramOperand(),
     .flags = WithQuestionFlags(
         {{"adversary", "NAME(…),…",
           "see 'advsim list' (default optimal); several make a league table"},
          {"trials", "N",
           "how many to run (default 10000); with --precision, the most"},
          {"precision", "WIDTH",
           "runs until the mean's interval is this narrow"},
          {"seed", "N", "decides every random choice (default 1)"},
          {"max_steps", "N", "truncates longer trials (default 1000000)"}}),
     .examples =
         {"register_expectation --use R=vidyasankar",
          "shared_coin --param n=8 --adversary random --precision 0.05",
          "counter_guess --use C=collect --adversary random,stall,lookahead"},
     .stops_early = true},
    RunLeague,
    [](const pb::SimulateResult& result) {
      return result.league().empty() ? LayOut(result) : LayOutLeague(result);
    },
    [](const pb::SimulateResult& result) {
      return FellShort(result) ? Exit::kUnknown : Exit::kDone;
    });

const CommandRegistration<pb::SolveResult> kSolve(
    {.name = "solve",
     .summary = "computes the optimal adversary's value and distribution",
     .operand = ProgramOperand(),
     .flags = WithQuestionFlags(
         {{"power", "POWER", "strong (default), weak or oblivious"},
          {"exact", "", "gives fractions even if the program can loop"},
          {"precision", "WIDTH",
           "the widest that the bounds may be (default 1e-6)"},
          {"nosymmetry", "", "keeps the members of a family apart"},
          {"export", "PREFIX",
           "writes the graph for PRISM, to PREFIX.tra and others"}}),
     .examples = {"counter_guess --use C=collect",
                  "shared_coin --maximize steps --exact",
                  "herman --minimize 1 --within rounds=20",
                  "philosophers --fair"}},
    RunSolve, LayOut, [](const pb::SolveResult& result) {
      return FellShort(result) ? Exit::kUnknown : Exit::kDone;
    });

std::vector<Flag> PlayFlags() {
  std::vector<Flag> flags = WithModelFlags({});
  std::ranges::find(flags, "max_states", &Flag::name)->help =
      "the most states in the page (default 25000)";
  return flags;
}

const CommandRegistration<pb::PlayResult> kPlay(
    {.name = "play",
     .summary = "writes a page in which you are the adversary",
     .operand = ProgramOperand(),
     .flags = PlayFlags(),
     .examples =
         {"register_expectation --use R=vidyasankar --output game.html"},
     .page =
         [](const Command::Message& result, const std::string& command_line) {
           return PlayPage(static_cast<const pb::PlayResult&>(result),
                           command_line);
         }},
    RunPlay, LayOut);

const CommandRegistration<pb::LearnResult> kLearn(
    {.name = "learn",
     .summary = "searches for a good strategy, where solve is out of reach",
     .operand = ProgramOperand(),
     .flags = WithQuestionFlags(
         {{"save", "FILE", "writes the strategy, named learned, for --include"},
          {"power", "POWER", "strong (default) or weak"},
          {"small", "NAME=VALUE,…",
           "parameters at which it can be solved (default: found by trial)"},
          {"effort", "N", "about the most steps to train on (default 3e8)"},
          {"trials", "N", "how many then measure it (default 10000)"},
          {"seed", "N", "decides every random choice (default 1)"},
          {"max_steps", "N", "truncates longer trials (default 1000000)"}}),
     .examples = {"sifting --param n=64",
                  "shared_coin --param n=8 --effort 2e7 --save coin.prog"},
     .interruptible = true},
    RunLearn, LayOutLearned, [](const pb::LearnResult& result) {
      return result.partial() ? Exit::kUnknown : Exit::kDone;
    });

const CommandRegistration<pb::TraceResult> kTrace(
    {.name = "trace",
     .summary = "shows one trial, step by step",
     .operand = ProgramOperand(),
     .flags = WithQuestionFlags(
         {{"adversary", "NAME(…)",
           "see 'advsim list' (default optimal; with no goal, random)"},
          {"seed", "N", "as for simulate (default 1)"},
          {"trial", "N", "which trial of that simulation (default 0)"},
          {"max_steps", "N", "as for simulate (default 1000000)"},
          {"show", "N",
           "the most steps to list (default all, or 10000 of over 100000)"},
          {"object", "NAME", "whose history --format csv writes"}}),
     .examples = {"queue_guess --use Q=michael_scott --trial 3",
                  "register_expectation --use R=vidyasankar --adversary "
                  "'script(name=thesis)'"}},
    RunTrace, LayOut, [](const pb::TraceResult& result) {
      if (result.ending() == pb::TraceResult::VIOLATED) return Exit::kViolated;
      if (!result.has_error()) return Exit::kDone;
      Complain(BadInput(result.error()));
      return Exit::kBadInput;
    });

}  // namespace
}  // namespace advsim
