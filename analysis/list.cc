#include "analysis/list.h"

#include "absl/strings/str_join.h"
#include "adversary/registry.h"
#include "analysis/builtins.h"
#include "analysis/experiment_file.h"
#include "analysis/includes.h"
#include "analysis/model.h"
#include "analysis/study.h"
#include "analysis/table.h"
#include "checker/condition.h"
#include "core/base/status.h"
#include "core/limits.h"
#include "language/compiler/compiler.h"

namespace advsim {
namespace {

using Entries = google::protobuf::RepeatedPtrField<pb::ListResult::Entry>;

pb::ListResult::Entry& AddEntry(Entries& entries, const std::string& name,
                                const std::string& summary) {
  pb::ListResult::Entry& entry = *entries.Add();
  entry.set_name(name);
  entry.set_summary(summary);
  return entry;
}

void Describe(const Catalogue& catalogue, const Type& type,
              pb::ListResult::Type& entry) {
  entry.set_name(type.name);
  entry.set_summary(type.summary);
  for (const Type::Parameter& parameter : type.parameters) {
    entry.add_parameters(parameter.name + "=" + parameter.fallback.ToString());
  }
  for (const Operation& operation : type.operations) {
    const std::vector<std::string> names = {"x", "y", "z"};
    const int count = operation.arguments;
    entry.add_operations(absl::StrCat(
        operation.name, "(",
        absl::StrJoin(names.begin(), names.begin() + std::min(count, 3), ", "),
        count > 3 ? ", …)" : ")"));
  }
  for (const RegisteredImplementation* declared :
       catalogue.ImplementationsOf(type)) {
    pb::ListResult::Implementation& implementation =
        *entry.add_implementations();
    implementation.set_name(declared->name);
    implementation.set_guarantee(ToString(RungOf(*declared)));
    // A user's text that claims no progress may make some all the same.
    const std::string progress =
        DescribeProgress(*Select(type, {.word = declared->name}, catalogue));
    if (progress != ToString(Progress::kBlocking) ||
        declared->module == nullptr || declared->home == &Catalogue::BuiltIn())
      implementation.set_progress(progress);
    implementation.set_source(declared->source);
    for (const Parameter& parameter : declared->parameters) {
      if (parameter.type != "cell")
        implementation.add_parameters(ToString(parameter));
    }
    for (std::string& limit : DescribeLimits(declared->limits)) {
      implementation.add_limits(std::move(limit));
    }
  }
}

}  // namespace

absl::StatusOr<pb::ListResult> RunList(pb::ListRequest request) {
  ADVSIM_ASSIGN_OR_RETURN(const auto library, LoadIncludes(request));
  auto result = NewResult<pb::ListResult>("list", request);
  for (const Type* type : library->catalogue.AllTypes())
    Describe(library->catalogue, *type, *result.add_types());
  const std::vector<syntax::Strategy>& strategies = library->file.strategies;
  for (const syntax::Strategy& strategy : strategies) {
    AddEntry(*result.mutable_adversaries(), strategy.name.text,
             strategy.name.location.Summary())
        .set_power(ToString(strategy.weak ? Power::kWeak : Power::kStrong));
  }
  for (const RegisteredAdversary* adversary : AllAdversaries()) {
    if (syntax::Find(strategies, adversary->name) != nullptr) continue;
    auto& entry = AddEntry(*result.mutable_adversaries(), adversary->name,
                           adversary->summary);
    entry.set_power(ToString(adversary->power));
    for (const Parameter& parameter : adversary->parameters) {
      entry.add_parameters(ToString(parameter));
    }
  }
  for (const auto& [name, text] : Builtins(kProgramFile)) {
    ADVSIM_ASSIGN_OR_RETURN(
        const Program program,
        Compile({name, text}, {.read = [](const std::string& path) {
                  return LoadFile(kProgramFile, path, kNoFolder);
                }}));
    auto& entry = AddEntry(*result.mutable_programs(), name,
                           Location{&program.source()}.Summary());
    for (const auto& [parameter, value] : program.parameters) {
      entry.add_parameters(parameter + "=" + value.ToString());
    }
    for (const Program::Schedule& schedule : program.schedules)
      entry.add_schedules(schedule.name);
  }
  Entries& experiments = *result.mutable_experiments();
  for (const auto& [name, text] : Builtins(kExperimentFile)) {
    ADVSIM_ASSIGN_OR_RETURN(const auto file,
                            ExperimentFile::Parse({name, text}));
    AddEntry(experiments, name, file->experiment().title());
  }
  AddEntry(experiments, kAllTables, "All of the above");
  for (const auto& [name, study] : Studies())
    AddEntry(experiments, name, study.title);
  return result;
}

}  // namespace advsim
