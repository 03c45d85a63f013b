// The values that programs compute with and operations take and return.
#ifndef ADVSIM_CORE_VALUE_H_
#define ADVSIM_CORE_VALUE_H_

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/ref.h"
#include "core/runtime/word.h"

namespace advsim {

// A 64-bit integer, a boolean, `none`, `empty`, `full`, `ok`, a word, a tuple,
// or, inside an implementation, a node. Immutable, cheap to copy, and safe to
// share between threads. Values of different kinds differ: true != 1. Calling
// an accessor of another kind is a bug, and aborts.
class [[clang::trivial_abi]] Value {
 public:
  enum class Kind {
    kNone,
    kEmpty,
    kFull,
    kOk,
    kBool,
    kInt,
    kTuple,
    kNode,
    kWord
  };

  constexpr Value() = default;  // none
  template <std::same_as<bool> B>
  constexpr Value(B truth) : bits_(word::FromBool(truth)) {}
  template <std::integral I>
    requires(!std::same_as<I, bool>)
  Value(I number) : bits_(IntBits(static_cast<int64_t>(number))) {}
  // A null reference is none.
  template <typename T>
  Value(Ref<T> node) : bits_(word::FromNode(node.record_)) {}
  static Value Tuple(std::vector<Value> items);
  // A word, such as "ready". Its letters are kept, once, until the process
  // ends.
  static Value Text(std::string_view letters);

  constexpr Value(const Value& other) : bits_(other.bits_) { Retain(); }
  constexpr Value(Value&& other) noexcept
      : bits_(std::exchange(other.bits_, word::kNone)) {}
  constexpr Value& operator=(Value other) noexcept {
    std::swap(bits_, other.bits_);
    return *this;
  }
  constexpr ~Value() {
    if (word::IsBoxed(bits_)) Release(bits_);
  }

  Kind kind() const;
  bool is_int() const { return word::IsSmall(bits_) || kind() == Kind::kInt; }
  bool is_bool() const { return word::IsBool(bits_); }
  bool is_tuple() const { return kind() == Kind::kTuple; }

  bool is_word() const { return kind() == Kind::kWord; }

  int64_t AsInt() const {
    return word::IsSmall(bits_) ? word::ToSmall(bits_) : BigInt();
  }
  bool AsBool() const;
  const std::string& AsText() const;
  template <typename T>
  Ref<T> AsRef() const {
    return Ref<T>(Node());
  }
  // A tuple's items, valid as long as this value.
  std::span<const Value> items() const;
  const Value& operator[](size_t index) const;
  // This tuple with one item replaced.
  Value With(size_t index, Value item) const;

  // As the program language writes it.
  std::string ToString() const;

  friend bool operator==(const Value& a, const Value& b) {
    return a.bits_ == b.bits_ ||
           (word::IsBoxed(a.bits_) && word::IsBoxed(b.bits_) && SameBox(a, b));
  }
  // A total order: by kind, with words between integers and tuples, and then by
  // content.
  friend std::strong_ordering operator<=>(const Value& a, const Value& b);
  friend std::ostream& operator<<(std::ostream& out, const Value& value);
  template <typename H>
  friend H AbslHashValue(H state, const Value& value) {
    return H::combine(std::move(state), value.Hash());
  }

 private:
  friend struct internal::ValueBits;
  struct Box;

  static Word IntBits(int64_t number) {
    return word::FitsSmall(number) ? word::FromSmall(number) : BoxInt(number);
  }
  static Word BoxInt(int64_t number);
  static void AddReference(Word bits);
  static void Release(Word bits);
  static bool SameBox(const Value& a, const Value& b);
  constexpr void Retain() const {
    if (word::IsBoxed(bits_)) AddReference(bits_);
  }
  const Box& box() const;
  int64_t BigInt() const;
  const internal::NodeRecord* Node() const;
  uint64_t Hash() const;
  [[noreturn]] void WrongKind(const char* wanted) const;

  Word bits_ = word::kNone;
};

namespace internal {

// How large a value is. The counts stop at 2^30.
struct Extent {
  uint32_t path = 0;   // The most items in a tuple and those around it.
  uint32_t items = 0;  // Of all the tuples in it.
  bool has_node = false;
};

struct ValueBits {
  static Extent ExtentOf(Word bits);
  // Empty unless it is a tuple.
  static std::span<const Value> ItemsOf(Word bits);
  // Neither `value` nor `bits` may be boxed.
  static void Replace(Value& value, Word bits) { value.bits_ = bits; }
  static Word Of(const Value& value) { return value.bits_; }
  // `bits` must be unboxed or belong to a live value.
  static constexpr Value ToValue(Word bits) {
    Value value;
    value.bits_ = bits;
    value.Retain();
    return value;
  }
};

}  // namespace internal

inline constexpr Value kNone;
inline constexpr Value kEmpty = internal::ValueBits::ToValue(word::kEmpty);
inline constexpr Value kFull = internal::ValueBits::ToValue(word::kFull);
inline constexpr Value kOk = internal::ValueBits::ToValue(word::kOk);

}  // namespace advsim

#endif  // ADVSIM_CORE_VALUE_H_
