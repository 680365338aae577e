// The reductions, each with why it keeps the optimum. Most extend a rule for feedback vertex sets (Levy and Low, 1988;
// Lin and Jou, 2000) or for vertex covers (Chen, Kanj and Jia, 2001) to any weights, thresholds and costs.
// working_graph.hpp defines need, slack, essential and mutual.
//
// Where every vertex is required, a set is feasible exactly if the other vertices have an order in which each gets its
// need from the seeds and from those before it. The arguments below rearrange that order, or exchange a seed for one
// that costs no more. A forbidden vertex costs more than any other.
//
// Each rule tests all its own conditions, since a certificate may name it anywhere.

#include "tsslab/algorithms/presolve/rules.hpp"

#include <algorithm>
#include <utility>

#include "tsslab/algorithms/presolve/components.hpp"

namespace tsslab {

Reducer::Reducer(const Problem& problem)
    : problem_(problem), graph_(problem.instance), costs_(problem.goal.seed_costs(graph_.vertex_count())) {
  for (const Vertex v : problem.goal.fixed) seed(v);
}

bool Reducer::apply(const Reduction& reduction) {
  if (!try_rule(reduction)) return false;
  reductions_.push_back(reduction);
  return true;
}

bool Reducer::try_rule(const Reduction& reduction) {
  const auto [rule, v, other] = reduction;
  if (rule == Rule::kSplit) return problem_.requires_all() && !problem_.goal.max_rounds && split();
  if (v >= graph_.vertex_count() || !graph_.present(v) || other >= graph_.vertex_count()) return false;
  if (problem_.goal.max_rounds) return try_deadline_rule(reduction);
  if (graph_.need(v) <= 0) {
    // It is active without any seed, so its out-neighbours have its input.
    if (rule == Rule::kActive) activate(v);
    return rule == Rule::kActive;
  }
  if (rule == Rule::kSeed) return seed_if_free_or_forced(v);
  if (rule == Rule::kSimplifyInput) return simplify_input(v);
  // The other rules need every vertex to be required, and v to be activated once all its in-neighbours are.
  if (!problem_.requires_all() || graph_.slack(v) < 0) return false;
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

void Reducer::activate(Vertex v) {
  ++activated_;
  graph_.remove(v, /*active=*/true);
}

void Reducer::seed(Vertex v) {
  seeds_.push_back(v);
  offset_ += costs_[v];
  activate(v);
}

// A seed that costs nothing does no harm, unless the number of seeds is limited too. A required vertex that all its
// input cannot activate must be a seed.
bool Reducer::seed_if_free_or_forced(Vertex v) {
  const bool is_free = costs_[v] == 0 && !problem_.goal.max_seeds;
  const bool is_forced = problem_.requires_all() && graph_.slack(v) < 0 && costs_[v] != kForbidden;
  if (!is_free && !is_forced) return false;
  seed(v);
  return true;
}

// Makes the arcs into v lighter, such that the same sets of in-neighbours activate it. That lets other rules apply.
bool Reducer::simplify_input(Vertex v) {
  const Weight slack = graph_.slack(v), need = graph_.need(v);
  // If all of them together are not enough, none matters.
  if (slack < 0) return lower_inputs(v, {.above = 0, .to = 0});
  // An arc that meets the need alone does so with any weight from the need on.
  if (lower_inputs(v, {.above = need, .to = need})) return true;
  // An essential arc is in every set that activates v, so it and the need can fall together while it stays essential.
  if (lower_inputs(v, {.above = slack + 1, .to = slack + 1, .lowers_need = true})) return true;
  // If v can do without all the other arcs at once, only the essential ones matter.
  Weight inessential = 0;
  for (const ArcId arc : graph_.in(v)) inessential += graph_.essential(arc) ? 0 : graph_[arc].weight;
  return inessential <= slack && lower_inputs(v, {.above = 0, .up_to = slack, .to = 0});
}

// Returns whether v has any such arc.
bool Reducer::lower_inputs(Vertex v, const Lowering& lowering) {
  std::vector<ArcId> chosen;
  for (const ArcId arc : graph_.in(v)) {
    if (graph_[arc].weight > lowering.above && graph_[arc].weight <= lowering.up_to) chosen.push_back(arc);
  }
  for (const ArcId arc : chosen) {
    const Weight change = lowering.to - graph_[arc].weight;
    graph_.change(arc, change, lowering.lowers_need ? change : 0);
  }
  return !chosen.empty();
}

// v has one in-neighbour u, which costs no more. As a seed u would activate v, so some optimum does not seed v. Then v
// is active just when u is, and u can take over its arcs. An arc back to u could never have helped.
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
  graph_.remove(v, /*active=*/false);
  return true;
}

// If v has no out-neighbour, it can come last. Otherwise it has one, w, which costs no more. As a seed w would do all
// that v does for others, with v coming last, so some optimum does not seed v. Then v can go in two cases:
//
// - v needs w. It comes after w, and so helps nobody.
// - w needs v, and v needs all its in-neighbours. Then w can need those in its place.
bool Reducer::bypass_single_output(Vertex v) {
  if (graph_.out(v).size() > 1) return false;
  if (graph_.out(v).empty()) {
    graph_.remove(v, /*active=*/false);
    return true;
  }
  const ArcId out = graph_.out(v)[0];
  const Vertex w = graph_[out].to;
  if (costs_[w] > costs_[v]) return false;
  const auto essential = [&](ArcId arc) { return graph_.essential(arc); };
  if (const std::optional<ArcId> back = graph_.find(w, v); back && essential(*back)) {
    graph_.remove(v, /*active=*/false);
    return true;
  }
  if (!essential(out) || !std::ranges::all_of(graph_.in(v), essential) || !can_gain_essential_arcs(w)) return false;
  for (const ArcId arc : graph_.in(v)) make_essential(graph_[arc].from, w);
  graph_.remove(v, /*active=*/true);
  return true;
}

// v has two in-neighbours, either of which activates it, and no other out-neighbour. One of them costs no more and
// would activate v, so some optimum does not seed v. Then v can help the one only after the other has activated it, so
// its arc to the one becomes an arc from the other.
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
  graph_.remove(v, /*active=*/false);
  return true;
}

