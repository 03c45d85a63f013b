#include "language/compiler/definitions.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "absl/strings/str_join.h"
#include "core/base/status.h"
#include "language/compiler/liveness.h"
#include "language/compiler/module_builder.h"
#include "language/compiler/value_flow.h"
#include "language/runtime/text_object.h"
#include "language/runtime/text_type.h"

namespace advsim {
namespace {

using Kind = Statement::Kind;

constexpr size_t kMaxArguments = 8;  // Of an operation.

const Context kOwnConstant = {.place = Place::kConstant, .in_definition = true};
const Context kOwnOperation = {.place = Place::kOperation,
                               .in_definition = true};

struct Claim {
  std::string name;
  Guarantee guarantee = Guarantee::kNone;
  Progress progress = Progress::kBlocking;
  Rung rung = Rung::kLinearizable;  // Within Guarantee::kLinearizable.
  bool Implementation::* promise = nullptr;
};

const std::vector<Claim>& Claims() {
  static const auto* const claims = new std::vector<Claim>{
      {"local", Guarantee::kLocallyLinearizable},
      {"linearizable", Guarantee::kLinearizable},
      {"decisive", Guarantee::kLinearizable, {}, Rung::kDecisive},
      {"write_strong", Guarantee::kLinearizable, {}, Rung::kWriteStrong},
      {"strong", Guarantee::kStronglyLinearizable},
      {"lock_free", Guarantee::kNone, Progress::kLockFree},
      {"wait_free", Guarantee::kNone, Progress::kWaitFree},
      {.name = "obstruction_free",
       .promise = &Implementation::obstruction_free},
      {.name = "deadlock_free", .promise = &Implementation::deadlock_free},
      {.name = "starvation_free", .promise = &Implementation::starvation_free}};
  return *claims;
}

template <Op kOp>
bool Is(const Instruction& instruction) {
  return instruction.op == kOp;
}

// For each operation, Module::Uses, in one pass over the code.
std::vector<bool> OperationsThatUse(const Module& module,
                                    bool (*test)(const Instruction&)) {
  std::vector<std::vector<int>> callers(module.routines.size());
  std::vector<bool> uses(module.routines.size());
  std::vector<int> found;
  for (int routine = 0; routine < std::ssize(uses); ++routine) {
    for (const int needed : module.routines[routine].needs)
      callers[needed].push_back(routine);
    if (std::any_of(module.code.begin() + module.routines[routine].entry,
                    module.code.begin() + module.EndOf(routine), test))
      found.push_back(routine);
  }
  for (size_t i = 0; i < found.size(); ++i) {
    uses[found[i]] = true;
    std::ranges::copy(std::exchange(callers[found[i]], {}),
                      std::back_inserter(found));
  }
  std::vector<bool> operations;
  for (const int routine : module.operations)
    operations.push_back(uses[routine]);
  return operations;
}

bool AnyOperationUses(const Module& module, bool (*test)(const Instruction&)) {
  return std::ranges::count(OperationsThatUse(module, test), true) > 0;
}

// What types and implementations have in common.
class DefinitionCompiler {
 protected:
  DefinitionCompiler(Compilation& compilation,
                     const syntax::Definition& written, Module::Kind kind)
      : compilation_(compilation),
        written_(written),
        builder_(compilation, kind, &written) {}

  void DeclareNames() {
    for (const auto* bindings : {&written_.constants, &written_.variables}) {
      for (const syntax::Binding& each : *bindings)
        compilation_.Declare(each.name, names_);
    }
    for (const auto* routines : {&written_.functions, &written_.operations}) {
      std::map<std::string, Location> names;
      for (const syntax::Routine& each : *routines)
        compilation_.Declare(each.name, names);
    }
    for (const Statement& requirement : written_.requirements) {
      builder_.AddSetting(
          "", builder_.AddRoutine(
                  {{{"", requirement.location}}, {}, {}, {requirement}},
                  kOwnConstant));
    }
    builder_.DeclareLocals(written_.variables);
  }

