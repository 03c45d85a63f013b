#include "analysis/show.h"

#include <algorithm>
#include <set>

#include "adversary/registry.h"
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
  const Type* type = nullptr;  // That it implements.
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
      if (each->by_definition) continue;
      all.push_back({each->name, type->name + "/" + each->name,
                     TextOf(each->module.get()), each->file, type});
    }
  }
  return all;
}

}  // namespace

absl::StatusOr<pb::ShowResult> RunShow(const pb::ShowRequest& request) {
  auto result = NewResult<pb::ShowResult>("show", request);
  const std::string& wanted = request.name();
  const std::vector<Definition> all = AllDefinitions();
  std::set<std::string> names;
  const Type* implemented = nullptr;
  for (const auto& [name, full_name, source, file, type] : all) {
    names.insert(wanted.find_first_of("/.") == std::string::npos ? name
                                                                 : full_name);
    if (name != wanted && full_name != wanted) continue;
    if (result.source().empty() && result.file().empty()) {
      result.set_source(source);
      result.set_file(file);
      if (source.empty()) implemented = type;
    } else if (source != result.source() || file != result.file()) {
      result.add_others(full_name);
    }
  }
  for (const Definition& each : all) {
    if (implemented != nullptr && each.type == implemented &&
        !each.source.empty())
      result.add_in_text(each.full_name);
  }
  if (names.contains(wanted)) return result;
  const std::string bare = wanted.substr(wanted.find('/') + 1);
  if (bare == "atomic" || bare.starts_with("any_"))
    return BadInput(bare,
                    " follows from a type, and has no source; show the type");
  if (std::ranges::count(Names(AllAdversaries()), wanted) > 0)
    return BadInput(wanted,
                    " is an adversary, written in C++, in adversary/built_in/");
  return BadInput(UnknownName("program, experiment, type or implementation",
                              request.name(), {names.begin(), names.end()}));
}

}  // namespace advsim
