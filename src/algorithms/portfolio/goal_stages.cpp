#include "tsslab/algorithms/portfolio/goal_stages.hpp"

#include "tsslab/algorithms/local/deadline/round_annealing.hpp"
#include "tsslab/algorithms/local/recombine/recombination.hpp"
#include "tsslab/algorithms/local/refill/rebuilding.hpp"
#include "tsslab/algorithms/local/swap/stages.hpp"
#include "tsslab/algorithms/portfolio/tuning.hpp"

namespace tsslab {

GoalStages::GoalStages(const Search& search, const Problem& problem)
    : cover_(problem),
      out_of_seconds_([&search] { return search.budget().seconds && search.out_of_time(); }),
      annealing_(search, problem) {
  if (problem.goal.max_cost) limited_.emplace(problem, RelaxedStages::Deadline::kKept, out_of_seconds_);
  if (problem.goal.max_rounds >= portfolio_tuning::kFarDeadline)
    untimed_.emplace(problem, RelaxedStages::Deadline::kIgnored, out_of_seconds_);
}

Stage GoalStages::pruning(Work length) const {
  return for_goal([length](const Cover& task) { return pruning_stage(task, length); }, 0);
}

Stage GoalStages::swaps(Work length, bool prune_first, Amount aim) const {
  return for_goal(
      [=](const Cover& task) { return exact_swap_stage(task, portfolio_tuning::kSwapTries, prune_first, length); },
      aim);
}

Stage GoalStages::near_swaps(Work length) const {
  return for_goal([=](const Cover& task) { return near_swap_stage(task, portfolio_tuning::kSwapTries, length); }, 0);
}

Stage GoalStages::annealing(const Cooling& cooling, Work length, Amount aim) {
  const auto make = [=, this](const Cover& task) {
    return task.goal.max_rounds ? round_annealing_stage(task, cooling.skipped, length)
                                : annealing_.anneal(task, cooling, length);
  };
  return for_goal(make, aim);
}

Stage GoalStages::rebuilding(Work length) const { return rebuilding_stage(cover_, length, out_of_seconds_); }

std::vector<Stage> GoalStages::recombination(const std::vector<VertexSet>& donors) const {
  const Work length = portfolio_tuning::kLongestRecombination * cascade_work(cover_.instance);
  std::vector<Stage> stages;
  stages.reserve(donors.size());
  for (const VertexSet& donor : donors) {
    const auto make = [donor, length](const Cover& task) {
      const auto start = [task, donor](VertexSet seeds, Random random) {
        return tsslab::recombination(task, std::move(seeds), donor, random);
      };
      return Stage{.start = start, .length = length, .renewable = false};
    };
    stages.push_back(for_limit(make, 0));
  }
  return stages;
}

Stage GoalStages::for_limit(const StageForCover& make, Amount aim) const {
  return limited_ ? limited_->stage(make, aim) : make(cover_);
}

Stage GoalStages::for_goal(const StageForCover& make, Amount aim) const {
  return untimed_ && ignores_deadline_ ? untimed_->stage(make, aim) : for_limit(make, aim);
}

}  // namespace tsslab
