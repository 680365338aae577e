// No local search is best on every kind of network, so each keeps a share of the time, and those that have lately
// gained get most of it.

#include "tsslab/algorithms/portfolio/portfolio.hpp"

#include <array>

#include "tsslab/algorithms/anneal/portable_math.hpp"
#include "tsslab/algorithms/anneal/stage.hpp"
#include "tsslab/algorithms/construct/seeding.hpp"
#include "tsslab/algorithms/refill/refill.hpp"
#include "tsslab/algorithms/swap/stages.hpp"

namespace tsslab {
namespace {

class Portfolio final : public Schedule {
 public:
  Portfolio(const Search& search, const Problem& problem)
      : cover_(problem),
        most_(problem.goal.max_cost ? cover_.value_of(by_descending_merit(cover_)) : 0),
        hurry_([&search] { return search.budget().seconds && search.out_of_time(); }),
        rebuilds_(is_worth_rebuilding(problem)),
        stages_(search, problem),
        cascade_(cascade_work(problem.instance)),
        random_(search.seed(), 0, 1U << 31) {
    // Which part of the network to activate matters most, and only growing chooses it.
    if (!problem.requires_all()) records_[kGrow].turn = -1;
  }

  Episode plan(Work done, Work left) override {
    const auto tactic = next_tactic(left);
    Episode episode = {stages(tactic, done, left), tactic};
    Record& record = records_[tactic];
    // Charged in advance, so that the next worker is given something else.
    record.advance = 1;
    for (const Stage& stage : episode.stages) record.advance += static_cast<double>(stage.length);
    record.turn += record.advance / weight(record);
    return episode;
  }

  void learn(const EpisodeResult& result) override {
    recent_gain_ = recent_gain_ - recent_gain_ / 4 + std::max<Amount>(result.rival_score - result.score, 0) / 2;
    if (result.tactic == kPrune) return;
    Record& record = records_[result.tactic];
    const double gain = static_cast<double>(result.rival_score) - static_cast<double>(result.score);
    const auto work = static_cast<double>(result.work + 1);
    record.turn -= record.advance / weight(record);
    record.rate = std::max(gain, 0.0) / work;
    record.success = (record.success + (gain > 0 ? 1 : 0)) / 2;
    record.turn += work / weight(record);
  }

  void state(StateCodec& codec) override { codec(random_, records_, recent_gain_); }

 private:
  // In the order of their first turns. Pruning has only one.
  enum Tactic : std::uint8_t {
    kPrune,
    kAnnealUncharged,
    kNearSwaps,
    kExactSwaps,
    kBottleneck,
    kGrow,
    kReheat,
    kRebuild,
    kTactics
  };
  static constexpr int kTries = 8;
  static constexpr Work kShortestEpisode = 300;  // cascades' work

  struct Record {
    double turn = 0;  // work so far, each part over the weight that it had: the least goes next
    double advance = 0;
    double rate = 0;     // score saved for its work, in the last episode
    double success = 0;  // the share of recent episodes that saved any

    void state(StateCodec& codec) { codec(turn, advance, rate, success); }
  };

  // Its steps take many cascades, and each changes a few seeds.
  static bool is_worth_rebuilding(const Problem& problem) {
    constexpr double kFewSeeds = 100;
    const Goal& goal = problem.goal;
    const Vertex n = problem.instance.vertex_count();
    if (!goal.max_cost) return (!goal.costs.empty() || !goal.forbidden.empty()) && n <= 4 * kFewSeeds;
    const VertexSet allowed = goal.allowed(n);
    return static_cast<double>(*goal.max_cost) * n <= kFewSeeds * static_cast<double>(goal.cost(allowed)) ||
           n <= 4 * kFewSeeds;
  }

  double weight(const Record& record) const {
    constexpr double kForSuccess = 4;
    constexpr double kForRate = 8;
    const double best_rate = std::ranges::max(records_, {}, &Record::rate).rate;
    return 1 + kForSuccess * record.success + (best_rate > 0 ? kForRate * record.rate / best_rate : 0);
  }

