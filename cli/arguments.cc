#include "cli/arguments.h"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "analysis/hunt.h"
#include "analysis/includes.h"
#include "analysis/output_file.h"
#include "core/base/budget.h"
#include "core/base/status.h"
#include "core/base/text_file.h"
#include "google/protobuf/descriptor.h"
#include "google/protobuf/text_format.h"
#include "report/formats/formats.h"

namespace advsim {
namespace {

using google::protobuf::FieldDescriptor;
using Message = Command::Message;

constexpr int kMaxThreads = 1024;

// Also takes 1e6 and 1_000_000.
template <typename Integer>
absl::StatusOr<Integer> ParseInteger(const std::string& text) {
  const std::string plain = absl::StrReplaceAll(text, {{"_", ""}});
  if (Integer number = 0; absl::SimpleAtoi(plain, &number)) return number;
  double real = 0;
  if (plain.find_first_of("eE") != std::string::npos &&
      absl::SimpleAtod(plain, &real) && real >= 0 && real <= 1e18 &&
      real == std::floor(real)) {
    return static_cast<Integer>(real);
  }
  return BadInput("expected a ",
                  std::is_signed_v<Integer> ? "" : "non-negative ",
                  "whole number of at most 64 bits, found '", text, "'");
}

// The message that has the field, in `request` or its model.
std::pair<Message*, const FieldDescriptor*> FindField(Message& request,
                                                      const std::string& name) {
  const auto* type = request.GetDescriptor();
  if (const FieldDescriptor* field = type->FindFieldByName(name))
    return {&request, field};
  return FindField(*request.GetReflection()->MutableMessage(
                       &request, type->FindFieldByName("model")),
                   name);
}

absl::Status SetField(Message& request, const std::string& name,
                      const std::string& text) {
  const auto [message, field] = FindField(request, name);
  const auto& reflection = *message->GetReflection();
  if (text.empty() && name != "use" && name != "param")
    return BadInput("the value is empty");
  if (ValidUtf8(text) != text) return BadInput("the value is not UTF-8");
  if (name == "operations" && text == "any") {
    reflection.SetInt64(message, field, kAnyOperations);
  } else if (name == "within") {
    const size_t start = text.find('=') + 1;
    ADVSIM_ASSIGN_OR_RETURN(const int64_t bound,
                            ParseInteger<int64_t>(text.substr(start)));
    reflection.SetString(message, field,
                         absl::StrCat(text.substr(0, start), bound));
  } else if (field->cpp_type() == FieldDescriptor::CPPTYPE_INT64) {
    ADVSIM_ASSIGN_OR_RETURN(const int64_t number, ParseInteger<int64_t>(text));
    reflection.SetInt64(message, field, number);
  } else if (field->cpp_type() == FieldDescriptor::CPPTYPE_UINT64) {
    ADVSIM_ASSIGN_OR_RETURN(const uint64_t number,
                            ParseInteger<uint64_t>(text));
    reflection.SetUInt64(message, field, number);
  } else if (field->cpp_type() == FieldDescriptor::CPPTYPE_DOUBLE) {
    double number = 0;
    if (!absl::SimpleAtod(text, &number))
      return BadInput("expected a number, found '", text, "'");
    reflection.SetDouble(message, field, number);
  } else if (field->cpp_type() == FieldDescriptor::CPPTYPE_BOOL) {
    bool on = false;
    if (!absl::SimpleAtob(text, &on))
      return BadInput("expected true or false, found '", text, "'");
    reflection.SetBool(message, field, on);
  } else if (field->is_repeated()) {
    reflection.AddString(message, field, text);
  } else {
    // A list of assignments may come in several flags.
    const std::string earlier = reflection.GetString(*message, field);
    const bool adds = !earlier.empty() &&
                      (name == "use" || name == "param" || name == "include");
    reflection.SetString(message, field, adds ? earlier + "," + text : text);
  }
  return absl::OkStatus();
}

absl::Status SetFlag(Arguments& arguments, const std::string& name,
                     const std::string& text) {
  if (name == "format") {
    if (std::ranges::count(FormatNames(), text) == 0) {
      return BadInput(UnknownName("format", text, FormatNames()));
    }
    arguments.format = text;
  } else if (name == "output") {
    if (text.empty()) return BadInput("the value is empty");
    arguments.output = text;
  } else if (name == "threads") {
    if (!absl::SimpleAtoi(text, &arguments.threads) || arguments.threads < 0 ||
        arguments.threads > kMaxThreads) {
      return BadInput("expected 1 to the limit of ", kMaxThreads, ", found '",
                      text, "'");
    }
  } else {
    if (name == "max_memory")
      arguments.max_memory = ParseInteger<int64_t>(text).value_or(0);
    return SetField(*arguments.request, name, text);
  }
  return absl::OkStatus();
}

absl::Status UnknownFlag(const Command& command, const std::string& name) {
  for (const Command& other : Commands()) {
    if (std::ranges::count(AllFlags(other), name, &Flag::name) == 0) continue;
    return BadInput(command.name, " does not use --", name, "; see 'advsim ",
                    command.name, " --help'");
  }
  std::vector<std::string> known;
  for (const Flag& flag : AllFlags(command)) known.push_back("--" + flag.name);
  return BadInput(UnknownName("flag", "--" + name, known));
}

absl::Status SetOperands(const Command& command,
                         const std::vector<std::string>& operands,
                         Message& request) {
  const Flag& wanted = command.operand;
  const size_t least = wanted.name.empty() ? 0 : 1;
  if (least == 0 || !FindField(request, wanted.name).second->is_repeated()) {
    if (operands.size() > least)
      return BadInput("unexpected argument '", operands[least], "'");
    if (operands.size() < least) {
      return BadInput(command.name, " needs a ", wanted.placeholder, ": ",
                      wanted.help);
    }
  }
  for (const std::string& operand : operands) {
    ADVSIM_RETURN_IF_ERROR(
        At(wanted.placeholder, SetField(request, wanted.name, operand)));
  }
  return absl::OkStatus();
}

absl::Status ProtectInputs(const std::vector<std::string>& inputs,
                           const std::vector<std::string>& outputs) {
  std::error_code ignored;
  for (const std::string& input : inputs) {
    for (const std::string& output : outputs) {
      if (std::filesystem::is_regular_file(input, ignored) &&
          std::filesystem::equivalent(input, output, ignored)) {
        return BadInput("writing ", output, " would overwrite the input");
      }
    }
  }
  return absl::OkStatus();
}

std::string ShellWord(const std::string& word) {
  const bool plain = std::ranges::all_of(word, [](char letter) {
    return absl::ascii_isalnum(letter) ||
           std::string_view("_-./=,").find(letter) != std::string_view::npos;
  });
  return plain ? word : "'" + absl::StrReplaceAll(word, {{"'", "'\\''"}}) + "'";
}

// The values that the field has, if it is set.
std::vector<std::string> FieldValues(Message& request,
                                     const std::string& name) {
  const auto [message, field] = FindField(request, name);
  const auto& reflection = *message->GetReflection();
  if (field->is_repeated()) {
    std::vector<std::string> values(reflection.FieldSize(*message, field));
    for (int i = 0; i < std::ssize(values); ++i) {
      values[i] = reflection.GetRepeatedString(*message, field, i);
    }
    return values;
  }
  if (!reflection.HasField(*message, field)) return {};
  if (field->cpp_type() == FieldDescriptor::CPPTYPE_STRING) {
    return {reflection.GetString(*message, field)};
  }
  std::string text;
  google::protobuf::TextFormat::PrintFieldValueToString(*message, field, -1,
                                                        &text);
  if (name == "max_states" && text == absl::StrCat(kDefaultMaxStates))
    return {};
  return {name == "operations" && text == absl::StrCat(kAnyOperations) ? "any"
                                                                       : text};
}

}  // namespace

std::vector<Flag> AllFlags(const Command& command) {
  std::vector<Flag> flags = command.flags;
  if (command.computes) {
    flags.push_back(
        {"threads", "N", "the most threads to use (default one a core)"});
  }
  flags.push_back({"format", "FORMAT", absl::StrJoin(FormatNames(), ", ")});
  flags.push_back({"output", "FILE", "writes there, not to standard output"});
  return flags;
}

absl::StatusOr<Arguments> ParseArguments(const Command& command,
                                         std::span<const std::string> words) {
  Arguments arguments = {
      .request = std::unique_ptr<Message>(command.request->New()),
      .format = command.page != nullptr ? "html" : FormatNames().front()};
  const std::vector<Flag> flags = AllFlags(command);
  std::vector<std::string> operands;
  std::vector<std::string> inputs;
  std::string explain;
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (word == "--") continue;
    if (!word.starts_with('-') || word == "-") {
      operands.push_back(word);
      continue;
    }
    const size_t start = word.starts_with("--") ? 2 : 1;
    const size_t equals = word.find('=');
    const std::string name =
        absl::StrReplaceAll(word.substr(start, equals - start), {{"-", "_"}});
    const auto flag = std::ranges::find(flags, name, &Flag::name);
    if (flag == flags.end()) return UnknownFlag(command, name);
    std::string text = "true";
    if (equals != std::string::npos) {
      text = word.substr(equals + 1);
    } else if (!flag->placeholder.empty()) {
      if (++i == words.size() || words[i].starts_with("--")) {
        return BadInput("--", name, " needs a value: ", flag->placeholder);
      }
      text = words[i];
    }
    if (name == "explain") explain = text;
    if (name == "include")
      std::ranges::copy(SplitPaths(text), std::back_inserter(inputs));
    ADVSIM_RETURN_IF_ERROR(At("--" + name, SetFlag(arguments, name, text)));
  }
  ADVSIM_RETURN_IF_ERROR(SetOperands(command, operands, *arguments.request));
  std::ranges::copy(operands, std::back_inserter(inputs));
  ADVSIM_RETURN_IF_ERROR(ProtectInputs(inputs, {arguments.output, explain}));
  if (!explain.empty() && !arguments.output.empty() &&
      Collide(explain, arguments.output)) {
    return BadInput("--explain and --output both name ", explain);
  }
  return arguments;
}

std::string CommandLine(const Command& command, const Message& result) {
  const std::unique_ptr<Message> request(command.request->New());
  request->CopyFrom(result.GetReflection()->GetMessage(
      result, result.GetDescriptor()->FindFieldByName("request")));
  std::string line = "advsim " + command.name;
  if (!command.operand.name.empty()) {
    for (const std::string& value :
         FieldValues(*request, command.operand.name)) {
      line += " " + ShellWord(value);
    }
  }
  for (const Flag& flag : command.flags) {
    for (const std::string& value : FieldValues(*request, flag.name)) {
      line += " --" + flag.name +
              (flag.placeholder.empty() ? "" : " " + ShellWord(value));
    }
  }
  return line;
}

}  // namespace advsim
