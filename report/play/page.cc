#include "report/play/page.h"

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "google/protobuf/util/json_util.h"
#include "report/pictures/svg.h"
#include "report/plain_text.h"

namespace advsim {
namespace {

constexpr char kPage[] =
#include "report/play/page.inc"
    ;

}  // namespace

Document LayOut(const pb::PlayResult& result) {
  Grid grid = {.columns = {"objects", "states", "optimum"}};
  for (const pb::Game& game : result.games())
    grid.rows.push_back(
        {game.use(), absl::StrCat(game.states()), game.optimum()});
  return {
      .title = "Play " + result.request().model().program(),
      .blocks = {
          Facts{{{result.maximize() ? "maximize" : "minimize", result.goal()}}},
          grid, Paragraph{"To play, use --format html."}}};
}

absl::StatusOr<std::string> PlayPage(const pb::PlayResult& result,
                                     const std::string& command) {
  google::protobuf::util::JsonPrintOptions options;
  options.always_print_primitive_fields = true;
  options.preserve_proto_field_names = true;
  std::string json;
  const auto status =
      google::protobuf::util::MessageToJsonString(result, &json, options);
  if (!status.ok()) return absl::InternalError(status.ToString());
  return absl::StrReplaceAll(
      kPage,
      {{"$TITLE", XmlEscaped("Play " + result.request().model().program())},
       {"$COMMAND", XmlEscaped(command)},
       {"$DATA", absl::StrReplaceAll(json, {{"<", "\\u003c"}})}});
}

}  // namespace advsim
