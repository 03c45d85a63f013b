#include "engine/machine/process_table.h"

#include "core/base/growth.h"

namespace advsim {
namespace {

void Bind(std::span<const Word> from, std::span<const Word> to,
          Renamer& renamer) {
  for (size_t i = 0; i < from.size(); ++i) renamer.Bind(from[i], to[i]);
}

}  // namespace

ProcessTable::ProcessTable(const System& system, Environment& program,
                           const MachineOptions& options)
    : layout_(program.layout),
      renamer_(layout_.store, options.renames_values),
      shapes_(system, program, options, renamer_),
      no_names_(layout_.store.InternList({})) {}

Transition ProcessTable::Initial(int process, int identity) {
  const ShapeTable::Transition start = shapes_.Initial(identity);
  renamer_.Reset(Renamer::kUnusedNodes * (process + 2));
  return {Renamed(start.next, Listed(start.names), learner_), start.cost};
}

ProcessTable::Names ProcessTable::Unpacked(
    std::span<const uint32_t> key) const {
  Names names;
  for (const uint32_t name : key.subspan(1))
    names.push_back(renamer_.Unpack(name));
  return names;
}

ProcessTable::Names ProcessTable::Listed(Word list) const {
  const std::span<const Word> names = layout_.store.List(list);
  return {names.begin(), names.end()};
}

Renamer& ProcessTable::RenamerOf(Cursor& cursor) {
  if (cursor.learns) return renamer_;
  if (!cursor.renamer) cursor.renamer = std::make_shared<Renamer>(renamer_);
  cursor.renamer->ReadBy(cursor);
  return *cursor.renamer;
}

Transition ProcessTable::Learn(Id from, Word reply, Cursor& cursor) {
  const ShapeTable::Id shape = nodes_[from].shape;
  Renamer& renamer = RenamerOf(cursor);
  renamer.Reset();
  Bind(NamesOf(from), Listed(shapes_[shape].names), renamer);
  const bool plain =
      !shapes_.renames() || layout_.HasRawReply(nodes_[from].request);
  const Word own_reply = plain ? reply : renamer.Map(reply);
  Pairs news;
  for (const Word name : renamer.seen())
    news.emplace_back(*renamer.Find(name), name);

  const ShapeTable::Transition step = shapes_.Next(shape, own_reply, cursor);
  if (cursor.missed) return {from};
  const Transition transition = Translate(from, step, cursor, news);
  if (cursor.missed) return {from};
  if (cursor.learns) {
    ExpectGrowth(next_);
    next_[{from, reply}] = transition;
  } else {
    cursor.translated.push_back({from, reply, transition});
  }
  return transition;
}

void ProcessTable::Keep(Cursor& reader) {
  for (const auto& [from, reply, step] : reader.translated) {
    ExpectGrowth(next_);
    next_[{from, reply}] = step;
  }
  reader.translated.clear();
}

Transition ProcessTable::Translate(Id from, const ShapeTable::Transition& step,
                                   Cursor& cursor, const Pairs& news) {
  // Whatever else it now has, it has just allocated.
  Renamer& renamer = RenamerOf(cursor);
  renamer.Reset(Renamer::kUnusedNodes, Renamer::kUnusedValues);
  Bind(Listed(shapes_[nodes_[from].shape].names), NamesOf(from), renamer);
  for (const auto& [own, name] : news) renamer.Bind(own, name);
  const Word result = renamer.Map(step.result);
  const Id next = Renamed(step.next, Listed(step.names), cursor);
  return {.next = next,
          .cost = step.cost,
          .returns = step.returns,
          .refused = shapes_[step.next].refused,
          .result = result};
}

ProcessTable::Fall ProcessTable::Land(Id from,
                                      const FallLister::Landing& landing) {
  const Word names = word::FromList(landing.names);
  const bool keeps = names == no_names_;
  if (keeps && landing.shape < landings_.size() &&
      landings_[landing.shape].sides != 0)
    return landings_[landing.shape];
  Transition step = Translate(from, {landing.shape, names}, learner_);
  const Node& node = nodes_[step.next];
  const bool closes = node.request.kind == StepKind::kBlock &&
                      node.request.operation == kBlockCloses && node.object < 0;
  if (closes) step = Next(step.next, 0, learner_);
  const Fall fall = {step.next, step.cost, step.refused, closes, 1};
  if (!keeps) return fall;
  if (landings_.size() <= landing.shape) landings_.resize(landing.shape + 1);
  return landings_[landing.shape] = fall;
}

std::span<const ProcessTable::Fall> ProcessTable::Falls(Id node,
                                                        Cursor& cursor) {
  constexpr size_t kLong = 64;
  const auto known = falls_.find(node);
  const bool is_new = known == falls_.end();
  if (!is_new && !known->second.empty()) return known->second;
  if (!cursor.Learns()) return {};
  const std::span<const FallLister::Fall> listed =
      shapes_.Falls(nodes_[node].shape);
  std::vector<Fall>& falls = falls_[node];
  if (is_new && listed.size() >= kLong) to_drop_.push_back(node);
  falls.reserve(listed.size());
  for (const auto& [landing, sides] : listed) {
    Fall fall = Land(node, landing);
    fall.cost += landing.cost;
    fall.sides = sides;
    falls.push_back(fall);
  }
  ExpectGrowth(falls_, landings_);
  return falls;
}

void ProcessTable::DropLongFalls() {
  for (const Id node : to_drop_) falls_[node] = std::vector<Fall>();
  to_drop_.clear();
}

ProcessTable::Id ProcessTable::OfHandler(Id node, int handler, Cursor& cursor) {
  if (const auto known = of_handler_.find({node, handler});
      known != of_handler_.end())
    return known->second;
  if (!cursor.Learns()) return node;
  const ShapeTable::Id shape = nodes_[node].shape;
  const Id next = Translate(node,
                            handler >= 0 ? shapes_.Open(shape, handler)
                                         : shapes_.Without(shape, ~handler),
                            cursor)
                      .next;
  ExpectGrowth(of_handler_);
  return of_handler_[{node, handler}] = next;
}

ProcessTable::Id ProcessTable::Apart(Id node, int process, Cursor& cursor) {
  const auto is_new = [](Word name) {
    return word::IsNode(name) &&
           word::ToPointer<internal::NodeRecord>(name)->number >=
               Renamer::kUnusedNodes;
  };
  const Names names = NamesOf(node);
  if (std::ranges::none_of(names, is_new)) return node;
  if (const auto known = apart_.find({node, process}); known != apart_.end())
    return known->second;
  if (!cursor.Learns()) return node;
  renamer_.Reset(Renamer::kUnusedNodes * (process + 2));
  for (const Word name : names) {
    if (!is_new(name)) renamer_.Bind(name, name);
  }
  const Id apart = Renamed(nodes_[node].shape, names, cursor);
  ExpectGrowth(apart_);
  return apart_[{node, process}] = apart;
}

Transition ProcessTable::Refuse(Id node,
                                absl::FunctionRef<void(Interpreter&)> refuse,
                                Cursor& cursor) {
  if (!cursor.Learns()) return {.next = node, .refused = true};
  return Translate(node, shapes_.Refuse(nodes_[node].shape, refuse), cursor);
}

ProcessTable::Id ProcessTable::Renamed(ShapeTable::Id shape, const Names& names,
                                       Cursor& cursor) {
  Renamer& renamer = RenamerOf(cursor);
  absl::InlinedVector<uint32_t, 8> key = {shape};
  for (const Word name : names) key.push_back(Renamer::Pack(renamer.Map(name)));
  return Named(key, cursor);
}

void ProcessTable::AddNode(std::span<const uint32_t> key, Cursor& cursor) {
  const ShapeTable::Id shape = key[0];
  const ShapeTable::Node& own = shapes_[shape];
  Node node = {.request = own.request,
               .shape = shape,
               .object = own.object,
               .handlers = static_cast<int16_t>(own.handlers),
               .is_first = own.is_first,
               .call = own.call};
  Request& request = node.request;
  if (const Names from = Listed(own.names), to = Unpacked(key); from != to) {
    Renamer& renamer = RenamerOf(cursor);
    renamer.Reset();
    Bind(from, to, renamer);
    for (Word& argument : node.call.arguments) argument = renamer.Map(argument);
    if (!layout_.HasRawOperands(request)) {
      request.first = renamer.Map(request.first);
      request.second = renamer.Map(request.second);
    }
    if (request.of_node) {
      request.index =
          word::ToPointer<internal::NodeRecord>(
              renamer.Map(word::FromNode(&layout_.store.Node(request.index))))
              ->index;
    }
  }
  if (request.kind <= StepKind::kAtomic) node.address = AddressOf(request);
  if (request.kind == StepKind::kAtomic) {
    const Word caller =
        layout_.atomics[request.array]->specification.type->symmetric
            ? 0
            : own.identity;
    node.atomic_call = cursor.Number<Word>(
        atomic_calls_,
        std::array{node.address, caller << 16 | request.operation,
                   request.first, request.second});
  }
  // A reader may neither run code nor move the nodes.
  if ((request.touches_cell() && layout_.arrays[request.array].compute) ||
      !HasRoom(nodes_.size() + 1, nodes_.capacity()))
    cursor.Learns();
  if (cursor.missed) return;
  if (request.kind <= StepKind::kAtomic)
    node.initial = InitialContent(node.address);
  nodes_.push_back(node);
  ExpectGrowth(nodes_);
}

Word ProcessTable::InitialContent(Word address) {
  const uint32_t array = (address & ~(kAtomic | kOfNode)) >> 32;
  if ((address & kAtomic) == 0)
    return layout_.arrays[array].Initial(static_cast<uint32_t>(address));
  while (initial_states_.size() <= array) {
    initial_states_.push_back(layout_.store.Encode(
        layout_.atomics[initial_states_.size()]->specification.Initial()));
  }
  return initial_states_[array];
}

}  // namespace advsim
