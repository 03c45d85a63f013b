// A command is a request message, whose fields are its flags, a function from
// that to a result message, and the result's layout.
#ifndef ADVSIM_CLI_COMMAND_H_
#define ADVSIM_CLI_COMMAND_H_

#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "google/protobuf/message.h"
#include "report/document.h"
#include "stats/resources.h"

namespace advsim {

enum class Exit {
  kDone = 0,
  kViolated = 1,
  kBadInput = 2,
  kUnknown = 3,
  kBug = 4
};

Exit ExitFor(pb::Verdict verdict);

// Sets the field of that name in the request, or in the request's `model`.
struct Flag {
  std::string name;
  std::string placeholder;  // Empty for a switch.
  std::string help;
};

inline Flag ProgramOperand() {
  return {"program", "PROGRAM",
          "a file, or a built-in program from 'advsim list'"};
}

inline Flag MemoryFlag() {
  return {"max_memory", "MB",
          "the most memory to use (default half of what is allowed)"};
}

inline Flag IncludeFlag() {
  return {"include", "FILE,…",
          "reads types, implementations, functions and strategies"};
}

// `own`, then the flags of a pb::Model.
std::vector<Flag> WithModelFlags(std::vector<Flag> own);

struct CommandHelp {
  std::string name;
  std::string summary;
  Flag operand;  // May be absent. A repeated field takes any number.
  std::vector<Flag> flags;
  std::vector<std::string> examples;  // What follows "advsim NAME ".
  bool computes = true;               // It takes --threads.
  bool stops_early = false;           // Ctrl-C gives a partial result.
  bool interruptible = false;         // Ctrl-C spends its budget.
  // If set, its text is a file to edit. This says why a result is none.
  absl::Status (*check_editable)(const google::protobuf::Message& result) =
      nullptr;
  // If set, this makes its HTML, which is then its usual format.
  absl::StatusOr<std::string> (*page)(const google::protobuf::Message& result,
                                      const std::string& command_line) =
      nullptr;
};

struct Command : CommandHelp {
  using Message = google::protobuf::Message;

  const Message* request = nullptr;  // Prototypes.
  const Message* result = nullptr;
  std::function<absl::Status(const Message& request, const Resources&,
                             Message& result)>
      run;
  std::function<Document(const Message& result)> lay_out;
  std::function<Exit(const Message& result)> exit;
};

std::vector<Command>& Commands();
absl::StatusOr<const Command*> FindCommand(const std::string& name);

// Define one in a file of cli/commands/. `run` takes the request and, if it
// wants them, the resources.
template <typename Result>
struct CommandRegistration {
  using Request = std::remove_cvref_t<decltype(Result().request())>;
  using Message = Command::Message;

  template <typename Run>
  CommandRegistration(CommandHelp help, Run run,
                      Document (*lay_out)(const Result&),
                      Exit (*exit)(const Result&) = nullptr) {
    const auto erased_run = [run](const Message& erased,
                                  const Resources& resources,
                                  Message& out) -> absl::Status {
      const auto& request = static_cast<const Request&>(erased);
      absl::StatusOr<Result> result;
      if constexpr (std::is_invocable_v<Run, Request>) {
        result = run(request);
      } else {
        result = run(request, resources);
      }
      if (!result.ok()) return result.status();
      static_cast<Result&>(out) = *std::move(result);
      return absl::OkStatus();
    };
    Commands().push_back({std::move(help), &Request::default_instance(),
                          &Result::default_instance(), erased_run,
                          [lay_out](const Message& m) {
                            return lay_out(static_cast<const Result&>(m));
                          },
                          [exit](const Message& m) {
                            return exit != nullptr
                                       ? exit(static_cast<const Result&>(m))
                                       : Exit::kDone;
                          }});
  }
};

}  // namespace advsim

#endif  // ADVSIM_CLI_COMMAND_H_