  Tactic next_tactic(Work left) const {
    constexpr Work kShortestSetUp = 30;  // cascades' work
    const Work cascades = left / (cascade_ + 1);
    if (records_[kPrune].turn == 0) return kPrune;
    if (cascades < kShortestSetUp) return kExactSwaps;
    Tactic next = kNearSwaps;
    for (const Tactic tactic : {kAnnealUncharged, kNearSwaps, kExactSwaps, kBottleneck, kGrow, kReheat, kRebuild}) {
      const bool anneals = tactic == kAnnealUncharged || tactic == kGrow || tactic == kReheat;
      if ((anneals && cascades < kShortestEpisode) || (tactic == kRebuild && !rebuilds_)) continue;
      if (std::pair(records_[tactic].turn, tactic) < std::pair(records_[next].turn, next)) next = tactic;
    }
    return next;
  }

  Stage for_goal(const std::function<Stage(const Cover&)>& make, Amount ambition = 0) const {
    return cover_.goal.max_cost ? within_limit(cover_, make, ambition, most_, hurry_) : make(cover_);
  }

  // How much more value to anneal for. Mostly as much as has lately been gained; but an avalanche may lie far beyond.
  Amount draw_ambition(Tactic tactic) {
    if (!cover_.goal.max_cost) return 0;
    const double share = random_.unit();
    if (tactic == kGrow && random_.below(4) == 0)
      return 1 + static_cast<Amount>(share * share * static_cast<double>(most_));
    return 1 + static_cast<Amount>(share * static_cast<double>(recent_gain_));
  }

  // Episodes grow with the work done, since a longer cooling finds more.
  std::vector<Stage> stages(Tactic tactic, Work done, Work left) {
    const Work length = std::max(kShortestEpisode * cascade_, done / 16);
    const auto annealed = [&](const Cooling& cooling, Work lengths) {
      const Work all = std::min(lengths * length, left);
      return std::vector{
          for_goal([this, cooling, all](const Cover& task) { return stages_.anneal(task, cooling, all - all / 4); },
                   draw_ambition(tactic)),
          for_goal([all](const Cover& task) { return exact_swap_stage(task, kTries, true, all / 4); })};
    };
    const double warmth = random_.unit();
    switch (tactic) {
      case kPrune:
        return {for_goal([left](const Cover& task) { return pruning_stage(task, left); })};
      case kAnnealUncharged:  // without a charge, seeds can move far in small steps
        return annealed({geometric_between(0.04, 0.12, warmth), 0.005, 0, 2, false}, 3);
      case kGrow:
        return annealed({geometric_between(0.06, 0.12, warmth), 0.02, 0.15 + 0.2 * warmth, 0, true}, 6);
      case kReheat:
        return annealed({geometric_between(0.025, 0.1, warmth), 0.015, 0.2 + 0.3 * random_.unit(), 0, false}, 2);
      case kBottleneck:
        return {for_goal([length](const Cover& task) { return bottleneck_stage(task, length); })};
      case kNearSwaps:
        return {for_goal([length](const Cover& task) { return near_swap_stage(task, kTries, length / 4); })};
      case kRebuild:
        return {rebuilding_stage(cover_, length, hurry_)};
      default:
        return {for_goal([length](const Cover& task) { return exact_swap_stage(task, kTries, false, length); })};
    }
  }

  Cover cover_;
  Amount most_;  // the value of all allowed seeds together, under a limit on cost
  Hurry hurry_;
  bool rebuilds_;
  AnnealingStages stages_;
  Work cascade_;
  Random random_;
  std::array<Record, kTactics> records_;
  Amount recent_gain_ = 0;
};

}  // namespace

std::unique_ptr<Schedule> make_portfolio(const Search& search, const Problem& problem) {
  return std::make_unique<Portfolio>(search, problem);
}

}  // namespace tsslab
