#pragma once

// How the seeds of a cooperative algorithm on one network trade sets. Each tells rank 0 of its best now and then, and
// gets the team's best back if that is better. Nobody waits: the answer is picked up with the next offer.

#include <functional>
#include <map>
#include <optional>

#include "tsslab/base/hash.hpp"
#include "tsslab/graph/types.hpp"

namespace tsslab {

// From a job, or for it.
struct TradedSet {
  Hash job_id;
  std::uint64_t team = 0;               // equal for the jobs that cooperate
  double loss = 0;                      // the objective, negated if that is maximised
  std::optional<VertexSet> seeds = {};  // none if the job has nothing new, and only asks

  static void fields(auto& self, auto&& visit) {
    visit("job_id", self.job_id);
    visit("team", self.team);
    visit("loss", self.loss);
    visit("seeds", self.seeds);
  }
};

// Posts an offer, and returns what has come for its job since the last.
using Trade = std::function<std::optional<VertexSet>(TradedSet)>;

// Rank 0's side.
class SetExchange {
 public:
  // The set stays after its job has ended, for seeds that begin later.
  void note(const TradedSet& offer);
  // Notes the offer, and answers with the team's best set if that is better.
  std::optional<TradedSet> answer(const TradedSet& offer);

 private:
  std::map<std::uint64_t, TradedSet> best_of_team_;
};

}  // namespace tsslab
