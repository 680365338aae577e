#pragma once

#include "tsslab/graph/instance.hpp"

namespace tsslab {

// An instance whose arcs can be added and removed. A vertex's slack is the input that it can do without; an arc that
// weighs more is essential to its target.
class WorkingGraph {
 public:
  using ArcId = std::uint32_t;
  struct Link {
    Vertex from, to;
    Weight weight;
    std::uint32_t out_place, in_place;
  };

  explicit WorkingGraph(const Instance& instance);

  Vertex vertex_count() const { return static_cast<Vertex>(nodes_.size()); }
  bool present(Vertex v) const { return nodes_[v].present; }
  const std::vector<ArcId>& in(Vertex v) const { return nodes_[v].in; }
  const std::vector<ArcId>& out(Vertex v) const { return nodes_[v].out; }
  const Link& operator[](ArcId arc) const { return arcs_[arc]; }
  Weight need(Vertex v) const { return nodes_[v].need; }
  Weight slack(Vertex v) const { return nodes_[v].input - nodes_[v].need; }
  bool essential(ArcId arc) const { return arcs_[arc].weight > slack(arcs_[arc].to); }
  std::optional<ArcId> find(Vertex from, Vertex to) const;
  // Whether the arc and its opposite are both essential, so that one of their ends must be a seed.
  bool mutual(ArcId arc) const;

  // Changes the input that `to` gets from `from`, and its need.
  void change(Vertex from, Vertex to, Weight more_weight, Weight more_need);
  void change(ArcId arc, Weight more_weight, Weight more_need);
  // Its out-neighbours then have its input if it is `active`, and else lack it.
  void remove(Vertex v, bool active);

  // A vertex near a change since the last time that it was returned; at first, each one.
  std::optional<Vertex> next_changed();
  // Arcs looked at in searches.
  std::uint64_t work() const { return work_; }

 private:
  struct Node {
    std::vector<ArcId> in, out;
    Weight need = 0, input = 0;
    bool present = true, queued = false;
  };

  void mark_changed(Vertex v);

  std::vector<Node> nodes_;
  std::vector<Link> arcs_;
  VertexSet changed_;
  std::size_t next_changed_ = 0;
  mutable std::uint64_t work_ = 0;
};

}  // namespace tsslab
