#include "engine/step_site.h"

#include <bit>
#include <filesystem>

#include "language/syntax/source.h"

namespace advsim {
namespace {

// "M." of "Q.node3.M[2]"; nothing for the program's own object.
std::string Component(const std::string& path) {
  const size_t dot = path.rfind('.');
  if (dot == std::string::npos) return "";
  const std::string last = path.substr(dot + 1);
  return last.substr(0, last.find('[')) + ".";
}

StepSite SiteOf(const Layout& layout, const Request& request, bool affirms) {
  StepSite site = {request.source.file_name(),
                   static_cast<int>(request.source.line()),
                   static_cast<int>(request.source.column()), request.kind};
  if (site.line == 0 && request.location != nullptr) {
    site.file = request.location->source->name;
    site.line = request.location->Line();
    site.column = request.location->offset;
  }
  // The clients' program differs from one workload to the next.
  if (site.file.empty()) site.line = site.column = 0;
  site.file = std::filesystem::path(site.file).filename().string();
  site.affirms = affirms;
  if (request.touches_cell()) {
    const Layout::CellArray& cells = layout.arrays[request.array];
    site.target = Component(cells.path) + cells.name;
  } else if (request.kind == StepKind::kAtomic) {
    const Instance& object = *layout.atomics[request.array];
    site.target = Component(object.path) +
                  object.specification.type->operations[request.operation].name;
  }
  return site;
}

}  // namespace

uint32_t StepSites::Number(const Layout& layout, const Request& request,
                           bool affirms) {
  const auto [known, fresh] = of_request_.try_emplace(
      {std::bit_cast<Word>(request.location),
       std::bit_cast<Word>(request.source.file_name()),
       Word{request.source.line()} << 32 | request.source.column(),
       Word{request.array} << 32 | Word{request.operation} << 16 |
           static_cast<Word>(request.kind) << 1 | (affirms ? 1 : 0)});
  if (!fresh) return known->second;
  const auto [place, added] =
      numbers_.try_emplace(SiteOf(layout, request, affirms), list.size());
  if (added) list.push_back(place->first);
  return known->second = place->second;
}

}  // namespace advsim
