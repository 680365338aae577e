#pragma once

#include "tsslab/algorithms/local/anneal/stage.hpp"
#include "tsslab/algorithms/local/refill/relaxed_stages.hpp"

namespace tsslab {

// Makes stages of the local searches for a problem with any goal.
//
// The searches themselves make a cover cheaper. Under a limit, RelaxedStages turns what they save into more value, and
// `aim` is the value that they are to reach. A far deadline may hardly bind, and the searches without one are stronger,
// so the stages can be told to ignore it and to mend their sets. This object must outlive the stages.
class GoalStages {
 public:
  GoalStages(const Search& search, const Problem& problem);

  // The problem as the searches see it: with the costs that they lower, and any limit in those terms.
  Cover priced() const { return limited_ ? limited_->priced() : cover_; }
  // Turns from heeding a far deadline to ignoring it, or back.
  void switch_deadline() { ignores_deadline_ = untimed_ && !ignores_deadline_; }
  bool heeds_deadline() const { return cover_.goal.max_rounds && !ignores_deadline_; }

  Stage pruning(Work length) const;
  Stage swaps(Work length, bool prune_first, Amount aim = 0) const;
  Stage near_swaps(Work length) const;
  Stage annealing(const Cooling& cooling, Work length, Amount aim);
  Stage rebuilding(Work length) const;
  std::vector<Stage> recombination(const std::vector<VertexSet>& donors) const;

  void state(StateCodec& codec) { codec(ignores_deadline_); }

 private:
  Stage for_limit(const StageForCover& make, Amount aim) const;
  Stage for_goal(const StageForCover& make, Amount aim) const;

  Cover cover_;
  CutShort out_of_seconds_;
  std::optional<RelaxedStages> limited_;  // if the goal has a limit
  std::optional<RelaxedStages> untimed_;  // if it has a far deadline
  bool ignores_deadline_ = false;
  AnnealingStages annealing_;
};

}  // namespace tsslab
