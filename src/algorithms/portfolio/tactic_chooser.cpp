#include "tsslab/algorithms/portfolio/tactic_chooser.hpp"

#include <algorithm>

#include "tsslab/algorithms/portfolio/tuning.hpp"

namespace tsslab {

double TacticChooser::handicap(Tactic tactic) const {
  if (tactic == kExactSwaps) return handicap_of_swaps_;
  if (tactic == kNearSwaps) return portfolio_tuning::kHandicapOfNearSwaps;
  return anneals(tactic) ? portfolio_tuning::kHandicapOfAnnealing : 1;
}

Tactic TacticChooser::next(const std::vector<Tactic>& eligible) const {
  const auto place = [&](Tactic tactic) { return std::pair(records_[tactic].virtual_time * handicap(tactic), tactic); };
  return std::ranges::min(eligible, {}, place);
}

void TacticChooser::charge(Tactic tactic, const Episode& episode) {
  Record& record = records_[tactic];
  record.charged = 1;
  for (const Stage& stage : episode.stages) record.charged += static_cast<double>(stage.length);
  record.virtual_time += record.charged / weight(record);
}

void TacticChooser::learn(const EpisodeResult& result) {
  Record& record = records_[result.tactic];
  const double gain = static_cast<double>(result.rival_score) - static_cast<double>(result.score);
  const auto work = static_cast<double>(result.work + 1);
  record.virtual_time -= record.charged / weight(record);
  record.rate = std::max(gain, 0.0) / work;
  record.success = (record.success + (gain > 0 ? 1 : 0)) / 2;
  const bool backs_off = gain <= 0 && result.tactic != kExactSwaps;
  record.backoff = backs_off ? std::min(2 * record.backoff, portfolio_tuning::kMostBackoff) : 1;
  record.virtual_time += work / weight(record);
}

double TacticChooser::weight(const Record& record) const {
  const double best_rate = std::ranges::max(records_, {}, &Record::rate).rate;
  const double for_rate = best_rate > 0 ? portfolio_tuning::kWeightOfRate * record.rate / best_rate : 0;
  return (1 + portfolio_tuning::kWeightOfSuccess * record.success + for_rate) / record.backoff;
}

}  // namespace tsslab
