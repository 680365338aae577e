#pragma once

#include "tsslab/algorithms/iterated_search.hpp"

namespace tsslab {

// Says when to finish a step by a cheaper rule. It must never do so in a run that has to be reproducible.
using Hurry = std::function<bool()>;

// Makes a feasible set of any allowed seeds. Over the limit, it drops those that do least for their cost. Then it adds
// seeds greedily, and input that activates nobody counts `partial` of its share of a threshold.
struct Refilled {
  VertexSet seeds;
  Amount score;
  Work work;
};
Refilled refill(const Cover& cover, VertexSet seeds, double partial, const Hurry& hurry);

// Turns a stage that lowers the cost of a cover into one that raises the value within a limit. `make` gets the task of
// reaching the value of the stage's first set, plus `ambition`, or `most` if that is less. What it saves is spent
// again.
Stage within_limit(const Cover& cover, const std::function<Stage(const Cover&)>& make, Amount ambition, Amount most,
                   const Hurry& hurry);

// Ruin and recreate: drops a few seeds, forces another in, and refills. It alone trades one dear seed for several cheap
// ones in a single step, and is meant for small sets.
Stage rebuilding_stage(const Cover& cover, Work length, const Hurry& hurry);

}  // namespace tsslab
