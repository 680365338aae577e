#pragma once

#include <functional>

#include "tsslab/graph/instance.hpp"

namespace tsslab {

// A smaller problem whose optimum, with the forced seeds, is an optimum of the original.
struct Reduction {
  Problem kernel;
  VertexSet forced;    // of the original
  VertexSet original;  // for each vertex of the kernel

  // A feasible set of the original, from one of the kernel.
  VertexSet lift(const VertexSet& kernel_seeds) const;
};

// Reduces until little more is gained or `stop` returns true. The rules need every vertex to be required; any other
// problem is its own kernel.
Reduction reduce(const Problem& problem, const std::function<bool()>& stop);

}  // namespace tsslab
