#include "language/runtime/environment.h"

#include <bit>
#include <ranges>

#include "core/base/status.h"
#include "language/runtime/interpreter.h"
#include "language/runtime/network.h"

namespace advsim {
namespace {

uint64_t PlainOperations(std::span<const Instance* const> instances) {
  constexpr size_t kBits = 64;
  uint64_t plain = UINT64_MAX;
  for (const Instance* instance : instances) {
    // Past the last bit, operations share them.
    for (size_t operation = 0; operation < instance->guards.size();
         ++operation) {
      if (instance->object != nullptr || instance->guards[operation].limited)
        plain &= ~(uint64_t{1} << (operation % kBits));
    }
  }
  return plain;
}

bool IsCell(const Type& type) {
  return type.name == "cell" &&
         Catalogue::BuiltIn().FindType("cell").value_or(nullptr) == &type;
}

}  // namespace

Environment::Environment(Layout& layout) : layout(layout) {
  nobody_.store = &layout.store;
  evaluator_ = std::make_unique<Interpreter>(nobody_);
}

Environment::~Environment() = default;

absl::Status Environment::Bind(
    const Module& bound, int processes,
    std::span<const std::optional<Value>> arguments) {
  module = &bound;
  is_program = bound.kind == Module::Kind::kProgram;
  live = &bound.live;
  processes_ = processes;
  constants_.clear();
  for (const Value& constant : std::views::reverse(bound.constants))
    constants_.push_back(layout.store.Encode(constant));
  Word* const end = constants_.data() + constants_.size();
  constants = end;
  end[~kProcessesConstant] = word::FromSmall(processes);
  for (const Module::Setting& setting : bound.settings) {
    Word& value = end[~setting.constant];
    if (setting.argument >= 0 && arguments[setting.argument]) {
      value = layout.store.Encode(*arguments[setting.argument]);
      continue;
    }
    ADVSIM_ASSIGN_OR_RETURN(value, Evaluate(setting.routine));
    if (const TextNode* node = TextNode::Of(value, this);
        node != nullptr && node->label == nullptr) {
      layout.store.Node(node->index).label = setting.name.c_str();
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Word> Environment::Evaluate(int routine,
                                           std::span<const Word> arguments) {
  if (evaluator_->Start(*this, routine, arguments) == Interpreter::Stop::kEnd)
    return evaluator_->result;
  return evaluator_->status();
}

absl::Status Environment::Construct(const Instance* owner,
                                    std::span<const Selection> selections) {
  owner_ = owner;
  first_local = layout.locals.size();
  for (const Value& local : module->locals)
    layout.locals.push_back(layout.store.Encode(local));
  if (module->invariant >= 0) layout.guarded.push_back(this);
  objects.resize(module->objects.size());
  for (int i = 0; i < std::ssize(objects); ++i) {
    const ObjectDeclaration& declared = module->objects[i];
    Objects& members = objects[i];
    members.selection = &selections[declared.component];
    if (declared.observed && !members.selection->is_atomic()) {
      return declared.observed->Error(absl::StrCat(
          "an observation takes no step, so it can read only atomic objects, "
          "but ",
          PathOf(declared.name), " is ", members.selection->ToString(),
          "; observe a process's variable instead"));
    }
    if (declared.of_node && declared.is_array) continue;
    ADVSIM_RETURN_IF_ERROR(Measure(i));
    if (declared.by_message) {
      ADVSIM_RETURN_IF_ERROR(AddNetwork(i));
    } else if (!is_program && members.selection->is_atomic() &&
               IsCell(*declared.type)) {
      ADVSIM_RETURN_IF_ERROR(AddCells(i));
    } else if (!declared.endless && !declared.of_node) {
      for (int64_t index = 0; index < members.size; ++index) {
        ADVSIM_ASSIGN_OR_RETURN(members.instances.emplace_back(),
                                NewMember(i, index, nullptr));
      }
      if (is_program)
        members.plain_operations = PlainOperations(members.instances);
    }
  }
  return absl::OkStatus();
}

std::vector<Word> Environment::IndexAndFields(int declaration, int64_t index,
                                              const TextNode* node) {
  std::vector<Word> words = {word::FromSmall(index)};
  const Dimensions& declared = module->objects[declaration].dimensions;
  if (declared.two) {
    const auto [row, column] =
        (is_program ? declared : objects[declaration].dimensions)
            .Position(index);
    words[0] = layout.store.Encode(Value::Tuple({row, column}));
  }
  if (node != nullptr)
    words.insert(words.end(), node->values.begin(), node->values.end());
  return words;
}

absl::Status Environment::Measure(int declaration) {
  const ObjectDeclaration& declared = module->objects[declaration];
  Objects& members = objects[declaration];
  Dimensions& dimensions = members.dimensions = declared.dimensions;
  if (dimensions.two && !is_program) {
    ADVSIM_ASSIGN_OR_RETURN(const Word word, Evaluate(declared.count));
    const Value sizes = layout.store.Decode<Value>(word);
    for (const int i : {0, 1}) {
      ADVSIM_ASSIGN_OR_RETURN((i == 0 ? dimensions.rows : dimensions.columns),
                              declared.endless && sizes[i] == kNone
                                  ? Dimensions::kEndless
                                  : CheckSize(declaration, sizes[i]));
    }
  }
  ADVSIM_ASSIGN_OR_RETURN(members.size, SizeOf(declaration, nullptr));
  return absl::OkStatus();
}

absl::StatusOr<int64_t> Environment::SizeOf(int declaration,
                                            const TextNode* node) {
  const ObjectDeclaration& declared = module->objects[declaration];
  if (declared.endless && !is_program) return kMaxCellIndex + 1;
  if (declared.count < 0) return declared.size;
  const auto [two, rows, columns] = objects[declaration].dimensions;
  if (two) return CheckSize(declaration, rows * columns);
  ADVSIM_ASSIGN_OR_RETURN(
      const Word count,
      Evaluate(declared.count, IndexAndFields(declaration, 0, node)));
  return CheckSize(declaration, layout.store.Decode<Value>(count));
}

absl::StatusOr<int64_t> Environment::CheckSize(int declaration,
                                               const Value& size) const {
  if (size.is_int() && size.AsInt() >= 0 && size.AsInt() <= kMaxCellIndex + 1)
    return size.AsInt();
  return module->routines[module->objects[declaration].count].location.Error(
      absl::StrCat("a size must be an integer from 0 to ", kMaxCellIndex + 1,
                   ", not ", size.ToString()));
}

absl::Status Environment::AddCells(int declaration) {
  const ObjectDeclaration& declared = module->objects[declaration];
  Layout::CellArray cells = {.path = owner_->path,
                             .name = declared.name,
                             .shape = declared.of_node    ? Setup::Shape::kField
                                      : declared.is_array ? Setup::Shape::kArray
                                                          : Setup::Shape::kCell,
                             .fill = word::kNone,
                             .show = &Setup::Show<Value>,
                             .dimensions = objects[declaration].dimensions};
  if (declared.varies) {
    // A run that touches a cell without a first value fails before it does.
    cells.compute = [this, declaration](int64_t index) {
      return FirstValue(declaration, index).value_or(word::kNone);
    };
  } else if (!declared.arguments.empty()) {
    ADVSIM_ASSIGN_OR_RETURN(cells.fill,
                            Evaluate(declared.arguments[0].routine));
  }
  objects[declaration].array = static_cast<int>(layout.arrays.size());
  objects[declaration].computed = declared.varies;
  layout.arrays.push_back(std::move(cells));
  return absl::OkStatus();
}

absl::Status Environment::AddNetwork(int declaration) {
  constexpr int64_t kMostServers = 1024;
  const ObjectDeclaration& declared = module->objects[declaration];
  Objects& members = objects[declaration];
  if (!members.selection->is_atomic())
    return declared.location.Error("the servers of a quorum must be atomic");
  if (members.size < 1 ||
      std::ssize(layout.servers) + members.size > kMostServers) {
    return declared.location.Error(
        absl::StrCat("a quorum needs a server, and a program may have up to ",
                     kMostServers));
  }
  std::vector<Specification> servers;
  for (int64_t index = 0; index < members.size; ++index) {
    ADVSIM_ASSIGN_OR_RETURN(servers.emplace_back(),
                            SpecificationOf(declaration, index));
  }
  const Network& network = *networks_.emplace_back(std::make_unique<Network>(
      std::move(servers), !declared.varies && !declared.directly));
  ADVSIM_ASSIGN_OR_RETURN(
      members.network,
      layout.Add(PathOf(declared.name), {&network, {}, processes_},
                 network.selection(),
                 is_program ? declared.first : owner_->top));
  for (int index = 0; index < network.size(); ++index)
    layout.servers.push_back({members.network, index, &declared.location});
  return absl::OkStatus();
}

absl::StatusOr<Word> Environment::FirstValue(int declaration, int64_t index) {
  const Layout::Key key = {std::bit_cast<Word>(&objects[declaration]), 0,
                           static_cast<Word>(index)};
  if (const auto known = layout.late_values.find(key);
      known != layout.late_values.end())
    return known->second;
  const ObjectDeclaration& declared = module->objects[declaration];
  const TextNode* node = nullptr;
  if (declared.of_node) {
    node = TextNode::Of(word::FromNode(&layout.store.Node(index)), this);
    if (node == nullptr ||
        std::ranges::count(node->kind->objects, declaration) == 0)
      return word::kNone;
  }
  ADVSIM_ASSIGN_OR_RETURN(const Word value,
                          Evaluate(declared.arguments[0].routine,
                                   IndexAndFields(declaration, index, node)));
  layout.ties_nodes |=
      node != nullptr &&
      module->Uses(declared.arguments[0].routine,
                   [](const Instruction& each) { return each.op == Op::kNew; });
  return layout.late_values[key] = value;
}

absl::StatusOr<Specification> Environment::SpecificationOf(
    int declaration, int64_t index, const TextNode* node) {
  const ObjectDeclaration& declared = module->objects[declaration];
  Setup::TypeArguments arguments;
  for (const auto& [name, routine] : declared.arguments) {
    ADVSIM_ASSIGN_OR_RETURN(
        const Word value,
        Evaluate(routine, IndexAndFields(declaration, index, node)));
    arguments.emplace_back(name.text, layout.store.Decode<Value>(value));
  }
  absl::StatusOr<Specification> specification =
      Specify(*declared.type, arguments, processes_);
  if (specification.ok()) return specification;
  return (arguments.empty() ? declared.location
                            : declared.arguments[0].name.location)
      .Blame(specification.status());
}

absl::StatusOr<const Instance*> Environment::NewMember(int declaration,
                                                       int64_t index,
                                                       const TextNode* node) {
  const ObjectDeclaration& declared = module->objects[declaration];
  ADVSIM_ASSIGN_OR_RETURN(const Specification specification,
                          SpecificationOf(declaration, index, node));
  const std::string path = PathOf(
      (node != nullptr ? node->Name() + "." : "") + declared.name +
      (declared.is_array ? objects[declaration].dimensions.Subscript(index)
                         : ""));
  const int top =
      is_program ? declared.first + (static_cast<int>(index) * declared.stride)
                 : owner_->top;
  absl::StatusOr<const Instance*> member =
      layout.Add(path, specification, *objects[declaration].selection, top);
  return member.ok() ? member : declared.location.Blame(member.status());
}

absl::StatusOr<const Instance*> Environment::Member(int declaration,
                                                    int64_t index,
                                                    const TextNode* node) {
  const Layout::Key key = {std::bit_cast<Word>(&objects[declaration]),
                           std::bit_cast<Word>(node), static_cast<Word>(index)};
  if (const auto known = layout.late_objects.find(key);
      known != layout.late_objects.end())
    return known->second;
  const ObjectDeclaration& declared = module->objects[declaration];
  ADVSIM_ASSIGN_OR_RETURN(const int64_t size, SizeOf(declaration, node));
  if (index < 0 || index >= size) {
    return absl::AbortedError(absl::StrCat("the index ", index,
                                           " is out of range: ", declared.name,
                                           " has ", size, " members"));
  }
  const size_t servers = layout.servers.size();
  ADVSIM_ASSIGN_OR_RETURN(const Instance* member,
                          NewMember(declaration, index, node));
  if (layout.servers.size() > servers) {
    layout.servers.resize(servers);
    return absl::AbortedError(
        "an object with servers must exist from the start, so it cannot be in "
        "a node, or in an array without end");
  }
  layout.ties_nodes |= node != nullptr;
  if (layout.on_growth) layout.on_growth();
  return layout.late_objects[key] = member;
}

}  // namespace advsim
