// Returns a feasible set without its needless seeds, found by holding out halves of it.

#include "tsslab/algorithms/prune.hpp"

#include "tsslab/algorithms/construct/seeding.hpp"
#include "tsslab/cascade/hold_out.hpp"

namespace tsslab {

VertexSet prune_in_order(const Cover& cover, const VertexSet& seeds, const std::function<bool()>& stop) {
  const VertexSet& fixed = cover.goal.fixed;
  VertexSet free = seeds;
  std::erase_if(free, [&](Vertex v) { return std::ranges::binary_search(fixed, v); });
  VertexSet kept = with_weight_type(cover.instance, [&]<class Value>(Value) {
    Closure<Value> closure = cover.closure<Value>();
    HoldOut<Value> pass(closure);
    pass.begin(std::move(free), cover.required);
    while (!pass.done() && !stop()) pass.step([](Vertex seed) { return seed; });
    return pass.seeds();
  });
  kept.insert(kept.end(), fixed.begin(), fixed.end());
  return kept;
}

VertexSet prune(const Problem& problem, VertexSet seeds, const std::function<bool()>& stop) {
  const Cover cover = problem;
  std::ranges::sort(seeds);
  sort_by_ascending_merit(cover, seeds);
  return prune_in_order(problem.goal.max_cost ? cover.reaching(cover.value_of(seeds)) : cover, seeds, stop);
}

}  // namespace tsslab
