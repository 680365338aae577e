#pragma once

#include "tsslab/algorithms/presolve/presolve.hpp"
#include "tsslab/algorithms/presolve/working_graph.hpp"

namespace tsslab {

// A problem under reduction.
class Reducer {
 public:
  explicit Reducer(const Problem& problem);

  // Whether the reduction holds and changes anything. If so, it is made.
  bool apply(const Reduction& reduction);
  WorkingGraph& graph() { return graph_; }
  Presolved finish() &&;

 private:
  using ArcId = WorkingGraph::ArcId;

  bool holds(const Reduction& reduction);
  bool activate(Vertex v, bool as_seed);
  bool simplify_input(Vertex v);
  bool bypass_single_input(Vertex v);
  bool bypass_single_output(Vertex v);
  bool bypass_relay(Vertex v);
  bool seed_dominating(Vertex v, Vertex u);
  bool fold(Vertex v);
  bool split();
  bool drop_shortcut(Vertex from, Vertex to);

  bool only_mutual(Vertex v) const;
  bool can_gain_essential_arcs(Vertex v) const;
  void make_essential(Vertex from, Vertex to);

  const Problem& problem_;
  WorkingGraph graph_;
  std::vector<Amount> costs_;
  Vertex activated_ = 0;
  Amount offset_ = 0;
  std::vector<Reduction> reductions_;
  VertexSet seeds_;
  std::vector<Presolved::Fold> folds_;
};

}  // namespace tsslab
