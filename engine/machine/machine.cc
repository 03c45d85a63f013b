#include "engine/machine/machine.h"

#include <algorithm>

#include "core/base/growth.h"

namespace advsim {
namespace {

Environment& Constructed(const System& system, Environment& program) {
  system.Construct(program).IgnoreError();  // System::Bind has checked it.
  return program;
}

// Whether neither its state nor its options can depend on an order of nodes.
bool TreatsNodesAlike(const Type& type) {
  return type.deterministic && (type.ignores_values || type.name == "cell" ||
                                type.name == "cas_register");
}

}  // namespace

Machine::Machine(const System& system, const MachineOptions& options)
    : system_(system),
      count_(system.processes()),
      within_limits_(options.within_limits),
      program_(layout_),
      processes_(system, Constructed(system, program_), options),
      observations_(system.program, program_, [this](const Request& request) {
        const Word address = ProcessTable::AddressOf(request);
        return layout_.store.Decode<Value>(
            Load(observed_[count_],
                 {.request = request,
                  .address = address,
                  .initial = processes_.InitialContent(address)},
                 learner_));
      }) {
  program_.peek = [this](int process, int slot) {
    return processes_.shapes().Variable(Local(observed_, process).shape, slot);
  };
  for (int process = 0; process < count_; ++process) {
    const Transition start = processes_.Initial(
        process,
        options.identities.empty() ? process : options.identities[process]);
    initial_.push_back(start.next);
    initial_cost_ += start.cost;
    Raise(start.next, learner_);
  }
  initial_.push_back(memories_.Intern({}));
  status_.Update(CheckRoles(initial_));
}

int Machine::OtherOptions(State state, int process, Cursor& cursor) {
  if (system_.IsServer(process) && !system_.has_handlers && Finished(state))
    return 0;
  return Count(state[process], state[count_], cursor);
}

int Machine::Count(ProcessTable::Id local, uint32_t memory, Cursor& cursor) {
  const Request& request = processes_[local].request;
  switch (request.kind) {
    case StepKind::kLock:
      return Load(memory, processes_[local], cursor) == 0 ? 1 : 0;
    case StepKind::kAtomic: {
      const Type& type = *layout_.atomics[request.array]->specification.type;
      if (type.deterministic && !type.waits) return 1;
      return static_cast<int>(
          AtomicEffects(local, Load(memory, processes_[local], cursor), cursor)
              .size());
    }
    case StepKind::kFlip:
    case StepKind::kChoose:
      return static_cast<int>(request.first);
    default:
      return request.kind == StepKind::kFinished ? 0 : 1;
  }
}

Transition Machine::Answer(ProcessTable::Id from, uint32_t& memory, int option,
                           Cursor& cursor) {
  const ProcessTable::Node& local = processes_[from];
  Word reply = option;
  bool optional = false;
  if (local.request.kind <= StepKind::kAtomic) {
    const Word old = Load(memory, local, cursor);
    Word content = old;
    if (local.request.touches_cell()) {
      reply = Access(local.request, content);
    } else {
      // Only a refusal adds a node, and so may move `local`.
      const std::span<const Effect> effects = AtomicEffects(from, old, cursor);
      if (cursor.missed) return {.next = from, .refused = true};
      reply = effects[option].reply;
      content = effects[option].state;
      optional = effects[option].optional;
      if (content == kRefused)
        return {.next = static_cast<uint32_t>(reply), .refused = true};
    }
    if (content != old) memory = Save(memory, local, content, cursor);
  } else if (processes_.shapes()[local.shape].refused) {
    return {.next = from, .refused = true};
  }
  const bool affirms = layout_.Affirms(local.request, reply);
  Transition transition = processes_.Next(from, reply, cursor);
  transition.optional = optional;
  transition.affirms = affirms;
  return transition;
}

bool Machine::IsOptional(State state, int process, int option, Cursor& cursor) {
  const ProcessTable::Node& local = Local(state, process);
  if (local.is_compound())
    return Branches(state, process, cursor)[option].step.optional;
  return local.request.kind == StepKind::kAtomic &&
         layout_.atomics[local.request.array]->specification.type->waits &&
         AtomicEffects(state[process], Load(state[count_], local, cursor),
                       cursor)[option]
             .optional;
}

bool Machine::IsObliged(State state, int process, int handler, Cursor& cursor) {
  for (int option = Options(state, process, cursor); option-- > 0;) {
    const int whose = Local(state, process).is_compound()
                          ? cursor.branches[option].handler
                          : Branch::kBody;
    if (whose == handler && !IsOptional(state, process, option, cursor))
      return true;
  }
  return false;
}

void Machine::End(std::span<uint32_t> state, Cursor& cursor) {
  cursor.words.assign(memories_[state[count_]].begin(),
                      memories_[state[count_]].end());
  cursor.words.insert(cursor.words.end(), {kEnded, kEnded});
  state[count_] = NumberMemory(cursor);
}

void Machine::Raise(ProcessTable::Id local, Cursor& cursor) {
  const ShapeTable& shapes = processes_.shapes();
  const uint32_t fault = shapes[processes_[local].shape].fault;
  if (fault != 0 && cursor.Learns()) status_.Update(shapes.error(fault));
}

Transition Machine::Take(std::span<uint32_t> state, int process, int option,
                         Cursor& cursor) {
  const ShapeTable::Id before = Local(state, process).shape;
  StepKind kind = Local(state, process).request.kind;
  Transition transition;
  if (Local(state, process).is_compound()) {
    const Branch& branch = Branches(state, process, cursor)[option];
    transition = branch.step;
    state[count_] = branch.memory;
    kind = branch.accesses ? StepKind::kAtomic : StepKind::kChoose;
  } else {
    const uint64_t key = AccessKey(state, process);
    const bool keeps = option == 0;
    if (const Cursor::Access* known =
            keeps ? cursor.accesses.Find(key) : nullptr) {
      transition = known->step;
      state[count_] = known->memory;
    } else {
      transition = Answer(state[process], state[count_], option, cursor);
      if (keeps && !cursor.missed)
        cursor.accesses.Add(key, {transition, state[count_]});
    }
  }
  state[process] = transition.next;
  if (transition.refused) Raise(transition.next, cursor);
  if (!system_.program.Exempts(process, kind)) transition.cost = 1;
  const ShapeTable& shapes = processes_.shapes();
  // A general client takes a role as it picks a call, which is no step.
  if (!layout_.roles.empty() && !transition.refused &&
      (within_limits_ ||
       shapes[before].locals != shapes[Local(state, process).shape].locals)) {
    const absl::Status roles = CheckRoles(state);
    transition.refused = within_limits_ && !roles.ok();
    if (!roles.ok() && !within_limits_ && cursor.Learns())
      status_.Update(roles);
  }
  return transition;
}

int Machine::CallerOf(State state, int server, int option) {
  const ProcessTable::Node& local = Local(state, server);
  const Word content = Load(state[count_], local, learner_);
  const Word reply =
      AtomicEffects(state[server], content, learner_)[option].reply;
  return static_cast<int>(layout_.store.Decode<Value>(reply)[0].AsInt());
}

Word Machine::Load(uint32_t memory, const ProcessTable::Node& local,
                   Cursor& cursor) {
  const std::span<const Word> cells = memories_[memory];
  for (size_t i = 0; i < cells.size(); i += 2) {
    if (cells[i] != local.address) continue;
    if (cells[i + 1] != kCollected || !local.request.of_node ||
        layout_.arrays[local.request.array].raw)
      return cells[i + 1];
    if (cursor.Learns()) needed_sentinel_ = local.request.index;
    break;
  }
  return local.initial;
}

uint32_t Machine::Save(uint32_t memory, const ProcessTable::Node& local,
                       Word content, Cursor& cursor) {
  // As a plain integer, a value's name would escape the renaming.
  if (IsName(static_cast<int64_t>(content)) && cursor.Learns())
    needs_values_ = true;
  const std::span<const Word> cells = memories_[memory];
  auto at = cells.begin();
  while (at != cells.end() && *at < local.address) at += 2;
  std::vector<Word>& changed = cursor.words;
  changed.assign(cells.begin(), at);
  if (content != local.initial)
    changed.insert(changed.end(), {local.address, content});
  if (at != cells.end() && *at == local.address) at += 2;
  changed.insert(changed.end(), at, cells.end());
  return NumberMemory(cursor);
}

std::span<const Machine::Effect> Machine::AtomicEffects(ProcessTable::Id local,
                                                        Word state,
                                                        Cursor& cursor) {
  const std::pair key(processes_[local].atomic_call, state);
  auto known = atomic_effects_.find(key);
  if (known == atomic_effects_.end()) {
    if (!cursor.Learns()) return {};
    const auto first = static_cast<uint32_t>(effects_.size());
    ApplyAtomic(local, state);
    ExpectGrowth(atomic_effects_, effects_);
    known =
        atomic_effects_.try_emplace(key, first, effects_.size() - first).first;
  }
  return std::span(effects_).subspan(known->second.first, known->second.count);
}

void Machine::ApplyAtomic(ProcessTable::Id from, Word state) {
  const ProcessTable::Node& local = processes_[from];
  const Instance& object = *layout_.atomics[local.request.array];
  const Type& type = *object.specification.type;
  Store& store = layout_.store;
  Outcomes outcomes;
  object.specification.Apply(store.Decode<Value>(state),
                             processes_.shapes()[local.shape].identity,
                             layout_.AtomicCall(local.request), outcomes);
  if (std::ssize(outcomes.list()) > (type.deterministic ? 1 : kMaxOptions)) {
    outcomes.Fail(
        "more outcomes than the type declares, or than the limit of 32768");
  }
  if (outcomes.refusal() != nullptr ||
      (outcomes.list().empty() && !type.waits)) {
    const Transition refusal = processes_.Refuse(
        from, [&](Interpreter& own) { own.Refuse(object.Refusal(outcomes)); },
        learner_);
    return effects_.push_back({refusal.next, kRefused});
  }
  for (size_t way = 0; const advsim::Outcome& outcome : outcomes.list()) {
    const Word next = store.Encode(outcome.state);
    layout_.ties_nodes |=
        internal::ValueBits::ExtentOf(next).has_node && !TreatsNodesAlike(type);
    effects_.push_back(
        {store.Encode(outcome.result), next, outcomes.IsOptional(way++)});
    has_optional_ |= effects_.back().optional;
  }
}

absl::Status Machine::CheckRoles(State state) const {
  if (layout_.roles.empty() || failed()) return absl::OkStatus();
  std::vector<std::span<const Word>> locals;
  for (int process = 0; process < count_; ++process) {
    locals.push_back(layout_.store.List(
        processes_.shapes()[Local(state, process).shape].locals));
  }
  return system_.CheckRoles(layout_, locals);
}

absl::Status Machine::status() {
  const std::string& hidden = processes_.shapes().operations().hidden_state();
  if (!hidden.empty()) return absl::InternalError(hidden);
  return status_;
}

bool Machine::Finished(State state) const {
  return std::ranges::all_of(
      state.first(system_.program.declared_processes), [&](uint32_t local) {
        return processes_[local].request.kind == StepKind::kFinished;
      });
}

bool Machine::Watch(State state) {
  if (failed()) return false;
  observed_ = state;
  const absl::StatusOr<bool> stops = observations_.Stops();
  status_.Update(stops.status());
  return stops.value_or(false);
}

int64_t Machine::Outcome(State state) {
  if (failed()) return 0;
  observed_ = state;
  const absl::StatusOr<int64_t> outcome = observations_.Goal();
  status_.Update(outcome.status());
  return outcome.value_or(0);
}

}  // namespace advsim
