#ifndef ADVSIM_LANGUAGE_RUNTIME_ENVIRONMENT_H_
#define ADVSIM_LANGUAGE_RUNTIME_ENVIRONMENT_H_

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "absl/status/statusor.h"
#include "core/runtime/layout.h"
#include "language/module.h"

namespace advsim {

class Interpreter;
class Network;

struct TextNode final : internal::NodeRecord {
  // Null unless `word` is a node that `owner` has made.
  static const TextNode* Of(Word word, const Environment* owner) {
    const auto* record = word::ToPointer<const internal::NodeRecord>(word);
    if (!word::IsNode(word) || !record->is_text) return nullptr;
    const auto* node = static_cast<const TextNode*>(record);
    return node->owner == owner ? node : nullptr;
  }

  std::unique_ptr<NodeRecord> Copy(const Store& store,
                                   Word other) const override {
    auto copy = std::make_unique<TextNode>(*this);
    copy->values.assign(store.List(other).begin(), store.List(other).end());
    return copy;
  }

  const Environment* owner = nullptr;
  const NodeKind* kind = nullptr;
  absl::InlinedVector<Word, 2> values;
};

// One use of a module in one layout: its constants as words, and its objects.
class Environment {
 public:
  // Those of one declaration. Atomic cells under an implementation are an array
  // of the layout; other objects are instances.
  struct Objects {
    const Selection* selection = nullptr;
    int64_t size = 0;
    Dimensions dimensions;
    int array = -1;
    const Instance* network = nullptr;       // If they are called by message.
    bool computed = false;                   // The cells' first values vary.
    std::vector<const Instance*> instances;  // If there is a fixed number.
    // A bit for each operation that a program calls on them as one atomic step,
    // with no limit to check.
    uint64_t plain_operations = 0;
  };

  explicit Environment(Layout& layout);
  Environment(const Environment&) = delete;
  ~Environment();

  // Works out the constants. `arguments` are those that Module::Setting counts.
  absl::Status Bind(const Module& bound, int processes,
                    std::span<const std::optional<Value>> arguments = {});
  // Then declares the locals, and constructs the objects. `owner` is null for a
  // program. `selections` must outlive this.
  absl::Status Construct(const Instance* owner,
                         std::span<const Selection> selections);

  // Runs a routine that takes no step.
  absl::StatusOr<Word> Evaluate(int routine,
                                std::span<const Word> arguments = {});

  // Of a member of a declaration, and of a field if `node` is given.
  absl::StatusOr<Specification> SpecificationOf(int declaration, int64_t index,
                                                const TextNode* node = nullptr);
  // Constructs it if need be.
  absl::StatusOr<const Instance*> Member(int declaration, int64_t index,
                                         const TextNode* node = nullptr);
  // Of a cell; the index of a field's cell is that of its node.
  absl::StatusOr<Word> FirstValue(int declaration, int64_t index);

  int processes() const { return processes_; }

  Layout& layout;
  const Module* module = nullptr;
  bool is_program = false;
  const Word* constants = nullptr;  // The constant k is at [~k].
  const LiveSlots* live = nullptr;
  size_t first_local = 0;
  std::vector<Objects> objects;
  // The variable of a process, for goals and schedules.
  std::function<Word(int process, int slot)> peek;
  // What a strategy sees.
  std::function<absl::StatusOr<Word>(int probe, std::array<Word, 3>)> probe;

 private:
  absl::StatusOr<int64_t> SizeOf(int declaration, const TextNode* node);
  absl::StatusOr<int64_t> CheckSize(int declaration, const Value& size) const;
  absl::StatusOr<const Instance*> NewMember(int declaration, int64_t index,
                                            const TextNode* node);
  absl::Status Measure(int declaration);
  // What the routines of a declaration take.
  std::vector<Word> IndexAndFields(int declaration, int64_t index,
                                   const TextNode* node);
  absl::Status AddCells(int declaration);
  absl::Status AddNetwork(int declaration);
  std::string PathOf(const std::string& name) const {
    return is_program ? name : owner_->path + "." + name;
  }

  const Instance* owner_ = nullptr;
  int processes_ = 0;
  std::vector<Word> constants_;
  std::vector<std::unique_ptr<Network>> networks_;
  internal::ProcessState nobody_;
  std::unique_ptr<Interpreter> evaluator_;
};

}  // namespace advsim

#endif  // ADVSIM_LANGUAGE_RUNTIME_ENVIRONMENT_H_
