#include "cli/run.h"

#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>

#include "analysis/output_file.h"
#include "cli/arguments.h"
#include "cli/execute.h"
#include "cli/help.h"
#include "cli/shell_files.h"
#include "core/base/status.h"

namespace advsim {
namespace {

absl::StatusOr<Exit> Dispatch(std::vector<std::string> words,
                              Cluster* cluster) {
  if (words.empty()) return BadInput("no command given\n\n", Help());
  const bool wants_help = words[0] == "help" ||
                          std::ranges::count(words, "--help") > 0 ||
                          std::ranges::count(words, "-h") > 0;
  if (words[0] == "help") words.erase(words.begin());
  std::string text;
  if (!words.empty() && words[0] == "--version") {
    text = absl::StrCat("advsim ", kVersion, "\n");
  } else if (!words.empty() && words[0] == "--manual_page") {
    text = ManualPage(kVersion);
  } else if (!words.empty() && words[0] == "--bash_completion") {
    text = BashCompletion();
  } else if (wants_help && (words.empty() || words[0].starts_with('-'))) {
    text = Help();
  } else {
    ADVSIM_ASSIGN_OR_RETURN(const Command* command, FindCommand(words[0]));
    if (!wants_help) {
      ADVSIM_ASSIGN_OR_RETURN(
          const Arguments arguments,
          ParseArguments(*command, std::span(words).subspan(1)));
      if (command->page != nullptr && arguments.format == "html" &&
          arguments.output.empty() && isatty(STDOUT_FILENO) != 0) {
        return BadInput(
            command->name,
            " writes a page; name its file, as in --output game.html");
      }
      return Execute(*command, arguments, cluster);
    }
    text = Help(*command);
  }
  if (cluster == nullptr || cluster->rank() == 0)
    ADVSIM_RETURN_IF_ERROR(Print(text));
  return Exit::kDone;
}

}  // namespace

int RunCommandLine(const std::vector<std::string>& words, Cluster* cluster) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file too large is then an ordinary error.
  // `bazel run` starts in another folder than the user's.
  const char* folder = std::getenv("BUILD_WORKING_DIRECTORY");
  const absl::StatusOr<Exit> exit = folder != nullptr && chdir(folder) != 0
                                        ? BadInput("cannot enter ", folder)
                                        : Dispatch(words, cluster);
  if (exit.ok()) return static_cast<int>(*exit);
  if (cluster == nullptr || cluster->rank() == 0) Complain(exit.status());
  return static_cast<int>(absl::IsResourceExhausted(exit.status())
                              ? Exit::kUnknown
                          : absl::IsInternal(exit.status()) ? Exit::kBug
                                                            : Exit::kBadInput);
}

}  // namespace advsim
