#pragma once

#include <gtest/gtest.h>

#include "tsslab/algorithms/local/local_search.hpp"
#include "tsslab/cascade/reference.hpp"

namespace tsslab::testing {

// For a search that has begun from all vertices: each step counts some work, and shows a feasible set that is no
// larger.
inline void expect_feasible_steps(const Problem& problem, LocalSearch& method, int steps) {
  for (Amount step = 0, size = problem.instance.vertex_count(); step < steps; ++step, size = method.score()) {
    ASSERT_GT(method.step(0), 0);
    ASSERT_LE(method.score(), size);
    ASSERT_EQ(std::ssize(method.seeds()), method.score());
    ASSERT_GE(reference_spread(problem.instance, method.seeds()), problem.required);
  }
}

}  // namespace tsslab::testing
