#include "analysis/catch_words.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "analysis/findings.h"

namespace advsim {
namespace {

std::string ValuesTried(const Catch& found) {
  std::vector<Value> plain = found.values;
  const auto names = std::erase_if(plain, [&](const Value& value) {
    return found.renamed && IsName(value.AsInt());
  });
  const std::string listed =
      absl::StrJoin(plain, ", ", absl::StreamFormatter());
  if (!found.renamed) return plain.empty() ? "" : ", over the values " + listed;
  if (names == 0) return ", whatever the integer values";
  return absl::StrCat(", over any ", names, " values at a time",
                      plain.empty() ? "" : " and " + listed);
}

}  // namespace

std::string Counted(int64_t count, const std::string& one,
                    const std::string& several) {
  return absl::StrCat(count, " ", count == 1 ? one : several);
}

std::string ProcessesTried(const std::vector<int>& counts) {
  const std::string last = Counted(counts.back(), "process", "processes");
  if (counts.back() == std::ssize(counts)) return "at most " + last;
  if (counts.size() == 1) return "exactly " + last;
  return absl::StrCat(absl::StrJoin(counts.begin(), counts.end() - 1, ", "),
                      " or ", last);
}

std::string Bounds(const Catch& found, const Quarry& quarry,
                   const HuntOptions& options) {
  if (found.by_code)
    return "every client, since each loop is bounded and nothing in it waits";
  if (found.operations == 0 && !found.closed) return "no client";
  const bool sized =
      IsContainer(*quarry.selection.type) && (found.closed || options.size);
  return absl::StrCat(
      "every client of ", ProcessesTried(found.processes), " and ",
      found.closed
          ? "any number of operations"
          : Counted(found.operations, "operation", "operations") + " in all",
      !found.closed && found.operations_of_two > found.operations
          ? absl::StrCat(" (", found.operations_of_two, " with 2 processes)")
          : "",
      sized
          ? absl::StrCat(", with at most ", options.size.value_or(kDefaultSize),
                         " values in the ", quarry.selection.type->name,
                         " or on their way in")
          : "",
      ValuesTried(found));
}

std::string Summary(const Catch& found, const Quarry& quarry,
                    const HuntOptions& options) {
  const std::string property = Property(options.check);
  if (const std::optional<Exhibit>& shown = found.violation) {
    return absl::StrCat(
        quarry.selection.ToString(), " is not ",
        shown->finding.failure
            ? "safe: " + FirstLine(shown->finding.fault.message())
            : property,
        ". ",
        shown->smallest ? "This is a smallest workload that shows it."
                        : "This workload shows it.");
  }
  const std::string bounds =
      Bounds(found, quarry, options) +
      (found.by_code ? "." : absl::StrCat(" (", found.states, " states)."));
  if (found.verdict == Verdict::kHolds)
    return absl::StrCat("'", property, "' holds for ", bounds);
  return absl::StrCat(
      "No violation was found, but it ",
      found.interrupted ? "was interrupted, and " : "", "cleared ",
      found.operations > 0 || found.closed ? "only " : "", bounds);
}

}  // namespace advsim
