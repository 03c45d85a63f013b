// Breadth first, in batches. While one thread numbers the successors of a
// batch, the others work out those of the next from the machine's tables;
// whatever they lack and may not add is then learnt in order, by one thread. So
// the graph is the same on any number of threads.
#include "engine/graph/explore.h"

#include <algorithm>
#include <atomic>
#include <limits>
#include <mutex>
#include <numeric>
#include <optional>
#include <thread>

#include "core/base/activity.h"
#include "core/base/growth.h"
#include "core/base/status.h"
#include "engine/graph/expander.h"
#include "engine/graph/growth.h"
#include "engine/live/replay.h"
#include "engine/reductions/symmetry.h"

namespace advsim {
namespace {

constexpr size_t kChunkStates = 256;

// States that one thread expands.
struct alignas(128) Chunk {
  static constexpr uint32_t kMissed = UINT32_MAX;

  StateId first = 0;
  std::vector<uint32_t> states;                       // End to end.
  std::vector<std::pair<uint32_t, uint32_t>> ranges;  // In `successors`.
  Successors successors;
};

struct alignas(128) Reader {
  Cursor cursor;
};

struct Batch {
  std::span<Chunk> used() { return std::span(chunks).first(count); }

  std::vector<Chunk> chunks;
  size_t count = 0;
};

// What is assumed until a state shows that it is unsafe.
struct Reductions {
  Symmetry symmetry;
  bool renames_nodes;
  Collector::Roots roots;
};

bool RenamesValues(const ExploreOptions& options) {
  return options.clients && options.clients->renames_values;
}

class Explorer {
 public:
  Explorer(const System& system, const ExploreOptions& options,
           Reductions& reductions)
      : options_(options),
        reductions_(reductions),
        threads_(options.threads > 0 ? options.threads : ThreadLimit()),
        expander_(
            system, options,
            {.remember = options.remember,
             .identities = reductions.symmetry.identities(),
             .renames_nodes = reductions.renames_nodes,
             .renames_values = RenamesValues(options),
             .sorts_servers =
                 options.symmetry && system.IsServer(system.processes() - 1),
             .within_limits = options.within_limits,
             .tells_first_steps = options.defers_reads && !options.clients},
            reductions.roots, space_.calls),
        machine_(expander_.machine()),
        width_(expander_.width()),
        states_(width_) {}

  // Empty if a reduction proved unsafe, and has been narrowed.
  absl::StatusOr<std::optional<StateSpace>> Run() {
    states_.Intern(expander_.Initial());
    graph().initial_cost = machine_.initial_cost();
    Batch ready;
    Batch next;
    do {
      Fill(next);
      memory_words_ = MemoryWords();
      NumberAndExpand(ready, next);
      const bool safe = !space_.calls.cutoff.ok() || Complete(next);
      if (RenamesValues(options_) &&
          (machine_.needs_values() || machine_.needs_node_names())) {
        return absl::FailedPreconditionError("the values cannot be renamed");
      }
      if (!safe || !StillSafe()) return std::nullopt;
      if (machine_.failed()) return Failed();
      std::swap(ready, next);
    } while (space_.calls.cutoff.ok() && graph().size() < states_.size());
    CallLabels& calls = space_.calls;
    if (!calls.cutoff.ok() && !interrupted)
      calls.growing = FindGrowth(machine_, states_, LevelEnds());
    if (options_.for_checking || calls.cutoff.ok()) return Conclude();
    if (interrupted || options_.budget.cap != nullptr) return calls.cutoff;
    return absl::ResourceExhaustedError(
        absl::StrCat(calls.cutoff.message(),
                     calls.growing.empty()
                         ? "; raise it, or use fewer processes or operations"
                         : ". " + calls.growing +
                               " Bound what grows, or count it with 'cost'; if "
                               "it has a bound, raise the limit."));
  }

 private:
  Graph& graph() { return space_.graph; }

  // A batch is small beside the graph, so that a budget is not overrun by much.
  void Fill(Batch& batch) {
    constexpr size_t kMostStates = 16384;
    constexpr size_t kMostWords = 1 << 22;
    // General clients may have thousands of calls to pick from.
    constexpr size_t kMostEdges = 1 << 17;
    const size_t degree =
        options_.clients ? graph().edges.size() / (graph().size() + 1) : 0;
    const size_t wanted = std::max<size_t>(
        1,
        std::min({size_t{states_.size()} / 64, kMostStates,
                  kMostEdges / (degree + 1), kMostWords / (width_ * width_)}));
    const StateId end = std::min<size_t>(states_.size(), taken_ + wanted);
    batch.count = (end - taken_ + kChunkStates - 1) / kChunkStates;
    if (batch.chunks.size() < batch.count) batch.chunks.resize(batch.count);
    for (Chunk& chunk : batch.used()) {
      const size_t count = std::min<size_t>(kChunkStates, end - taken_);
      const uint32_t* first = states_[taken_].data();
      chunk.first = taken_;
      chunk.states.assign(first, first + (count * width_));
      chunk.ranges.assign(count, {Chunk::kMissed, 0});
      chunk.successors.Truncate(0, width_);
      taken_ += count;
    }
  }

