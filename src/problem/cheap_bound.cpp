// Lower bounds in about linear time. Each argues about the vertices that the fixed seeds leave inactive, and the
// largest bound wins. They count seeds and vertices, which are then given the lowest costs and values that there are.
//
// - First step: before any vertex is activated, the seeds alone must reach its threshold. That takes at least its need
//   over its heaviest arc.
// - Edge count: of two opposite arcs only one can help. Let a vertex's demand be its need less all its arcs that have
//   no opposite. Then
//
//     sum of the activated vertices' demands  <=  sum over pairs of opposite arcs of the heavier weight,
//
//   which limits how many can be activated. This extends the bound of Ackerman, Ben-Zwi and Wolfovitz (2010) to weights
//   and directions.
// - Forts: a fort is a set that stays wholly inactive unless it holds a seed. Of disjoint forts, all need one but
//   those that the coverage lets us leave out. Components are forts. So are the small forts: a vertex that nothing can
//   activate, and two vertices of which neither can do without the other.
//
// These hold under any deadline too. For one of at most one round there is also:
//
// - Reach: a seed activates itself, and gives each out-neighbour the share min(weight / need, 1) of its activation. The
//   sum of the seeds' reaches is at least the number of active vertices that have a need.

#include "tsslab/problem/cheap_bound.hpp"

#include <algorithm>
#include <numeric>

#include "tsslab/base/disjoint_sets.hpp"
#include "tsslab/cascade/closure.hpp"

namespace tsslab {
namespace {

using WeightTotal = __int128_t;

// The largest number of the costs that fit in the budget together, by quickselect.
template <class Cost>
Vertex most_affordable(std::vector<Cost>& costs, WeightTotal budget) {
  auto first = costs.begin();
  auto last = costs.end();
  if (std::accumulate(first, last, WeightTotal{0}) <= budget) return static_cast<Vertex>(costs.size());
  while (first != last) {
    const auto middle = first + (last - first) / 2;
    std::nth_element(first, middle, last);
    const WeightTotal cheaper_half = std::accumulate(first, middle + 1, WeightTotal{0});
    if (cheaper_half <= budget) {
      budget -= cheaper_half;
      first = middle + 1;
    } else {
      last = middle;
    }
  }
  return static_cast<Vertex>(first - costs.begin());
}

// The sum of the `count` least.
Amount least_sum(std::vector<Amount> amounts, Vertex count) {
  const auto end = amounts.begin() + std::min<std::ptrdiff_t>(count, std::ssize(amounts));
  std::nth_element(amounts.begin(), end, amounts.end());
  return std::accumulate(amounts.begin(), end, Amount{0});
}

template <class Value>
Closure<Value> closure_of_fixed(const Problem& problem) {
  Closure<Value> closure(problem.instance);
  for (const Vertex v : problem.goal.fixed) closure.seed(v);
  closure.spread();
  return closure;
}

template <class Value>
class CheapBounds {
 public:
  explicit CheapBounds(const Problem& problem)
      : goal_(problem.goal),
        n_(problem.instance.vertex_count()),
        in_(problem.instance.in_adjacency<Value>()),
        out_(problem.instance.out_adjacency<Value>()),
        start_(closure_of_fixed<Value>(problem)),
        missing_(std::max(goal_.max_cost ? n_ : problem.required, start_.size()) - start_.size()),
        spare_(n_ - start_.size() - missing_),
        first_step_seeds_(missing_),
        slack_(n_),
        in_small_fort_(n_),
        components_(n_) {
    for (Vertex v = 0; v < n_; ++v) {
      if (!start_.active(v)) survey(v);
    }
  }

  Amount best() {
    find_forts();
    return goal_.max_cost ? least_inactive_value(*goal_.max_cost - goal_.cost(goal_.fixed)) : least_cost();
  }

 private:
  // With a coverage.
  Amount least_cost() {
    const Vertex by_edge_count = missing_ - std::min(missing_, most_affordable(demands_, two_way_weight_));
    const Vertex seeds =
        std::max({first_step_seeds_, by_edge_count, seeded_forts(component_sizes_), seeded_forts(fort_sizes_)});
    return goal_.cost(goal_.fixed) + (goal_.costs.empty() ? seeds : least_sum(open_costs(), seeds));
  }

