#pragma once

#include "tsslab/graph/instance.hpp"

namespace tsslab {

struct ScoredSet {
  VertexSet seeds;
  Amount score;

  void state(auto& codec) { codec(seeds, score); }
};

// A feasible set that prefers the vertices of greater `preference`, and then those with more arcs for their cost. The
// problem has no fixed vertices.
ScoredSet rounded_set(const Problem& problem, std::span<const double> preference);
// The same, preferring `seeds`.
ScoredSet repaired_set(const Problem& problem, std::span<const Vertex> seeds);

}  // namespace tsslab