  Machine::State StateIn(const Chunk& chunk, size_t index) const {
    return std::span(chunk.states).subspan(index * width_, width_);
  }

  Machine::State TargetIn(const Chunk& chunk, size_t edge) const {
    return std::span(chunk.successors.targets).subspan(edge * width_, width_);
  }

  void Expand(Chunk& chunk, size_t index, Cursor& cursor) {
    const size_t first = chunk.successors.edges.size();
    cursor.missed = false;
    if (index + 2 < chunk.ranges.size())
      machine_.Prefetch(StateIn(chunk, index + 2), cursor);
    expander_.Expand(chunk.first + index, StateIn(chunk, index), cursor,
                     chunk.successors);
    if (cursor.missed) return chunk.successors.Truncate(first, width_);
    std::vector<Edge>& edges = chunk.successors.edges;
    chunk.ranges[index] = {first, edges.size()};
    // Until it has a number, a target is known by its hash.
    for (size_t edge = first; edge < edges.size(); ++edge)
      edges[edge].target = Interner<uint32_t>::Hash(TargetIn(chunk, edge));
  }

  void NumberAndExpand(Batch& ready, Batch& next) {
    constexpr size_t kChunksForAThread = 2;
    const size_t helpers =
        std::min<size_t>(threads_ - 1, next.count / kChunksForAThread);
    std::atomic<size_t> claimed = 0;
    if (readers_.size() <= helpers) readers_.resize(helpers + 1);
    const auto read = [&](size_t thread) {
      Cursor& reader = readers_[thread].cursor;
      reader.learns = false;
      // A reader goes on from a state in which the run stops, and a cap counts
      // the memories.
      if (options_.budget.cap == nullptr || machine_.system().program.stop < 0)
        reader.adding = &adding_;
      for (size_t at = claimed++; at < next.count; at = claimed++) {
        for (size_t index = 0; index < next.chunks[at].ranges.size(); ++index)
          Expand(next.chunks[at], index, reader);
      }
    };
    std::vector<std::jthread> others;
    while (others.size() < helpers)
      others.emplace_back(read, others.size() + 1);
    for (Chunk& chunk : ready.used()) {
      Number(chunk);
      if (!(space_.calls.cutoff = CheckBudget()).ok()) break;
    }
    if (helpers > 0) read(0);
    others.clear();
    for (Reader& reader : readers_) machine_.processes().Keep(reader.cursor);
    readers_[0].cursor.learns = true;
  }

  void Number(Chunk& chunk) {
    constexpr size_t kAhead = 16;
    auto& [edges, labels, sides, costs, steps, targets] = chunk.successors;
    CallLabels& calls = space_.calls;
    MakeRoom(graph().edges, edges.size());
    MakeRoom(graph().first_edge, chunk.ranges.size());
    MakeRoom(calls.of_edge, labels.size());
    MakeRoom(calls.site_of_edge, steps.size());
    for (const auto& [first, end] : chunk.ranges) {
      const auto own = [&](const std::vector<uint32_t>& all) {
        return std::span(all).subspan(first, end - first);
      };
      if (!sides.empty())
        NoteSides(std::span(edges).subspan(first), own(sides));
      if (!costs.empty()) NoteCosts(own(costs));
      for (uint32_t edge = first; edge < end; ++edge) {
        if (edge + kAhead < edges.size())
          states_.Prefetch(edges[edge + kAhead].target);
        const StateId number =
            states_.Intern(TargetIn(chunk, edge), edges[edge].target);
        graph().edges.emplace_back(edges[edge]).target = number;
        if (!labels.empty()) calls.of_edge.push_back(labels[edge]);
        if (!steps.empty()) calls.site_of_edge.push_back(steps[edge]);
      }
      graph().first_edge.push_back(graph().edges.size());
    }
  }

