#pragma once

#include "tsslab/algorithms/local/refill/refill.hpp"
#include "tsslab/algorithms/local/schedule.hpp"

namespace tsslab {

using StageForCover = std::function<Stage(const Cover&)>;

// Lets stages that make a cover cheaper work on a problem with a limit or a deadline that they do not know. A stage is
// given a task without these. It hands its own set on to the next stage, and shows what refill() makes of that.
//
// The most value for a cost and the least cost for a value are two readings of one curve. So under a limit the task is
// to reach some value at any cost, and whatever is saved below the limit is spent on more seeds. This object and its
// problem must outlive the stages.
class RelaxedStages {
 public:
  enum class Deadline : std::uint8_t { kKept, kIgnored };

  RelaxedStages(const Problem& problem, Deadline deadline, CutShort cut_short);
  RelaxedStages(const RelaxedStages&) = delete;

  // Under a limit, the task is to reach `aim`, or the value of the stage's first set if that is more. But a set that is
  // over the limit need only keep `aim`: it may have overshot by an avalanche, whose fringe takes seeds to hold. An
  // `aim` of 0 is none, and then every set keeps its value.
  Stage stage(const StageForCover& make, Amount aim) const;
  // Its costs are those that the stages lower, and its limit is the most that a feasible set can cost in those terms.
  Cover priced() const;

 private:
  Cover cover_;
  Problem relaxed_;        // what the tasks are cut from
  Amount most_value_ = 0;  // of all allowed seeds together. No task asks for more
  CutShort cut_short_;
};

}  // namespace tsslab
