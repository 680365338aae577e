// The contest of unlike starts: its rules, and the avalanche that it is there to find.

#include "tsslab/algorithms/portfolio/contest.hpp"

#include <gmock/gmock.h>

#include <numeric>
#include <set>

#include "support/generated_problem.hpp"
#include "support/random_problem.hpp"
#include "support/resuming.hpp"
#include "tsslab/algorithms/construct/local_start.hpp"
#include "tsslab/algorithms/local/refill/relaxed_stages.hpp"
#include "tsslab/algorithms/local/swap/stages.hpp"
#include "tsslab/cascade/reference.hpp"

namespace tsslab {
namespace {

constexpr Vertex kKey = 12, kClique = 16, kChain = 600, kStars = 15, kLeaves = 20;

// Any kKey vertices of a clique set off a long chain, and fewer activate nobody. The hub of each star brings its leaves
// at once, and has more arcs than a vertex of the clique.
Instance hidden_avalanche() {
  constexpr Vertex kFirstStar = kClique + kChain, kAll = kFirstStar + kStars * (kLeaves + 1);
  InstanceParts parts{.labels = Labels::numbered(kAll)};
  parts.thresholds.assign(kAll, 1);
  for (Vertex u = 0; u < kClique; ++u) {
    for (Vertex v = 0; v <= kClique; ++v) {
      if (v != u) parts.arcs.push_back({u, v});
    }
    parts.thresholds[u] = kKey;
  }
  parts.thresholds[kClique] = kClique;
  for (Vertex v = kClique + 1; v < kFirstStar; ++v) parts.arcs.push_back({v - 1, v});
  for (Vertex hub = kFirstStar; hub < kAll; hub += kLeaves + 1) {
    for (Vertex leaf = 1; leaf <= kLeaves; ++leaf) parts.arcs.push_back({hub, hub + leaf});
  }
  parts.weights.assign(parts.arcs.size(), 1);
  return Instance(parts);
}

VertexSet first_vertices(Vertex count) {
  VertexSet vertices(count);
  std::iota(vertices.begin(), vertices.end(), 0);
  return vertices;
}

TEST(Contest, AutoFindsAnAvalancheThatNoFewSeedsHintAt) {
  VertexSet chain(kChain);
  std::iota(chain.begin(), chain.end(), kClique);
  const Problem problem{hidden_avalanche(), 0, {.max_cost = kKey, .forbidden = chain}};
  ASSERT_EQ(solve(problem, configure("greedy")).activated, kKey * (kLeaves + 1));
  for (std::uint64_t seed = 1; seed <= 5; ++seed)
    EXPECT_GT(solve(problem, configure("auto"), {.budget = {.iterations = 3000}, .seed = seed}).activated, kChain);
}

TEST(Contest, UnderALimitAimsAboveTheBestSetAndClosesOnceThatHasAll) {
  const Problem problem{hidden_avalanche(), 0, {.max_cost = kKey}};
  const Amount all = problem.instance.vertex_count();
  Contest contest(problem);
  contest.note_best(100);
  Random random(1);
  std::vector<Origin> origins;
  for (int entry = 0; entry < 4; ++entry) {
    const Contender contender = contest.next(random);
    EXPECT_GT(contender.value, 100);
    EXPECT_LE(contender.value, all);
    origins.push_back(contender.origin);
  }
  EXPECT_THAT(origins, ::testing::ElementsAre(Origin::kGrown, Origin::kLocal, Origin::kExtended, Origin::kByMerit));
  EXPECT_TRUE(contest.is_open());
  contest.note_best(all);
  EXPECT_FALSE(contest.is_open());
}

TEST(Contest, GivesFurtherRoundsOnlyToAContenderThatIsClose) {
  const Problem problem{hidden_avalanche(), 900};
  const auto further_rounds = [&](Vertex size) {
    Contest contest(problem);
    contest.note_best(500);
    Random random(1);
    int rounds = 0;
    while (contest.is_open()) {
      const Contender contender = contest.next(random);
      rounds += contender.rounds > 0 ? 1 : 0;
      contest.hand_back(contender, first_vertices(size));
    }
    return rounds;
  };
  EXPECT_EQ(further_rounds(600), 0);
  EXPECT_GT(further_rounds(508), 0);
  EXPECT_GT(further_rounds(501), further_rounds(508));
}

TEST(Contest, UnderBothLimitsAllowsWhatASetAtBothOfThemCosts) {
  const Instance instance = hidden_avalanche();
  const std::vector<Amount> costs(instance.vertex_count(), 5);
  const Problem problem{instance, 0, {.max_cost = 50, .costs = costs, .max_seeds = 10}};
  const RelaxedStages stages(problem, RelaxedStages::Deadline::kKept, [] { return false; });
  EXPECT_EQ(stages.priced().limit, stages.priced().goal.cost(first_vertices(10)));
}

TEST(Contest, LetsAContenderGiveUpHalfOfItsLead) {
  const Problem problem{hidden_avalanche(), 0, {.max_cost = kKey}};
  Contest contest(problem);
  contest.note_best(99);
  EXPECT_EQ(contest.aim_of({.value = 600}), 600);
  EXPECT_EQ(contest.aim_of({.value = 600, .rounds = 1}), 350);
}

TEST(Contest, OnlyASetThatIsTooDearMayFallBackToItsAim) {
  VertexSet seeds = first_vertices(kKey);
  seeds.push_back(kClique + kChain);  // a star beside the avalanche
  const auto pruned = [&](Amount limit, Amount aim) {
    const Problem problem{hidden_avalanche(), 0, {.max_cost = limit}};
    const RelaxedStages stages(problem, RelaxedStages::Deadline::kKept, [] { return false; });
    const auto pruning = [](const Cover& task) { return pruning_stage(task, 1); };
    const std::unique_ptr<LocalSearch> search = stages.stage(pruning, aim).start(seeds, Random(1));
    while (!search->finished()) search->step(0);
    return search->handed_on();
  };
  EXPECT_THAT(pruned(kKey, kChain), ::testing::UnorderedElementsAreArray(first_vertices(kKey)));
  EXPECT_THAT(pruned(kKey + 1, kChain), ::testing::UnorderedElementsAreArray(seeds));
  EXPECT_THAT(pruned(kKey, 0), ::testing::UnorderedElementsAreArray(seeds));
}

TEST(Contest, GoesOnFromACheckpointAsIfUnbroken) {
  const Instance instance = testing::table2_problem(WattsStrogatz{100, 6, 0.5}).instance;
  testing::expect_same_after_resuming({instance, 0, {.max_cost = 15}}, configure("auto"), {.iterations = 3000}, 1);
}

TEST(LocalStart, IsFeasible) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Problem problem = testing::random_problem(seed, 40);
    Random random(seed);
    const VertexSet seeds = seed_around_random_vertex(problem, first_vertices(seed % 2), random);
    EXPECT_GE(reference_spread(problem.instance, seeds), problem.required) << seed;
  }
}

TEST(LocalStart, BeginsInDifferentCommunities) {
  const Problem problem{hidden_avalanche(), 2};
  std::set<Vertex> firsts;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    firsts.insert(seed_around_random_vertex(problem, {}, random).front());
  }
  EXPECT_GT(firsts.size(), 10);
}

}  // namespace
}  // namespace tsslab
