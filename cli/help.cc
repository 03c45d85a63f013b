#include "cli/help.h"

#include <algorithm>
#include <array>

#include "absl/strings/str_cat.h"
#include "cli/arguments.h"
#include "report/formats/text.h"

namespace advsim {
namespace {

std::string Columns(const Facts& facts) {
  return RenderText({.blocks = {facts}});
}

std::string Usage(const Command& command) {
  const std::string& operand = command.operand.placeholder;
  return command.name + (operand.empty() ? "" : " " + operand);
}

}  // namespace

std::vector<Command> CommandsInOrder() {
  constexpr std::array kOrder = {
      "play", "table", "simulate", "solve", "learn", "trace", "check",
      "hunt", "mimic", "history",  "list",  "show",  "report"};
  std::vector<Command> commands = Commands();
  std::ranges::sort(commands, {}, [&](const Command& command) {
    return std::ranges::find(kOrder, command.name) - kOrder.begin();
  });
  return commands;
}

std::string Help() {
  Facts facts;
  for (const Command& command : CommandsInOrder()) {
    facts.items.emplace_back("  " + Usage(command), command.summary);
  }
  return absl::StrCat("advsim ", kPurpose,
                      ".\n\nUsage: advsim COMMAND [FLAGS]\n\n", Columns(facts),
                      "\nExamples:\n"
                      "  advsim table\n"
                      "  advsim solve queue_guess --use Q=michael_scott\n"
                      "  advsim simulate --help\n\n"
                      "Exit status: ",
                      kExitStatuses, ".\n");
}

std::string Help(const Command& command) {
  Facts facts = {{{"  " + command.operand.placeholder, command.operand.help}}};
  for (const Flag& flag : AllFlags(command)) {
    facts.items.emplace_back("  --" + flag.name + " " + flag.placeholder,
                             flag.help);
  }
  std::string text =
      absl::StrCat("advsim ", Usage(command), ": ", command.summary, "\n\n",
                   Columns(facts), "\nExamples:\n");
  for (const std::string& example : command.examples) {
    absl::StrAppend(&text, "  advsim ", command.name,
                    example.empty() ? "" : " ", example, "\n");
  }
  return text;
}

}  // namespace advsim
