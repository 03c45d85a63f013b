#include "engine/graph/clients.h"

namespace advsim {

using Effect = Operation::Effect;

Clients::Clients(Machine& machine, const ClientRules& rules,
                 const std::vector<int>& identities)
    : machine_(machine),
      rules_(rules),
      type_(*machine.system().selections[0].type) {
  ProcessTable& processes = machine.processes();
  for (const int identity : identities) {
    retired_.push_back(processes.Named(
        std::array{processes.shapes().Finished(identity)}, learner_));
  }
}

std::span<const Clients::Id> Clients::Starts(Id idle, Cursor& cursor) {
  if (const auto known = starts_.find(idle); known != starts_.end())
    return known->second;
  if (!cursor.Learns()) return {};
  std::vector<Id>& starts = starts_[idle];
  Gather(idle, 0, starts);
  return starts;
}

void Clients::Gather(Id local, int fresh, std::vector<Id>& starts) {
  ProcessTable& processes = machine_.processes();
  const ProcessTable::Node node = processes[local];
  if (node.object == 0) {
    starts.push_back(local);
  } else if (node.object > 0 && !rules_.arguments.empty()) {
    for (const Value& argument : rules_.arguments) {
      Gather(
          processes
              .Next(local, machine_.layout().store.Encode(argument), learner_)
              .next,
          fresh, starts);
    }
  } else if (node.object > 0) {
    const Word name =
        word::FromSmall(kFirstName + Renamer::kUnusedValues + fresh);
    Gather(processes.Next(local, name, learner_).next, fresh + 1, starts);
  } else if (node.request.kind == StepKind::kChoose) {
    for (Word option = 0; option < node.request.first && !machine_.failed();
         ++option) {
      Gather(processes.Next(local, option, learner_).next, fresh, starts);
    }
  }
}

bool Clients::Begin(const ProcessTable::Node& start, uint32_t& tally) const {
  if (rules_.operations &&
      static_cast<int>(tally++ % kOneValue) == *rules_.operations)
    return false;
  if (!rules_.size ||
      type_.operations[start.call.operation].effect != Effect::kInsert)
    return true;
  tally += kOneValue;
  return static_cast<int>(tally / kOneValue) <= *rules_.size;
}

void Clients::Return(int operation, Word result, uint32_t& tally) const {
  const Effect effect = type_.operations[operation].effect;
  const bool leaves = effect == Effect::kInsert
                          ? result == word::kFull
                          : effect == Effect::kRemove && result != word::kEmpty;
  if (leaves && tally >= kOneValue) tally -= kOneValue;
}

void Clients::Retire(std::span<uint32_t> state, uint32_t tally) const {
  if (static_cast<int>(tally % kOneValue) != rules_.operations ||
      !machine_.layout().roles.empty())
    return;
  for (int process = 0; !machine_.system().IsServer(process); ++process) {
    if (machine_.Local(state, process).object < 0)
      state[process] = retired_[process];
  }
}

}  // namespace advsim
