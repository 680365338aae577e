// No local search is best on every kind of network, so each keeps a share of the time, and those that have lately
// gained get most of it.

#include "tsslab/algorithms/portfolio/portfolio.hpp"

#include <array>

#include "tsslab/algorithms/anneal/portable_math.hpp"
#include "tsslab/algorithms/anneal/stage.hpp"
#include "tsslab/algorithms/swap/stages.hpp"

namespace tsslab {
namespace {

class Portfolio final : public Schedule {
 public:
  Portfolio(const Search& search, const Problem& problem)
      : problem_(problem),
        stages_(search, problem),
        cascade_(cascade_work(problem.instance)),
        random_(search.seed(), 0, 1U << 31) {
    // Which part of the network to activate matters most, and only growing chooses it.
    if (problem.required < problem.instance.vertex_count()) records_[kGrow].turn = -1;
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
    if (result.tactic == kPrune) return;
    Record& record = records_[result.tactic];
    const double gain = static_cast<double>(result.rival_size) - static_cast<double>(result.size);
    const auto work = static_cast<double>(result.work + 1);
    record.turn -= record.advance / weight(record);
    record.rate = std::max(gain, 0.0) / work;
    record.success = (record.success + (gain > 0 ? 1 : 0)) / 2;
    record.turn += work / weight(record);
  }

  void state(StateCodec& codec) override { codec(random_, records_); }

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
    kTactics
  };
  static constexpr int kTries = 8;
  static constexpr Work kShortestEpisode = 300;  // cascades' work

  struct Record {
    double turn = 0;  // work so far, each part over the weight that it had: the least goes next
    double advance = 0;
    double rate = 0;     // seeds saved for its work, in the last episode
    double success = 0;  // the share of recent episodes that saved any

    void state(StateCodec& codec) { codec(turn, advance, rate, success); }
  };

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
    for (const Tactic tactic : {kAnnealUncharged, kNearSwaps, kExactSwaps, kBottleneck, kGrow, kReheat}) {
      const bool anneals = tactic == kAnnealUncharged || tactic == kGrow || tactic == kReheat;
      if (anneals && cascades < kShortestEpisode) continue;
      if (std::pair(records_[tactic].turn, tactic) < std::pair(records_[next].turn, next)) next = tactic;
    }
    return next;
  }

  // Episodes grow with the work done, since a longer cooling finds more.
  std::vector<Stage> stages(Tactic tactic, Work done, Work left) {
    const Work length = std::max(kShortestEpisode * cascade_, done / 16);
    const auto annealed = [&](const Cooling& cooling, Work lengths) {
      const Work all = std::min(lengths * length, left);
      return std::vector{stages_.anneal(cooling, all - all / 4), exact_swap_stage(problem_, kTries, true, all / 4)};
    };
    const double warmth = random_.unit();
    switch (tactic) {
      case kPrune:
        return {pruning_stage(problem_, left)};
      case kAnnealUncharged:  // without a charge, seeds can move far in small steps
        return annealed({geometric_between(0.04, 0.12, warmth), 0.005, 0, 2, false}, 3);
      case kGrow:
        return annealed({geometric_between(0.06, 0.12, warmth), 0.02, 0.15 + 0.2 * warmth, 0, true}, 6);
      case kReheat:
        return annealed({geometric_between(0.025, 0.1, warmth), 0.015, 0.2 + 0.3 * random_.unit(), 0, false}, 2);
      case kBottleneck:
        return {bottleneck_stage(problem_, length)};
      case kNearSwaps:
        return {near_swap_stage(problem_, kTries, length / 4)};
      default:
        return {exact_swap_stage(problem_, kTries, false, length)};
    }
  }

  const Problem& problem_;
  AnnealingStages stages_;
  Work cascade_;
  Random random_;
  std::array<Record, kTactics> records_;
};

}  // namespace

std::unique_ptr<Schedule> make_portfolio(const Search& search, const Problem& problem) {
  return std::make_unique<Portfolio>(search, problem);
}

}  // namespace tsslab
