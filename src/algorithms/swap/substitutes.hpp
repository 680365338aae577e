#pragma once

#include <algorithm>

#include "tsslab/algorithms/cover.hpp"
#include "tsslab/graph/random.hpp"

namespace tsslab {

// Draws vertices that might stand in for a removed seed: the ends of short walks against the arcs, through vertices
// that went inactive. None costs more than the seed. One of lower merit passes by the cube of the ratio, or the set
// would drift to weak seeds.
template <class Inactive>
void draw_substitutes(const Cover& cover, Vertex seed, int draws, Inactive inactive, Random& random,
                      VertexSet& substitutes) {
  constexpr int kLongestWalk = 2;
  const auto passes = [&](Vertex v) {
    const double ratio = cover.merit(v) / cover.merit(seed);
    return random.unit() < ratio * ratio * ratio && cover.may_replace(seed, v);
  };
  substitutes.clear();
  for (int draw = 0; draw < draws; ++draw) {
    Vertex v = seed;
    for (int steps = 1 + random.below(kLongestWalk); steps > 0; --steps) {
      const Arcs in = cover.instance.in(v);
      for (Vertex left = in.size(), i = random.below(left); left > 0; --left, i = i + 1 == in.size() ? 0 : i + 1) {
        if (!inactive(in[i].vertex)) continue;
        v = in[i].vertex;
        break;
      }
    }
    if (v != seed && passes(v) && std::ranges::find(substitutes, v) == substitutes.end()) {
      substitutes.push_back(v);
    }
  }
}

}  // namespace tsslab
