// The graph is the same on any number of threads.
#include <algorithm>
#include <string>

#include "engine/graph/explore.h"
#include "gtest/gtest.h"
#include "tests/support/support.h"

namespace advsim {
namespace {

void ExpectOneGraph(const System& system, ExploreOptions options) {
  options.threads = 1;
  const StateSpace alone = Ok(Explore(system, options));
  ASSERT_GT(alone.graph.size(), 40'000);  // Large enough to be shared.
  options.threads = 3;
  const StateSpace shared = Ok(Explore(system, options));
  const auto fields = [](const Edge& edge) {
    return std::tuple<int, int, int>(edge.target, edge.process, edge.option);
  };
  EXPECT_EQ(shared.graph.first_edge, alone.graph.first_edge);
  EXPECT_TRUE(std::ranges::equal(shared.graph.edges, alone.graph.edges, {},
                                 fields, fields));
  EXPECT_EQ(shared.calls.of_edge, alone.calls.of_edge);
  EXPECT_EQ(shared.graph.finishes.size(), alone.graph.finishes.size());
}

TEST(Threads, OnAProgramThatLoops) {
  ExpectOneGraph(Load("shared_coin", "", {.parameters = "n=5,k=1"}),
                 {.weak = true});
}

TEST(Threads, WithNodesAndSymmetryUpToABudget) {
  ExpectOneGraph(Load("shared Q: queue\nprocess p[4] { Q.enqueue(1); "
                      "Q.dequeue(); Q.enqueue(2) }",
                      "Q=michael_scott"),
                 {.symmetry = true, .budget = {60'000}, .for_checking = true});
}

// Each state has a memory of its own, which a reader adds.
TEST(Threads, WithEverNewMemories) {
  ExpectOneGraph(Load("israeli_jalfon", "", {.parameters = "n=16"}), {});
}

TEST(Threads, WithReadsPutOff) {
  ExpectOneGraph(
      Load("shared Q: queue\nprocess p[3] { for i in 1..3 { "
           "Q.enqueue(id + 3 * i); Q.dequeue() } }",
           "Q=hwang_woelfel"),
      {.budget = {60'000}, .for_checking = true, .defers_reads = true});
}

TEST(Threads, WithServers) {
  ExpectOneGraph(Load("weakener", "R=abd"),
                 {.symmetry = true, .budget = {60'000}, .for_checking = true});
}

}  // namespace
}  // namespace advsim
