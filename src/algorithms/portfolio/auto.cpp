// Returns the best set of a portfolio of local searches, on the problem's kernel.

#include "tsslab/algorithms/bounds/cheap_bound.hpp"
#include "tsslab/algorithms/construct/seeding.hpp"
#include "tsslab/algorithms/portfolio/portfolio.hpp"
#include "tsslab/algorithms/presolve/reduction.hpp"
#include "tsslab/algorithms/registry.hpp"

namespace tsslab {
namespace {

VertexSet run_auto(Search& search, const Parameters& parameters) {
  const double began = search.elapsed();
  VertexSet first = seed_in_order(search.problem(), {}).seeds;
  search.offer(first);
  // That took one cascade, and so may the step that is under way when time runs out.
  const double cascade_seconds = search.elapsed() - began;
  if (!parameters.boolean("prune")) search.reserve_time(2 * cascade_seconds);

  // On a network too large for much search, the start decides, and either greedy can be the better one.
  constexpr double kCascadesForInfluence = 6;
  const std::optional<double> seconds = search.budget().seconds;
  if (search.running() && (!seconds || *seconds > kCascadesForInfluence * cascade_seconds)) {
    VertexSet second = build_start(search, "static-greedy");
    if (second.size() < first.size()) first = std::move(second);
  }

  const Reduction reduction = reduce(search.problem(), [&] { return !search.running(); });
  if (!search.running()) return first;
  const Problem& kernel = reduction.kernel;
  const bool reduced = kernel.instance.vertex_count() < search.instance().vertex_count();
  if (reduced) {
    search.prove_lower_bound(static_cast<Vertex>(reduction.forced.size()) +
                             (kernel.required == 0 ? 0 : cheap_lower_bound(kernel)));
  }
  const auto lift = [&](const VertexSet& seeds) { return reduction.lift(seeds); };
  VertexSet best = iterate_local_search(search, kernel, reduced ? seed_in_order(kernel, {}).seeds : first,
                                        *make_portfolio(search, kernel), {lift, 2});
  return best.size() <= first.size() ? best : first;
}

}  // namespace

Algorithm auto_algorithm() {
  return {.name = "auto",
          .summary = "the strongest solver: shares its time between annealing and swapping, and needs no tuning",
          .stops_at_bound = true,
          .default_budget = {.seconds = 10},
          .run = run_auto};
}

}  // namespace tsslab
