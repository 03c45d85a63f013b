// References to the nodes of linked structures.
#ifndef ADVSIM_CORE_REF_H_
#define ADVSIM_CORE_REF_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>

namespace advsim {

class Value;
class Store;
template <typename T>
class Array;

namespace internal {

struct ValueBits;

struct NodeRecord {
  virtual ~NodeRecord() = default;
  std::string Name() const;
  // A node of this kind with other `parts`; null if there cannot be one.
  virtual std::unique_ptr<NodeRecord> Copy(const Store& /*store*/,
                                           uint64_t /*other*/) const {
    return nullptr;
  }
  // Where states are compared, every other node has parts.
  bool is_sentinel() const { return parts == 0; }

  int64_t index = 0;            // In the arrays that hold the mutable fields.
  const char* label = nullptr;  // Only nodes that exist from the start.
  bool is_text = false;         // It is a TextNode.
  // Words in its store: for its type, and the list of its immutable fields.
  uint64_t type = 0;
  uint64_t parts = 0;
  int64_t number = -1;                         // If it is a numbered copy.
  Value (*show)(const NodeRecord&) = nullptr;  // Its fields, if they are C++.
};

template <typename T>
struct TypedNodeRecord : NodeRecord {
  explicit TypedNodeRecord(T initial) : fields(std::move(initial)) {}
  const T fields;
};

}  // namespace internal

// Null, or a node whose immutable fields are a T; reading them takes no step.
// A mutable field is an Array indexed by the reference: next_[node]. Nodes are
// never reused, and last as long as their execution.
template <typename T>
class Ref {
 public:
  Ref() = default;
  Ref(std::nullptr_t) {}

  const T& operator*() const {
    return static_cast<const internal::TypedNodeRecord<T>*>(record_)->fields;
  }
  const T* operator->() const { return &**this; }
  friend bool operator==(Ref, Ref) = default;

 private:
  friend class Store;
  friend class Value;
  template <typename>
  friend class Array;

  explicit Ref(const internal::NodeRecord* record) : record_(record) {}

  const internal::NodeRecord* record_ = nullptr;
};

}  // namespace advsim

#endif  // ADVSIM_CORE_REF_H_
