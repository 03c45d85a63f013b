// Constructed objects, and the cells and locals that they declared.
#ifndef ADVSIM_CORE_RUNTIME_LAYOUT_H_
#define ADVSIM_CORE_RUNTIME_LAYOUT_H_

#include <array>
#include <deque>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "core/object.h"
#include "core/registry.h"
#include "core/runtime/dimensions.h"

namespace advsim {

class Environment;

// One object, at the top or as a component, behind its limits.
class Instance {
 public:
  // The operation's task; or a null one after setting the process's refusal.
  // For an atomic object, it sets the process's request and returns no task.
  Task<Value> Begin(Process& p, const Call& call) const;
  // A task in every case.
  Task<Value> Invoke(Process& p, Call call, std::source_location source) const;
  // Sets the process's refusal if the call breaks a limit.
  void CheckLimits(internal::ProcessState& process, const Call& call) const;
  // Why an atomic step has no outcome.
  absl::Status Refusal(const Outcomes& outcomes) const;

  std::string path;  // "S.snapshot"
  std::string name;  // "S.snapshot=afek"
  int top = 0;  // The number of the program's object that it is, or lies in.
  Specification specification;
  const Limits* limits = nullptr;
  std::unique_ptr<Object> object;      // Null if atomic.
  uint32_t atomic = 0;                 // Its place in Layout::atomics, if so.
  Environment* environment = nullptr;  // If it is written as text.
  // For each operation: whether a call can break a limit, and the local that
  // marks a process as its one caller, or 0.
  struct Guard {
    bool limited = false;
    uint32_t role_slot = 0;
  };
  std::vector<Guard> guards;
};

// Each engine builds its own, since words belong to a store. It can grow during
// a run: members of an array without end are constructed when first used.
struct Layout {
  struct CellArray {
    Word Initial(int64_t index) const {
      if (compute) return compute(index);
      return index < std::ssize(start) ? start[index] : fill;
    }

    std::string path;  // Of its object.
    std::string name;
    Setup::Shape shape;
    Word fill;
    std::vector<Word> start;  // Initial values, where some differ from `fill`.
    Value (*show)(const Store&, Word);
    bool raw = false;                      // Its words have no tag.
    std::function<Word(int64_t)> compute;  // If set, gives the initial values.
    Dimensions dimensions;
  };
  // An operation that only one process may call.
  struct Role {
    uint32_t slot;
    int top;  // As Instance::top.
    std::string limit;
  };

  // A member of an array that is called by message.
  struct Server {
    const Instance* network;
    int member;
    const Location* location;
  };

  absl::StatusOr<const Instance*> Add(const std::string& path,
                                      const Specification& specification,
                                      const Selection& selection, int top = 0);

  // Rewind forgets all that was stored or constructed since Mark.
  void Mark();
  void Rewind();

  // A process's locals as one word, the same however far the layout has grown.
  Word SaveLocals(std::span<const Word> own);
  void LoadLocals(Word saved, std::vector<Word>& own) const;
  // Adds the locals of objects constructed since.
  void ExtendLocals(std::vector<Word>& own) const {
    own.insert(own.end(), locals.begin() + std::ssize(own), locals.end());
  }

  // "R.A[2]" or "Q.node1.next", for a request that touches a cell.
  std::string CellName(uint32_t array, int64_t index) const;
  Value Show(uint32_t array, Word content) const {
    return arrays[array].show(store, content);
  }

  // Whether these words of a step have no tag.
  bool HasRawOperands(const Request& request) const {
    return request.kind > StepKind::kAtomic ||
           request.kind == StepKind::kFetchAndAdd ||
           (request.touches_cell() && arrays[request.array].raw);
  }
  bool HasRawReply(const Request& request) const {
    return request.kind > StepKind::kAtomic || request.kind == StepKind::kCas ||
           (request.touches_cell() && arrays[request.array].raw);
  }
  // Whether a CAS, a test&set or an atomic operation has answered true.
  bool Affirms(const Request& request, Word reply) const {
    return (request.kind == StepKind::kCas ||
            request.kind == StepKind::kTestAndSet ||
            request.kind == StepKind::kAtomic) &&
           reply == (HasRawReply(request) ? 1 : word::kTrue);
  }
  // All that tells a request from others made in the same place, with tags.
  std::array<Word, 4> WordsOf(const Request& request);

  // The call that an atomic step makes.
  Call AtomicCall(const Request& request) const {
    return {.operation = request.operation,
            .arguments = {store.Decode<Value>(request.first),
                          store.Decode<Value>(request.second)}};
  }

  Store store;
  std::vector<const Instance*> atomics;
  std::vector<CellArray> arrays;
  std::vector<Word> locals = {0,
                              0};  // Initial values; see ProcessState's slots.
  std::vector<Role> roles;
  std::vector<Server> servers;
  std::vector<Environment*> guarded;  // Those that have invariants.
  // What a run has needed, by (declaration, node, index): the objects
  // constructed, and the initial values worked out.
  using Key = std::array<Word, 3>;
  absl::flat_hash_map<Key, const Instance*> late_objects;
  absl::flat_hash_map<Key, Word> late_values;
  std::function<void()> on_growth;
  // If set, answers Op::kRecall.
  std::function<Word(Environment&, int routine, Word first, Word last)> recall;
  // Something depends on which node is which, so that none may be renamed.
  bool ties_nodes = false;

 private:
  friend class Setup;
  friend class TextObject;

  const Instance* Construct(const std::string& path,
                            const Specification& specification,
                            const Selection& selection, int top);

  struct {
    size_t instances, atomics, arrays, locals, roles, guarded;
  } marked_ = {};
  std::deque<Instance> instances_;
  absl::Status status_;
};

}  // namespace advsim

#endif  // ADVSIM_CORE_RUNTIME_LAYOUT_H_
