#include "analysis/show.h"

#include <algorithm>
#include <set>

#include "analysis/builtins.h"
#include "analysis/model.h"
#include "analysis/study.h"
#include "checker/hunt/quarry.h"
#include "core/base/status.h"

namespace advsim {
namespace {

struct Definition {
  std::string name;
  std::string full_name;  // That means nothing else.
  std::string source;
  std::string file;
};

std::string TextOf(const Module* module) {
  return module != nullptr ? module->routines.front().location.source->text
                           : "";
}

// Those that a bare name is likeliest to mean come first.
std::vector<Definition> AllDefinitions() {
  std::vector<Definition> all;
  for (const FileKind kind : {kProgramFile, kExperimentFile}) {
    for (const auto& [name, text] : Builtins(kind))
      all.push_back({name, name + kind.extension, text});
  }
  for (const auto& [name, study] : Studies())
    all.push_back({name, name, "", "experiments/studies/" + name + ".cc"});
  for (const Type* type : AllTypes())
    all.push_back({type->name, type->name + "/atomic", TextOf(ModuleOf(*type)),
                   type->file});
  for (const Type* type : AllTypes()) {
    for (const RegisteredImplementation* each : ImplementationsOf(*type)) {
      if (each->make == nullptr) continue;
      all.push_back({each->name, type->name + "/" + each->name,
                     TextOf(each->module.get()), each->file});
    }
  }
  return all;
}

}  // namespace

absl::StatusOr<pb::ShowResult> RunShow(const pb::ShowRequest& request) {
  auto result = NewResult<pb::ShowResult>("show", request);
  std::set<std::string> names;
  for (const auto& [name, full_name, source, file] : AllDefinitions()) {
    names.insert(request.name().find_first_of("/.") == std::string::npos
                     ? name
                     : full_name);
    if (name != request.name() && full_name != request.name()) continue;
    if (result.source().empty() && result.file().empty()) {
      result.set_source(source);
      result.set_file(file);
    } else if (source != result.source() || file != result.file()) {
      result.add_others(full_name);
    }
  }
  if (names.contains(request.name())) return result;
  return BadInput(UnknownName("program, experiment, type or implementation",
                              request.name(), {names.begin(), names.end()}));
}

}  // namespace advsim
