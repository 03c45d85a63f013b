#include "checker/points/find_points.h"

#include <algorithm>
#include <deque>
#include <functional>

#include "absl/strings/str_cat.h"
#include "checker/points/point_game.h"
#include "core/base/activity.h"

namespace advsim {
namespace {

constexpr size_t kMostPoints = 6;        // For one way of returning.
constexpr int64_t kSmallGraph = 20'000;  // In edges, as is the next.
constexpr int64_t kLeastWork = 6'000'000;

// Lower is more natural: a step that changes memory before one that looks.
int Rank(const Point& point) {
  using enum StepKind;
  const StepKind kind = point.site.kind;
  if (kind == kCas || kind == kTestAndSet)
    return point.site.affirms == (kind == kCas) ? 0 : 4;
  return kind == kWrite || kind == kSwap || kind == kFetchAndAdd ? 1
         : kind == kAtomic || kind == kBlock                     ? 2
         : kind == kRead                                         ? 3
                                                                 : 5;
}

// More points never hurt the linearizer, so it takes away what it can, for one
// way of returning after another.
class Pruner {
 public:
  Pruner(const Type& type, const Budget& budget, int64_t work)
      : type_(type), budget_(budget), work_(work) {}

  // Empty if not even all the points win.
  std::optional<Points> Run(std::vector<const PointGame*> games) {
    games_ = std::move(games);
    points_.clear();
    for (const PointGame* game : games_) {
      for (auto& [ending, placement] : game->AllPoints())
        points_[ending].points.merge(placement.points);
    }
    // It is usually those that only look which need another's step.
    std::vector<Placement*> order;
    for (const bool looks : {false, true}) {
      for (auto& [ending, placement] : points_) {
        if (Looks(ending) == looks) order.push_back(&placement);
      }
    }
    const Points all = points_;
    for (Placement* each : order) each->points = Without(*each, Others(*each));
    if (!Wins()) {
      for (auto& [ending, placement] : points_) placement = all.at(ending);
      if (!Wins()) return std::nullopt;
      for (Placement* each : order) Try(*each, {Without(*each, Others(*each))});
    }
    for (Placement* each : order) Prune(*each, Others(*each));
    for (Placement* each : order) PruneOwn(*each);
    return points_;
  }

  bool Wins(const PointGame& game, const Points& points) {
    if ((work_ -= game.edges()) < 0)
      status.Update(absl::ResourceExhaustedError("ran out of effort"));
    if (!status.ok()) return false;
    const absl::StatusOr<bool> won = game.IsWon(points, budget_);
    status = won.status();
    return won.value_or(false);
  }

  absl::Status status;

 private:
  bool Looks(const Ending& ending) const {
    const Operation& operation = type_.operations[ending.operation];
    return !operation.MayWrite() || ending.constant == kEmpty ||
           ending.constant == kFull || ending.constant == Value(false) ||
           (operation.arguments == 0 &&
            operation.effect == Operation::Effect::kOther &&
            ending.constant != kOk);
  }

  // The most natural first.
  static std::vector<Point> Select(const Placement& placement, bool own) {
    std::multimap<int, Point> ranked;
    for (const Point& point : placement.points) {
      if ((point.helper == Point::kOwn) == own)
        ranked.emplace(Rank(point), point);
    }
    std::vector<Point> points;
    for (const auto& [rank, point] : ranked) points.push_back(point);
    return points;
  }
  static std::vector<Point> Others(const Placement& placement) {
    return Select(placement, /*own=*/false);
  }
  static std::set<Point> Without(const Placement& placement,
                                 std::span<const Point> gone) {
    std::set<Point> points = placement.points;
    for (const Point& point : gone) points.erase(point);
    return points;
  }

  bool Wins() {
    return std::ranges::all_of(
        games_, [&](const PointGame* game) { return Wins(*game, points_); });
  }

  bool Try(Placement& placement, Placement fewer) {
    std::swap(placement, fewer);
    if (Wins()) return true;
    placement = std::move(fewer);
    return false;
  }

  // Drops what it can of `some`, from their end, by halves.
  void Prune(Placement& placement, std::span<const Point> some) {
    if (some.empty() || Try(placement, {Without(placement, some)}) ||
        some.size() == 1)
      return;
    Prune(placement, some.subspan(some.size() / 2));
    Prune(placement, some.first(some.size() / 2));
  }

  void PruneOwn(Placement& placement) {
    const std::vector<Point> own = Select(placement, /*own=*/true);
    const bool helped = own.size() < placement.points.size();
    for (const Point& point : own) {
      if (!helped && Try(placement, {{point}, /*last=*/true})) return;
    }
    Prune(placement, own);
    if (!helped) Try(placement, {placement.points, /*last=*/true});
  }

  const Type& type_;
  const Budget& budget_;
  int64_t work_;
  std::vector<const PointGame*> games_;
  Points points_;
};

}  // namespace

// It prunes on a small graph, and adds to that the least on which the result
// then loses.
absl::StatusOr<Points> FindPoints(const Specification& type,
                                  std::span<const Cleared> graphs,
                                  const Budget& budget) {
  constexpr int kPasses = 12;  // Over all the graphs, in work.
  const Activity activity("naming the linearization points");
  std::multimap<int64_t, PointGame> games;
  int64_t work = kLeastWork;
  for (const Cleared& graph : graphs) {
    const int64_t edges = std::ssize(graph.space->graph.edges);
    games.emplace(edges, PointGame(graph, type));
    work += kPasses * edges;
  }
  if (games.empty()) return absl::NotFoundError("its graphs are too large");
  auto small = games.upper_bound(kSmallGraph);
  if (small != games.begin()) --small;
  std::vector<const PointGame*> lessons = {&small->second};
  Pruner pruner(*type.type, budget, work);
  while (true) {
    const std::optional<Points> points = pruner.Run(lessons);
    const auto lost = std::ranges::find_if(games, [&](const auto& game) {
      return points && std::ranges::count(lessons, &game.second) == 0 &&
             !pruner.Wins(game.second, *points);
    });
    if (!pruner.status.ok())
      return absl::NotFoundError(
          absl::StrCat("the search ", pruner.status.message()));
    if (!points) {
      return absl::NotFoundError(
          "some call must take effect at a step of a handler or a server, or "
          "with a result that none returns");
    }
    if (lost != games.end()) {
      lessons.push_back(&lost->second);
      continue;
    }
    for (const auto& [ending, placement] : *points) {
      if (placement.points.size() <= kMostPoints) continue;
      return absl::NotFoundError(
          absl::StrCat(type.type->operations[ending.operation].name,
                       " needs any of ", placement.points.size(), " steps"));
    }
    return *points;
  }
}

}  // namespace advsim