  // Under a limit on cost, of which the fixed seeds leave `budget`.
  Amount least_inactive_value(Amount budget) {
    std::vector<Amount> costs = open_costs(), values;
    Vertex seeds = most_affordable(costs, std::max<Amount>(budget, 0));
    if (goal_.max_seeds)
      seeds = static_cast<Vertex>(std::clamp<Amount>(*goal_.max_seeds - std::ssize(goal_.fixed), 0, seeds));
    const Vertex reached = seeds + (seeds < first_step_seeds_ ? 0 : most_affordable(demands_, two_way_weight_));
    const Vertex inactive =
        std::max({missing_ - std::min(missing_, reached), in_unseeded_forts(component_sizes_, seeds),
                  in_unseeded_forts(fort_sizes_, seeds)});
    for (Vertex v = 0; v < n_; ++v) {
      if (!start_.active(v)) values.push_back(goal_.value(v));
    }
    return std::max(least_sum(std::move(values), inactive), value_out_of_reach(budget));
  }

  // What stays inactive even if every vertex is seeded that the budget could pay for alone.
  Amount value_out_of_reach(Amount budget) {
    const std::vector<Amount> costs = goal_.seed_costs(n_);
    for (Vertex v = 0; v < n_; ++v) {
      if (costs[v] <= budget && costs[v] != kForbidden) start_.seed(v);
    }
    start_.spread();
    Amount value = 0;
    for (Vertex v = 0; v < n_; ++v) value += start_.active(v) ? 0 : goal_.value(v);
    return value;
  }

  // Of the vertices that could still be worth seeding.
  std::vector<Amount> open_costs() const {
    const std::vector<Amount> all = goal_.seed_costs(n_);
    std::vector<Amount> costs;
    for (Vertex v = 0; v < n_; ++v) {
      if (!start_.active(v) && all[v] != kForbidden) costs.push_back(all[v]);
    }
    return costs;
  }

  // Gathers what all the bounds need from v. Both its lists of arcs ascend, so one pass meets the opposite of each arc.
  void survey(Vertex v) {
    const auto out = out_[v];
    auto opposite = out.begin();
    Value in_weight = 0, heaviest = 0, one_way = 0;
    Vertex root = components_.root(v);
    for (const auto [u, weight] : in_[v]) {
      if (start_.size() > 0 && start_.active(u)) continue;
      in_weight += weight;
      heaviest = std::max(heaviest, weight);
      while (opposite != out.end() && opposite->vertex < u) ++opposite;
      if (opposite == out.end() || opposite->vertex != u) {
        one_way += weight;
        root = join_components(root, u);
      } else if (u < v) {
        two_way_weight_ += std::max(weight, opposite->weight);
        root = join_components(root, u);
      }
    }
    const Value need = start_.residual(v);
    slack_[v] = in_weight - need;
    if (slack_[v] < 0) {
      add_small_fort({v});
      return;
    }
    demands_.push_back(std::max<Value>(0, need - one_way));
    first_step_seeds_ = static_cast<Vertex>(std::min<Weight>(first_step_seeds_, (need - 1) / heaviest + 1));
    if (heaviest > slack_[v]) find_fort_of_two(v);
  }

  // Returns the root of the union: the lower one, so that a growing component keeps its root.
  Vertex join_components(Vertex root, Vertex u) {
    const Vertex other = components_.root(u);
    components_.merge(std::min(root, other), std::max(root, other));
    return std::min(root, other);
  }

  // Looks among the vertices already surveyed for one that v cannot do without, nor it without v.
  void find_fort_of_two(Vertex v) {
    const auto out = out_[v];
    for (const auto [u, weight] : in_[v]) {
      if (u > v) return;
      if (weight <= slack_[v] || start_.active(u) || in_small_fort_[u]) continue;
      const auto opposite = std::ranges::lower_bound(out, u, {}, &StoredArc<Value>::vertex);
      if (opposite != out.end() && opposite->vertex == u && opposite->weight > slack_[u]) return add_small_fort({u, v});
    }
  }

  void add_small_fort(std::initializer_list<Vertex> fort) {
    for (const Vertex v : fort) in_small_fort_[v] = true;
    fort_sizes_.push_back(static_cast<Vertex>(fort.size()));
  }

