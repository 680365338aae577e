// Returns a feasible set without its needless seeds, found by holding out halves of it.

#include "tsslab/algorithms/prune.hpp"

#include "tsslab/algorithms/construct/seeding.hpp"
#include "tsslab/cascade/hold_out.hpp"

namespace tsslab {

VertexSet prune_in_order(const Problem& problem, const VertexSet& seeds, const std::function<bool()>& stop) {
  return with_weight_type(problem.instance, [&]<class Value>(Value) {
    Closure<Value> closure(problem.instance);
    HoldOut<Value> pass(closure);
    pass.begin(seeds, problem.required);
    while (!pass.done() && !stop()) pass.step([](Vertex seed) { return seed; });
    return pass.seeds();
  });
}

VertexSet prune(const Problem& problem, VertexSet seeds, const std::function<bool()>& stop) {
  std::ranges::sort(seeds);
  sort_by_ascending_degree(problem.instance, seeds);
  return prune_in_order(problem, seeds, stop);
}

}  // namespace tsslab
