#include "tsslab/algorithms/construct/local_start.hpp"

#include <algorithm>

#include "tsslab/algorithms/core/seeding.hpp"

namespace tsslab {
namespace {

// How often a short random walk from `root` against the arcs visits each vertex, on average. That is highest for the
// hubs of the root's community.
std::vector<double> expected_visits(const Instance& instance, Vertex root) {
  constexpr int kSteps = 3;  // an estimate of a community's radius
  std::vector<double> visits(instance.vertex_count()), now = visits, next = visits;
  visits[root] = now[root] = 1;
  for (int step = 0; step < kSteps; ++step) {
    std::ranges::fill(next, 0);
    for (Vertex v = 0; v < now.size(); ++v) {
      if (now[v] == 0) continue;
      for (const Arc arc : instance.in(v)) next[arc.vertex] += now[v] / static_cast<double>(instance.in(v).size());
    }
    now.swap(next);
    for (Vertex v = 0; v < now.size(); ++v) visits[v] += now[v];
  }
  return visits;
}

}  // namespace

VertexSet seed_around_random_vertex(const Cover& cover, VertexSet seeds, Random& random) {
  VertexSet order = by_descending_merit(cover);
  cover.with_closure([&](auto closure) {
    for (const Vertex v : seeds) closure.seed(v);
    closure.spread();
    std::erase_if(order, [&](Vertex v) { return closure.active(v); });
  });
  if (!order.empty()) {
    const std::vector<double> visits = expected_visits(cover.instance, order[random.below(order.size())]);
    std::erase_if(order, [&](Vertex v) { return visits[v] == 0; });
    std::ranges::stable_sort(order, {}, [&](Vertex v) { return -cover.goal.per_cost(visits[v], v); });
  }
  seeds.insert(seeds.end(), order.begin(), order.end());
  return seed_in_order(cover, seeds).seeds;
}

}  // namespace tsslab
