#pragma once

#include "tsslab/algorithms/bounds/subgraph.hpp"
#include "tsslab/graph/random.hpp"

namespace tsslab {

// Grows the regions in which cuts are looked for. A vertex's price is how far it already counts as a seed.
class BallGrower {
 public:
  BallGrower(const Subgraph& graph, const std::vector<double>& prices)
      : graph_(graph), prices_(prices), score_(prices.size()), appeal_(prices.size()), mark_(prices.size()) {}

  // Adds cheap vertices that are tightly knit to the ball, until it has `size` of them or nothing is left.
  const VertexSet& by_cohesion(std::span<const Vertex> start, Vertex size, Random& random);
  // Adds the ends of the cheapest paths into `root`, which finds the long cycles of a sparse network.
  const VertexSet& by_distance(Vertex root, Vertex size, Random& random);
  // The root, its in-neighbours that are not wholly seeds, and theirs.
  const VertexSet& within_two_steps(Vertex root);
  std::uint64_t work() const { return work_; }

 private:
  enum class Mark : std::uint8_t { kUnseen, kFrontier, kInside };

  const VertexSet& finish();

  const Subgraph& graph_;
  const std::vector<double>& prices_;
  std::vector<double> score_, appeal_;
  std::vector<Mark> mark_;
  VertexSet ball_;
  std::vector<std::pair<double, Vertex>> frontier_;
  std::uint64_t work_ = 0;
};

}  // namespace tsslab
