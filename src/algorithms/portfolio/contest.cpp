#include "tsslab/algorithms/portfolio/contest.hpp"

#include <algorithm>
#include <numeric>

#include "tsslab/algorithms/core/seeding.hpp"
#include "tsslab/algorithms/local/anneal/portable_math.hpp"

namespace tsslab {
namespace {

// Set by hand, by the results of tests/benchmarks/search_benchmark.py.
namespace contest_tuning {
// See Contest. A first set is further from the best possible where seeds differ in cost.
constexpr double kLeewayAtACoverage = 0.009, kLeewayUnderALimit = 0.08, kLeewayUnderALimitWithCosts = 0.25;
constexpr double kLeastPromise = 0.015;
constexpr std::uint32_t kMostRounds = 5;
// At a coverage all starts often end much alike. So entries cease after the first few, unless one has won.
constexpr std::uint64_t kFirstEntries = 6, kPatienceAfterAWin = 2;
// The farthest aim is what a greedy set reaches with so many times the limit, and at least so many times the best.
constexpr Amount kLimitsOfTheFarthestAim = 4;
constexpr double kLeastFactorOfTheFarthestAim = 1.2;
// See judge_origin().
constexpr double kLeastShareOfTheBoldest = 0.3, kLeastBoldest = 0.1, kGrowthOfTheBoldest = 1.3, kTooDear = 1.25;
constexpr double kSetbacksUnderALimit = 20, kSetbacksAtACoverage = 80, kMostSetbacks = 8;
}  // namespace contest_tuning

}  // namespace

Contest::Contest(const Cover& cover)
    : cover_(cover), limited_(cover.goal.max_cost.has_value()), most_value_(cover.required) {
  if (!limited_) return;
  most_value_ = cover.value_of(by_descending_merit(cover));
  Cover generous = cover;
  constexpr Amount kTimes = contest_tuning::kLimitsOfTheFarthestAim;
  generous.limit = std::min(cover.limit, Cover::kNoLimit / kTimes) * kTimes;
  far_value_ = cover.value_of(seed_in_order(generous, {}).seeds);
}

void Contest::note_best(Amount best) {
  best_ = best;
  std::erase_if(contenders_, [&](const Contender& contender) { return is_hopeless(contender); });
}

bool Contest::is_open() const { return takes_entries() || !contenders_.empty(); }

bool Contest::takes_entries() const {
  if (limited_) return best_ < most_value_;
  return entries_ < contest_tuning::kFirstEntries + contest_tuning::kPatienceAfterAWin * last_winner_;
}

Contender Contest::next(Random& random) {
  if (contenders_.empty() || (takes_entries() && ++turns_ % 2 == 1)) return new_entry(random);
  const auto best = std::ranges::max_element(contenders_, {}, [&](const Contender& each) { return promise(each); });
  Contender chosen = std::move(*best);
  contenders_.erase(best);
  return chosen;
}

// Under a limit, its boldness places its aim between the best value and the farthest aim, on a logarithmic scale.
Contender Contest::new_entry(Random& random) {
  const auto origins = std::span(setbacks_).first(limited_ ? 4 : 2);
  const auto least = std::ranges::min_element(origins);
  ++*least;
  ++entries_;
  Contender entry{.value = most_value_, .origin = static_cast<Origin>(least - origins.begin())};
  if (!limited_) return entry;

  constexpr double kLeast = contest_tuning::kLeastShareOfTheBoldest;
  entry.boldness = boldest(entry.origin) * (kLeast + (1 - kLeast) * random.unit());
  const auto nearest = static_cast<double>(best_ + 1);
  const double far = std::max(contest_tuning::kLeastFactorOfTheFarthestAim * nearest, static_cast<double>(far_value_));
  const double aim = geometric_between(nearest, std::min(far, static_cast<double>(most_value_)), entry.boldness);
  entry.value = std::clamp(static_cast<Amount>(aim), best_ + 1, most_value_);
  return entry;
}

// A contender that is too dear may give up half of its lead over the best set, to come within the limit.
Amount Contest::aim_of(const Contender& contender) const {
  return limited_ && contender.rounds > 0 ? std::midpoint(best_ + 1, contender.value) : contender.value;
}

void Contest::hand_back(const Contender& before, const VertexSet& seeds) {
  Contender after = before;
  after.seeds = seeds;
  after.cost = cover_.goal.cost(seeds);
  if (limited_) after.value = cover_.value_of(seeds);
  if (before.rounds == 0) {
    judge_origin(after);
  } else if (promise(before) > promise(after)) {
    after = before;
  }
  ++after.rounds;
  if (!limited_ && after.cost < best_) {
    last_winner_ = entries_;
  } else if (!is_hopeless(after)) {
    contenders_.push_back(std::move(after));
  }
}

// An origin whose entry pays more for its value than the best set does has setbacks, and so fewer entries. After one
// that is too dear, the next aim lower than it did. After any other they may aim higher.
void Contest::judge_origin(const Contender& entry) {
  namespace tuned = contest_tuning;
  double dearness = static_cast<double>(entry.cost) / allowed_cost();
  if (limited_) {
    dearness *= static_cast<double>(best_ + 1) / static_cast<double>(entry.value + 1);
    double& most = boldest(entry.origin);
    most = dearness > tuned::kTooDear ? std::max(entry.boldness, tuned::kLeastBoldest)
                                      : std::min(tuned::kGrowthOfTheBoldest * most, 1.0);
  }
  const double setbacks = (dearness - 1) * (limited_ ? tuned::kSetbacksUnderALimit : tuned::kSetbacksAtACoverage);
  setbacks_.at(static_cast<std::size_t>(entry.origin)) += std::clamp(setbacks, 0.0, tuned::kMostSetbacks);
}

double Contest::promise(const Contender& contender) const {
  namespace tuned = contest_tuning;
  const double excess = static_cast<double>(contender.cost) / allowed_cost() - 1;
  const double leeway = !limited_                   ? tuned::kLeewayAtACoverage
                        : cover_.goal.costs.empty() ? tuned::kLeewayUnderALimit
                                                    : tuned::kLeewayUnderALimitWithCosts;
  const double gain = limited_ ? static_cast<double>(contender.value - best_) / static_cast<double>(best_ + 1) : 1;
  constexpr double kMostExponent = 100;  // portable_exp() fails far beyond it
  return gain * portable_exp(-std::min(excess * contender.rounds / leeway, kMostExponent));
}

bool Contest::is_hopeless(const Contender& contender) const {
  return contender.rounds > contest_tuning::kMostRounds || promise(contender) < contest_tuning::kLeastPromise;
}

}  // namespace tsslab