  // These two are of the next state's edges. The graph keeps neither until one
  // is needed.
  void NoteSides(std::span<const Edge> edges, std::span<const uint32_t> sides) {
    std::vector<uint32_t>& all = graph().sides;
    if (all.empty()) {
      bool even = true;
      size_t edge = 0;
      ForEachMove(edges.first(sides.size()), [&](std::span<const Edge> move) {
        for (const uint32_t own : sides.subspan(edge, move.size()))
          even &= own == move.size();
        edge += move.size();
      });
      if (even) return;
      ForEachMove(graph().edges, [&](std::span<const Edge> move) {
        all.insert(all.end(), move.size(), move.size());
      });
    }
    all.insert(all.end(), sides.begin(), sides.end());
  }
  void NoteCosts(std::span<const uint32_t> costs) {
    std::vector<uint32_t>& all = graph().costs;
    if (all.empty()) {
      if (std::ranges::all_of(costs, [](uint32_t cost) { return cost <= 1; }))
        return;
      for (const Edge& edge : graph().edges) all.push_back(1 - edge.exempt);
    }
    all.insert(all.end(), costs.begin(), costs.end());
  }

  // Expands what the readers could not, and scores the finished states. False
  // if the goal has narrowed the symmetry.
  bool Complete(Batch& batch) {
    for (Chunk& chunk : batch.used()) {
      for (size_t index = 0; index < chunk.ranges.size() && !machine_.failed();
           ++index) {
        auto& [first, end] = chunk.ranges[index];
        const Machine::State state = StateIn(chunk, index);
        completed_ = chunk.first + index;
        if (first == Chunk::kMissed &&
            !(space_.calls.cutoff = options_.budget.Check(0)).ok())
          return true;
        const bool stops = machine_.Stops(state);
        if (stops || machine_.failed()) first = end = 0;
        if (first == Chunk::kMissed) Expand(chunk, index, readers_[0].cursor);
        if (first != end || machine_.failed() ||
            !(stops || machine_.Finished(state)))
          continue;
        const bool scored = options_.remember != Remember::kLive;
        graph().finishes.emplace_back(chunk.first + index,
                                      scored ? machine_.Outcome(state) : 0);
        if (scored && !reductions_.symmetry.GoalAllows(machine_, state))
          return false;
      }
    }
    return true;
  }

  bool StillSafe() {
    constexpr size_t kMostNamedRoots = 8;
    const ShapeTable& shapes = machine_.processes().shapes();
    Collector::Roots& roots = reductions_.roots;
    if (const std::optional<int64_t> sentinel = machine_.needed_sentinel()) {
      roots.sentinels.insert(*sentinel);
      roots.all_sentinels = roots.sentinels.size() > kMostNamedRoots;
    } else if (reductions_.renames_nodes && machine_.needs_node_names()) {
      reductions_.renames_nodes = false;
    } else if (reductions_.symmetry.any() &&
               (shapes.read_id() ||
                (shapes.allocated() && !reductions_.renames_nodes))) {
      reductions_.symmetry.DropAll();  // A node is then named by its process.
    } else {
      return true;
    }
    return false;
  }

  // If all were as large as the newest state's.
  int64_t MemoryWords() {
    const Interner<Word>& memories = machine_.memories();
    const uint32_t newest =
        states_[states_.size() - 1][machine_.system().processes()];
    return std::ssize(memories[newest]) * memories.size();
  }

  absl::Status CheckBudget() {
    if (graph().edges.size() > std::numeric_limits<int32_t>::max()) {
      return absl::ResourceExhaustedError("reached the limit of 2^31 edges");
    }
    ExpectGrowth(graph().edges, graph().first_edge, graph().finishes,
                 graph().sides, graph().costs, space_.calls.of_edge,
                 space_.calls.site_of_edge, space_.calls.labels);
    // A cap is meant to bound the time, and a state costs as much as its
    // memory.
    constexpr int64_t kWordsForAState = 256;
    if (options_.budget.cap != nullptr &&
        memory_words_ > kWordsForAState * options_.budget.max_states) {
      return absl::ResourceExhaustedError(
          absl::StrCat("met ever larger states, and reached the limit ",
                       options_.budget.cap));
    }
    return options_.budget.Check(states_.size());
  }

  // Where the states of each distance end, as far as all have their edges.
  std::vector<StateId> LevelEnds() {
    std::vector<StateId> ends;
    for (StateId start = 0, end = 1; start < end && end <= graph().size();) {
      ends.push_back(end);
      StateId last = end - 1;
      for (uint32_t edge = graph().first_edge[start];
           edge < graph().first_edge[end]; ++edge)
        last = std::max(last, graph().edges[edge].target);
      start = std::exchange(end, last + 1);
    }
    return ends;
  }