  void AddUncalled() {
    builder_.AddUncalled(written_.functions, *written_.name.location.source,
                         kOwnOperation);
  }
  Module& module() { return builder_.module; }

  Compilation& compilation_;
  const syntax::Definition& written_;
  ModuleBuilder builder_;
  std::map<std::string, Location> names_;
};

class TypeCompiler : DefinitionCompiler {
 public:
  TypeCompiler(Compilation& compilation, const syntax::Definition& written)
      : DefinitionCompiler(compilation, written, Module::Kind::kType) {}

  void Run() {
    Type type = {.name = written_.name.text,
                 .summary = written_.name.location.Summary()};
    DeclareNames();
    for (const syntax::Binding& constant : written_.constants) {
      if (constant.is_parameter) {
        builder_.AddSetting(constant.name.text, -1,
                            static_cast<int>(type.parameters.size()));
        type.parameters.push_back(
            {constant.name.text, compilation_.Constant(constant.value)});
      } else {
        builder_.AddSetting(constant.name.text,
                            builder_.AddValue(constant.value, kOwnConstant));
      }
    }
    builder_.AddInitializer(written_.name, written_.variables);
    for (const syntax::Routine& operation : written_.operations) {
      module().operations.push_back(
          builder_.AddRoutine(operation, kOwnOperation));
      if (operation.parameters.size() > kMaxArguments) {
        compilation_.Fail(
            operation.name.location,
            absl::StrCat("more arguments than the limit of ", kMaxArguments));
      }
    }
    if (written_.operations.empty())
      compilation_.Fail(written_.name.location, "a type needs an operation");
    AddUncalled();
    Module compiled = builder_.Finish();
    if (!compilation_.ok()) return;
    const std::vector<bool> writes =
        OperationsThatUse(compiled, Is<Op::kSetLocal>);
    for (const int routine : compiled.operations) {
      type.operations.push_back(
          {.name = compiled.routines[routine].name,
           .arguments = compiled.routines[routine].parameters,
           .effect = writes[type.operations.size()]
                         ? Operation::Effect::kOther
                         : Operation::Effect::kObserve});
    }
    type.deterministic = !AnyOperationUses(compiled, Is<Op::kDraw>) &&
                         !AnyOperationUses(compiled, Is<Op::kDrawRange>);
    type.ignores_values = FindValueUse(compiled).ignores;
    type.symmetric = !AnyOperationUses(compiled, Is<Op::kProcess>);
    type.waits = AnyOperationUses(compiled, Is<Op::kWait>) ||
                 AnyOperationUses(compiled, Is<Op::kOptional>);
    compilation_.catalogue.Add(
        std::make_shared<TextType>(std::move(type), std::move(compiled)));
  }
};

class ImplementationCompiler : DefinitionCompiler {
 public:
  ImplementationCompiler(Compilation& compilation,
                         const syntax::Definition& written)
      : DefinitionCompiler(compilation, written,
                           Module::Kind::kImplementation) {}

  void Run() {
    const absl::StatusOr<const Type*> type =
        compilation_.catalogue.FindType(written_.type.name.text);
    if (!type.ok())
      return compilation_.Fail(written_.type.name.location, type.status());
    declared_.name = written_.name.text;
    declared_.type = written_.type.name.text;
    declared_.source = written_.name.location.Summary();
    DeclareNames();
    Constants(**type);
    for (const syntax::Shared& shared : written_.objects) {
      compilation_.Declare(shared.name, names_);
      AddComponent(builder_.AddObject(shared));
    }
    Nodes();
    Operations(**type);
    ReadClaims();
    builder_.AddInvariants(written_.invariants);
    AddUncalled();
    builder_.ResolveAll();
    if (compilation_.ok()) Locals();
    Module compiled = builder_.Finish();
    if (!compilation_.ok()) return;
    compiled.live = FindLiveSlots(compiled);
    const ValueUse use = FindValueUse(compiled);
    declared_.ignores_values = use.ignores;
    declared_.equates_values = use.equates;
    declared_.symmetric = !AnyOperationUses(compiled, TellsProcessesApart);
    declared_.make = [](Setup& setup) -> std::unique_ptr<Object> {
      return std::make_unique<TextObject>(setup);
    };
    declared_.module = std::make_shared<Module>(std::move(compiled));
    if (!compilation_.catalogue.Add(std::move(declared_))) {
      compilation_.Fail(
          written_.name.location,
          "'atomic' is every type's own implementation; choose another name");
    }
  }

