#pragma once

#include "tsslab/algorithms/algorithm.hpp"
#include "tsslab/algorithms/evolution/mutation.hpp"

// The (1+1)-EAs for every goal but the default. They leave fixed and forbidden vertices alone, and run a cascade for
// each offspring.
namespace tsslab {

// Accepts a feasible offspring whose score is no higher. `redraw` applies to one that costs more than its parent or,
// under a limit on cost, more than that.
VertexSet flip_for_goal(Search& search, const Parameters& parameters, const Mutation& mutation);

// Keeps exchanges that raise the value and stay within the limit. With a coverage, the limit lies just below the best
// set's cost, and the seed of least strength for its cost is dropped whenever the set is feasible.
VertexSet exchange_for_goal(Search& search, const Parameters& parameters, const std::vector<Vertex>& strengths);

}  // namespace tsslab
