#ifndef ADVSIM_ENGINE_REDUCTIONS_RENAMER_H_
#define ADVSIM_ENGINE_REDUCTIONS_RENAMER_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "absl/container/inlined_vector.h"
#include "core/ladder/renaming.h"
#include "core/runtime/store.h"
#include "engine/machine/cursor.h"

namespace advsim {

// Rebuilds words with other names in them. A name is a node, or, if values are
// renamed, one of the integers that stand for them. A node that exists from the
// start keeps its name. Copies share what they have built.
class Renamer {
 public:
  // Numbers from here on are in no state of a graph.
  static constexpr int64_t kUnusedValues = kNameCount / 2;
  static constexpr int64_t kUnusedNodes = int64_t{1} << 32;

  Renamer(Store& store, bool renames_values)
      : store_(store), renames_values_(renames_values) {}

  // If that is a reader's, it adds nothing to the store, and misses instead.
  void ReadBy(Cursor& cursor) { reader_ = cursor.learns ? nullptr : &cursor; }

  // Starts a new map. Names that it has not met get the least free numbers from
  // these on.
  void Reset(int64_t first_node = 0, int64_t first_value = 0);
  void Bind(Word from, Word to);
  // Also erases any count of allocations.
  Word Map(Word word);

  // A name in 32 bits, and back.
  static uint32_t Pack(Word name) {
    return word::IsNode(name)
               ? 2 * word::ToPointer<internal::NodeRecord>(name)->index
               : (2 * (word::ToSmall(name) - kFirstName)) + 1;
  }
  Word Unpack(uint32_t name) const {
    return name % 2 == 0 ? word::FromNode(&store_.Node(name / 2))
                         : word::FromSmall(kFirstName + (name / 2));
  }

  // In order of first sight, each once.
  const std::vector<Word>& seen() const { return seen_; }
  // What a name has been given, or null.
  const Word* Find(Word name) const {
    const auto found = map_.find(name);
    return found == map_.end() ? nullptr : &found->second;
  }
  // Whether Map would have nothing to do.
  bool IsClosed(Word word);
  bool renames_values() const { return renames_values_; }
  // Set once a node could not be copied, or the names have run out.
  bool failed() const { return shared_->failed; }

 private:
  using Words = absl::InlinedVector<Word, 8>;
  struct Shared {
    absl::flat_hash_map<Word, bool> closed;              // Lists and tuples.
    absl::flat_hash_map<Word, std::vector<Word>> items;  // Of tuples.
    Interner<Word> recipes;
    std::vector<Word> built;  // By recipe.
    bool failed = false;
  };

  bool Learns() { return reader_ == nullptr || reader_->Learns(); }
  // What `make` gives for this recipe; after a miss, `old`.
  template <typename Make>
  Word Build(const Words& recipe, Word old, const Make& make);
  bool IsValueName(Word word) const {
    return renames_values_ && word::IsSmall(word) &&
           IsName(word::ToSmall(word));
  }
  Words Parts(Word word);
  Word NewName(Word old);

  Store& store_;
  const bool renames_values_;
  absl::flat_hash_map<Word, Word> map_;
  std::vector<Word> seen_;
  absl::flat_hash_set<int64_t> taken_nodes_;
  absl::flat_hash_set<int64_t> taken_values_;
  int64_t next_node_ = 0;
  int64_t next_value_ = 0;
  int depth_ = 0;
  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
  Cursor* reader_ = nullptr;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_REDUCTIONS_RENAMER_H_
