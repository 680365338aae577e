#pragma once

#include "tsslab/algorithms/core/cover.hpp"
#include "tsslab/base/random.hpp"

namespace tsslab {

// Makes `seeds` feasible with hubs from the community of a random inactive vertex. Seeds that lie close together help
// the same vertices, so far fewer of them may set off an avalanche than of the network's largest hubs.
VertexSet seed_around_random_vertex(const Cover& cover, VertexSet seeds, Random& random);

}  // namespace tsslab
