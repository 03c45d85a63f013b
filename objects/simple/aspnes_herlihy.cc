// Aspnes and Herlihy's construction of any simple type: one in which any two
// operations commute, or one overwrites the other. Ovens 2019, algorithms 8 and
// 9; the rest is in construction.h and graphs.cc.
//
// It has its snapshot's guarantee: an operation takes effect at the first
// update of the snapshot by itself or by a concurrent operation that dominates
// it.
//
// Topological sorts put operations with fewer predecessors first, then lower
// processes. Each operation rebuilds the graph back to the last one that
// overlapped no other, so under unbroken contention its local work grows with
// the length of the run.
#include <optional>
#include <string>

#include "objects/simple/construction.h"

namespace advsim {
namespace {

class AspnesHerlihy final : public Construction {
 public:
  using Construction::Construction;

 private:
  std::optional<Value> Linearize(OperationNodes nodes,
                                 Value state) const override {
    const OperationNodes h =
        SortedLingraph(nodes, [this](const Invocation& a, const Invocation& b) {
          return relations().Overwrites(a, b);
        });
    for (const Ref<OperationNode> op : h) {
      const std::optional<Outcome> outcome =
          relations().Apply(state, op->invocation);
      // Only if the type is not simple in some state outside the sample.
      if (!outcome || outcome->result != op->response) return std::nullopt;
      state = outcome->state;
    }
    return state;
  }
};

std::string NeedsSimpleType(const Specification& specification) {
  const auto obstacle = Relations(specification).ObstacleToSimplicity();
  if (!obstacle) return "";
  return "needs a simple type, and " + specification.type->name +
         " is not: " + specification.ToString(obstacle->first.call) + " and " +
         specification.ToString(obstacle->second.call) +
         " do not commute, and neither overwrites the other";
}

const Registration<AspnesHerlihy> kRegistration({
    .name = "aspnes_herlihy",
    .source = "Ovens 2019, algorithms 8-9",
    .guarantee = Guarantee::kStronglyLinearizable,
    .progress = Progress::kWaitFree,
    .parameters = {ComponentParameter("snapshot", Snapshot::kType)},
    .limits = {.objection = NeedsSimpleType, .note = "needs a simple type"},
    .ignores_values = true,
});

}  // namespace
}  // namespace advsim
