#include "cli/unanswered.h"

#include <map>

#include "analysis/messages/report.pb.h"
#include "analysis/model.h"
#include "core/base/status.h"
#include "core/base/text_file.h"
#include "google/protobuf/descriptor.pb.h"
#include "google/protobuf/dynamic_message.h"

namespace advsim {
namespace {

namespace protobuf = google::protobuf;

constexpr int kRequestField = 3;

// A pb::Unanswered that has a field for this type of request.
const Command::Message* Prototype(const protobuf::Descriptor& request) {
  static auto* const pool =
      new protobuf::DescriptorPool(protobuf::DescriptorPool::generated_pool());
  static auto* const factory = new protobuf::DynamicMessageFactory;
  factory->SetDelegateToGeneratedFactory(true);
  protobuf::FileDescriptorProto file;
  file.set_name("Unanswered" + request.name());
  file.set_syntax("proto3");
  file.add_dependency(request.file()->name());
  file.add_dependency(pb::Verdict_descriptor()->file()->name());
  protobuf::DescriptorProto& type = *file.add_message_type();
  pb::Unanswered::descriptor()->CopyTo(&type);
  type.set_name(file.name());
  protobuf::FieldDescriptorProto& field = *type.add_field();
  field.set_name("request");
  field.set_number(kRequestField);
  field.set_type_name("." + request.full_name());
  return factory->GetPrototype(pool->BuildFile(file)->message_type(0));
}

Document LayOut(const Command::Message& erased) {
  pb::Unanswered result;
  result.ParseFromString(erased.SerializeAsString());
  const std::string& reason = result.reason();
  const size_t end =
      result.verdict() == pb::VIOLATED ? reason.find('\n') : std::string::npos;
  Document document = {
      .title = "No answer from " + result.command(),
      .blocks = {VerdictParagraph(result.verdict(), reason.substr(0, end))}};
  if (end != std::string::npos)
    document.Add(Listing{reason.substr(end + 1) + "\n"});
  return document;
}

}  // namespace

const Command& Unanswered(const Command& command) {
  static auto* const known = new std::map<std::string, Command>;
  const auto [entry, added] = known->try_emplace(command.name, command);
  if (added) {
    entry->second.result = Prototype(*command.request->GetDescriptor());
    entry->second.lay_out = LayOut;
    entry->second.page = nullptr;
  }
  return entry->second;
}

std::unique_ptr<Command::Message> UnansweredResult(
    const Command& command, const Command::Message& request,
    const absl::Status& reason) {
  pb::Unanswered fields;
  fields.set_verdict(IsViolation(reason) ? pb::VIOLATED : pb::UNKNOWN);
  fields.set_command(command.name);
  fields.set_format_version(kFormatVersion);
  fields.set_unanswered(true);
  fields.set_reason(ValidUtf8(std::string(reason.message())));
  std::unique_ptr<Command::Message> result(Unanswered(command).result->New());
  result->ParseFromString(fields.SerializeAsString());
  result->GetReflection()
      ->MutableMessage(result.get(), result->GetDescriptor()->FindFieldByNumber(
                                         kRequestField))
      ->CopyFrom(request);
  return result;
}

}  // namespace advsim
