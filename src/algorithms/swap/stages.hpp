#pragma once

#include "tsslab/algorithms/iterated_search.hpp"
#include "tsslab/algorithms/swap/swaps.hpp"

// The swap searches as stages. The problem must outlive them.
namespace tsslab {

inline Stage exact_swap_stage(const Problem& problem, int tries, bool prune_first, Work length) {
  return {[&problem, tries, prune_first](VertexSet seeds, Random random) {
            return exact_swaps(problem, std::move(seeds), tries, prune_first, random);
          },
          length};
}

inline Stage pruning_stage(const Problem& problem, Work length) { return exact_swap_stage(problem, 0, true, length); }

inline Stage near_swap_stage(const Problem& problem, int tries, Work length) {
  return {[&problem, tries](VertexSet seeds, Random random) {
            return near_swaps(problem, std::move(seeds), tries, random);
          },
          length};
}

inline Stage bottleneck_stage(const Problem& problem, Work length) {
  return {[&problem](VertexSet seeds, Random random) { return bottleneck_swaps(problem, std::move(seeds), random); },
          length};
}

}  // namespace tsslab
