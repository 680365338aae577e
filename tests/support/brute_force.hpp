#pragma once

#include <bit>
#include <numeric>

#include "tsslab/cascade/reference.hpp"

namespace tsslab::testing {

// The optimum for each required count from 0 to n, by running the reference cascade on every set.
inline std::vector<Vertex> brute_force_optima(const Instance& instance) {
  const Vertex n = instance.vertex_count();
  std::vector<Vertex> optimum(n + 1, n);
  Vertex seeds[32];
  for (std::uint32_t members = 0; members < 1U << n; ++members) {
    if (static_cast<Vertex>(std::popcount(members)) >= optimum[n]) continue;
    Vertex size = 0;
    for (std::uint32_t left = members; left != 0; left &= left - 1) seeds[size++] = std::countr_zero(left);
    for (Vertex reached = reference_spread(instance, {seeds, size}) + 1; reached-- > 0 && optimum[reached] > size;) {
      optimum[reached] = size;
    }
  }
  return optimum;
}

inline VertexSet smallest_set_by_enumeration(const Problem& problem) {
  VertexSet best(problem.instance.vertex_count());
  std::iota(best.begin(), best.end(), 0);
  for (unsigned mask = 0; mask < 1U << problem.instance.vertex_count(); ++mask) {
    if (static_cast<std::size_t>(std::popcount(mask)) >= best.size()) continue;
    VertexSet seeds;
    for (unsigned left = mask; left != 0; left &= left - 1) seeds.push_back(std::countr_zero(left));
    if (reference_spread(problem.instance, seeds) >= problem.required) best = seeds;
  }
  return best;
}

}  // namespace tsslab::testing
