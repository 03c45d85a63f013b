#ifndef ADVSIM_ENGINE_MACHINE_PROCESS_TABLE_H_
#define ADVSIM_ENGINE_MACHINE_PROCESS_TABLE_H_

#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/machine/cursor.h"
#include "engine/machine/shape_table.h"

namespace advsim {

// Gives numbers to the local states of processes. Each is a shape, with the
// names that the whole state has for the nodes and values in it. A step is put
// to the shape in the shape's own names, and its answer is translated back; so
// no frame is ever rewritten, and a coroutine's need not even be seen.
class ProcessTable {
 public:
  using Id = uint32_t;
  // The bits of an address, above its array and its index.
  static constexpr Word kAtomic = Word{1} << 63;
  static constexpr Word kOfNode = Word{1} << 62;

  struct alignas(64) Node {
    // Whether its options must be listed as Branches.
    bool is_compound() const {
      return request.kind == StepKind::kBlock || handlers > 0;
    }

    // What every step looks at comes first, in one cache line.
    Request request;
    ShapeTable::Id shape = 0;
    int object = -1;  // That the program has called, if any.
    int16_t handlers = 0;
    bool is_first = false;     // As its shape.
    uint32_t atomic_call = 0;  // One for all that ask the same of one object.
    Word address = 0;          // Of what the request touches,
    Word initial = 0;          // and what that holds at first.
    Interpreter::Invocation call;
  };
  // One fall of some coins in a block.
  struct Fall {
    Id next;
    uint32_t cost : 28;
    bool refused : 1;
    bool closes : 1;  // It has gone on to the end of the program's own block.
    uint32_t sides;
  };

  // `program` has been constructed.
  ProcessTable(const System& system, Environment& program,
               const MachineOptions& options);

  // On an error, these lead to a shape with a fault.
  Transition Initial(int process, int identity);
  Transition Next(Id node, Word reply, Cursor& cursor) {
    const auto known = next_.find({node, reply});
    if (known != next_.end()) return known->second;
    return Learn(node, reply, cursor);
  }
  // Takes over what a reader has worked out. No thread may be reading.
  void Keep(Cursor& reader);
  // As ShapeTable's. The list stays in place until DropLongFalls.
  std::span<const Fall> Falls(Id node, Cursor& cursor);
  // Frees the long lists that have been made only once: most never serve again.
  void DropLongFalls();
  Transition Refuse(Id node, absl::FunctionRef<void(Interpreter&)> refuse,
                    Cursor& cursor);
  Id Open(Id node, int handler, Cursor& cursor) {
    return OfHandler(node, handler, cursor);
  }
  Id Without(Id node, int handler, Cursor& cursor) {
    return OfHandler(node, ~handler, cursor);
  }
  // With names for what it has just allocated that are this process's alone.
  Id Apart(Id node, int process, Cursor& cursor);
  // A node's shape and then its names, packed by the renamer; and back.
  std::span<const uint32_t> KeyOf(Id node) const { return ids_[node]; }
  Id Named(std::span<const uint32_t> key, Cursor& cursor) {
    return cursor.Share(ids_, key, [&] { AddNode(key, cursor); });
  }
  const Node& operator[](Id node) const { return nodes_[node]; }

  static Word AddressOf(const Request& request) {
    return (request.touches_cell() ? 0 : kAtomic) |
           (request.of_node ? kOfNode : 0) | Word{request.array} << 32 |
           request.index;
  }
  // What a cell or an atomic object holds at first.
  Word InitialContent(Word address);
  ShapeTable& shapes() { return shapes_; }
  const ShapeTable& shapes() const { return shapes_; }
  Renamer& renamer() { return renamer_; }

 private:
  using Names = absl::InlinedVector<Word, 8>;

  Names Unpacked(std::span<const uint32_t> key) const;
  Names NamesOf(Id node) const { return Unpacked(KeyOf(node)); }
  Names Listed(Word list) const;
  // With what the cursor's renamer makes of these names.
  Id Renamed(ShapeTable::Id shape, const Names& names, Cursor& cursor);
  void AddNode(std::span<const uint32_t> key, Cursor& cursor);
  Renamer& RenamerOf(Cursor& cursor);
  // A reader may do it too, if no shape or name is new.
  Transition Learn(Id from, Word reply, Cursor& cursor);
  using Pairs = absl::InlinedVector<std::pair<Word, Word>, 4>;
  // `news` has the names that a reply has brought: the shape's, and the
  // state's.
  Transition Translate(Id from, const ShapeTable::Transition& step,
                       Cursor& cursor, const Pairs& news = {});
  Fall Land(Id from, const FallLister::Landing& landing);
  Id OfHandler(Id node, int handler, Cursor& cursor);

  Layout& layout_;
  Renamer renamer_;
  ShapeTable shapes_;
  const Word no_names_;
  Cursor learner_;
  std::vector<Node> nodes_;
  Interner<uint32_t> ids_;
  absl::flat_hash_map<std::pair<Id, Word>, Transition> next_;
  absl::flat_hash_map<Id, std::vector<Fall>> falls_;  // Empty once dropped.
  std::vector<Id> to_drop_;
  // By the shape that is landed on, where there are no names; without `sides`
  // if it is unknown.
  std::vector<Fall> landings_;
  absl::flat_hash_map<std::pair<Id, int>, Id> of_handler_;
  absl::flat_hash_map<std::pair<Id, int>, Id> apart_;
  Interner<Word> atomic_calls_{4};
  std::vector<Word> initial_states_;  // Of the atomic objects.
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_MACHINE_PROCESS_TABLE_H_