 private:
  void Constants(const Type& type) {
    int arguments = 0;
    for (const Type::Parameter& parameter : type.parameters) {
      if (const auto own = names_.find(parameter.name); own != names_.end()) {
        compilation_.Fail(
            own->second,
            absl::StrCat("'", parameter.name, "' is a parameter of ", type.name,
                         " already, which the implementation sees"));
      }
      builder_.AddSetting(parameter.name, -1, arguments++);
    }
    for (const syntax::Binding& constant : written_.constants) {
      builder_.AddSetting(constant.name.text,
                          builder_.AddValue(constant.value, kOwnConstant),
                          constant.is_parameter ? arguments++ : -1);
      if (!constant.is_parameter) continue;
      declared_.parameters.push_back({.name = constant.name.text,
                                      .kind = Parameter::Kind::kName,
                                      .fallback = constant.value_text});
    }
    // The type's arguments, where no program gives any.
    const std::vector<syntax::Name> names =
        builder_.ArgumentNames(type, written_.type);
    for (size_t i = 0; i < names.size(); ++i) {
      const Value value =
          compilation_.Constant(written_.type.arguments[i].value);
      if (value.is_tuple())
        compilation_.Fail(names[i].location,
                          "a tuple cannot stand here; a program can give one");
      absl::StrAppend(&declared_.type_arguments, i > 0 ? ", " : "",
                      names[i].text, "=", value.ToString());
    }
  }

  void AddComponent(ObjectDeclaration& object) {
    if (!compilation_.ok()) return;
    object.component = components_++;
    declared_.parameters.push_back(
        ComponentParameter(object.name, object.type->name));
  }

  // Fields of one name, in several kinds of node, are one component.
  void Nodes() {
    std::vector<std::string>& fields = module().fields;
    const auto field = [&](const syntax::Name& name) {
      const auto found = std::ranges::find(fields, name.text);
      return (found != fields.end() ? found : fields.insert(found, name.text)) -
             fields.begin();
    };
    for (const syntax::Node& node : written_.nodes) {
      for (const syntax::Name& name : node.fields) field(name);
      for (const syntax::Shared& shared : node.objects) field(shared.name);
    }
    std::map<std::string, Location> kinds;
    std::map<std::string, int> first_objects;
    std::vector<ObjectDeclaration>& objects = module().objects;
    for (const syntax::Node& node : written_.nodes) {
      if (!compilation_.Declare(node.name, kinds)) return;
      std::map<std::string, Location> names;
      NodeKind kind = {node.name.text, std::vector(fields.size(), -1),
                       std::vector(fields.size(), -1)};
      for (const syntax::Name& name : node.fields) {
        kind.values[field(name)] = static_cast<int>(names.size());
        compilation_.Declare(name, names);
      }
      for (const syntax::Shared& shared : node.objects) {
        compilation_.Declare(shared.name, names);
        const int number = kind.objects[field(shared.name)] =
            static_cast<int>(objects.size());
        ObjectDeclaration& object = builder_.AddObject(shared, &node);
        const ObjectDeclaration& first =
            objects[first_objects.emplace(object.name, number).first->second];
        object.component = first.component;
        if (&first == &object) {
          compilation_.Declare(shared.name, names_);
          AddComponent(object);
        } else if (first.type != object.type ||
                   first.is_array != object.is_array) {
          compilation_.Fail(object.location,
                            "the field '" + object.name +
                                "' has another type or shape at " +
                                first.location.ToString());
        }
      }
      module().nodes.push_back(std::move(kind));
    }
  }

