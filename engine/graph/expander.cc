#include "engine/graph/expander.h"

#include <algorithm>

#include "absl/container/inlined_vector.h"
#include "language/runtime/network.h"

namespace advsim {

namespace {

// No process is held up by that, since every message can be delivered.
bool AwaitsReplies(const Layout& layout, const Request& request) {
  return request.kind == StepKind::kAtomic &&
         request.operation == Network::kGather &&
         Network::Of(*layout.atomics[request.array]) != nullptr;
}

// A step that changes nothing of note may still count, or be the fair thing to
// do.
bool DropsHandlers(const Program& program, const ExploreOptions& options) {
  const bool counts =
      program.deadline || (program.goal && program.goal->counts_steps);
  return options.symmetry && !options.for_checking && !program.fair &&
         (!counts || program.cost.declared);
}

}  // namespace

Expander::Expander(const System& system, const ExploreOptions& options,
                   const MachineOptions& machine, const Collector::Roots& roots,
                   CallLabels& calls)
    : options_(options),
      count_(system.processes()),
      identities_(machine.identities),
      labelled_(options.for_checking || machine.sorts_servers ||
                std::ranges::adjacent_find(identities_) != identities_.end()),
      machine_(system, machine),
      forgetter_(machine_, options.collects,
                 DropsHandlers(system.program, options)),
      canonicalizer_(machine_, machine, roots),
      calls_(calls) {
  calls.drops_handlers = forgetter_.drops_handlers();
  if (options.clients)
    clients_.emplace(machine_, *options.clients, identities_);
}

std::vector<uint32_t> Expander::Initial() {
  std::vector<uint32_t> state = machine_.initial();
  state.resize(width());
  Cursor learner;
  if (forgetter_.any() && !machine_.failed()) forgetter_.Apply(state, learner);
  canonicalizer_.Apply(state, learner);
  return state;
}

void Expander::Expand(StateId id, Machine::State state, Cursor& cursor,
                      Successors& out) {
  if (options_.ends && machine_.HasEnded(state)) return;
  const int forced = options_.weak ? static_cast<int>(state.back()) - 1 : -1;
  const size_t first = out.edges.size();
  bool obliged = false;
  absl::InlinedVector<int, 8> waiting;
  std::optional<ReadRuns> deferred;
  const ReadRuns* runs = options_.defers_reads
                             ? &deferred.emplace(machine_, state, cursor)
                             : nullptr;
  for (int process = 0; process < count_ && !cursor.missed; ++process) {
    const bool idle = clients_ && machine_.Local(state, process).object < 0 &&
                      !machine_.system().IsServer(process);
    // A linearization may tell two pending operations apart.
    const bool repeats = identities_[process] != process &&
                         state[process] == state[process - 1] &&
                         (idle || !options_.for_checking);
    if (forced >= 0 ? process != forced : repeats) continue;
    if (!idle || machine_.Local(state, process).handlers > 0) {
      const Obliged own = StepOn(id, state, process,
                                 idle          ? Part::kHandlers
                                 : forced >= 0 ? Part::kBody
                                               : Part::kAll,
                                 runs, cursor, out);
      obliged |= own.body || own.handler;
      if (!own.body && machine_.Local(state, process).object >= 0)
        waiting.push_back(process);
    }
    if (!idle) continue;
    absl::InlinedVector<uint32_t, 8> begun(state.begin(), state.end());
    for (const ProcessTable::Id start :
         clients_->Starts(state[process], cursor)) {
      begun[process] = start;
      begun.back() = state.back();
      if (clients_->Begin(machine_.Local(begun, process), begun.back()) &&
          !Step(id, begun, process, Part::kBody, /*invokes=*/true, runs, cursor,
                out)
               .body)
        AddMove(begun, process, /*invokes=*/true, cursor, out);
    }
  }
  if (obliged || machine_.failed()) return;
  if (options_.ends && out.edges.size() > first) AddEnd(state, cursor, out);
  if (options_.for_checking && !options_.within_limits && !calls_.stuck &&
      !machine_.Finished(state) && cursor.Learns())
    calls_.stuck = id;
  if (!options_.within_limits || waiting.empty() || !cursor.Learns()) return;
  for (const int process : waiting)
    calls_.stalls.push_back(WaitOf(id, state, process));
}

[[gnu::always_inline]] inline Expander::Obliged Expander::StepOn(
    StateId id, Machine::State state, int process, Part part,
    const ReadRuns* runs, Cursor& cursor, Successors& out) {
  if (runs == nullptr ||
      (runs->EndOf(process) == state[process] && !runs->GoesOn(process)))
    return Step(id, state, process, part, /*invokes=*/false, runs, cursor, out);
  absl::InlinedVector<uint32_t, 8> ahead(state.begin(), state.end());
  ahead[process] = runs->EndOf(process);
  if (runs->GoesOn(process) ||
      !Step(id, ahead, process, part, /*invokes=*/false, runs, cursor, out)
           .body)
    AddMove(ahead, process, /*invokes=*/false, cursor, out);
  return {.body = true};
}

void Expander::AddMove(Machine::State moved, int process, bool invokes,
                       Cursor& cursor, Successors& out) {
  if (cursor.missed || machine_.failed() || !machine_.CheckRoles(moved).ok())
    return;
  out.targets.insert(out.targets.end(), moved.begin(), moved.end());
  Add(moved, std::span(out.targets).last(moved.size()),
      {.process = static_cast<uint16_t>(process), .exempt = 1}, Branch(),
      invokes, cursor, out);
  if (!out.steps.empty()) out.steps.back() = 0;
}

CallLabels::Wait Expander::WaitOf(StateId id, Machine::State state,
                                  int process) {
  const ProcessTable::Node& node = machine_.Local(state, process);
  return {id, process, node.object, node.call.ToCall(machine_.layout().store)};
}

uint32_t Expander::PendingLabel(Machine::State state, int process) {
  Cursor learner;
  return Label(process, state[process], false, Branch(), 0, learner);
}

// A step is 0, or 2 * (1 + its shape), and 1 more if it affirms.
void Expander::NumberSites() {
  StepSites sites;
  std::vector<uint32_t> numbers = {0};  // By step.
  for (uint32_t& step : calls_.site_of_edge) {
    if (numbers.size() <= step) numbers.resize(step + 1);
    if (step > 0 && numbers[step] == 0) {
      numbers[step] = sites.Number(
          machine_.layout(),
          machine_.processes().shapes()[(step / 2) - 1].request, step % 2 != 0);
    }
    step = numbers[step];
  }
  calls_.sites = std::move(sites.list);
}

Expander::Obliged Expander::Step(StateId id, Machine::State state, int process,
                                 Part part, bool invokes, const ReadRuns* runs,
                                 Cursor& cursor, Successors& out) {
  const int options = machine_.Options(state, process, cursor);
  const ProcessTable::Node& local = machine_.Local(state, process);
  const bool flips = local.request.kind == StepKind::kFlip;
  const bool is_compound = local.is_compound();
  Obliged obliged;
  for (int option = 0; option < options && !cursor.missed && !machine_.failed();
       ++option) {
    Branch branch = is_compound
                        ? machine_.Branches(state, process, cursor)[option]
                        : Branch{.sides = flips ? options : 1U,
                                 .flips = flips,
                                 .continues = flips && option > 0};
    const bool handles = branch.handler != Branch::kBody;
    if (part == (handles ? Part::kBody : Part::kHandlers)) continue;
    for (const uint32_t word : state) out.targets.push_back(word);
    const std::span<uint32_t> next = std::span(out.targets).last(state.size());
    branch.step = machine_.Take(next, process, option, cursor);
    (handles ? obliged.handler : obliged.body) |= !branch.step.optional;
    const Edge edge = {.process = static_cast<uint16_t>(process),
                       .option = static_cast<uint16_t>(option),
                       .chance = branch.flips,
                       .exempt = branch.step.cost == 0,
                       .continues = branch.continues};
    if (!branch.step.refused && !cursor.missed && !machine_.failed()) {
      if (runs == nullptr) {
        Add(state, next, edge, branch, invokes, cursor, out);
        continue;
      }
      const absl::InlinedVector<uint32_t, 8> plain(next.begin(), next.end());
      const auto add = [&](Machine::State variant) {
        out.targets.insert(out.targets.end(), variant.begin(), variant.end());
        Add(state, std::span(out.targets).last(state.size()), edge, branch,
            invokes, cursor, out);
      };
      out.targets.resize(out.targets.size() - state.size());
      add(plain);
      runs->ForEachVariant(plain, process, add);
      if (machine_.failed())
        culprit_ = {edge,
                    Label(process, state[process], invokes, branch, 0, cursor)};
      continue;
    }
    if (machine_.failed())
      culprit_ = {edge, labelled_ ? Label(process, state[process], invokes,
                                          branch, 0, cursor)
                                  : 0};
    out.targets.resize(out.targets.size() - state.size());
  }
  const ProcessTable::Node& waiter =
      machine_.Local(state, process);  // It may have moved.
  if (!obliged.body && !invokes && options_.for_checking &&
      waiter.object >= 0 && !machine_.failed() &&
      !AwaitsReplies(machine_.layout(), waiter.request) &&
      std::ranges::count(calls_.waits, waiter.object,
                         &CallLabels::Wait::object) == 0 &&
      cursor.Learns())
    calls_.waits.push_back(WaitOf(id, state, process));
  return obliged;
}

[[gnu::always_inline]] inline void Expander::Add(
    Machine::State state, std::span<uint32_t> next, Edge edge,
    const Branch& branch, bool invokes, Cursor& cursor, Successors& out) {
  const int process = edge.process;
  const Transition& step = branch.step;
  if (clients_) {
    const ProcessTable::Node& local = machine_.Local(state, process);
    const bool affirms =
        local.request.kind == StepKind::kBlock ? branch.accesses : step.affirms;
    if (!options_.defers_reads)
      out.steps.push_back(local.object < 0 || branch.handler != Branch::kBody
                              ? 0
                              : (2 * (1 + local.shape)) + (affirms ? 1 : 0));
    if (step.returns)
      clients_->Return(local.call.operation, step.result, next.back());
    if ((step.returns || invokes) && !machine_.system().has_handlers)
      clients_->Retire(next, next.back());
  }
  if (forgetter_.any()) forgetter_.Apply(next, cursor);
  const bool kept = !clients_ && !options_.defers_reads && !forgetter_.any() &&
                    canonicalizer_.IsKept(state, next, process, cursor);
  const uint32_t renaming = kept ? 0 : canonicalizer_.Apply(next, cursor);
  const bool is_flip =
      branch.flips && branch.handler == Branch::kBody &&
      machine_.Local(state, process).request.kind == StepKind::kFlip;
  if (options_.weak) {
    const int place = canonicalizer_.PlaceOf(renaming, process);
    next.back() =
        is_flip && machine_.IsObliged(next, place, Branch::kBody, cursor)
            ? place + 1
            : 0;
    if (is_flip && next.back() == 0 && calls_.waits_after_flip < 0 &&
        !cursor.missed &&
        machine_.Local(next, place).request.kind != StepKind::kFinished &&
        cursor.Learns())
      calls_.waits_after_flip = process;
  }
  if (branch.flips && !is_flip && !calls_.blocks_flip && cursor.Learns())
    calls_.blocks_flip = true;
  Append(edge, branch,
         labelled_
             ? Label(process, state[process], invokes, branch, renaming, cursor)
             : 0,
         out);
}

void Expander::AddEnd(Machine::State state, Cursor& cursor, Successors& out) {
  out.targets.insert(out.targets.end(), state.begin(), state.end());
  machine_.End(std::span(out.targets).last(state.size()), cursor);
  if (!calls_.may_end && cursor.Learns()) calls_.may_end = true;
  const Branch nobodys = {.handler = 0};
  Append({.process = Edge::kEnd, .option = 0, .chance = 0, .exempt = 1},
         nobodys, labelled_ ? Label(0, state[0], false, nobodys, 0, cursor) : 0,
         out);
}

void Expander::Append(Edge edge, const Branch& branch, uint32_t label,
                      Successors& out) const {
  const System& system = machine_.system();
  if (labelled_) out.labels.push_back(label);
  if (system.has_blocks) out.sides.push_back(branch.sides);
  if (system.program.cost.declared) out.costs.push_back(branch.step.cost);
  out.edges.push_back(edge);
}

uint32_t Expander::Label(int process, ProcessTable::Id from, bool invokes,
                         const Branch& branch, uint32_t renaming,
                         Cursor& cursor) {
  const ProcessTable::Node& local = machine_.processes()[from];
  const Transition& step = branch.step;
  const bool calls = options_.for_checking && local.object >= 0 &&
                     branch.handler == Branch::kBody;
  std::array<Word, 5> key = {Word{renaming} << 32};
  if (calls) {
    key = {key[0] | (local.object + 1),
           static_cast<Word>(process) << 32 | local.call.operation << 2 |
               (invokes ? 2 : 0) | (step.returns ? 1 : 0),
           local.call.arguments[0], local.call.arguments[1], step.result};
  }
  const uint32_t number = cursor.Number<Word>(label_keys_, key);
  if (!cursor.learns || number < calls_.labels.size()) return number;
  const Store& store = machine_.layout().store;
  CallLabels::Label& label = calls_.labels.emplace_back();
  if (calls)
    label = {process,
             local.object,
             local.call.ToCall(store),
             step.returns,
             store.Decode<Value>(step.result),
             invokes};
  label.renaming = canonicalizer_[renaming];
  return number;
}

}  // namespace advsim
