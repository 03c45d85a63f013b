#ifndef ADVSIM_ENGINE_STEP_SITE_H_
#define ADVSIM_ENGINE_STEP_SITE_H_

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "core/runtime/layout.h"

namespace advsim {

// Where a step stands in the code, and how it came out. It is the same on both
// engines, and for any number of processes.
struct StepSite {
  auto operator<=>(const StepSite&) const = default;

  bool is_access() const {
    return kind == StepKind::kBlock
               ? affirms
               : kind != StepKind::kFlip && kind != StepKind::kChoose &&
                     kind != StepKind::kFinished;
  }

  std::string file;
  int line = 0;
  int column = 0;  // Only tells the steps of one line apart.
  StepKind kind = StepKind::kFinished;
  std::string target;  // Without indices: "Top", "M.test_and_set".
  // As Layout::Affirms; of a block, whether it has called an object.
  bool affirms = false;
};

// Numbers the sites of one layout's steps. Number 0 is no step.
class StepSites {
 public:
  uint32_t Number(const Layout& layout, const Request& request, bool affirms);

  std::vector<StepSite> list = {StepSite()};

 private:
  absl::flat_hash_map<std::array<Word, 4>, uint32_t> of_request_;
  std::map<StepSite, uint32_t> numbers_;
};

}  // namespace advsim

#endif  // ADVSIM_ENGINE_STEP_SITE_H_
