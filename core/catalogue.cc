#include "core/catalogue.h"

#include <mutex>
#include <string_view>

#include "absl/strings/strip.h"
#include "core/base/status.h"
#include "core/registry.h"

namespace advsim {
namespace {

// A loader adds entries in the middle of a look-up, and looks others up.
std::recursive_mutex& Lock() {
  static auto* const lock = new std::recursive_mutex;
  return *lock;
}

const RegisteredImplementation& Atomic() {
  static const auto* const atomic = [] {
    auto* declared = new RegisteredImplementation{{
        .name = "atomic",
        .source = "the type's specification",
        .guarantee = Guarantee::kAtomic,
        .progress = Progress::kWaitFree,
        .ignores_values = true,
        .symmetric = true,
    }};
    declared->by_definition = true;
    return declared;
  }();
  return *atomic;
}

bool Objects(const Implementation& generic, const Type& type) {
  if (generic.limits.objection == nullptr) return false;
  const absl::StatusOr<Specification> plain = Specify(type, {}, 2);
  return !plain.ok() || !generic.limits.objection(*plain).empty();
}

Catalogue& LayerOf(std::source_location place) {
  return IsBuiltIn(place, "objects") ? Catalogue::BuiltIn()
                                     : Catalogue::Linked();
}

}  // namespace

bool IsBuiltIn(std::source_location place, const std::string& folder) {
  const absl::string_view root = absl::StripSuffix(
      std::source_location::current().file_name(), "core/catalogue.cc");
  return std::string_view(place.file_name())
      .starts_with(absl::StrCat(root, folder, "/"));
}

TypeRegistration::TypeRegistration(Type type, std::source_location place) {
  const std::string name = type.name;
  type.opaque = true;
  type.file = place.file_name();
  for (const Operation& operation : type.operations) {
    if (operation.arguments > std::ssize(Call().arguments)) {
      Bug(name + "." + operation.name + " has more than two arguments");
    }
  }
  if (!LayerOf(place).Add(std::make_shared<Type>(std::move(type)))) {
    Bug("the type " + name + " is registered twice");
  }
}

void internal::RegisterImplementation(Implementation declared,
                                      ObjectFactory make,
                                      std::source_location place) {
  const std::string name = declared.type + "/" + declared.name;
  RegisteredImplementation registered = {std::move(declared), make};
  registered.file = place.file_name();
  if (!LayerOf(place).Add(std::move(registered))) {
    Bug(name + " is registered twice");
  }
}

Catalogue& Catalogue::BuiltIn() {
  static auto* const catalogue = new Catalogue(nullptr);
  return *catalogue;
}

Catalogue& Catalogue::Linked() {
  static auto* const catalogue = new Catalogue(&BuiltIn());
  return *catalogue;
}

bool Catalogue::Add(std::shared_ptr<const Type> type) {
  const std::string name = type->name;
  return types_.emplace(name, std::move(type)).second;
}

bool Catalogue::Add(RegisteredImplementation implementation) {
  const std::pair key(implementation.name, implementation.type);
  implementation.home = this;
  return key.first != Atomic().name &&
         implementations_.emplace(key, std::move(implementation)).second;
}

const Type* Catalogue::TypeNamed(const std::string& name) const {
  const std::scoped_lock lock(Lock());
  if (loader_ != nullptr && !name.empty()) loader_(name, name);
  const auto found = types_.find(name);
  if (found != types_.end()) return found->second.get();
  return below_ != nullptr ? below_->TypeNamed(name) : nullptr;
}

absl::StatusOr<const Type*> Catalogue::FindType(const std::string& name) const {
  if (const Type* type = TypeNamed(name)) return type;
  return BadInput(UnknownName("type", name, Names(AllTypes())));
}

absl::StatusOr<const RegisteredImplementation*> Catalogue::FindImplementation(
    const Type& type, const std::string& name) const {
  if (name == Atomic().name) return &Atomic();
  const std::scoped_lock lock(Lock());
  for (const Catalogue* layer = this; layer != nullptr; layer = layer->below_) {
    if (layer->loader_ != nullptr) layer->loader_(type.name, name);
    for (const std::string& served : {type.name, std::string()}) {
      const auto found = layer->implementations_.find({name, served});
      if (found != layer->implementations_.end() &&
          (served.empty() || layer->TypeNamed(served) == &type)) {
        return &found->second;
      }
    }
  }
  return BadInput(UnknownName(type.name + " implementation", name,
                              Names(ImplementationsOf(type))));
}

std::vector<const Type*> Catalogue::AllTypes() const {
  const std::scoped_lock lock(Lock());
  std::map<std::string, const Type*> visible;
  for (const Catalogue* layer = this; layer != nullptr; layer = layer->below_) {
    if (layer->loader_ != nullptr) layer->loader_("", "");
    for (const auto& [name, type] : layer->types_) {
      visible.emplace(name, type.get());
    }
  }
  std::vector<const Type*> types;
  for (const auto& [name, type] : visible) types.push_back(type);
  return types;
}

std::vector<const RegisteredImplementation*> Catalogue::ImplementationsOf(
    const Type& type) const {
  const std::scoped_lock lock(Lock());
  std::map<std::string, const RegisteredImplementation*> visible;
  for (const Catalogue* layer = this; layer != nullptr; layer = layer->below_) {
    if (layer->loader_ != nullptr) layer->loader_(type.name, "");
    for (const auto& [key, each] : layer->implementations_) {
      if (each.type.empty() ? !Objects(each, type)
                            : each.type == type.name &&
                                  layer->TypeNamed(each.type) == &type) {
        visible.emplace(each.name, &each);
      }
    }
  }
  std::vector<const RegisteredImplementation*> serving = {&Atomic()};
  for (const auto& [name, each] : visible) serving.push_back(each);
  return serving;
}

}  // namespace advsim
