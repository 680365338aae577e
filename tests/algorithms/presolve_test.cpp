// Reductions against brute force.

#include <gtest/gtest.h>

#include "support/brute_force.hpp"
#include "support/generated_problem.hpp"
#include "support/literal_model.hpp"
#include "support/never_stop.hpp"
#include "support/random_problem.hpp"
#include "tsslab/algorithms/presolve/reduction.hpp"

namespace tsslab {
namespace {

TEST(Reduction, KeepsTheOptimum) {
  int partly_reduced = 0;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    // Sparse majority networks are where the rules apply most.
    const Instance instance = seed % 2 == 0
                                  ? testing::random_problem(seed, 9).instance
                                  : build_instance(generate(ErdosRenyiByCount{10, 8 + seed % 13}, seed), {}).instance;
    const Problem problem = {instance, instance.vertex_count()};
    const Reduction reduction = reduce(problem, testing::never_stop);
    const VertexSet lifted = reduction.lift(testing::smallest_set_by_enumeration(reduction.kernel));
    ASSERT_EQ(testing::literal_spread(instance, lifted), problem.required);
    ASSERT_EQ(lifted.size(), testing::smallest_set_by_enumeration(problem).size());
    partly_reduced += reduction.kernel.required > 0 && reduction.kernel.required < problem.required ? 1 : 0;
  }
  EXPECT_GT(partly_reduced, 300);
}

}  // namespace
}  // namespace tsslab
