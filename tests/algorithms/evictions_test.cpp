// Annealing by evictions, against a plain cascade and brute force.

#include "tsslab/algorithms/local/anneal/evictions.hpp"

#include <gtest/gtest.h>

#include "support/brute_force.hpp"
#include "support/feasible_steps.hpp"
#include "support/random_problem.hpp"
#include "support/resuming.hpp"
#include "tsslab/algorithms/core/seeding.hpp"

namespace tsslab {
namespace {

// Each vertex needs all its in-arcs but `spare`. About a third of the arcs have a reverse.
Problem feedback_problem(Vertex n, std::uint64_t seed, Weight spare = 0) {
  Random random(seed);
  InstanceParts parts{.labels = Labels::numbered(n), .zero_threshold = ZeroThreshold::kActive};
  parts.thresholds.assign(n, -spare);
  const double density = 4.0 / n;
  for (Vertex u = 0; u < n; ++u) {
    for (Vertex v = 0; v < u; ++v) {
      const bool forward = random.unit() < density;
      if (forward) parts.arcs.push_back({u, v});
      if (random.unit() < (forward ? 1.0 / 3 : density)) parts.arcs.push_back({v, u});
    }
  }
  parts.weights.assign(parts.arcs.size(), 1);
  for (const auto [from, to] : parts.arcs) ++parts.thresholds[to];
  for (Weight& threshold : parts.thresholds) threshold = std::max<Weight>(threshold, 0);
  return {Instance(parts), n};
}

std::unique_ptr<LocalSearch> evictions_from_all(const Problem& problem, std::uint64_t seed) {
  return eviction_stage(problem, 0, 0).start(by_descending_degree(problem.instance), Random(seed));
}

TEST(Evictions, ShowAFeasibleSetAtEveryStepOnAnyThresholds) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem = seed % 4 == 0 ? feedback_problem(40, seed) : testing::random_problem(seed, 40);
    problem.required = problem.instance.vertex_count();
    ASSERT_NO_FATAL_FAILURE(testing::expect_feasible_steps(problem, *evictions_from_all(problem, seed), 120));
  }
}

TEST(Evictions, FindTheSmallestFeedbackVertexSetsOfSmallNetworks) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Problem problem = feedback_problem(12, seed);
    const auto method = evictions_from_all(problem, seed);
    for (int step = 0; step < 5000; ++step) method->step(0);
    EXPECT_EQ(method->score(), testing::brute_force_optima(problem.instance).back()) << seed;
  }
}

TEST(Evictions, SuitOnlyTightThresholdsUnderThePlainGoal) {
  const Problem tight = feedback_problem(60, 1);
  EXPECT_TRUE(suits_evictions(tight));
  EXPECT_FALSE(suits_evictions(feedback_problem(60, 1, 1)));
  EXPECT_FALSE(suits_evictions({tight.instance, 59}));
  EXPECT_FALSE(suits_evictions({tight.instance, 0, {.max_cost = 5}}));
  EXPECT_FALSE(suits_evictions({tight.instance, 60, {.costs = std::vector<Amount>(60, 2)}}));
  EXPECT_FALSE(suits_evictions({tight.instance, 60, {.forbidden = {3}}}));
  EXPECT_FALSE(suits_evictions({tight.instance, 60, {.max_rounds = 5}}));
}

TEST(Evictions, GoOnFromACheckpointAsIfUnbroken) {
  testing::expect_same_after_resuming(feedback_problem(150, 2), configure("auto"), {.iterations = 1500}, 1);
}

}  // namespace
}  // namespace tsslab
