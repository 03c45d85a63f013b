// The types and implementations that names can refer to.
#ifndef ADVSIM_CORE_CATALOGUE_H_
#define ADVSIM_CORE_CATALOGUE_H_

#include <map>
#include <memory>
#include <source_location>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "core/object.h"

namespace advsim {

class Catalogue;
struct Module;

struct RegisteredImplementation : Implementation {
  internal::ObjectFactory make = nullptr;  // Null for `atomic`.
  std::shared_ptr<const Module> module;    // If it is written as text.
  // Where the names of its type and its components' types are looked up.
  const Catalogue* home = nullptr;
  // It is its guarantee made into an object: `atomic`, or one of the `any_…`.
  bool by_definition = false;
  std::string file;  // That registers it, if it is written in C++.
};

// A layer of definitions, which hide those of the same name below it: a user's
// text lies over the plug-ins, and they over what is built in. Entries never
// move. Look-ups are thread-safe.
class Catalogue {
 public:
  // Adds, on demand, the entries that a look-up asks for. An empty `type` or
  // `name` stands for all; a type's own entry has the type's name.
  using Loader = void (*)(const std::string& type, const std::string& name);

  static Catalogue& BuiltIn();
  // The plug-ins of this binary, over what is built in.
  static Catalogue& Linked();

  explicit Catalogue(const Catalogue* below) : below_(below) {}
  Catalogue(const Catalogue&) = delete;

  void SetLoader(Loader loader) { loader_ = loader; }
  // False if this layer has the name already.
  bool Add(std::shared_ptr<const Type> type);
  bool Add(RegisteredImplementation implementation);

  absl::StatusOr<const Type*> FindType(const std::string& name) const;
  absl::StatusOr<const RegisteredImplementation*> FindImplementation(
      const Type& type, const std::string& name) const;

  // In order of name.
  std::vector<const Type*> AllTypes() const;
  // `atomic`, then the rest in order of name.
  std::vector<const RegisteredImplementation*> ImplementationsOf(
      const Type& type) const;

 private:
  const Type* TypeNamed(const std::string& name) const;

  const Catalogue* below_;
  Loader loader_ = nullptr;
  std::map<std::string, std::shared_ptr<const Type>> types_;
  // By name, then type; the type is empty for a generic implementation.
  std::map<std::pair<std::string, std::string>, RegisteredImplementation>
      implementations_;
};

// Whether a registration stands in this folder of advsim's own sources.
bool IsBuiltIn(std::source_location place, const std::string& folder);

}  // namespace advsim

#endif  // ADVSIM_CORE_CATALOGUE_H_
