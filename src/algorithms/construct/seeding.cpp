#include "tsslab/algorithms/construct/seeding.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace tsslab {

VertexSet by_descending_degree(const Instance& instance) {
  const Vertex n = instance.vertex_count();
  const auto bucket = [&](Vertex v) { return n - 1 - instance.out(v).size(); };
  VertexSet next(n), order(n);
  for (Vertex v = 0; v < n; ++v) ++next[bucket(v)];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), Vertex{0});
  for (Vertex v = 0; v < n; ++v) order[next[bucket(v)]++] = v;
  return order;
}

void sort_by_ascending_degree(const Instance& instance, VertexSet& vertices) {
  std::ranges::stable_sort(vertices, {}, [&](Vertex v) { return instance.out(v).size(); });
}

Seeding seed_in_order(const Problem& problem, std::span<const Vertex> candidates) {
  return with_weight_type(problem.instance, [&]<class Value>(Value) {
    Closure<Value> closure(problem.instance);
    VertexSet seeds;
    seed_in_order(closure, candidates, problem.required, seeds);
    if (closure.size() < problem.required)
      seed_in_order(closure, by_descending_degree(problem.instance), problem.required, seeds);
    return Seeding{std::move(seeds), VertexSet(closure.order().begin(), closure.order().end())};
  });
}

VertexSet completed(const Problem& problem, VertexSet seeds) {
  std::ranges::sort(seeds);
  seeds.erase(std::unique(seeds.begin(), seeds.end()), seeds.end());
  if (!seeds.empty() && seeds.back() >= problem.instance.vertex_count()) {
    throw std::invalid_argument("a seed is no vertex of the instance");
  }
  with_weight_type(problem.instance, [&]<class Value>(Value) {
    Closure<Value> closure(problem.instance);
    for (const Vertex v : seeds) closure.seed(v);
    seed_in_order(closure, by_descending_degree(problem.instance), problem.required, seeds);
  });
  return seeds;
}

}  // namespace tsslab
