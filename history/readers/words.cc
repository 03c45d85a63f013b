#include "history/readers/words.h"

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "core/base/text_file.h"
#include "core/registry.h"

namespace advsim::history {
namespace {

// Makes "compareAndSet", ":compare-and-set!" and "compare_and_set" one word.
std::string Plain(absl::string_view word) {
  std::string plain = absl::AsciiStrToLower(word);
  std::erase_if(plain, [](char c) { return absl::StrContains(" _-:?!", c); });
  return plain;
}

bool IsAmong(const std::string& plain, absl::string_view words) {
  return absl::StrContains(absl::StrCat(" ", words, " "), " " + plain + " ");
}

bool IsOtherName(const std::string& plain, const Operation& operation) {
  static const auto* const others = new std::map<std::string, const char*>{
      {"read", "get load r"},
      {"write", "put set store w"},
      {"cas", "compareandset compareandswap compareexchange"},
      {"swap", "exchange getandset"},
      {"fetch_add", "faa fetchandadd getandadd"},
      {"increment", "inc incr"},
      {"inc", "increment incr"},
      {"dec", "decrement decr"},
      {"enqueue", "enq add put push offer insert pushback"},
      {"dequeue", "deq remove rem get pop poll take popfront"},
      {"push", "add put insert"},
      {"pop", "remove rem get take"},
      {"insert", "add put enqueue enq push"},
      {"take", "remove rem get dequeue deq pop poll"},
      {"delete", "remove rem del erase"},
      {"find", "contains member has lookup get"},
      {"get", "read lookup r"},
      {"put", "write set w"},
      {"acquire", "lock"},
      {"release", "unlock"}};
  const auto found = others->find(operation.name);
  return found != others->end() && IsAmong(plain, found->second);
}

}  // namespace

Fate FateOf(absl::string_view word) {
  if (word == "ok") return Fate::kOk;
  const std::string plain = Plain(word);
  if (IsAmong(
          plain,
          "ok success succeeded successful done complete completed committed"))
    return Fate::kOk;
  if (IsAmong(plain, "fail failed failure abort aborted rejected refused"))
    return Fate::kFailed;
  // An error does not say that nothing happened.
  if (IsAmong(plain,
              "unknown info timeout timedout indeterminate maybe pending crash "
              "crashed error exception deadlineexceeded unavailable"))
    return Fate::kUnknown;
  return Fate::kUnsaid;
}

bool MentionsFailure(absl::string_view text) {
  const std::string plain = Plain(text);
  return std::ranges::any_of(
      std::array{"timeout", "timedout", "fail", "error", "exception", "unknown",
                 "unavailable", "abort", "crash", "refused"},
      [&](const char* word) { return absl::StrContains(plain, word); });
}

absl::StatusOr<int> FindOperationCalled(const Type& type,
                                        const std::string& name,
                                        Remarks& remarks) {
  const std::string plain = Plain(name);
  std::vector<int> alike;
  std::vector<int> others;
  for (int i = 0; i < std::ssize(type.operations); ++i) {
    const Operation& operation = type.operations[i];
    if (operation.name == name) return i;
    if (Plain(operation.name) == plain) alike.push_back(i);
    if (IsOtherName(plain, operation)) others.push_back(i);
  }
  if (!alike.empty()) return alike[0];
  if (IsAmong(plain, "txn transaction")) {
    return BadInput(
        "transactions are Elle's job, and ", type.name, " has no ", Cite(name),
        "; to check a short history here, --include a type with 'operation ",
        "txn(steps)', which runs the steps, such as ((\"w\", 1, 5), (\"r\", "
        "2, ",
        "none)), and returns them with the reads filled in (the manual's page "
        "on histories "
        "has one)");
  }
  if (others.size() != 1) return FindOperation(type, ValidUtf8(name));
  remarks.Note("name " + plain, Cite(name), " is read as ",
               type.operations[others[0]].name);
  return others[0];
}

}  // namespace advsim::history
