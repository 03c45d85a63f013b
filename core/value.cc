#include "core/value.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <ostream>

#include "absl/container/node_hash_set.h"
#include "absl/strings/str_replace.h"
#include "core/base/bug.h"
#include "core/base/hash.h"

namespace advsim {

struct Value::Box {
  mutable std::atomic<int64_t> references = 1;
  bool is_tuple = false;
  uint64_t hash = 0;  // An integer's hash is the integer.
  internal::Extent extent;
  std::vector<Value> items;
};

internal::Extent internal::ValueBits::ExtentOf(Word bits) {
  if (word::IsBoxed(bits)) return word::ToPointer<Value::Box>(bits)->extent;
  return {.has_node = word::IsNode(bits)};
}

std::span<const Value> internal::ValueBits::ItemsOf(Word bits) {
  if (!word::IsBoxed(bits)) return {};
  return word::ToPointer<Value::Box>(bits)->items;
}

Value Value::Tuple(std::vector<Value> items) {
  uint64_t hash = items.size();
  constexpr uint64_t kMost = 1 << 30;
  uint64_t path = 0;
  uint64_t all = items.size();
  bool has_node = false;
  for (const Value& item : items) {
    hash = MixHash(hash, item.Hash());
    const internal::Extent inner = internal::ValueBits::ExtentOf(item.bits_);
    path = std::max<uint64_t>(path, inner.path);
    all += inner.items;
    has_node |= inner.has_node;
  }
  const internal::Extent extent = {
      static_cast<uint32_t>(std::min(path + items.size(), kMost)),
      static_cast<uint32_t>(std::min(all, kMost)), has_node};
  const Box* box = new Box{.is_tuple = true,
                           .hash = hash,
                           .extent = extent,
                           .items = std::move(items)};
  Value tuple;
  tuple.bits_ = std::bit_cast<Word>(box) | word::kBoxTag;
  return tuple;
}

Value Value::Text(std::string_view letters) {
  static std::mutex mutex;
  static auto* const known = new absl::node_hash_set<std::string>;
  const std::lock_guard lock(mutex);
  return internal::ValueBits::ToValue(
      std::bit_cast<Word>(&*known->emplace(letters).first));
}

Word Value::BoxInt(int64_t number) {
  const Box* box = new Box{.hash = static_cast<uint64_t>(number)};
  return std::bit_cast<Word>(box) | word::kBoxTag;
}

void Value::AddReference(Word bits) {
  word::ToPointer<Box>(bits)->references.fetch_add(1,
                                                   std::memory_order_relaxed);
}

void Value::Release(Word bits) {
  const Box* box = word::ToPointer<Box>(bits);
  if (box->references.fetch_sub(1, std::memory_order_acq_rel) == 1) delete box;
}

bool Value::SameBox(const Value& a, const Value& b) {
  return a.box().hash == b.box().hash && a.box().is_tuple == b.box().is_tuple &&
         a.box().items == b.box().items;
}

const Value::Box& Value::box() const { return *word::ToPointer<Box>(bits_); }

uint64_t Value::Hash() const {
  return word::IsBoxed(bits_) ? box().hash : bits_;
}

Value::Kind Value::kind() const {
  if (word::IsSmall(bits_)) return Kind::kInt;
  if (word::IsBoxed(bits_)) return box().is_tuple ? Kind::kTuple : Kind::kInt;
  if (word::IsBool(bits_)) return Kind::kBool;
  switch (bits_) {
    case word::kNone:
      return Kind::kNone;
    case word::kEmpty:
      return Kind::kEmpty;
    case word::kFull:
      return Kind::kFull;
    case word::kOk:
      return Kind::kOk;
    default:
      return word::IsNode(bits_) ? Kind::kNode : Kind::kWord;
  }
}

int64_t Value::BigInt() const {
  if (kind() != Kind::kInt) WrongKind("an integer");
  return static_cast<int64_t>(box().hash);
}

bool Value::AsBool() const {
  if (!is_bool()) WrongKind("a boolean");
  return bits_ == word::kTrue;
}

const std::string& Value::AsText() const {
  if (!is_word()) WrongKind("a word");
  return *word::ToPointer<const std::string>(bits_);
}

const internal::NodeRecord* Value::Node() const {
  if (bits_ != word::kNone && kind() != Kind::kNode) WrongKind("a node");
  return word::ToPointer<internal::NodeRecord>(bits_);
}

std::span<const Value> Value::items() const {
  if (!is_tuple()) WrongKind("a tuple");
  return box().items;
}

const Value& Value::operator[](size_t index) const {
  if (index >= items().size()) WrongKind("a longer tuple");
  return box().items[index];
}

Value Value::With(size_t index, Value item) const {
  if ((*this)[index] == item) return *this;
  std::vector<Value> changed = box().items;
  changed[index] = std::move(item);
  return Tuple(std::move(changed));
}

std::string Value::ToString() const {
  switch (kind()) {
    case Kind::kNone:
      return "none";
    case Kind::kEmpty:
      return "empty";
    case Kind::kFull:
      return "full";
    case Kind::kOk:
      return "ok";
    case Kind::kBool:
      return AsBool() ? "true" : "false";
    case Kind::kInt:
      return std::to_string(AsInt());
    case Kind::kNode:
      return Node()->Name();
    case Kind::kWord:
      return '"' +
             absl::StrReplaceAll(AsText(), {{"\\", "\\\\"},
                                            {"\"", "\\\""},
                                            {"\n", "\\n"},
                                            {"\r", "\\r"}}) +
             '"';
    case Kind::kTuple:
      break;
  }
  std::string text = "(";
  for (const Value& item : items()) {
    if (text.size() > 1) text += ", ";
    text += item.ToString();
  }
  return text + (items().size() == 1 ? ",)" : ")");
}

void Value::WrongKind(const char* wanted) const {
  Bug("the value " + ToString() + " was used as " + wanted);
}

std::strong_ordering operator<=>(const Value& a, const Value& b) {
  if (a.bits_ == b.bits_) return std::strong_ordering::equal;
  const auto rank = [](Value::Kind kind) {
    const bool is_word = kind == Value::Kind::kWord;
    return std::pair(is_word ? Value::Kind::kInt : kind, is_word);
  };
  if (a.kind() != b.kind()) return rank(a.kind()) <=> rank(b.kind());
  switch (a.kind()) {
    case Value::Kind::kWord:
      return a.AsText() <=> b.AsText();
    case Value::Kind::kInt:
      return a.AsInt() <=> b.AsInt();
    case Value::Kind::kNode:
      return a.Node()->index <=> b.Node()->index;
    case Value::Kind::kTuple:
      return a.box().items <=> b.box().items;
    default:
      return a.bits_ <=> b.bits_;
  }
}

std::ostream& operator<<(std::ostream& out, const Value& value) {
  return out << value.ToString();
}

std::string internal::NodeRecord::Name() const {
  return label != nullptr ? label : "node" + std::to_string(index);
}

}  // namespace advsim
