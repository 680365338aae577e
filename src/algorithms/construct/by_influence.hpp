#pragma once

#include "tsslab/algorithms/construct/influence_queue.hpp"

namespace tsslab {

// Appends to `seeds` the vertex of most influence for its cost, again and again, until enough are active or none is
// affordable. See InfluenceQueue for the other arguments.
template <class Value>
void seed_by_influence(const Cover& cover, Closure<Value>& closure, VertexSet& seeds, double partial,
                       const std::function<bool()>& late, ThreadPool& pool) {
  if (closure.spread_to(cover.required)) return;
  Amount left = cover.limit - cover.goal.cost(seeds);
  InfluenceQueue<Value> queue(cover, closure, partial, late, pool);
  while (!closure.spread_to(cover.required)) {
    const std::optional<Vertex> next = queue.pop(left);
    if (!next) return;
    seeds.push_back(*next);
    closure.seed(*next);
    left -= cover.goal.cost(*next);
  }
}

}  // namespace tsslab
