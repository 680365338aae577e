// Every installed header and public name of release ec09c03. Never remove a line. examples/ holds that release's too.

#include <tsslab/algorithms/algorithm.hpp>
#include <tsslab/algorithms/budget.hpp>
#include <tsslab/algorithms/parameters.hpp>
#include <tsslab/algorithms/registry.hpp>
#include <tsslab/algorithms/search.hpp>
#include <tsslab/algorithms/solve.hpp>
#include <tsslab/cascade/instruction_set.hpp>
#include <tsslab/cascade/parallel.hpp>
#include <tsslab/cascade/reference.hpp>
#include <tsslab/formats/read_network.hpp>
#include <tsslab/formats/write_dltm.hpp>
#include <tsslab/graph/decimal.hpp>
#include <tsslab/graph/generators.hpp>
#include <tsslab/graph/hash.hpp>
#include <tsslab/graph/input_error.hpp>
#include <tsslab/graph/instance.hpp>
#include <tsslab/graph/labels.hpp>
#include <tsslab/graph/network.hpp>
#include <tsslab/graph/random.hpp>
#include <tsslab/graph/recipe.hpp>
#include <tsslab/graph/types.hpp>

namespace tsslab {

VertexSet run_as_released(Search& search, const Parameters& parameters) {
  VertexSet seeds = build_start(search, parameters.text("start"));
  Crew::run(search.threads(), [&](Crew&) { search.report(seeds.size()); });
  return seeds;
}

Vertex solve_as_released(const Problem& problem) {
  const Algorithm own = {"own",           "", 1, false, false, false, {100, 1.0, 10, 1}, {start_parameter("all")},
                         &run_as_released};
  const AlgorithmConfig config = {&own, configure(own).parameters};
  const auto [iteration, seconds, size] = solve(problem, config, {{100}, 1, 1, 0, nullptr}).trace.back();
  return size + find_parameter(find_algorithm(algorithms().front().name), "prune").words().size();
}

}  // namespace tsslab