// Domination: u is a mutual neighbour of v that costs no more. A set without u seeds all mutual neighbours of u, and v
// among them. It stays feasible with u in v's place in two cases, so that some optimum seeds u:
//
// - u and its other mutual neighbours activate v.
// - They are all that v has arcs to, so that v can come last.
bool Reducer::seed_dominating(Vertex v, Vertex u) {
  const auto mutual_with_u = [&](Vertex w) {
    const std::optional<ArcId> arc = graph_.find(w, u);
    return arc && graph_.mutual(*arc);
  };
  if (costs_[u] > costs_[v] || costs_[u] == kForbidden || !mutual_with_u(v)) return false;
  Weight slack = graph_.slack(v);
  const auto given_or_spared = [&](ArcId arc) {
    return graph_[arc].from == u || mutual_with_u(graph_[arc].from) || (slack -= graph_[arc].weight) >= 0;
  };
  const auto helps_a_seed = [&](ArcId arc) { return graph_[arc].to == u || mutual_with_u(graph_[arc].to); };
  if (!std::ranges::all_of(graph_.in(v), given_or_spared) && !std::ranges::all_of(graph_.out(v), helps_a_seed))
    return false;
  seed(u);
  return true;
}

// Vertex folding: v has just two neighbours, both mutual and not linked to each other, and the three cost the same. A
// set seeds v or both of them. If it seeds v and one of them, the other can take v's place. So some optimum seeds
// either v alone or both neighbours, and these become one vertex, `kept`, at the price of one seed. The other,
// `merged`, must have only mutual arcs. Then all that it asks when it is no seed is that its neighbours are, and `kept`
// can ask that.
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
  graph_.remove(v, /*active=*/true);
  for (const ArcId arc : graph_.in(merged)) {
    make_essential(graph_[arc].from, kept);
    make_essential(kept, graph_[arc].from);
  }
  graph_.remove(merged, /*active=*/true);
  folds_.push_back({.middle = v, .merged = merged, .kept = kept});
  offset_ += costs_[v];
  return true;
}

// Takes the strongly connected components of the arcs that are not mutual in topological order. Each can wait until all
// earlier ones are active, so an arc between two counts as given. A mutual arc keeps nobody waiting: if its target is
// no seed, its source is one.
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

// The arc counts as given if `from` can always come before `to`. It can if it gets its need from vertices that are
// essential to `to`, which come before `to` anyway, and from its mutual neighbours, which are seeds unless it is one.
bool Reducer::drop_shortcut(Vertex from, Vertex to) {
  const std::optional<ArcId> arc = graph_.find(from, to);
  if (!arc || graph_.mutual(*arc)) return false;
  Weight slack = graph_.slack(from);
  const auto given_or_spared = [&](ArcId in) {
    if (graph_.mutual(in)) return true;
    const std::optional<ArcId> direct = graph_.find(graph_[in].from, to);
    return (direct && graph_.essential(*direct)) || (slack -= graph_[in].weight) >= 0;
  };
  if (!std::ranges::all_of(graph_.in(from), given_or_spared)) return false;
  graph_.change(*arc, -graph_[*arc].weight, -graph_[*arc].weight);
  return true;
}

bool Reducer::only_mutual(Vertex v) const {
  return graph_.in(v).size() == graph_.out(v).size() &&
         std::ranges::all_of(graph_.in(v), [&](ArcId arc) { return graph_.mutual(arc); });
}

// Whether v's in-weight would stay within kMaxWeightSum, however many essential arcs it gained.
bool Reducer::can_gain_essential_arcs(Vertex v) const {
  return graph_.slack(v) >= 0 && graph_.slack(v) < Weight{1} << 32 && graph_.need(v) < Weight{1} << 60;
}

// The need rises with the arc, so the slack stays as it is.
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
  const Vertex required = problem_.requires_all() ? n : problem_.required - std::min(problem_.required, activated_);
  Problem kernel{.instance = Instance(parts), .required = required, .goal = problem_.goal.restricted_to(kept)};
  kernel.goal.forbidden.clear();
  for (const Vertex v : kept) {
    if (is_forbidden(v)) kernel.goal.forbidden.push_back(number[v]);
  }
  // Under limits, the chosen seeds use some of them up, and add nothing to the score.
  if (kernel.goal.max_cost) *kernel.goal.max_cost -= std::exchange(offset_, 0);
  if (kernel.goal.max_seeds) *kernel.goal.max_seeds -= std::ssize(seeds_);
  return {.kernel = {.problem = std::move(kernel), .original = std::move(kept)},
          .offset = offset_,
          .reductions = std::move(reductions_),
          .seeds = std::move(seeds_),
          .folds = std::move(folds_)};
}

}  // namespace tsslab
