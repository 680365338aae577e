// Returns the start after pruning and swapping: a seed is dropped if the others suffice, and else exchanged for a
// vertex that went inactive without it, if that restores the cascade.

#include "tsslab/algorithms/core/registry.hpp"
#include "tsslab/algorithms/core/resumed_start.hpp"
#include "tsslab/algorithms/local/iterated_search.hpp"
#include "tsslab/algorithms/local/swap/stages.hpp"

namespace tsslab {
namespace {

class SwapSchedule final : public Schedule {
 public:
  SwapSchedule(const Search& search, int tries)
      : problem_(search.problem()), tries_(tries), first_length_(1000 * cascade_work(search.instance())) {}

  // Between episodes, a worker takes up the best set of all.
  Episode plan(Work done, Work /*left*/) override {
    return {.stages = {exact_swap_stage(problem_, tries_, done == 0, first_length_ + done / 4)}};
  }

 private:
  const Problem& problem_;
  int tries_;
  Work first_length_;
};

VertexSet run_swap(Search& search, const Parameters& parameters) {
  SwapSchedule schedule(search, static_cast<int>(parameters.integer("tries")));
  return iterate_local_search(search, search.problem(), start_unless_resumed(search, parameters.text("start")),
                              schedule);
}

}  // namespace

Algorithm swap_algorithm() {
  return {.name = "swap",
          .summary = "drops needless seeds, and exchanges the others for vertices that can stand in for them",
          .revision = 3,
          .stops_at_bound = true,
          .parameters = {start_parameter("degree-greedy"),
                         {.name = "tries",
                          .type = ParameterSpec::Type::kInteger,
                          .default_value = "8",
                          .help = "scales the number of substitutes drawn for a seed",
                          .range = Range{.min = 1, .max = 1000}}},
          .run = run_swap};
}

}  // namespace tsslab
