#pragma once

#include <span>

#include "tsslab/cascade/closure.hpp"

namespace tsslab {

// Every vertex, by descending out-degree; ties go to the lower number.
VertexSet by_descending_degree(const Instance& instance);

// Ties keep their order.
void sort_by_ascending_degree(const Instance& instance, VertexSet& vertices);

// Appends vertices of `order` to `seeds`, skipping the active ones, until `required` are active.
template <class Value>
void seed_in_order(Closure<Value>& closure, std::span<const Vertex> order, Vertex required, VertexSet& seeds) {
  for (std::size_t i = 0; !closure.spread_to(required) && i < order.size(); ++i) {
    if (closure.active(order[i])) continue;
    closure.seed(order[i]);
    seeds.push_back(order[i]);
  }
}

// Seeds each of `candidates` in turn that is not yet active, until enough are; after them, any vertex by descending
// out-degree.
struct Seeding {
  VertexSet seeds;
  VertexSet order;  // of activation, each seed after all that the earlier ones activate
};
Seeding seed_in_order(const Problem& problem, std::span<const Vertex> candidates);

// All of `seeds`, each once, and then vertices by descending out-degree until the set is feasible. Throws
// std::invalid_argument if one is no vertex.
VertexSet completed(const Problem& problem, VertexSet seeds);

}  // namespace tsslab
