#pragma once

#include <functional>

#include "tsslab/cascade/move_judge.hpp"
#include "tsslab/parallel/thread_pool.hpp"

namespace tsslab {

// Judges moves against a set that stands still, on several threads.
class JudgeTeam {
 public:
  JudgeTeam(const Problem& problem, Evaluator evaluator, ThreadPool& pool);

  struct Outcome {
    std::size_t failed;  // the moves before this index are all infeasible
    bool found;          // whether the move at that index is feasible; if not, the list or the time ran out
  };
  // `stop` is called from every thread.
  Outcome first_feasible(const SeedSet& set, std::span<const Move> moves, int threads,
                         const std::function<bool()>& stop);

  // The threads worth using on `work` arcs, given that each repeats the common cascade.
  int useful_threads(std::uint64_t work) const;
  MoveJudge& leader() { return *judges_.front(); }
  std::uint64_t work() const;

 private:
  Problem problem_;
  Evaluator evaluator_;
  ThreadPool& pool_;
  std::vector<std::unique_ptr<MoveJudge>> judges_;  // made when first needed
};

}  // namespace tsslab
