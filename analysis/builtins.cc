#include "analysis/builtins.h"

#include <filesystem>

#include "core/base/status.h"
#include "core/base/text_file.h"
#include "language/library.h"

namespace advsim {
namespace {

namespace fs = std::filesystem;

std::map<std::string, const char*>& Files() {
  static auto* const files = new std::map<std::string, const char*>;
  return *files;
}

}  // namespace

BuiltinRegistration::BuiltinRegistration(const char* file_name,
                                         const char* text) {
  Files()[file_name] = text;
}

std::map<std::string, std::string> Builtins(FileKind kind) {
  std::map<std::string, std::string> texts;
  for (const auto& [name, text] : Files()) {
    if (name.ends_with(kind.extension)) texts[fs::path(name).stem()] = text;
  }
  return texts;
}

std::string CodeOf(const std::string& path) {
  const auto found = Files().find(fs::path(path).lexically_normal());
  return found != Files().end()
             ? found->second
             : ReadTextFile(path, kMaxProgramBytes).value_or("");
}

absl::StatusOr<Source> LoadFile(FileKind kind, const std::string& name,
                                const std::string& folder) {
  const fs::path path = fs::path(folder) / name;
  std::error_code ignored;
  const bool is_file =
      fs::exists(path, ignored) && !fs::is_directory(path, ignored);
  if (!is_file && name.find_first_of("/.") == std::string::npos) {
    const auto found = Files().find(name + kind.extension);
    if (found != Files().end()) return Source{found->first, found->second};
    std::vector<std::string> names;
    for (const auto& [known, text] : Builtins(kind)) names.push_back(known);
    return BadInput("no such file, and ", UnknownName(kind.name, name, names));
  }
  ADVSIM_ASSIGN_OR_RETURN(std::string text,
                          ReadTextFile(path, kMaxProgramBytes));
  return Source{path, std::move(text)};
}

}  // namespace advsim
