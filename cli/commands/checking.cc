// The commands that use the checker.
#include "analysis/check.h"
#include "analysis/hunt.h"
#include "analysis/mimic.h"
#include "cli/command.h"
#include "report/layouts/check_layouts.h"

namespace advsim {
namespace {

std::vector<Flag> WithConditionFlags(std::vector<Flag> flags) {
  flags.insert(
      flags.begin(),
      {{"condition", "NAME",
        "strong (default), write_strong, decisive, linearizable, local, "
        "wait_free, lock_free, obstruction_free, starvation_free, "
        "deadlock_free, safe; for hunt, all"},
       {"explain", "FILE", "writes a program that the violation distorts"},
       {"as", "TYPE", "judges a container as another type, such as bag"}});
  return flags;
}

template <typename Result>
Exit ByVerdict(const Result& result) {
  return ExitFor(result.verdict());
}

const CommandRegistration<pb::CheckResult> kCheck(
    {.name = "check",
     .summary = "decides a condition for each object, over all executions",
     .operand = ProgramOperand(),
     .flags = WithConditionFlags(WithModelFlags({})),
     .examples = {"queue_guess --use Q=michael_scott",
                  "queue_guess --use Q=michael_scott --condition linearizable"},
     .interruptible = true},
    RunCheck, LayOut, ByVerdict);

const CommandRegistration<pb::HuntResult> kHunt(
    {.name = "hunt",
     .summary =
         "searches all small clients, and random large ones, for a violation",
     .operand =
         {"implementation", "TYPE/IMPLEMENTATION",
          "such as queue/michael_scott; or a file that has one implementation"},
     .flags = WithConditionFlags(
         {{"processes", "N",
           "the most processes (default 3, and 8 when sampling)"},
          {"operations", "N",
           "the most operations in all, or 'any' (default: as many as are "
           "quick)"},
          {"size", "N",
           "the most values in a container (with --operations any, 2)"},
          {"values", "V,…", "what arguments range over (default: chosen)"},
          {"effort", "X", "multiplies the work spent on sampling (default 1)"},
          {"max_states", "N",
           "the most states for one search (default 20000000)"},
          MemoryFlag(),
          IncludeFlag(),
          {"param", "NAME=VALUE,…", "replaces the files' parameters"}}),
     .examples = {"queue/michael_scott --explain demo.prog",
                  "stack/treiber --condition all",
                  "counter/collect --processes 2 --operations 5",
                  "stack/treiber --operations any", "my_queue.prog"},
     .interruptible = true},
    RunHunt, LayOut, ByVerdict);

const CommandRegistration<pb::MimicResult> kMimic(
    {.name = "mimic",
     .summary = "finds an adversary over atomic objects with the same effect",
     .operand = ProgramOperand(),
     .flags = WithModelFlags({{"adversary", "NAME(…)",
                               "a deterministic one (default optimal)"}}),
     .examples = {"register_guess --use R=double_read --param erase=1 "
                  "--adversary 'script(thesis)'"}},
    RunMimic, LayOut, ByVerdict);

}  // namespace
}  // namespace advsim
