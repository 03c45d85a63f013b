#include <algorithm>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "report/layouts/layouts.h"

namespace advsim {
namespace {

template <typename Entry>
std::string Signature(const Entry& entry) {
  if (entry.parameters().empty()) return entry.name();
  return absl::StrCat(entry.name(), "(",
                      absl::StrJoin(entry.parameters(), ", "), ")");
}

void AddEntries(
    const char* title, const char* kind,
    const google::protobuf::RepeatedPtrField<pb::ListResult::Entry>& entries,
    Document& document) {
  if (entries.empty()) return;
  Grid grid = {.columns = {kind, "power", "schedules", "summary"}};
  for (const auto& entry : entries) {
    grid.rows.push_back({Signature(entry), entry.power(),
                         absl::StrJoin(entry.schedules(), ", "),
                         entry.summary()});
  }
  document.Add(Heading{title});
  document.Add(grid);
}

}  // namespace

std::string WhereItIs(const pb::ShowResult& result) {
  return absl::StrCat(
      result.request().name(), " is written in C++, in ", result.file(), ".",
      result.in_text().empty()
          ? ""
          : " These are in text: " + absl::StrJoin(result.in_text(), ", ") +
                ".");
}

Document LayOut(const pb::ShowResult& result) {
  if (result.file().empty()) return {.blocks = {Listing{result.source()}}};
  return {.blocks = {Paragraph{WhereItIs(result)}}};
}

Document LayOut(const pb::ListResult& result) {
  Document document;
  Grid universal = {.columns = {"implementation", "guarantee", "source"}};
  for (const pb::ListResult::Type& type : result.types()) {
    Grid grid = {.columns = {"implementation", "guarantee", "progress",
                             "source", "limits"}};
    for (const auto& each : type.implementations()) {
      const std::vector<std::string> brief = {Signature(each), each.guarantee(),
                                              each.source()};
      if (!each.universal()) {
        grid.rows.push_back({Signature(each), each.guarantee(), each.progress(),
                             each.source(),
                             absl::StrJoin(each.limits(), "; ")});
      } else if (std::ranges::count(universal.rows, brief) == 0) {
        universal.rows.push_back(brief);
      }
    }
    if (grid.rows.empty()) continue;
    document.Add(Heading{"Type " + Signature(type)});
    document.Add(Paragraph{absl::StrJoin(type.operations(), ", ") + ": " +
                           type.summary()});
    document.Add(grid);
  }
  if (!universal.rows.empty()) {
    document.Add(Heading{"For every type"});
    document.Add(universal);
  }
  AddEntries("Adversaries", "adversary", result.adversaries(), document);
  AddEntries("Programs", "program", result.programs(), document);
  AddEntries("Experiments", "experiment", result.experiments(), document);
  return document;
}

}  // namespace advsim
