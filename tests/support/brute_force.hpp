#pragma once

#include <bit>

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

}  // namespace tsslab::testing