  // States are numbered as they are found, so the first edge to each is on a
  // shortest path.
  std::vector<uint32_t> PathTo(StateId state) {
    std::vector<uint32_t> finders = {0};
    for (uint32_t edge = 0; finders.size() <= state; ++edge) {
      if (graph().edges[edge].target == finders.size()) finders.push_back(edge);
    }
    std::vector<uint32_t> path;
    while (state != 0) {
      path.push_back(finders[state]);
      state = std::ranges::upper_bound(graph().first_edge, path.back()) -
              graph().first_edge.begin() - 1;
    }
    std::ranges::reverse(path);
    return path;
  }

  absl::StatusOr<std::optional<StateSpace>> Failed() {
    const absl::Status error = machine_.status();
    if (absl::IsInternal(error) || absl::IsResourceExhausted(error))
      return error;
    CallLabels::Fault fault = {error, PathTo(completed_)};
    space_.calls.cutoff = error;
    ADVSIM_ASSIGN_OR_RETURN(std::optional<StateSpace> space, Conclude());
    if (const auto& culprit = expander_.culprit()) {  // It is no state's edge.
      fault.edges.push_back(space->graph.edges.size());
      space->graph.edges.push_back(culprit->first);
      if (!space->calls.labels.empty())
        space->calls.of_edge.push_back(culprit->second);
    }
    if (!options_.for_checking) {
      const System& system = machine_.system();
      return WithSchedule(system,
                          MovesAlong(*space, fault.edges, system.processes()),
                          error, space->calls.drops_handlers);
    }
    space->calls.fault = std::move(fault);
    return space;
  }

  void NoteObligations() {
    space_.obligations = ObligationsOf(
        space_, options_, states_, reductions_.symmetry.identities(), machine_);
    if (!options_.for_checking) return;
    for (StateId state = 0; state < graph().size(); ++state) {
      for (int process = 0; process < space_.obligations.processes; ++process)
        space_.calls.pending.push_back(
            expander_.PendingLabel(states_[state], process));
    }
  }

  absl::StatusOr<std::optional<StateSpace>> Conclude() {
    CallLabels& calls = space_.calls;
    ShapeTable& shapes = machine_.processes().shapes();
    calls.expanded = graph().size();
    calls.read_id = shapes.read_id();
    calls.has_optional = machine_.has_optional();
    calls.refusal = shapes.refusal();
    std::erase_if(graph().finishes, [&](const Graph::Finish& finish) {
      return finish.state >= calls.expanded;
    });
    if (options_.clients) expander_.NumberSites();
    if (options_.obligations && !machine_.failed()) NoteObligations();
    const size_t count = states_.size();
    states_ = Interner<uint32_t>();  // Makes room for what follows.
    if (options_.for_checking) calls.depth = std::ssize(LevelEnds());
    graph().first_edge.resize(count + 1, graph().edges.size());
    ADVSIM_RETURN_IF_ERROR(shapes.operations().Audit());
    space_.symmetric_families = reductions_.symmetry.FamilyNames();
    std::ranges::copy(expander_.SortedServers(),
                      std::back_inserter(space_.symmetric_families));
    return std::move(space_);
  }

  const ExploreOptions& options_;
  Reductions& reductions_;
  const int threads_;
  StateSpace space_;
  // The readers use these, and share no cache line with what is written.
  alignas(128) Expander expander_;
  Machine& machine_;
  const size_t width_;
  std::vector<Reader> readers_;  // The first is this thread's, and learns too.
  alignas(128) std::mutex adding_;
  alignas(128) Interner<uint32_t> states_;
  int64_t memory_words_ = 0;  // Before the readers began.
  StateId completed_ = 0;     // The last state that Complete has looked at.
  StateId taken_ = 0;         // The states that have been put in a batch.
};

}  // namespace

std::vector<Move> MovesAlong(const StateSpace& space,
                             std::span<const uint32_t> edges, int processes) {
  std::vector<int> occupants(processes);
  std::iota(occupants.begin(), occupants.end(), 0);
  std::vector<Move> moves;
  for (const uint32_t edge : edges) {
    if (space.graph.edges[edge].process == Edge::kEnd) break;
    moves.push_back({occupants[space.graph.edges[edge].process],
                     space.graph.edges[edge].option});
    if (!space.calls.of_edge.empty())
      space.calls.labels[space.calls.of_edge[edge]].renaming.Move(occupants);
  }
  return moves;
}

absl::StatusOr<StateSpace> Explore(const System& system,
                                   const ExploreOptions& options) {
  const Activity activity("exploring");
  Reductions reductions = {Symmetry(system, options.symmetry),
                           options.collects};
  while (true) {
    ADVSIM_ASSIGN_OR_RETURN(std::optional<StateSpace> space,
                            Explorer(system, options, reductions).Run());
    if (space) return *std::move(space);
  }
}

}  // namespace advsim
