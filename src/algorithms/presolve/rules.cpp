// The reductions. Most extend a rule for feedback vertex sets (Levy and Low, 1988; Lin and Jou, 2000) or for vertex
// covers (Chen, Kanj and Jia, 2001) to any weights, thresholds and costs. A vertex is bypassed only if a neighbour
// that costs no more is as good a seed.

#include "tsslab/algorithms/presolve/rules.hpp"

#include <algorithm>
#include <utility>

#include "tsslab/algorithms/presolve/components.hpp"

namespace tsslab {

Reducer::Reducer(const Problem& problem)
    : problem_(problem), graph_(problem.instance), costs_(problem.goal.seed_costs(graph_.vertex_count())) {
  for (const Vertex v : problem.goal.fixed) activate(v, true);
}

bool Reducer::apply(const Reduction& reduction) {
  if (!holds(reduction)) return false;
  reductions_.push_back(reduction);
  return true;
}

bool Reducer::holds(const Reduction& reduction) {
  const auto [rule, v, other] = reduction;
  if (rule == Rule::kSplit) return problem_.requires_all() && split();
  if (v >= graph_.vertex_count() || !graph_.present(v) || other >= graph_.vertex_count()) return false;
  if (graph_.need(v) <= 0) return rule == Rule::kActive && activate(v, false);
  const bool unreachable = graph_.slack(v) < 0;
  if (rule == Rule::kSeed) {
    return (costs_[v] == 0 || (unreachable && problem_.requires_all() && costs_[v] != kForbidden)) && activate(v, true);
  }
  if (rule == Rule::kSimplifyInput) return simplify_input(v);
  if (!problem_.requires_all() || unreachable) return false;
  switch (rule) {
    case Rule::kSingleInput:
      return bypass_single_input(v);
    case Rule::kSingleOutput:
      return bypass_single_output(v);
    case Rule::kRelay:
      return bypass_relay(v);
    case Rule::kDominate:
      return seed_dominating(v, other);
    case Rule::kFold:
      return fold(v);
    case Rule::kShortcut:
      return drop_shortcut(v, other);
    default:
      return false;
  }
}

bool Reducer::activate(Vertex v, bool as_seed) {
  if (as_seed) {
    seeds_.push_back(v);
    offset_ += costs_[v];
  }
  ++activated_;
  graph_.remove(v, true);
  return true;
}

// Lighter arcs that activate v in just the same cases. None need weigh more than the need, or than makes it essential;
// and the arcs that are not essential do not matter if v can do without them all.
bool Reducer::simplify_input(Vertex v) {
  const auto has = [&](auto property) {
    return std::ranges::any_of(graph_.in(v), [&](ArcId arc) { return property(graph_[arc].weight); });
  };
  const auto lower = [&](Weight above, Weight up_to, Weight to, bool keeps_slack) {
    const auto picks = [&](Weight weight) { return weight > above && weight <= up_to; };
    if (!has(picks)) return false;
    for (const ArcId arc : std::vector(graph_.in(v))) {
      const Weight more = to - graph_[arc].weight;
      if (picks(graph_[arc].weight)) graph_.change(arc, more, keeps_slack ? more : 0);
    }
    return true;
  };
  const Weight slack = graph_.slack(v), need = graph_.need(v);
  if (slack < 0) return lower(0, kMaxWeightSum, 0, false);
  Weight optional = 0;
  for (const ArcId arc : graph_.in(v)) optional += graph_.essential(arc) ? 0 : graph_[arc].weight;
  return lower(need, kMaxWeightSum, need, false) || lower(slack + 1, kMaxWeightSum, slack + 1, true) ||
         (optional <= slack && lower(0, slack, 0, false));
}

// v follows its one in-neighbour, which takes over its arcs.
bool Reducer::bypass_single_input(Vertex v) {
  if (graph_.in(v).size() != 1) return false;
  const Vertex u = graph_[graph_.in(v)[0]].from;
  if (costs_[u] > costs_[v]) return false;
  while (!graph_.out(v).empty()) {
    const ArcId arc = graph_.out(v).back();
    const WorkingGraph::Link link = graph_[arc];
    graph_.change(arc, -link.weight, 0);
    if (link.to != u) graph_.change(u, link.to, link.weight, 0);
  }
  graph_.remove(v, false);
  return true;
}

// v can come last if it helps nobody, or only a vertex that it needs. If instead its one out-neighbour needs it, and
// it needs all its in-neighbours, then the former needs the latter.
bool Reducer::bypass_single_output(Vertex v) {
  if (graph_.out(v).size() > 1) return false;
  if (!graph_.out(v).empty()) {
    const Vertex w = graph_[graph_.out(v)[0]].to;
    if (costs_[w] > costs_[v]) return false;
    const std::optional<ArcId> back = graph_.find(w, v);
    if (!back || !graph_.essential(*back)) {
      const auto essential = [&](ArcId arc) { return graph_.essential(arc); };
      if (!essential(graph_.out(v)[0]) || !std::ranges::all_of(graph_.in(v), essential) || !can_gain_essential_arcs(w))
        return false;
      for (const ArcId arc : graph_.in(v)) make_essential(graph_[arc].from, w);
      graph_.remove(v, true);
      return true;
    }
  }
  graph_.remove(v, false);
  return true;
}

// Either of two neighbours activates v, which then helps only the other.
bool Reducer::bypass_relay(Vertex v) {
  if (graph_.in(v).size() != 2 || graph_.out(v).size() > 2) return false;
  const WorkingGraph::Link first = graph_[graph_.in(v)[0]], second = graph_[graph_.in(v)[1]];
  const auto leads_back = [&](ArcId arc) { return graph_[arc].to == first.from || graph_[arc].to == second.from; };
  if (std::min(first.weight, second.weight) < graph_.need(v) ||
      std::min(costs_[first.from], costs_[second.from]) > costs_[v] ||
      !std::ranges::all_of(graph_.out(v), leads_back)) {
    return false;
  }
  while (!graph_.out(v).empty()) {
    const WorkingGraph::Link link = graph_[graph_.out(v).back()];
    graph_.change(graph_.out(v).back(), -link.weight, 0);
    graph_.change(link.to == first.from ? second.from : first.from, link.to, link.weight, 0);
  }
  graph_.remove(v, false);
  return true;
}

// Unless u is a seed, v and all other mutual neighbours of u are. Then u can take v's place if those activate v, or
// are all that v helps.
bool Reducer::seed_dominating(Vertex v, Vertex u) {
  const auto with_u = [&](Vertex w) {
    const std::optional<ArcId> arc = graph_.find(w, u);
    return arc && graph_.mutual(*arc);
  };
  if (costs_[u] > costs_[v] || costs_[u] == kForbidden || !with_u(v)) return false;
  Weight slack = graph_.slack(v);
  const auto has_enough = [&](ArcId arc) {
    return graph_[arc].from == u || with_u(graph_[arc].from) || (slack -= graph_[arc].weight) >= 0;
  };
  const auto helps_a_seed = [&](ArcId arc) { return graph_[arc].to == u || with_u(graph_[arc].to); };
  return (std::ranges::all_of(graph_.in(v), has_enough) || std::ranges::all_of(graph_.out(v), helps_a_seed)) &&
         activate(u, true);
}

// v lies between two mutual neighbours. Some optimum seeds both or neither, so they become one vertex.
bool Reducer::fold(Vertex v) {
  if (graph_.in(v).size() != 2 || !only_mutual(v)) return false;
  Vertex merged = std::min(graph_[graph_.in(v)[0]].from, graph_[graph_.in(v)[1]].from);
  Vertex kept = std::max(graph_[graph_.in(v)[0]].from, graph_[graph_.in(v)[1]].from);
  if (graph_.in(merged).size() > graph_.in(kept).size()) std::swap(merged, kept);
  if (!only_mutual(merged)) std::swap(merged, kept);
  const auto has_room = [&](ArcId arc) { return can_gain_essential_arcs(graph_[arc].from); };
  if (costs_[v] == kForbidden || costs_[merged] != costs_[v] || costs_[kept] != costs_[v] ||
      graph_.find(merged, kept) || !only_mutual(merged) || !can_gain_essential_arcs(merged) ||
      !can_gain_essential_arcs(kept) || !std::ranges::all_of(graph_.in(merged), has_room)) {
    return false;
  }
  graph_.remove(v, true);
  for (const ArcId arc : graph_.in(merged)) {
    make_essential(graph_[arc].from, kept);
    make_essential(kept, graph_[arc].from);
  }
  graph_.remove(merged, true);
  folds_.push_back({v, merged, kept});
  offset_ += costs_[v];
  return true;
}

// A strong component can wait for all that lies before it. A mutual arc keeps nobody waiting: one end is a seed.
bool Reducer::split() {
  const VertexSet component = strong_components(graph_);
  std::vector<ArcId> between;
  for (Vertex v = 0; v < component.size(); ++v) {
    for (const ArcId arc : graph_.in(v)) {
      if (component[graph_[arc].from] != component[v] && !graph_.mutual(arc)) between.push_back(arc);
    }
  }
  for (const ArcId arc : between) graph_.change(arc, -graph_[arc].weight, -graph_[arc].weight);
  return !between.empty();
}

// `to` need not wait for `from`, if it needs all the vertices that `from` could be waiting for.
bool Reducer::drop_shortcut(Vertex from, Vertex to) {
  const std::optional<ArcId> arc = graph_.find(from, to);
  if (!arc || graph_.mutual(*arc)) return false;
  Weight slack = graph_.slack(from);
  const auto has_enough = [&](ArcId in) {
    const std::optional<ArcId> direct = graph_.find(graph_[in].from, to);
    return (direct && graph_.essential(*direct)) || graph_.mutual(in) || (slack -= graph_[in].weight) >= 0;
  };
  if (!std::ranges::all_of(graph_.in(from), has_enough)) return false;
  graph_.change(*arc, -graph_[*arc].weight, -graph_[*arc].weight);
  return true;
}

bool Reducer::only_mutual(Vertex v) const {
  return graph_.in(v).size() == graph_.out(v).size() &&
         std::ranges::all_of(graph_.in(v), [&](ArcId arc) { return graph_.mutual(arc); });
}

// However many it gains, its input stays within kMaxWeightSum.
bool Reducer::can_gain_essential_arcs(Vertex v) const {
  return graph_.slack(v) >= 0 && graph_.slack(v) < Weight{1} << 32 && graph_.need(v) < Weight{1} << 60;
}

void Reducer::make_essential(Vertex from, Vertex to) {
  const std::optional<ArcId> arc = graph_.find(from, to);
  const Weight more = graph_.slack(to) + 1 - (arc ? graph_[*arc].weight : 0);
  if (more > 0) graph_.change(from, to, more, more);
}

Presolved Reducer::finish() && {
  VertexSet kept, number(graph_.vertex_count());
  for (Vertex v = 0; v < number.size(); ++v) {
    number[v] = static_cast<Vertex>(kept.size());
    if (graph_.present(v)) kept.push_back(v);
  }
  const auto n = static_cast<Vertex>(kept.size());
  InstanceParts parts{.labels = Labels::numbered(n), .zero_threshold = ZeroThreshold::kActive};
  for (const Vertex v : kept) {
    parts.thresholds.push_back(std::max<Weight>(graph_.need(v), 0));
    for (const ArcId arc : graph_.in(v)) {
      parts.arcs.push_back({number[graph_[arc].from], number[v]});
      parts.weights.push_back(graph_[arc].weight);
    }
  }
  Problem kernel{Instance(parts),
                 problem_.requires_all() ? n : problem_.required - std::min(problem_.required, activated_),
                 problem_.goal.restricted_to(kept)};
  if (kernel.goal.max_cost) *kernel.goal.max_cost -= std::exchange(offset_, 0);
  return {{std::move(kernel), std::move(kept)}, offset_, std::move(reductions_), std::move(seeds_), std::move(folds_)};
}

}  // namespace tsslab
