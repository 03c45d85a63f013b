// Measures exploration, whole process against whole process, and prints ratios:
// on one thread and two, beside SPIN, and, with the absolute path of the first
// release's advsim as its argument, `hunt` beside that one's.
#include <cstdio>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "benchmarks/measure.h"
#include "core/base/bug.h"

namespace advsim {
namespace {

constexpr const char* kQueue =
    "benchmarks/queue_rounds.prog --use Q=hwang_woelfel";
constexpr const char* kStates = R"("states": ")";

ShellRun Succeed(const std::string& command) {
  ShellRun run = Shell(command);
  if (run.status != 0) Bug(command + " failed:\n" + run.output);
  return run;
}

ShellRun Advsim(const std::string& arguments) {
  return Succeed("cli/advsim " + arguments + " --format json");
}

std::string Seconds(double first, double second) {
  return absl::StrFormat("%.2f s / %.2f s", first, second);
}

void Hunting(const std::string& release) {
  double own = 0;
  double earlier = 0;
  for (const char* quarry : {"queue/hwang_woelfel --operations 8",
                             "set/hwang_woelfel --operations 5",
                             "snapshot/ovens_woelfel --operations 5",
                             "aba_register/ovens_woelfel --operations 6"}) {
    const double now =
        Advsim(absl::StrCat("hunt ", quarry, " --effort 0")).processor_seconds;
    const double then = Succeed(absl::StrCat("'", release, "' hunt ", quarry))
                            .processor_seconds;
    Report(absl::StrCat("hunt ", quarry), Seconds(now, then), now / then,
           kAtMost, 1.0 / 3);
    own += now;
    earlier += then;
  }
  Report("all four, in processor time", Seconds(own, earlier), own / earlier,
         kAtMost, 0.1);
}

void Threads(const std::string& name, const std::string& arguments) {
  double states = 0;
  const std::vector<double> times = BestTimes(
      {[&] { Advsim(arguments + " --threads 1"); },
       [&] {
         states = Advsim(arguments + " --threads 2").NumberAfter(kStates);
       }},
      /*rounds=*/4);
  Report(absl::StrFormat("%s, %.0f states: one thread / two", name, states),
         Seconds(times[0], times[1]), times[0] / times[1], kAtLeast, 1.6);
}

void BesideSpin() {
  const ShellRun built = Shell(
      "model=$PWD/benchmarks/hwang_woelfel.pml && cd $(mktemp -d) && "
      "spin -a $model >/dev/null && "
      "gcc -w -O2 -DSAFETY -o pan pan.c && printf %s $PWD");
  if (built.status != 0) {
    std::puts("SPIN or gcc is not on the PATH: its rows are left out.");
    return;
  }
  // Its table is sized to the model.
  std::vector<std::string> names = {"SPIN"};
  std::vector<ShellRun> runs(4);
  std::vector<std::function<void()>> works = {
      [&] { runs[0] = Succeed("exec " + built.output + "/pan -w24"); }};
  for (const char* command :
       {"check --threads 1", "check --threads 2", "solve --threads 1"}) {
    works.emplace_back([&runs, command, at = names.size()] {
      runs[at] = Advsim(absl::StrCat(command, " ", kQueue));
    });
    names.emplace_back(command);
  }
  const std::vector<double> times = BestTimes(works, /*rounds=*/4);
  std::filesystem::remove_all(built.output);
  absl::PrintF("SPIN stores %.0f states, in %.0f MB.\n",
               runs[0].NumberAfter("errors: 0\n"), runs[0].megabytes);
  for (size_t at = 1; at < runs.size(); ++at) {
    Report(absl::StrFormat("%s, %.0f states, %.0f MB / SPIN", names[at],
                           runs[at].NumberAfter(kStates), runs[at].megabytes),
           Seconds(times[at], times[0]), times[at] / times[0], kAtMost, 1);
  }
}

}  // namespace
}  // namespace advsim

int main(int argc, char** argv) {
  if (argc > 1) advsim::Hunting(argv[1]);
  advsim::Threads("check", absl::StrCat("check ", advsim::kQueue));
  advsim::Threads("solve", absl::StrCat("solve ", advsim::kQueue));
  advsim::Threads("hunt",
                  "hunt aba_register/ovens_woelfel --operations 7 --effort 0");
  advsim::BesideSpin();
}
