// The parts of the swap searches, each against a plain reference.

#include <gtest/gtest.h>

#include "support/feasible_steps.hpp"
#include "support/random_problem.hpp"
#include "tsslab/algorithms/core/seeding.hpp"
#include "tsslab/algorithms/local/swap/swaps.hpp"
#include "tsslab/algorithms/local/swap/timed_cascade.hpp"
#include "tsslab/cascade/reference.hpp"

namespace tsslab {
namespace {

TEST(Swaps, ShowAFeasibleSetAtEveryStepAndNeverALargerOne) {
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = testing::random_problem(seed, 30);
    const VertexSet all = by_descending_degree(problem.instance);
    for (const auto& method :
         {exact_swaps(problem, all, 4, seed % 2 == 0, Random(seed)), near_swaps(problem, all, 4, Random(seed))}) {
      ASSERT_NO_FATAL_FAILURE(testing::expect_feasible_steps(problem, *method, 300));
    }
  }
}

TEST(TimedCascade, FollowsTheReferenceThroughChangesAndUndoing) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = testing::random_problem(seed, 40);
    const Instance& instance = problem.instance;
    with_weight_type(instance, [&]<class Value>(Value) {
      auto [seeds, order] = seed_in_order(problem, {});
      TimedCascade<Value> cascade(instance, seeds, order);
      Random random(seed);
      for (int change = 0; change < 60; ++change) {
        VertexSet changed = seeds;
        const Vertex v = random.below(instance.vertex_count());
        const bool removes = std::erase(changed, v) > 0;
        if (!removes) changed.push_back(v);
        removes ? cascade.remove_seed(v) : cascade.add_seed(v);
        if (cascade.repair(random.below(Work{3000})) && (removes || random.below(3) == 0)) {
          cascade.commit();
          seeds = changed;
        } else {
          cascade.undo(0);
        }
        ASSERT_EQ(cascade.value(), reference_spread(instance, seeds));
      }
    });
  }
}

}  // namespace
}  // namespace tsslab
