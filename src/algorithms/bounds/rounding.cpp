#include "tsslab/algorithms/bounds/rounding.hpp"

#include <algorithm>

#include "tsslab/cascade/hold_out.hpp"
#include "tsslab/cascade/score.hpp"

namespace tsslab {

ScoredSet rounded_set(const Problem& problem, std::span<const double> preference) {
  const Goal& goal = problem.goal;
  const Vertex n = problem.instance.vertex_count();
  std::vector<std::tuple<double, double, Vertex>> order;
  for (Vertex v = 0; v < n; ++v) {
    if (std::ranges::binary_search(goal.forbidden, v)) continue;
    order.emplace_back(-preference[v], static_cast<double>(goal.cost(v)) / (problem.instance.out(v).size() + 1.0), v);
  }
  std::ranges::sort(order);
  VertexSet seeds = with_weight_type(problem.instance, [&]<class Value>(Value) {
    Closure<Value> closure(problem.instance);
    closure.checkpoint();
    VertexSet taken;
    Amount left = goal.max_cost.value_or(kForbidden);
    for (const auto& [key, tie, v] : order) {
      if (closure.spread_to(goal.max_cost ? n : problem.required)) break;
      if (closure.active(v) || goal.cost(v) > left) continue;
      left -= goal.cost(v);
      closure.seed(v);
      taken.push_back(v);
    }
    if (goal.max_cost) return taken;
    closure.rollback();
    std::ranges::reverse(taken);
    HoldOut<Value> pruning(closure);
    for (pruning.begin(std::move(taken), problem.required); !pruning.done();)
      pruning.step([](Vertex seed) { return seed; });
    return pruning.seeds();
  });
  const Amount score = score_of(problem, seeds).value();
  return {std::move(seeds), score};
}

ScoredSet repaired_set(const Problem& problem, std::span<const Vertex> seeds) {
  if (const std::optional<Amount> score = score_of(problem, seeds)) return {{seeds.begin(), seeds.end()}, *score};
  std::vector<double> preference(problem.instance.vertex_count());
  for (const Vertex v : seeds) preference[v] = 1;
  return rounded_set(problem, preference);
}

}  // namespace tsslab
