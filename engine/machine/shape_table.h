#ifndef ADVSIM_ENGINE_MACHINE_SHAPE_TABLE_H_
#define ADVSIM_ENGINE_MACHINE_SHAPE_TABLE_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/machine/fall_lister.h"
#include "engine/machine/machine_options.h"
#include "engine/machine/operation_table.h"
#include "engine/reductions/renamer.h"
#include "engine/system.h"
#include "language/runtime/interpreter.h"

namespace advsim {

// Gives numbers to the shapes of processes: the interpreter's frames, the
// objects' locals, and the state of any C++ operation under way. Where nodes
// are renamed, all that differ only in names are one shape, which keeps the
// names that it was first seen with. Each transition runs the interpreter once.
class ShapeTable {
 public:
  using Id = uint32_t;
  static constexpr OperationTable::Id kNoOperation = ~0U;
  static constexpr Id kNobody = ~0U;
  struct Node {
    Request request;
    int identity = 0;  // The process that it takes itself for.
    int object = -1;   // That the program has called, if any.
    Interpreter::Invocation call;
    OperationTable::Id operation = kNoOperation;
    bool is_first = false;   // Of its call, as far as the options tell.
    bool refused = false;    // It has broken a limit, or has a fault.
    uint32_t fault = 0;      // The number of an error that it has met.
    int handlers = 0;        // That wait.
    Id suspended = kNobody;  // The body, while a handler runs.
    // Lists in the store.
    Word locals = 0;
    Word frames = 0;
    Word names = 0;
    Word key = 0;  // Of all that tells it from others, in its own names.
  };
  struct Transition {
    Id next = 0;
    Word names = 0;        // What stands for each of the next shape's.
    bool returns = false;  // The program's call, flip or choice is complete.
    Word result = 0;
    uint32_t cost = 0;  // That is declared.
  };

  // `program` has been constructed.
  ShapeTable(const System& system, Environment& program,
             const MachineOptions& options, Renamer& renamer);

  // On an error, these lead to a node with a fault. They reset the renamer.
  Transition Initial(int identity);
  Transition Next(Id node, Word reply, Cursor& cursor);
  // From a flip in a block, through those that follow at once: their shapes
  // would be as many as the outcomes, and never serve again. Valid until the
  // next call.
  std::span<const FallLister::Fall> Falls(Id node);
  // To where a handler opens; to the same shape without it.
  Transition Open(Id node, int handler);
  Transition Without(Id node, int handler);
  Id Finished(int identity) { return Intern({.identity = identity}).next; }
  const Node& operator[](Id node) const { return nodes_[node]; }
  Word Variable(Id node, int slot);

  // Paused as the shape is, until the next call. It must have frames.
  const Interpreter& InterpreterOf(Id node);

  // The step that `node` is about to take is an error, or outside the limits,
  // as `refuse` tells the interpreter.
  Transition Refuse(Id node, absl::FunctionRef<void(Interpreter&)> refuse);
  const absl::Status& error(uint32_t fault) const { return errors_[fault]; }
  // Why the first step that was refused was.
  const std::string& refusal() const { return refusal_; }

  bool renames() const { return renames_; }
  bool has_names() const { return has_names_; }
  // Whether a process has told itself from others, by its number or by
  // allocating a node.
  bool read_id() const { return process_.read_id || operations_.read_id(); }
  bool allocated() const { return allocated_; }
  OperationTable& operations() { return operations_; }

 private:
  void Load(const Node& node);
  Transition Learn(Id from, Word reply);
  Transition Settle(Interpreter::Stop stop, OperationTable::Id operation);
  Transition Failed();
  Transition WithLocals(Node node);
  Word Merged(Word own, Word before, Word after);
  Transition Intern(Node node);

  const Program& program_;
  Environment& environment_;
  Layout& layout_;
  Renamer& renamer_;
  const bool renames_;
  const bool within_limits_;
  const bool tells_first_steps_;
  const bool has_handlers_;
  LiveSlots live_;
  OperationTable operations_;
  internal::ProcessState process_;
  Interpreter interpreter_;
  Id suspended_ = kNobody;  // Of the shape that is loaded.
  Word loaded_ = 0;         // The frames that Variable has read last.
  absl::flat_hash_map<Word, Id> ids_;
  std::vector<Node> nodes_;
  // Unused until there are names, since till then each is asked for once.
  absl::flat_hash_map<std::pair<Id, Word>, Transition> next_;
  bool has_names_ = false;
  bool allocated_ = false;
  FallLister lister_{interpreter_, process_};
  std::vector<FallLister::Fall> foreign_falls_;
  std::vector<absl::Status> errors_ = {absl::OkStatus()};
  std::string refusal_;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_MACHINE_SHAPE_TABLE_H_