  void Operations(const Type& type) {
    for (const syntax::Routine& operation : written_.operations) {
      if (const absl::StatusOr<int> known =
              FindOperation(type, operation.name.text);
          !known.ok()) {
        compilation_.Fail(
            operation.name.location,
            BadInput(known.status().message(), " (a helper is a 'function')"));
      }
    }
    std::vector<std::string> limits;
    for (const Statement& requirement : written_.requirements)
      limits.push_back("requires " + requirement.text);
    for (const Operation& wanted : type.operations) {
      const syntax::Routine* operation =
          compilation_.index.Find(written_.operations, wanted.name);
      if (operation == nullptr) {
        return compilation_.Fail(
            written_.name.location,
            absl::StrCat(
                declared_.name, " lacks the ", type.name, " operation '",
                wanted.name,
                "'; to leave one out, give it the body { require false }"));
      }
      if (std::ssize(operation->parameters) != wanted.arguments) {
        compilation_.Fail(
            operation->name.location,
            absl::StrCat(type.name, "'s ", wanted.name, " takes ",
                         wanted.arguments,
                         wanted.arguments == 1 ? " argument" : " arguments",
                         ", not ", operation->parameters.size()));
      }
      module().operations.push_back(
          builder_.AddRoutine(*operation, kOwnOperation));
      ForEachStatement(operation->body, [&](const Statement& statement) {
        if (statement.kind == Kind::kRequire)
          limits.push_back(wanted.name + " requires " + statement.text);
      });
    }
    declared_.limits.note = absl::StrJoin(limits, "; ");
  }

  void ReadClaims() {
    for (const syntax::Name& word : written_.claims) {
      const auto claim = std::ranges::find(Claims(), word.text, &Claim::name);
      if (claim == Claims().end())
        return compilation_.Fail(
            word.location,
            UnknownName("condition", word.text, Names(Claims())));
      declared_.guarantee = std::max(declared_.guarantee, claim->guarantee);
      declared_.rung = std::max(declared_.rung, std::optional(claim->rung));
      declared_.progress = std::max(declared_.progress, claim->progress);
      if (claim->promise != nullptr) declared_.*claim->promise = true;
    }
  }

  // Unless their first values are literals, each process works them out as it
  // begins its first operation, so that they can use `id` and `new`.
  void Locals() {
    std::vector<Value>& locals = module().locals;
    bool literal = true;
    for (size_t i = 0; i < locals.size(); ++i) {
      locals[i] = written_.variables[i].value.literal;
      literal &= written_.variables[i].value.op == Operator::kLiteral;
    }
    if (literal) return;
    builder_.AddInitializer(written_.name, written_.variables);
    const Location location = written_.name.location;
    const Expression is_new = {.op = Operator::kLocal,
                               .location = location,
                               .slot = static_cast<int>(locals.size())};
    locals.emplace_back(true);
    const Statement prologue = {
        .kind = Kind::kIf,
        .location = location,
        .value = is_new,
        .body = {{.kind = Kind::kAssign,
                  .location = location,
                  .target = is_new,
                  .value = {{.location = location, .literal = false}}},
                 {.location = location,
                  .value = {{.op = Operator::kFunction,
                             .location = location,
                             .slot = module().initializer}}}}};
    for (const int operation : module().operations) {
      Routine& routine = module().routines[operation];
      routine.body.insert(routine.body.begin(), prologue);
      routine.needs.push_back(module().initializer);
    }
  }

  RegisteredImplementation declared_;
  int components_ = 0;
};

}  // namespace

void CompileDefinitions(Compilation& compilation) {
  std::map<std::string, Location> types;
  for (const syntax::Definition& type : compilation.file.types) {
    if (compilation.Declare(type.name, types))
      TypeCompiler(compilation, type).Run();
  }
  std::map<std::string, Location> implementations;
  for (const syntax::Definition& each : compilation.file.implementations) {
    if (compilation.Declare(
            {each.type.name.text + "/" + each.name.text, each.name.location},
            implementations)) {
      ImplementationCompiler(compilation, each).Run();
    }
  }
}

}  // namespace advsim
