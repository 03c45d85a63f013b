#include "report/formats/formats.h"

#include <memory>

#include "google/protobuf/io/coded_stream.h"
#include "google/protobuf/io/zero_copy_stream_impl_lite.h"
#include "google/protobuf/util/json_util.h"
#include "google/protobuf/util/type_resolver_util.h"
#include "report/formats/csv.h"
#include "report/formats/html.h"
#include "report/formats/latex.h"
#include "report/formats/markdown.h"
#include "report/formats/text.h"

namespace advsim {
namespace {

absl::StatusOr<std::string> RenderJson(
    const google::protobuf::Message& result) {
  google::protobuf::util::JsonPrintOptions options;
  options.add_whitespace = true;
  options.always_print_primitive_fields = true;
  options.preserve_proto_field_names = true;
  std::string binary;  // By way of this, the keys of a map come in order.
  {
    google::protobuf::io::StringOutputStream stream(&binary);
    google::protobuf::io::CodedOutputStream coded(&stream);
    coded.SetSerializationDeterministic(true);
    result.SerializeToCodedStream(&coded);
  }
  const std::unique_ptr<google::protobuf::util::TypeResolver> resolver(
      google::protobuf::util::NewTypeResolverForDescriptorPool(
          "advsim", result.GetDescriptor()->file()->pool()));
  std::string json;
  const auto status = google::protobuf::util::BinaryToJsonString(
      resolver.get(), "advsim/" + result.GetTypeName(), binary, &json, options);
  if (!status.ok()) return absl::InternalError(status.ToString());
  return json;
}

}  // namespace

std::vector<std::string> FormatNames() {
  return {"text", "json", "csv", "markdown", "latex", "html"};
}

absl::StatusOr<std::string> Render(const google::protobuf::Message& result,
                                   const Document& document,
                                   const std::string& format) {
  if (format == "json") return RenderJson(result);
  if (format == "csv") return RenderCsv(result, document);
  if (format == "markdown") return RenderMarkdown(document);
  if (format == "latex") return RenderLatex(document);
  if (format == "html") return RenderHtml(document);
  return RenderText(document);
}

}  // namespace advsim
