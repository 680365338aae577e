#pragma once

#include "tsslab/algorithms/local_search.hpp"

namespace tsslab {

// Three searches over seed sets, each from a feasible set. The first two drop a seed if they can, and else try up to
// `tries` substitutes for it. The cover must have no fixed seeds, and its limit is ignored.

// Repairs the activation order near the seed, and gives up if the change reaches far. Fast on any size.
std::unique_ptr<LocalSearch> near_swaps(const Cover& cover, VertexSet seeds, int tries, Random random);

// Decides each seed exactly, however much depends on it. Its first pass goes by ascending merit; with
// `prune_first` it makes no swaps, which would weaken the seeds that let others go.
std::unique_ptr<LocalSearch> exact_swaps(const Cover& cover, VertexSet seeds, int tries, bool prune_first,
                                         Random random);

// Removes seeds that an avalanche depends on, and moves the others until it starts without them.
std::unique_ptr<LocalSearch> bottleneck_swaps(const Cover& cover, VertexSet seeds, Random random);

}  // namespace tsslab
