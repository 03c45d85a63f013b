// The programs and experiments that are built into the binary.
#ifndef ADVSIM_ANALYSIS_BUILTINS_H_
#define ADVSIM_ANALYSIS_BUILTINS_H_

#include <map>
#include <string>

#include "absl/status/statusor.h"
#include "language/syntax/source.h"

namespace advsim {

struct FileKind {
  const char* name;
  const char* extension;
};
inline constexpr FileKind kProgramFile = {"program", ".prog"};
inline constexpr FileKind kExperimentFile = {"experiment", ".textproto"};

// A folder that holds nothing, so that a built-in file gets the built-in
// programs whatever lies in the working directory.
inline constexpr const char* kNoFolder = "/dev/null";

// Generated code defines one for each file.
struct BuiltinRegistration {
  BuiltinRegistration(const char* file_name, const char* text);
};

// Each one's text, by its name without the extension.
std::map<std::string, std::string> Builtins(FileKind kind);

// The text of a C++ file, by the path that it was compiled under: a built-in
// object's, or else whatever lies there. Empty if there is none.
std::string CodeOf(const std::string& path);

// The file at the path `name` from `folder` if there is one, or else the
// built-in one of that name.
absl::StatusOr<Source> LoadFile(FileKind kind, const std::string& name,
                                const std::string& folder = "");

}  // namespace advsim

#endif  // ADVSIM_ANALYSIS_BUILTINS_H_
