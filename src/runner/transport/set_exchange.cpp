#include "tsslab/runner/transport/set_exchange.hpp"

namespace tsslab {

void SetExchange::note(const TradedSet& offer) {
  if (!offer.seeds) return;
  TradedSet& best = best_of_team_[offer.team];
  if (!best.seeds || offer.loss < best.loss) best = offer;
}

std::optional<TradedSet> SetExchange::answer(const TradedSet& offer) {
  note(offer);
  const TradedSet& best = best_of_team_[offer.team];
  if (!best.seeds || best.loss >= offer.loss) return std::nullopt;
  return TradedSet{.job_id = offer.job_id, .team = best.team, .loss = best.loss, .seeds = best.seeds};
}

}  // namespace tsslab
