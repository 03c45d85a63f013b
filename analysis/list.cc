#include "analysis/list.h"

#include <algorithm>
#include <set>

#include "absl/strings/match.h"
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
    implementation.set_universal(declared->by_definition &&
                                 declared->make != nullptr);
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

// A kind, such as "programs", stands for all of its kind.
absl::Status Narrow(pb::ListResult& result) {
  const auto& wanted = result.request().names();
  std::set<std::string> known;
  std::set<std::string> found;
  const auto matches = [&](const std::string& name, bool wholly = false) {
    known.insert(name);
    bool some = false;
    for (const std::string& word : wanted) {
      if (wholly ? name != word : !absl::StrContains(name, word)) continue;
      some = true;
      found.insert(word);
    }
    return some;
  };
  const auto keep = [](auto& entries, const auto& test) {
    for (int i = entries.size(); i-- > 0;) {
      if (!test(entries[i])) entries.DeleteSubrange(i, 1);
    }
  };
  keep(*result.mutable_types(), [&](pb::ListResult::Type& type) {
    const bool whole = matches(type.name()) || matches("types", true);
    keep(*type.mutable_implementations(), [&](const auto& each) {
      return matches(each.name()) ||
             matches(type.name() + "/" + each.name(), true) || whole;
    });
    return !type.implementations().empty();
  });
  // A type of that very name comes first.
  auto& types = *result.mutable_types();
  const auto exact = std::find_if(types.pointer_begin(), types.pointer_end(),
                                  [&](const pb::ListResult::Type* type) {
                                    return matches(type->name(), true);
                                  });
  if (exact != types.pointer_end())
    std::rotate(types.pointer_begin(), exact, exact + 1);
  for (const auto& [kind, entries] :
       {std::pair("adversaries", result.mutable_adversaries()),
        std::pair("programs", result.mutable_programs()),
        std::pair("experiments", result.mutable_experiments())}) {
    keep(*entries, [&](const auto& entry) {
      return matches(entry.name()) || matches(kind, true);
    });
  }
  for (const std::string& word : wanted) {
    if (!found.contains(word))
      return BadInput(UnknownName("name", word, {known.begin(), known.end()}));
  }
  return absl::OkStatus();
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
  if (!request.names().empty()) ADVSIM_RETURN_IF_ERROR(Narrow(result));
  return result;
}

}  // namespace advsim
