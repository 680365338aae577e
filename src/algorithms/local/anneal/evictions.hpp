#pragma once

#include "tsslab/algorithms/local/schedule.hpp"

namespace tsslab {

// Whether eviction_stage() can work on the problem, and is strong on it. Every vertex must be required, without costs,
// forbidden seeds or a deadline. And the thresholds must be tight: nearly every arc is essential, in that its target
// cannot do without it. Directed feedback vertex sets and vertex covers are of this kind. Where a vertex can spare even
// one arc, as in undirected feedback vertex sets, swaps do better.
bool suits_evictions(const Problem& problem);

// Anneals an activation order that is always valid. It leaves out the share `skipped` at the cooling's hot end.
Stage eviction_stage(const Cover& cover, double skipped, Work length);

}  // namespace tsslab
