#include "core/runtime/store.h"

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "core/base/interner.h"

namespace advsim {

struct Store::Tables {
  Interner<Word> lists;
  absl::flat_hash_set<Value> boxes;
  std::vector<std::unique_ptr<internal::NodeRecord>> nodes;
  // By process, or -1 for a numbered copy; count or number; type; and parts.
  absl::flat_hash_map<std::array<Word, 4>, const internal::NodeRecord*>
      named_nodes;

  uint32_t marked_lists = 0;
  absl::flat_hash_set<Value> marked_boxes;
  size_t marked_nodes = 0;
};

Store::Store() : tables_(std::make_unique<Tables>()) {}
Store::~Store() = default;

internal::NodeRecord& Store::Node(int64_t index) const {
  return *tables_->nodes[index];
}

Word Store::InternList(std::span<const Word> words) {
  return word::FromList(tables_->lists.Intern(words));
}

std::span<const Word> Store::List(Word list) const {
  return tables_->lists[word::ToList(list)];
}

Word Store::InternBox(const Value& value) {
  return internal::ValueBits::Of(*tables_->boxes.insert(value).first);
}

const internal::NodeRecord* Store::Adopt(
    std::unique_ptr<internal::NodeRecord> node, const char* label) {
  node->index = std::ssize(tables_->nodes);
  node->label = label;
  return tables_->nodes.emplace_back(std::move(node)).get();
}

int64_t Store::nodes() const { return std::ssize(tables_->nodes); }

const internal::NodeRecord* Store::Named(
    std::unique_ptr<internal::NodeRecord> node, int process, Word count,
    Word type, Word parts) {
  const internal::NodeRecord*& named =
      tables_->named_nodes[{static_cast<Word>(process), count, type, parts}];
  if (named != nullptr) return named;
  node->type = type;
  node->parts = parts;
  return named = Adopt(std::move(node), nullptr);
}

const internal::NodeRecord* Store::NumberedCopy(
    const internal::NodeRecord& like, int64_t number, Word parts) {
  const auto known = tables_->named_nodes.find(
      {~Word{0}, static_cast<Word>(number), like.type, parts});
  if (known != tables_->named_nodes.end()) return known->second;
  std::unique_ptr<internal::NodeRecord> copy = like.Copy(*this, parts);
  if (copy == nullptr) return nullptr;
  copy->number = number;
  return Named(std::move(copy), -1, number, like.type, parts);
}

void Store::Mark() {
  tables_->marked_lists = tables_->lists.size();
  tables_->marked_boxes = tables_->boxes;
  tables_->marked_nodes = tables_->nodes.size();
}

void Store::Rewind() {
  Tables& tables = *tables_;
  tables.lists.Truncate(tables.marked_lists);
  if (tables.boxes.size() != tables.marked_boxes.size()) {
    tables.boxes = tables.marked_boxes;
  }
  tables.nodes.resize(tables.marked_nodes);
  if (!tables.named_nodes.empty()) tables.named_nodes.clear();
}

}  // namespace advsim
