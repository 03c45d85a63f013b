#include "checker/points/try_points.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "checker/hunt/live_clients.h"
#include "checker/hunt/random_clients.h"
#include "checker/hunt/special_values.h"

namespace advsim {
namespace {

constexpr int kMostProcesses = 32;
constexpr int kCallsInARun = 1000;
constexpr size_t kMostOrders = 256;
constexpr int kShareOfSampling = 16;

class Run {
 public:
  Run(const Execution& execution, const Points& points, Passed& passed) {
    Read(execution);
    chances_.resize(steps_.size());
    for (const Entry& entry : entries_) {
      const std::vector<size_t> times = TimesOf(entry, points, passed);
      for (const size_t time : times)
        chances_[time].push_back(
            {&entry, entry.result && time == times.back()});
      hopeless_ |= entry.result && times.empty();
    }
  }

  // kUnknown if too many orders are open at once.
  Verdict Judge(const Specification& type, int64_t& work) const {
    // A state, and the processes whose calls have taken effect and have more
    // points to come.
    using Order = std::pair<Value, uint64_t>;
    std::vector<Order> orders = {{type.Initial(), 0}};
    Outcomes outcomes;
    for (const std::vector<Chance>& chances : chances_) {
      if (chances.empty()) continue;
      absl::flat_hash_set<Order> seen(orders.begin(), orders.end());
      for (size_t i = 0; i < orders.size(); ++i) {
        if (orders.size() > kMostOrders) return Verdict::kUnknown;
        for (const auto& [entry, last] : chances) {
          if ((orders[i].second & entry->bit()) != 0) continue;
          type.Apply(orders[i].first, entry->process, entry->call, outcomes);
          work += WorkToApply(*type.type, orders[i].first);
          for (const auto& [result, state] : outcomes.list()) {
            const Order next = {state, orders[i].second | entry->bit()};
            if (entry->result.value_or(result) == result &&
                seen.insert(next).second)
              orders.push_back(next);
          }
        }
      }
      uint64_t due = 0;
      for (const auto& [entry, last] : chances) due |= last ? entry->bit() : 0;
      std::erase_if(orders, [&](const Order& order) {
        return (order.second & due) != due;
      });
      for (Order& order : orders) order.second &= ~due;
    }
    return orders.empty() || hopeless_ ? Verdict::kViolated : Verdict::kHolds;
  }

  int64_t calls() const { return std::ssize(entries_); }

 private:
  struct Entry {
    uint64_t bit() const { return uint64_t{1} << process; }

    int process;
    Call call;
    size_t first;  // Among the steps.
    size_t end = SIZE_MAX;
    std::optional<Value> result;
  };
  struct Taken {
    int process;
    int operation;
    uint32_t site;
  };
  struct Chance {
    const Entry* entry;
    bool last;
  };

  void Read(const Execution& execution) {
    const Layout& layout = execution.layout();
    std::vector<size_t> current(kMostProcesses);
    for (const StepRecord& step : execution.history()) {
      if (step.object != 0 || step.handler) continue;
      if (step.invokes) {
        current[step.process] = entries_.size();
        entries_.push_back(
            {step.process, execution.CallOf(step), steps_.size()});
      }
      const bool affirms =
          step.request.kind == StepKind::kBlock
              ? std::ranges::any_of(step.parts,
                                    [](const StepRecord& part) {
                                      return part.request.kind <=
                                             StepKind::kAtomic;
                                    })
              : layout.Affirms(step.request, step.reply);
      steps_.push_back({step.process, step.call.operation,
                        sites_.Number(layout, step.request, affirms)});
      if (!step.returns) continue;
      Entry& entry = entries_[current[step.process]];
      entry.end = steps_.size();
      entry.result = layout.store.Decode<Value>(step.result);
    }
  }

  // The steps at which it may take effect; for any ending, if it has none.
  std::vector<size_t> TimesOf(const Entry& entry, const Points& points,
                              Passed& passed) const {
    std::set<size_t> times;
    for (const auto& [ending, placement] : points) {
      if (entry.result
              ? ending != Ending::Of(entry.call.operation, *entry.result)
              : ending.operation != entry.call.operation)
        continue;
      std::vector<size_t> own;
      for (size_t time = entry.first; time < std::min(entry.end, steps_.size());
           ++time) {
        const Taken& step = steps_[time];
        const bool is_own = step.process == entry.process;
        if ((!is_own && placement.last) ||
            !placement.points.contains({sites_.list[step.site],
                                        is_own ? Point::kOwn : step.operation}))
          continue;
        if (is_own) own.push_back(time);
        if (!placement.last) times.insert(time);
      }
      if (!own.empty()) times.insert(own.back());
      for (size_t i = 0; entry.result && i + 1 < own.size(); ++i)
        passed.insert({ending, {sites_.list[steps_[own[i]].site]}});
    }
    return {times.begin(), times.end()};
  }

  StepSites sites_;
  std::vector<Taken> steps_;
  std::vector<Entry> entries_;
  std::vector<std::vector<Chance>> chances_;  // By step.
  bool hopeless_ = false;  // A call has returned without passing a point.
};

}  // namespace

PointTrial TryPoints(const Quarry& quarry, const Points& points,
                     const HuntOptions& options) {
  Specification type = quarry.specification;
  Random random(options.seed);
  RandomValues values(*type.type, SpecialValues(quarry, kDefaultProcesses),
                      options.values, /*distinct=*/false, random);
  LiveClients clients(quarry, values.all(), options.size, /*record=*/true);
  RandomClients driver(*type.type, values, clients, random);
  PointTrial trial = {.processes = options.processes.value_or(kMostProcesses)};
  trial.processes = std::min(trial.processes, kMostProcesses);
  const auto start_over_with_fewer = [&] {
    trial = {.processes = trial.processes > 4 ? trial.processes / 2
                                              : trial.processes - 1,
             .passed = trial.passed};
    clients.work /= 2;
  };
  while (clients.work < options.sampling / kShareOfSampling &&
         trial.processes > 0 && !trial.refuted && !interrupted) {
    if (!clients.Start(type.processes = trial.processes)) {
      start_over_with_fewer();
      continue;
    }
    driver.Run(kCallsInARun, /*finishes=*/true);
    if (!clients.run().status.ok()) continue;
    const Run run(clients.execution(), points, trial.passed);
    const Verdict verdict = run.Judge(type, clients.work);
    trial.refuted = verdict == Verdict::kViolated;
    if (verdict == Verdict::kUnknown) start_over_with_fewer();
    if (verdict != Verdict::kHolds) continue;
    ++trial.runs;
    trial.calls += run.calls();
  }
  return trial;
}

}  // namespace advsim
