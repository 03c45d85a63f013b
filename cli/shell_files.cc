#include "cli/shell_files.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "adversary/registry.h"
#include "analysis/builtins.h"
#include "analysis/study.h"
#include "checker/condition.h"
#include "cli/arguments.h"
#include "cli/help.h"
#include "core/base/status.h"
#include "history/judges/judgement.h"
#include "report/formats/formats.h"

namespace advsim {
namespace {

std::string Troff(const std::string& text) {
  return "\\&" +
         absl::StrReplaceAll(
             text, {{"\\", "\\e"}, {"-", "\\-"}, {"'", "\\(aq"}, {"…", "..."}});
}

std::string Item(const std::string& term, const std::string& argument,
                 const std::string& text) {
  return absl::StrCat(".TP\n\\fB", Troff(term), "\\fR \\fI", Troff(argument),
                      "\\fR\n", Troff(text), "\n");
}

using Words = std::vector<std::string>;

// The words that may stand for a flag or an operand, besides files.
Words ChoicesOf(const Command& command, const std::string& name) {
  Words words;
  const auto add_keys = [&](const auto& map) {
    for (const auto& [key, value] : map) words.push_back(key);
  };
  const bool any = name == "name" || name == "names";
  if (name == "format") return FormatNames();
  if (name == "power") return {"strong", "weak", "oblivious"};
  if (name == "condition" && command.name == "history")
    return {history::kConditionNames.begin(), history::kConditionNames.end()};
  if (name == "condition") {
    for (int i = 0; i <= static_cast<int>(Condition::kSafe); ++i)
      words.push_back(ToString(static_cast<Condition>(i)));
    if (command.name == "hunt") words.emplace_back(kAllConditions);
  }
  if (name == "adversary") {
    for (const RegisteredAdversary* each : AllAdversaries())
      words.push_back(each->name);
  }
  if (any || name == "program") add_keys(Builtins(kProgramFile));
  if (any || name == "experiments") {
    add_keys(Builtins(kExperimentFile));
    add_keys(Studies());
  }
  for (const Type* type : AllTypes()) {
    if (any || name == "type" || name == "as") words.push_back(type->name);
    for (const RegisteredImplementation* each : ImplementationsOf(*type)) {
      if (name == "use" || (any && !each->by_definition))
        words.push_back(each->name);
      if ((any || name == "implementation") && !each->by_definition)
        words.push_back(type->name + "/" + each->name);
    }
  }
  std::ranges::sort(words);
  words.erase(std::ranges::unique(words).begin(), words.end());
  return words;
}

}  // namespace

std::string ManualPage(const std::string& version) {
  std::string page = absl::StrCat(
      ".TH ADVSIM 1 \"\" \"advsim ", version, "\"\n.SH NAME\nadvsim \\- ",
      kPurpose,
      "\n.SH SYNOPSIS\n.B advsim\n.I COMMAND\n.RI [ FLAGS ]\n.SH COMMANDS\n");
  for (const Command& command : CommandsInOrder()) {
    absl::StrAppend(
        &page, ".SS ",
        Troff("advsim " + command.name + " " + command.operand.placeholder),
        "\n", Troff("It " + command.summary + "."), "\n");
    if (!command.operand.name.empty())
      page += Item("", command.operand.placeholder, command.operand.help);
    for (const Flag& flag : AllFlags(command))
      page += Item("--" + flag.name, flag.placeholder, flag.help);
    for (const std::string& example : command.examples)
      absl::StrAppend(&page, ".PP\n",
                      Troff("Example: advsim " + command.name + " " + example),
                      "\n");
  }
  return absl::StrCat(
      page, ".SH EXIT STATUS\n", kExitStatuses,
      ".\n.SH SEE ALSO\nThe manual, in\n.IR /usr/share/doc/advsim/README.md "
      ",\nor under\n.I share\nin the tarball.\n");
}

std::string BashCompletion() {
  std::string commands;
  std::map<std::string, Words> places;  // By the words that may stand there.
  for (const Command& command : CommandsInOrder()) {
    std::string flags = "--help";
    for (const Flag& flag : AllFlags(command)) {
      flags += " --" + flag.name;
      if (!flag.placeholder.empty())
        places[absl::StrJoin(ChoicesOf(command, flag.name), " ")].push_back(
            command.name + "--" + flag.name);
    }
    absl::StrAppend(
        &commands, "    ", command.name, ") flags='", flags, "' words='",
        absl::StrJoin(ChoicesOf(command, command.operand.name), " "), "' ;;\n");
  }
  std::string values;
  for (const auto& [words, where] : places)
    absl::StrAppend(&values, "    ", absl::StrJoin(where, "|"), ") words='",
                    words, "' ;;\n");
  return absl::StrCat(
      "_advsim() {\n"
      "  local word=$2 before=$3 flags='--help --version' words='",
      absl::StrJoin(Names(CommandsInOrder()), " "),
      "'\n  # Bash splits --use R=vid at the equals sign.\n"
      "  [[ $before != = || ${COMP_WORDS[*]} != *--use* ]] || before=--use\n"
      "  ((COMP_CWORD == 1)) || case ${COMP_WORDS[1]} in\n",
      commands, "  esac\n  case ${COMP_WORDS[1]}$before in\n", values,
      "  esac\n"
      "  [[ $word != -* ]] || words=$flags\n"
      "  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\"\n"
      "    [[ $COMP_CWORD == 1 || $before == -* ]] || compgen -f -X '!*.prog' "
      "-- "
      "\"$word\")\n"
      "}\n"
      "complete -o default -F _advsim advsim\n");
}

}  // namespace advsim
