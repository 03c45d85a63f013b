#include "engine/reductions/forgetter.h"

namespace advsim {

Forgetter::Forgetter(Machine& machine, bool wanted, bool drops_handlers)
    : machine_(machine),
      oblivion_(machine.system(), drops_handlers),
      any_(wanted && oblivion_.any()) {}

const Oblivion::Ruling* Forgetter::RulingFor(Machine::State state,
                                             Cursor& cursor) {
  std::vector<uint32_t>& outlooks = cursor.key;
  outlooks.clear();
  for (int process = 0; process < machine_.system().processes(); ++process) {
    const ShapeTable::Id shape = machine_.Local(state, process).shape;
    if (shape >= outlooks_.size() || outlooks_[shape] == kUnknown) {
      if (!cursor.Learns()) return nullptr;
      ShapeTable& shapes = machine_.processes().shapes();
      if (shape >= outlooks_.size()) outlooks_.resize(shape + 1, kUnknown);
      outlooks_[shape] = oblivion_.OutlookOf(shapes.InterpreterOf(shape),
                                             shapes[shape].identity);
    }
    outlooks.push_back(outlooks_[shape]);
  }
  const uint32_t number = cursor.Number<uint32_t>(cases_, outlooks);
  if (cursor.missed) return nullptr;
  if (number == rulings_.size()) rulings_.push_back(oblivion_.Rule(outlooks));
  ExpectGrowth(rulings_, outlooks_);
  return &rulings_[number];
}

void Forgetter::Apply(std::span<uint32_t> state, Cursor& cursor) {
  const Oblivion::Ruling* ruling = RulingFor(state, cursor);
  const Layout& layout = machine_.layout();
  if (ruling == nullptr ||
      (members_.size() < layout.atomics.size() && !cursor.Learns()))
    return;
  while (members_.size() < layout.atomics.size()) {
    const int object = layout.atomics[members_.size()]->top;
    const int declaration = machine_.system().program.GroupOf(object);
    members_.emplace_back(oblivion_.Covers(declaration) ? declaration : -1,
                          oblivion_.MemberOf(declaration, object));
  }
  for (const auto [process, handler] : ruling->handlers)
    state[process] =
        machine_.processes().Without(state[process], handler, cursor);
  uint32_t& memory = state[machine_.system().processes()];
  const std::span<const Word> cells = machine_.memories()[memory];
  std::vector<Word>& kept = cursor.words;
  kept.clear();
  for (size_t i = 0; i < cells.size(); i += 2) {
    if ((cells[i] & ProcessTable::kAtomic) != 0) {
      const auto& [declaration, member] =
          members_[(cells[i] & ~ProcessTable::kAtomic) >> 32];
      if (declaration >= 0 && !ruling->Keeps(declaration, member)) continue;
    }
    kept.insert(kept.end(), {cells[i], cells[i + 1]});
  }
  if (kept.size() < cells.size()) memory = machine_.NumberMemory(cursor);
}

}  // namespace advsim
