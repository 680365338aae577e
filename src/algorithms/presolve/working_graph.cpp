#include "tsslab/algorithms/presolve/working_graph.hpp"

#include <utility>

namespace tsslab {

WorkingGraph::WorkingGraph(const Instance& instance) : nodes_(instance.vertex_count()) {
  arcs_.reserve(instance.arc_count());
  for (Vertex v = 0; v < nodes_.size(); ++v) {
    nodes_[v].in.reserve(instance.in(v).size());
    nodes_[v].out.reserve(instance.out(v).size());
    nodes_[v].need = instance.need(v);
    mark_changed(v);
  }
  for (Vertex v = 0; v < nodes_.size(); ++v) {
    for (const auto [u, weight] : instance.in(v)) {
      if (weight == 0) continue;
      const auto arc = static_cast<ArcId>(arcs_.size());
      arcs_.push_back(
          {u, v, weight, static_cast<std::uint32_t>(out(u).size()), static_cast<std::uint32_t>(in(v).size())});
      nodes_[u].out.push_back(arc);
      nodes_[v].in.push_back(arc);
      nodes_[v].input += weight;
    }
  }
}

std::optional<WorkingGraph::ArcId> WorkingGraph::find(Vertex from, Vertex to) const {
  for (const ArcId arc : out(from).size() < in(to).size() ? out(from) : in(to)) {
    ++work_;
    if (arcs_[arc].from == from && arcs_[arc].to == to) return arc;
  }
  return std::nullopt;
}

bool WorkingGraph::mutual(ArcId arc) const {
  if (!essential(arc)) return false;
  const std::optional<ArcId> opposite = find(arcs_[arc].to, arcs_[arc].from);
  return opposite && essential(*opposite);
}

void WorkingGraph::change(Vertex from, Vertex to, Weight more_weight, Weight more_need) {
  std::optional<ArcId> arc = find(from, to);
  if (!arc) {
    arc = static_cast<ArcId>(arcs_.size());
    arcs_.push_back(
        {from, to, 0, static_cast<std::uint32_t>(out(from).size()), static_cast<std::uint32_t>(in(to).size())});
    nodes_[from].out.push_back(*arc);
    nodes_[to].in.push_back(*arc);
  }
  change(*arc, more_weight, more_need);
}

void WorkingGraph::change(ArcId arc, Weight more_weight, Weight more_need) {
  Link& link = arcs_[arc];
  Node &from = nodes_[link.from], &to = nodes_[link.to];
  link.weight += more_weight;
  to.input += more_weight;
  to.need += more_need;
  mark_changed(link.from);
  mark_changed(link.to);
  if (link.weight > 0) return;
  arcs_[from.out[link.out_place] = from.out.back()].out_place = link.out_place;
  arcs_[to.in[link.in_place] = to.in.back()].in_place = link.in_place;
  from.out.pop_back();
  to.in.pop_back();
}

void WorkingGraph::remove(Vertex v, bool active) {
  while (!in(v).empty()) change(in(v).back(), -arcs_[in(v).back()].weight, 0);
  while (!out(v).empty()) {
    const Weight weight = arcs_[out(v).back()].weight;
    change(out(v).back(), -weight, active ? -weight : 0);
  }
  nodes_[v].present = false;
}

void WorkingGraph::mark_changed(Vertex v) {
  if (!std::exchange(nodes_[v].queued, true)) changed_.push_back(v);
}

std::optional<Vertex> WorkingGraph::next_changed() {
  while (next_changed_ < changed_.size()) {
    const Vertex v = changed_[next_changed_++];
    nodes_[v].queued = false;
    work_ += 1 + in(v).size() + out(v).size();
    if (present(v)) return v;
  }
  return std::nullopt;
}

}  // namespace tsslab
