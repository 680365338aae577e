#include "tsslab/algorithms/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "tsslab/algorithms/lower_bound.hpp"
#include "tsslab/algorithms/prune.hpp"
#include "tsslab/cascade/reference.hpp"

namespace tsslab {

RunResult solve(const Problem& problem, const AlgorithmConfig& config, const RunOptions& options) {
  constexpr double kPruningShare = 0.1;  // of a limit in seconds
  if (problem.required > problem.instance.vertex_count() || options.threads < 1) {
    throw std::invalid_argument("solve needs a thread, and cannot activate more vertices than there are");
  }
  RunOptions applied = options;
  const Budget& budget = applied.budget = config.effective_budget(options.budget);
  // A target alone would never end a search if it lay below the bound.
  const bool endless = !budget.iterations && !budget.seconds && !budget.stagnation;
  Search search(problem, applied, config.algorithm->stops_at_bound || (endless && budget.target));
  search.prove_lower_bound(cheap_lower_bound(problem));

  const bool prunes = config.parameters.values().contains("prune") && config.parameters.boolean("prune");
  if (prunes) search.reserve_time(kPruningShare * budget.seconds.value_or(0));
  RunResult result;
  result.target_set = config.algorithm->run(search, config.parameters);
  const bool as_reported = result.target_set.size() <= search.best_size();
  search.report(result.target_set.size());
  result.stop_reason = search.stop_reason();
  if (prunes) {
    search.reserve_time(0);
    result.target_set = prune(problem, std::move(result.target_set), [&] { return search.out_of_time(); });
    search.report(result.target_set.size());
    if (search.out_of_time()) result.stop_reason = search.stop_reason();
  }
  result.trace = search.finish_trace();
  result.seconds = search.elapsed();

  std::ranges::sort(result.target_set);
  result.activated = reference_spread(problem.instance, result.target_set);
  result.lower_bound = search.lower_bound();
  result.optimal = result.target_set.size() == result.lower_bound;
  result.iterations = search.iterations();
  result.evaluations = search.evaluations();
  result.note = search.note();
  if (result.activated < problem.required || result.target_set.size() < result.lower_bound || !as_reported) {
    throw std::logic_error(fmt::format(
        "a bug in '{}': its {} seeds activate {} vertices of {} required; it reported size {} and lower bound {}",
        config.algorithm->name, result.target_set.size(), result.activated, problem.required, search.best_size(),
        result.lower_bound));
  }
  return result;
}

}  // namespace tsslab
