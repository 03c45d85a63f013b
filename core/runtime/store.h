#ifndef ADVSIM_CORE_RUNTIME_STORE_H_
#define ADVSIM_CORE_RUNTIME_STORE_H_

#include <array>
#include <bit>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/ref.h"
#include "core/runtime/fields.h"
#include "core/runtime/word.h"
#include "core/value.h"

namespace advsim {
namespace internal {

template <typename T, template <typename...> typename Template>
inline constexpr bool kIs = false;
template <template <typename...> typename Template, typename... Arguments>
inline constexpr bool kIs<Template<Arguments...>, Template> = true;

template <typename T>
inline constexpr char kTypeTag = 0;

// Its word is the number itself, without a tag.
template <typename T>
inline constexpr bool kIsRaw = std::is_integral_v<T> || std::is_enum_v<T>;

}  // namespace internal

// Turns C++ values into words and back, and owns whatever does not fit in a
// word: lists, tuples and nodes. Each engine has its own. Not thread-safe.
class Store {
 public:
  Store();
  ~Store();

  template <typename T>
  Word Encode(const T& value) {
    if constexpr (internal::kIsRaw<T>) {
      return static_cast<Word>(value);
    } else if constexpr (std::is_same_v<T, Value>) {
      const Word bits = internal::ValueBits::Of(value);
      return word::IsBoxed(bits) ? InternBox(value) : bits;
    } else if constexpr (internal::kIs<T, Ref>) {
      return word::FromNode(value.record_);
    } else if constexpr (internal::kIs<T, std::optional>) {
      return value ? EncodeAll(*value) : EncodeAll();
    } else if constexpr (internal::kIs<T, std::vector>) {
      std::vector<Word> words;
      words.reserve(value.size());
      for (const typename T::value_type& item : value) {
        words.push_back(Pack(item));
      }
      return InternList(words);
    } else {
      return internal::ApplyToFields(value, [this](const auto&... all) {
        return this->EncodeAll(all...);
      });
    }
  }

  template <typename... T>
  Word EncodeAll(const T&... values) {
    return InternList(std::array<Word, sizeof...(T)>{Pack(values)...});
  }

  template <typename T>
  T Decode(Word bits) const {
    if constexpr (internal::kIsRaw<T>) {
      return static_cast<T>(bits);
    } else if constexpr (std::is_same_v<T, Value>) {
      return internal::ValueBits::ToValue(bits);
    } else if constexpr (internal::kIs<T, Ref>) {
      return T(word::ToPointer<const internal::NodeRecord>(bits));
    } else if constexpr (internal::kIs<T, std::optional>) {
      if (List(bits).empty()) return std::nullopt;
      return Unpack<typename T::value_type>(List(bits)[0]);
    } else if constexpr (internal::kIs<T, std::vector>) {
      T items;
      items.reserve(List(bits).size());
      for (const Word item : List(bits)) {
        items.push_back(Unpack<typename T::value_type>(item));
      }
      return items;
    } else {
      T whole{};
      [[maybe_unused]] const Word* next = List(bits).data();
      internal::ApplyToFields(whole, [&]<typename... F>(F&... fields) {
        ((fields = Unpack<F>(*next++)), ...);
      });
      return whole;
    }
  }

  // The same, but always with a tag, so that whatever holds the word can be
  // searched for nodes.
  template <typename T>
  Word Pack(const T& value) {
    if constexpr (internal::kIsRaw<T>) {
      return Encode(Value(static_cast<int64_t>(value)));
    } else {
      return Encode(value);
    }
  }
  template <typename T>
  T Unpack(Word bits) const {
    if constexpr (internal::kIsRaw<T>) {
      return static_cast<T>(Decode<Value>(bits).AsInt());
    } else {
      return Decode<T>(bits);
    }
  }

  // The value that shows `content` to traces and adversaries.
  template <typename T>
  static Value Show(const T& content) {
    if constexpr (std::is_enum_v<T>) {
      return static_cast<int64_t>(content);
    } else if constexpr (std::is_convertible_v<T, Value>) {
      return content;
    } else if constexpr (internal::kIs<T, std::optional>) {
      return content ? Show(*content) : kNone;
    } else if constexpr (internal::kIs<T, std::vector>) {
      std::vector<Value> items;
      for (const typename T::value_type& item : content) {
        items.push_back(Show(item));
      }
      return Value::Tuple(std::move(items));
    } else {
      return internal::ApplyToFields(content, [](const auto&... fields) {
        return Value::Tuple({Show(fields)...});
      });
    }
  }

  template <typename T>
  Ref<T> NewNode(T fields, const char* label = nullptr) {
    using Record = internal::TypedNodeRecord<T>;
    auto node = std::make_unique<Record>(std::move(fields));
    node->show = [](const internal::NodeRecord& own) {
      return Show(static_cast<const Record&>(own).fields);
    };
    return Ref<T>(Adopt(std::move(node), label));
  }

  // The `count`th node of `process`: the same node in every execution in which
  // it has these fields, so that states do not depend on the interleaving.
  template <typename T>
  Ref<T> NamedNode(int process, Word count, T fields) {
    const Word parts = EncodeAll(fields);
    return Ref<T>(Named(std::make_unique<CopiedRecord<T>>(std::move(fields)),
                        process, count,
                        std::bit_cast<Word>(&internal::kTypeTag<T>), parts));
  }
  const internal::NodeRecord* Named(std::unique_ptr<internal::NodeRecord> node,
                                    int process, Word count, Word type,
                                    Word parts);
  // The one node of this type, number and parts; null if it cannot be copied.
  const internal::NodeRecord* NumberedCopy(const internal::NodeRecord& like,
                                           int64_t number, Word parts);

  const internal::NodeRecord* Adopt(std::unique_ptr<internal::NodeRecord> node,
                                    const char* label);
  int64_t nodes() const;
  bool HasNodes() const { return nodes() > 0; }
  internal::NodeRecord& Node(int64_t index) const;

  Word InternList(std::span<const Word> words);
  // Valid until the next list is interned.
  std::span<const Word> List(Word list) const;

  // Rewind frees all that was stored since Mark.
  void Mark();
  void Rewind();

 private:
  struct Tables;
  template <typename T>
  struct CopiedRecord final : internal::TypedNodeRecord<T> {
    using internal::TypedNodeRecord<T>::TypedNodeRecord;

    std::unique_ptr<internal::NodeRecord> Copy(const Store& store,
                                               Word other) const override {
      if constexpr (std::is_default_constructible_v<T> &&
                    std::is_copy_assignable_v<T>) {
        return std::make_unique<CopiedRecord>(
            store.Unpack<T>(store.List(other)[0]));
      } else {
        return nullptr;
      }
    }
  };

  Word InternBox(const Value& value);

  std::unique_ptr<Tables> tables_;
};

}  // namespace advsim

#endif  // ADVSIM_CORE_RUNTIME_STORE_H_
