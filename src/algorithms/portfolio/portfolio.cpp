// No local search is best on every kind of network, so each keeps a share of the time, and those that have lately
// gained get most of it. Annealing is the exception: one long cooling beats many short ones, so a cooling that clearly
// beats its start is followed at once by a longer one.

#include "tsslab/algorithms/portfolio/portfolio.hpp"

#include <array>

#include "tsslab/algorithms/anneal/stage.hpp"
#include "tsslab/algorithms/construct/seeding.hpp"
#include "tsslab/algorithms/recombine/recombination.hpp"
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
        random_(search.seed(), 0, 1U << 31) {}

  Episode plan(Work done, Work left) override {
    const auto tactic = next_tactic(left);
    Episode episode = {stages(tactic, done, left), tactic, [this](const auto& donors) { return recombining(donors); },
                       tactic == kCooling || tactic == kReheating};
    Record& record = records_[tactic];
    // Charged in advance, so that the next worker is given something else.
    record.advance = 1;
    for (const Stage& stage : episode.stages) record.advance += static_cast<double>(stage.length);
    record.turn += record.advance / weight(record);
    return episode;
  }

  void learn(const EpisodeResult& result) override {
    recent_gain_ = recent_gain_ - recent_gain_ / 4 + std::max<Amount>(result.rival_score - result.score, 0) / 2;
    if (result.tactic == kPruning) return;
    Record& record = records_[result.tactic];
    const double gain = static_cast<double>(result.rival_score) - static_cast<double>(result.score);
    const auto work = static_cast<double>(result.work + 1);
    record.turn -= record.advance / weight(record);
    record.rate = std::max(gain, 0.0) / work;
    record.success = (record.success + (gain > 0 ? 1 : 0)) / 2;
    record.turn += work / weight(record);
    if (result.tactic != kCooling) return;
    constexpr Amount kClearWin = 200;  // by one part in so many
    // Over its start: what others have found since may come from coolings just like it.
    const bool wins = result.start_score - result.own_score > result.start_score / kClearWin;
    due_cooling_ = wins ? 2 * result.work + result.work / 2 : 0;
  }

  void state(StateCodec& codec) override { codec(random_, records_, recent_gain_, due_cooling_, coolings_); }

 private:
  // In the order of their first turns. Pruning has only one.
  enum Tactic : std::uint8_t { kPruning, kNearSwaps, kExactSwaps, kCooling, kReheating, kRebuilding, kTactics };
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
    if (records_[kPruning].turn == 0) return kPruning;
    if (cascades < kShortestSetUp) return kExactSwaps;
    if (due_cooling_ > 0 && left > due_cooling_) return kCooling;
    Tactic next = kExactSwaps;
    // The exact swaps are the best on most networks, so the others wait longer for their turns.
    constexpr double kPatience[kTactics] = {0, 8, 1, 2, 2, 1};
    const auto place = [&](Tactic tactic) { return std::pair(records_[tactic].turn * kPatience[tactic], tactic); };
    for (const Tactic tactic : {kNearSwaps, kCooling, kReheating, kRebuilding}) {
      const bool anneals = tactic == kCooling || tactic == kReheating;
      if ((anneals && cascades < kShortestEpisode) || (tactic == kRebuilding && !rebuilds_)) continue;
      if (place(tactic) < place(next)) next = tactic;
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
    if (tactic == kCooling && random_.below(4) == 0)
      return 1 + static_cast<Amount>(share * share * static_cast<double>(most_));
    return 1 + static_cast<Amount>(share * static_cast<double>(recent_gain_));
  }

  // Episodes are short at first, so that an easy problem ends soon, and grow to a share of the budget.
  std::vector<Stage> stages(Tactic tactic, Work done, Work left) {
    constexpr Work kFirstCascades = 1500, kEpisodes = 20;
    const Work length = std::max(kShortestEpisode * cascade_,
                                 std::min(std::max(done, kFirstCascades * cascade_), (done + left) / kEpisodes));
    const auto fixed = [](Stage stage) {
      stage.renewable = false;
      return std::vector{std::move(stage)};
    };
    switch (tactic) {
      case kPruning:
        return {for_goal([left](const Cover& task) { return pruning_stage(task, left); })};
      case kCooling:
        return cooling_stages(length, left - left / 7);
      case kReheating:
        return annealing_stages(false, 0.4 + 0.5 * random_.unit(), length / 2, length / 2, draw_ambition(tactic));
      case kNearSwaps:
        return fixed(for_goal([length](const Cover& task) { return near_swap_stage(task, kTries, length / 4); }));
      case kRebuilding:
        return fixed(rebuilding_stage(cover_, length, hurry_));
      default:
        return fixed(for_goal([length](const Cover& task) { return exact_swap_stage(task, kTries, false, length); }));
    }
  }

  // Which part of the network to activate matters most, and only growing chooses it. The last and longest cooling keeps
  // to the part that has proved best.
  std::vector<Stage> cooling_stages(Work usual, Work most) {
    const Work due = std::max(usual, std::exchange(due_cooling_, 0));
    const bool is_last = due > usual && 3 * due > most;
    const bool is_partial = cover_.required < cover_.instance.vertex_count() || cover_.goal.max_cost;
    const Work length = is_last ? most : std::min(due, most);
    const bool grows = is_partial && !is_last && coolings_++ % 3 != 2;
    return annealing_stages(grows, 0, length - length / 4, length / 4, draw_ambition(kCooling));
  }

  // Prices begin about linear, so that seeds can move far in small steps, and end close to a count of the seeds.
  std::vector<Stage> annealing_stages(bool grows, double skipped, Work annealing, Work swapping, Amount ambition) {
    const Cooling cooling{.temperature = {0.065, 0.017},
                          .charge = {0.006, 0.1},
                          .slope = {0.75, 2.5},
                          .pressure = {0.018, 0.1},
                          .grow = grows,
                          .skipped = skipped};
    return {for_goal([this, cooling, annealing](const Cover& task) { return stages_.anneal(task, cooling, annealing); },
                     ambition),
            for_goal([swapping](const Cover& task) { return exact_swap_stage(task, kTries, true, swapping); })};
  }

  std::vector<Stage> recombining(const std::vector<VertexSet>& donors) const {
    constexpr Work kMostCascades = 200;
    const Work length = kMostCascades * cascade_;
    std::vector<Stage> all;
    all.reserve(donors.size());
    for (const VertexSet& donor : donors) {
      all.push_back(for_goal([donor, length](const Cover& task) {
        const auto start = [task, donor](VertexSet seeds, Random random) {
          return recombination(task, std::move(seeds), donor, random);
        };
        return Stage{start, length, false};
      }));
    }
    return all;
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
  Work due_cooling_ = 0;  // the length of the next, if it is to come at once
  std::uint64_t coolings_ = 0;
};

}  // namespace

std::unique_ptr<Schedule> make_portfolio(const Search& search, const Problem& problem) {
  return std::make_unique<Portfolio>(search, problem);
}

}  // namespace tsslab