  // Two families: all components; and the small forts with the components that hold none.
  void find_forts() {
    std::vector<Vertex> size(n_);
    std::vector<bool> holds_small_fort(n_);
    for (Vertex v = 0; v < n_; ++v) {
      if (start_.active(v)) continue;
      const Vertex root = components_.root(v);
      ++size[root];
      if (in_small_fort_[v]) holds_small_fort[root] = true;
    }
    for (Vertex root = 0; root < n_; ++root) {
      if (size[root] > 0 && !holds_small_fort[root]) fort_sizes_.push_back(size[root]);
    }
    std::erase(size, 0);
    component_sizes_ = std::move(size);
  }

  // The fewest of these forts that hold a seed, if the others stay inactive.
  Vertex seeded_forts(std::vector<Vertex>& sizes) const {
    return static_cast<Vertex>(sizes.size()) - most_affordable(sizes, spare_);
  }

  // The fewest vertices in forts that get none of the seeds.
  static Vertex in_unseeded_forts(const std::vector<Vertex>& sizes, Vertex seeds) {
    const auto forts = static_cast<Vertex>(sizes.size());
    return static_cast<Vertex>(least_sum({sizes.begin(), sizes.end()}, forts - std::min(forts, seeds)));
  }

  const Goal& goal_;
  Vertex n_;
  Adjacency<Value> in_, out_;
  Closure<Value> start_;
  Vertex missing_;  // vertices still to become active
  Vertex spare_;    // vertices that may stay inactive
  Vertex first_step_seeds_;
  WeightTotal two_way_weight_ = 0;  // the heavier weight of each pair of opposite arcs
  std::vector<Value> demands_;      // what each vertex that can be activated needs from arcs that have an opposite
  std::vector<Value> slack_;        // the input that a vertex can do without
  std::vector<bool> in_small_fort_;
  std::vector<Vertex> fort_sizes_, component_sizes_;
  DisjointSets components_;
};

// For each k, the most vertices that k seeds can activate by a deadline of at most one round. Shares are rounded up.
std::vector<Vertex> most_active_by_reach(const Problem& problem) {
  constexpr Weight kWhole = 1 << 20;
  const Instance& instance = problem.instance;
  const Vertex n = instance.vertex_count();
  const bool has_round = problem.goal.max_rounds == 1;
  std::vector<Weight> reaches;
  for (const Vertex v : problem.goal.allowed(n)) {
    Weight reach = kWhole;
    for (const auto [u, weight] : instance.out(v)) {
      const Weight need = instance.need(u);
      if (has_round && need > 0)
        reach += static_cast<Weight>((WeightTotal{kWhole} * std::min(weight, need) + need - 1) / need);
    }
    reaches.push_back(reach);
  }
  std::ranges::sort(reaches, std::greater());
  Weight sum = 0;
  for (Vertex v = 0; v < n; ++v) sum += has_round && instance.need(v) == 0 ? kWhole : 0;
  std::vector<Vertex> most = {static_cast<Vertex>(sum / kWhole)};
  for (const Weight reach : reaches) most.push_back(static_cast<Vertex>(std::min<Weight>((sum += reach) / kWhole, n)));
  return most;
}

Amount bound_by_reach(const Problem& problem) {
  const Goal& goal = problem.goal;
  const Vertex n = problem.instance.vertex_count();
  const std::vector<Vertex> most = most_active_by_reach(problem);
  std::vector<Amount> costs, values;
  for (const Vertex v : goal.allowed(n)) costs.push_back(goal.cost(v));
  if (!goal.max_cost)
    return least_sum(costs, static_cast<Vertex>(std::ranges::lower_bound(most, problem.required) - most.begin()));
  const Amount seeds = std::min<Amount>(most_affordable(costs, *goal.max_cost), goal.max_seeds.value_or(n));
  for (Vertex v = 0; v < n; ++v) values.push_back(goal.value(v));
  return least_sum(std::move(values), n - most[seeds]);
}

}  // namespace

Amount cheap_lower_bound(const Problem& problem) {
  const Amount bound =
      with_weight_type(problem.instance, [&]<class Value>(Value) { return CheapBounds<Value>(problem).best(); });
  const bool has_near_deadline = problem.goal.max_rounds && *problem.goal.max_rounds <= 1;
  return has_near_deadline ? std::max(bound, bound_by_reach(problem)) : bound;
}

}  // namespace tsslab
