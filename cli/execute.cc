#include "cli/execute.h"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <ctime>
#include <filesystem>
#include <optional>

#include "absl/strings/str_replace.h"
#include "analysis/output_file.h"
#include "cli/memory_guard.h"
#include "cli/progress_line.h"
#include "cli/saved_result.h"
#include "cli/unanswered.h"
#include "core/base/budget.h"
#include "core/base/status.h"
#include "core/base/text_file.h"
#include "report/formats/formats.h"

namespace advsim {
namespace {

// Apart from `interrupted`, which would fail the trials that have begun.
std::atomic<bool> stop_trials = false;

// The first Ctrl-C sets the flag; a second ends the process. One that comes at
// once is the first again, as `timeout` sends it.
template <std::atomic<bool>& kFlag>
void CatchInterrupt() {
  struct sigaction action = {};
  action.sa_handler = [](int signal) {
    constexpr int64_t kEchoMilliseconds = 100;
    static std::atomic<int64_t> first = 0;
    timespec time = {};
    clock_gettime(CLOCK_MONOTONIC, &time);
    const int64_t now = (time.tv_sec * 1000) + (time.tv_nsec / 1'000'000);
    int64_t earlier = 0;
    kFlag = true;
    if (!first.compare_exchange_strong(earlier, now) &&
        now - earlier > kEchoMilliseconds) {
      std::signal(signal, SIG_DFL);
      std::raise(signal);
    }
  };
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
}

class Job {
 public:
  Job(const Command& command, const Arguments& arguments, Cluster* cluster)
      : command_(command),
        arguments_(arguments),
        cluster_(cluster),
        prints_(cluster == nullptr || cluster->rank() == 0) {}

  absl::StatusOr<Exit> Run() {
    ADVSIM_RETURN_IF_ERROR(CheckOutput());
    std::string text;
    absl::StatusOr<Exit> exit = Compute(text);
    const bool violated = IsViolation(exit.status());
    if (violated || absl::IsResourceExhausted(exit.status())) {
      ADVSIM_ASSIGN_OR_RETURN(text, FormatUnanswered(exit.status()));
    }
    // Its author expects a page, and must hear that there is none.
    if (violated && command_.page != nullptr && !arguments_.output.empty())
      Complain(exit.status());
    if (violated) exit = Exit::kViolated;
    if (exit.ok() || !text.empty()) ADVSIM_RETURN_IF_ERROR(Deliver(text));
    return exit;
  }

 private:
  // Every rank stops if the one that prints cannot.
  absl::Status CheckOutput() const {
    const std::string& output = arguments_.output;
    if (output.empty()) return absl::OkStatus();
    absl::Status status = prints_ ? CheckWritable(output) : absl::OkStatus();
    if (cluster_ != nullptr &&
        cluster_->Exchange({status.raw_code()})[0][0] != 0) {
      status.Update(BadInput("rank 0 cannot write ", output));
    }
    return status;
  }

