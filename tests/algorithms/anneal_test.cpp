// The parts of annealing, each against a plain reference.

#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "support/generated_problem.hpp"
#include "support/never_stop.hpp"
#include "support/random_problem.hpp"
#include "tsslab/algorithms/anneal/activation_order.hpp"
#include "tsslab/algorithms/anneal/portable_math.hpp"
#include "tsslab/algorithms/construct/seeding.hpp"
#include "tsslab/cascade/instruction_set.hpp"
#include "tsslab/cascade/reference.hpp"

namespace tsslab {
namespace {

std::int32_t recounted_lack(const Neighbourhoods& graph, const ActivationOrder& order, Vertex v) {
  std::int32_t lack = graph.need[v];
  for (std::size_t i = graph.first[v]; i < graph.first[v + 1]; ++i) {
    lack -= order.time(graph.vertex[i]) < order.time(v) ? graph.weight_in[i] : 0;
  }
  return lack;
}

Prices warm_prices(const Problem& problem) {
  return {.temperature = 0.1F, .charge = 0.2F, .quota = 1.0 * problem.required, .absence = 0.1F, .stiffness = 0.1F};
}

// It has hubs above the degree up to which neighbours are sorted by counting.
Problem problem_with_hubs() { return testing::table2_problem(BarabasiAlbert{1200, 30}); }

TEST(ActivationOrder, KeepsEachLackTrueAndSettlingRaisesNone) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = seed == 0 ? problem_with_hubs() : testing::random_problem(seed, 50);
    const Vertex n = problem.instance.vertex_count();
    const Neighbourhoods graph = gather_neighbourhoods(problem.instance, testing::never_stop).value();
    ASSERT_TRUE(seed != 0 || graph.largest > 256);
    ActivationOrder order(graph, seed_in_order(problem, {}).order);
    Random random(seed);
    for (int sweep = 0; sweep < 5; ++sweep) order.move(0, n, warm_prices(problem), random);
    const VertexSet present = order.respace();
    ASSERT_EQ(present.size(), order.present());
    std::vector<std::int32_t> before(n);
    for (const Vertex v : present) ASSERT_EQ(before[v] = order.lack(v), recounted_lack(graph, order, v));

    const VertexSet lacking = order.settle();
    ASSERT_EQ(order.present(), present.size());
    for (const Vertex v : present) {
      ASSERT_EQ(order.lack(v), recounted_lack(graph, order, v));
      ASSERT_LE(order.lack(v), std::max(before[v], 0));
    }
    if (problem.instance.narrow()) {
      ASSERT_GE(reference_spread(problem.instance, lacking), present.size());
    }
  }
}

TEST(ActivationOrder, DrawsSlotsByTheirBoltzmannWeights) {
  // Vertex 0 needs both of the others, so its three slots cost 1, 0.2 + 0.8 / 2 and 0.
  const Instance instance(InstanceParts{Labels::numbered(3), {{1, 0}, {2, 0}}, {1, 1}, {2, 1, 1}});
  const Neighbourhoods graph = gather_neighbourhoods(instance, testing::never_stop).value();
  ActivationOrder order(graph, VertexSet{0, 1, 2});
  Random random(1);
  constexpr int kDraws = 20'000;
  std::array<double, 3> share_by_lack = {};
  for (int draw = 0; draw < kDraws; ++draw) {
    order.move(0, 1, {.temperature = 0.5F, .charge = 0.2F, .quota = 3}, random);
    share_by_lack.at(order.lack(0)) += 1.0 / kDraws;
  }
  const double sum = 1 + std::exp(-1.2) + std::exp(-2.0);
  EXPECT_NEAR(share_by_lack[1], std::exp(-1.2) / sum, 0.02);
  EXPECT_NEAR(share_by_lack[2], std::exp(-2.0) / sum, 0.02);
}

TEST(ActivationOrder, MovesAlikeOnEveryInstructionSet) {
  const Problem problem = problem_with_hubs();
  const Neighbourhoods graph = gather_neighbourhoods(problem.instance, testing::never_stop).value();
  const auto annealed = [&](const std::string& name) {
    use_instruction_set(name);
    ActivationOrder order(graph, seed_in_order(problem, {}).order);
    Random random(1);
    for (int sweep = 0; sweep < 5; ++sweep) order.move(0, graph.vertex_count(), warm_prices(problem), random);
    return order.respace();
  };
  const std::string usual = instruction_set();
  const VertexSet portable = annealed("portable");
  EXPECT_EQ(annealed(usual), portable);
}

TEST(PortableMath, AgreesWithTheStandardLibrary) {
  for (const double x : {1e-6, 0.015, 0.5, 1.0, 9.0, 100.0}) {
    EXPECT_NEAR(portable_log(x), std::log(x), 1e-5);
    EXPECT_NEAR(portable_exp(std::log(x)) / x, 1, 1e-5);
  }
}

}  // namespace
}  // namespace tsslab
