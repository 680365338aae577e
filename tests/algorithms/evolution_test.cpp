#include <gtest/gtest.h>

#include <numeric>

#include "support/generated_problem.hpp"
#include "support/literal_model.hpp"
#include "support/random_problem.hpp"
#include "support/same_path.hpp"
#include "tsslab/algorithms/evolution/mutation.hpp"
#include "tsslab/cascade/instruction_set.hpp"

namespace tsslab {
namespace {

using testing::path_of;

// The (1+λ)-EA from the full set, one offspring at a time on the literal model.
VertexSet literal_evolution(const Problem& problem, std::uint64_t lambda, bool redraw, const RunOptions& options) {
  const Vertex n = problem.instance.vertex_count();
  const Mutation mutation = Mutation::standard(n);
  VertexSet parent(n);
  std::iota(parent.begin(), parent.end(), 0);
  for (std::uint64_t first = 0; first < *options.budget.iterations; first += lambda) {
    std::optional<VertexSet> best;
    for (std::uint64_t i = first; i < std::min(first + lambda, *options.budget.iterations); ++i) {
      SeedSet child(n, parent);
      VertexSet flips;
      child.apply(mutation.draw_offspring(child, redraw, options.seed, i, flips));
      const VertexSet seeds = child.vertices();
      if (seeds == parent || (best && seeds.size() >= best->size())) continue;
      if (testing::literal_spread(problem.instance, seeds) >= problem.required) best = seeds;
    }
    parent = best.value_or(parent);
  }
  return parent;
}

TEST(Evolution, FollowsItsDefinitionStepByStep) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const Problem problem = testing::random_problem(seed, 25);
    const RunOptions options{.budget = {.iterations = 250}, .seed = seed};
    const bool redraw = seed % 2 == 0;
    std::map<std::string, std::string> settings = {{"start", "all"}, {"redraw", redraw ? "true" : "false"}};
    ASSERT_EQ(solve(problem, configure("ea", settings), options).target_set,
              literal_evolution(problem, 1, redraw, options))
        << seed;
    settings["lambda"] = "7";
    ASSERT_EQ(solve(problem, configure("one-plus-lambda", settings), options).target_set,
              literal_evolution(problem, 7, redraw, options))
        << seed;
  }
}

TEST(Evolution, RedrawSpendsNoIterationOnLargerSets) {
  // With one seed in 100, about 37% of the mutations flip nothing and nearly all others enlarge.
  const SeedSet parent(100, VertexSet{0});
  const Mutation mutation = Mutation::standard(100);
  int changed[2] = {};
  for (std::uint64_t i = 0; i < 100'000; ++i) {
    for (const int redraw : {0, 1}) {
      VertexSet flips;
      const Move move = mutation.draw_offspring(parent, redraw == 1, 1, i, flips);
      ASSERT_LE(move.added.size(), move.removed.size());
      changed[redraw] += move.removed.empty() ? 0 : 1;
    }
  }
  EXPECT_NEAR(changed[0], 739, 110);
  EXPECT_NEAR(changed[1], 1980, 180);
}

TEST(Evolution, EveryEvaluatorTakesThePlainPath) {
  const char* const algorithms[] = {"ea", "fea", "sea", "one-plus-lambda"};
  for (std::uint64_t seed = 0; seed < 160; ++seed) {
    const Problem problem = testing::random_problem(seed, seed % 3 == 0 ? 400 : 40);
    RunOptions options{.budget = {.iterations = 1500}, .seed = seed, .trace_every = 97};
    if (seed % 5 == 0) options.budget.stagnation = 150;
    if (seed % 7 == 0) options.budget.target = problem.instance.vertex_count() / 2;
    const auto run = [&](const char* evaluator) {
      const char* start = seed / 4 % 2 == 0 ? "all" : "static-greedy";
      return path_of(
          solve(problem, configure(algorithms[seed % 4], {{"start", start}, {"evaluator", evaluator}}), options));
    };
    const auto plain = run("plain");
    for (const char* evaluator : {"tuned", "incremental", "lanes"})
      ASSERT_EQ(run(evaluator), plain) << evaluator << seed;
  }
}

// A hub's leaves look like an avalanche, and lead nowhere.
Problem large_stars() {
  constexpr Vertex kStars = 24, kSize = 3000, kAll = kStars * kSize;
  InstanceParts parts{.labels = Labels::numbered(kAll), .thresholds = std::vector<Weight>(kAll, 1)};
  for (Vertex v = 0; v < kAll; ++v) {
    if (v % kSize != 0) parts.arcs.push_back({v - v % kSize, v});
  }
  parts.weights.assign(parts.arcs.size(), 1);
  return {Instance(parts), kAll};
}

TEST(Evolution, PresumingAvalanchesOnALargeNetworkChangesNothing) {
  const auto check = [](const Problem& problem, const RunOptions& options) {
    const auto run = [&](const char* evaluator) {
      return path_of(solve(problem, configure("ea", {{"start", "static-greedy"}, {"evaluator", evaluator}}), options));
    };
    EXPECT_EQ(run("tuned"), run("incremental"));
  };
  check(testing::table2_problem(BarabasiAlbert{70'000, 6}), {.budget = {.iterations = 3000}});
  const Problem stars = large_stars();
  VertexSet start;
  for (Vertex v = 0; v < stars.required; v += 30) start.push_back(v);
  check(stars, {.budget = {.iterations = 20'000}, .start_from = start});
}

TEST(Evolution, ThreadsAndInstructionSetsChangeNothingOnceAcceptancesAreRare) {
  const Problem problem = testing::table2_problem(BarabasiAlbert{1500, 30});
  for (const char* name : {"ea", "one-plus-lambda"}) {
    RunOptions options{.budget = {.iterations = 8000}};
    const auto expected = path_of(solve(problem, configure(name, {{"evaluator", "plain"}}), options));
    for (const std::string& set : available_instruction_sets()) {
      use_instruction_set(set);
      ++options.threads;
      for (const char* evaluator : {"tuned", "lanes"}) {
        EXPECT_EQ(path_of(solve(problem, configure(name, {{"evaluator", evaluator}}), options)), expected) << set;
      }
    }
  }
  use_instruction_set(available_instruction_sets().front());
}

}  // namespace
}  // namespace tsslab