  absl::StatusOr<Exit> Compute(std::string& text) const {
    if (command_.interruptible) CatchInterrupt<interrupted>();
    ProgressLine progress(command_.name, prints_ && isatty(STDERR_FILENO) != 0);
    ADVSIM_ASSIGN_OR_RETURN(const std::string blank,
                            FormatUnanswered(absl::ResourceExhaustedError("")));
    const MemoryGuard guard(AdoptMemoryLimit(), [&](const std::string& reason) {
      progress.Wipe();
      SayLastWords(reason, blank);
    });
    if (command_.run == nullptr) {
      ADVSIM_ASSIGN_OR_RETURN(const SavedResult saved,
                              ReadSavedResult(*arguments_.request));
      ADVSIM_ASSIGN_OR_RETURN(text, Format(*saved.command, *saved.result));
      return Exit::kDone;
    }
    SetThreadLimit(arguments_.threads);
    Resources resources = {.threads = arguments_.threads, .cluster = cluster_};
    if (cluster_ == nullptr && command_.stops_early) {
      // Until trials run there is no result to save, and Ctrl-C acts as usual.
      resources.stop = &stop_trials;
      resources.progress = [&progress, catching = false](
                               int64_t done, int64_t total) mutable {
        if (!std::exchange(catching, true)) CatchInterrupt<stop_trials>();
        progress.SetTrials(done, total);
      };
    }
    const std::unique_ptr<Command::Message> result(command_.result->New());
    ADVSIM_RETURN_IF_ERROR(
        command_.run(*arguments_.request, resources, *result));
    if (prints_) {
      ADVSIM_ASSIGN_OR_RETURN(text, Format(command_, *result));
    }
    if (command_.check_editable != nullptr && arguments_.format == "text" &&
        !arguments_.output.empty()) {
      ADVSIM_RETURN_IF_ERROR(command_.check_editable(*result));
      std::error_code error;
      if (std::filesystem::file_size(arguments_.output, error) > 0 && !error &&
          !arguments_.output.starts_with("/dev/") &&
          ReadTextFile(arguments_.output, 2 * std::ssize(text)).value_or("") !=
              text)
        return BadInput(arguments_.output,
                        " exists, and may hold your edits; remove it, or name "
                        "another file");
    }
    return command_.exit(*result);
  }

  // Makes --max_memory the limit of every budget. Empty for a command that has
  // no such flag.
  std::optional<int64_t> AdoptMemoryLimit() const {
    if (std::ranges::count(command_.flags, "max_memory", &Flag::name) == 0)
      return std::nullopt;
    // The command itself rejects a number that is out of range.
    if (arguments_.max_memory > 0 && arguments_.max_memory <= INT32_MAX)
      SetMemoryLimit(arguments_.max_memory << 20);
    return MemoryLimit();
  }

  // `blank` is from FormatUnanswered, with no reason, which is too late to call
  // now.
  void SayLastWords(std::string reason, const std::string& blank) const {
    if (const std::string activity = DescribeActivity(); !activity.empty())
      absl::StrAppend(&reason, "; so far: ", activity);
    const std::string field = R"("reason": ")";
    if (!blank.empty()) {
      Deliver(absl::StrReplaceAll(blank, {{field, field + reason}}))
          .IgnoreError();
    }
    Complain(absl::ResourceExhaustedError(reason));
  }

  absl::StatusOr<std::string> Format(const Command& command,
                                     const Command::Message& result) const {
    Document document = command.lay_out(result);
    document.command = CommandLine(command, result);
    if (command.page != nullptr && arguments_.format == "html")
      return command.page(result, document.command);
    return Render(result, document, arguments_.format);
  }

  // For a spent budget, empty unless a program is to read it; people read
  // standard error.
  absl::StatusOr<std::string> FormatUnanswered(
      const absl::Status& reason) const {
    if (!prints_ || (arguments_.format != "json" && !IsViolation(reason)) ||
        command_.run == nullptr)
      return "";
    return Format(Unanswered(command_),
                  *UnansweredResult(command_, *arguments_.request, reason));
  }

  absl::Status Deliver(const std::string& text) const {
    if (!prints_) return absl::OkStatus();
    if (arguments_.output.empty()) return Print(text);
    absl::Status written = WriteAtomically(arguments_.output, text);
    // A long run is not lost to a disk that has filled meanwhile.
    if (!written.ok()) Print(text).IgnoreError();
    return written;
  }

  const Command& command_;
  const Arguments& arguments_;
  Cluster* const cluster_;
  const bool prints_;
};

}  // namespace

absl::StatusOr<Exit> Execute(const Command& command, const Arguments& arguments,
                             Cluster* cluster) {
  if (cluster != nullptr && !command.stops_early) {
    return BadInput("only simulate and table run on a cluster; use advsim for ",
                    command.name);
  }
  return Job(command, arguments, cluster).Run();
}

void Complain(const absl::Status& status) {
  std::fprintf(stderr, "advsim: %s%s\n",
               absl::IsResourceExhausted(status) ? "UNKNOWN: "
               : absl::IsInternal(status)        ? "internal error: "
                                                 : "",
               std::string(status.message()).c_str());
}

}  // namespace advsim
