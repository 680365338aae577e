#pragma once

#include "tsslab/algorithms/bounds/cut.hpp"
#include "tsslab/graph/random.hpp"

// Heuristics that look in a ball for cuts which a point does not meet. They only propose: inequality_of() decides.
namespace tsslab {

struct Separation {
  const Subgraph& ball;  // its first member is its root
  const std::vector<double>& point;
  bool requires_all;
  Random& random;
  std::vector<Cut> cuts = {};
  std::uint64_t work = 0;

  // Of a member of the ball.
  double seeded(Vertex place) const { return point[ball.vertex(place)]; }
  double inactive(Vertex place) const { return requires_all ? 0 : point[point.size() / 2 + ball.vertex(place)]; }
  double either(Vertex place) const { return seeded(place) + inactive(place); }
};

// By how much a cut must be missed to be worth a row.
inline constexpr double kLeastViolation = 0.01;

void find_forts(Separation& separation);
// The ball must fit a Cluster.
void find_rank_cut(Separation& separation);
void find_supply_cut(Separation& separation);
// For the root. The ball holds all its in-neighbours.
void find_input_cut(Separation& separation);

}  // namespace tsslab
