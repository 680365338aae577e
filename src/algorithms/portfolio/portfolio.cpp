// The schedule of `auto`: an algorithm portfolio. No local search is the best on every kind of network, so it runs them
// all in turn, each from the best set so far. This file says what an episode of each tactic is:
//
//   pruning      drops the needless seeds of the start. It runs once, first.
//   exact swaps  exchange a seed for another vertex, and check that with a cascade.
//   near swaps   do the same by repairing the activation order in place, and give up if the change reaches far.
//   cooling      simulated annealing from a high temperature, then exact swaps.
//   reheating    the cold end of a cooling, from the best set, then exact swaps.
//   rebuilding   ruin and recreate, for small sets with costs or a limit.
//
// TacticChooser decides whose turn it is, with these exceptions:
//
// - Exact swaps go on for as long as they gain much.
// - One long cooling beats many short ones, so a cooling that clearly beats its start is followed by a longer one.
// - Under a limit, and where the choice of communities matters, rounds of the Contest come in between.
// - Two kinds of problem have a search that beats all the tactics. If every vertex is required in one round, that is
//   row weighting. If the thresholds are tight, it is evictions, for as long as they gain.
//
// Episodes ignore a far deadline for as long as that gains. Then they heed it for as long as that does, and so on.
// While they heed it, they anneal rounds in place of an order, and make no near swaps. An episode ends by recombining
// its set with others. tuning.hpp has the constants.

#include "tsslab/algorithms/portfolio/portfolio.hpp"

#include "tsslab/algorithms/construct/local_start.hpp"
#include "tsslab/algorithms/local/anneal/evictions.hpp"
#include "tsslab/algorithms/local/deadline/row_weighting.hpp"
#include "tsslab/algorithms/portfolio/contest.hpp"
#include "tsslab/algorithms/portfolio/goal_stages.hpp"
#include "tsslab/algorithms/portfolio/tactic_chooser.hpp"
#include "tsslab/algorithms/portfolio/tuning.hpp"

namespace tsslab {
namespace {

namespace tuned = portfolio_tuning;

// A step of ruin and recreate takes many cascades and changes a few seeds, so it pays only on small sets. Under a
// coverage it is needed only where seeds differ in cost, since swaps cannot trade one dear seed for several cheap ones.
bool is_worth_rebuilding(const Problem& problem) {
  const Goal& goal = problem.goal;
  const Vertex n = problem.instance.vertex_count();
  if (!goal.max_cost) return n <= tuned::kFewVertices && (!goal.costs.empty() || !goal.forbidden.empty());
  // max_cost / (the mean cost of a vertex) <= kFewSeeds
  const bool affords_few =
      static_cast<double>(*goal.max_cost) * n <= tuned::kFewSeeds * static_cast<double>(goal.cost(goal.allowed(n)));
  return n <= tuned::kFewVertices || affords_few ||
         (goal.max_seeds && static_cast<double>(*goal.max_seeds) <= tuned::kFewSeeds);
}

tuned::Pacing pacing_for(const Goal& goal) {
  if (!goal.max_cost) return tuned::kPacingAtACoverage;
  return goal.costs.empty() ? tuned::kPacingUnderASeedLimit : tuned::kPacingUnderACostLimit;
}

// The stage ends with its length, even if it is still gaining.
Stage without_renewal(Stage stage) {
  stage.renewable = false;
  return stage;
}

Work part_of(Work work, double share) { return static_cast<Work>(share * static_cast<double>(work)); }

class Portfolio final : public Schedule {
 public:
  Portfolio(const Search& search, const Problem& problem)
      : cover_(problem),
        rebuilds_(is_worth_rebuilding(problem)),
        is_covering_(problem.is_covering()),
        cascade_(cascade_work(problem.instance)),
        stages_(search, problem),
        contest_(stages_.priced()),
        random_(search.seed(), 0, 1U << 31),
        eviction_tries_(suits_evictions(problem) ? tuned::kEvictionTries : 0) {}

  Episode plan(Work done, Work left) override {
    const Tactic tactic = next_tactic(done, left);
    Episode episode = tactic == kContest ? contest_round(done, left) : Episode{.stages = stages_of(tactic, done, left)};
    episode.tactic = tactic;
    episode.leaves_start = anneals(tactic) || tactic == kContest || tactic == kEvictions;
    if (tactic == kPruning) episode.take_last_set = [this](const VertexSet& seeds) { note_pruned(seeds); };
    // A contender under a limit reaches another value than the best set, so neither can stand in for the other.
    if (tactic != kContest || !limited())
      episode.recombination = [this](const auto& donors) { return stages_.recombination(donors); };
    chooser_.charge(tactic, episode);
    return episode;
  }

  void learn(const EpisodeResult& result) override {
    best_score_ = std::min({best_score_, result.score, result.rival_score});
    contest_.note_best(best_objective());
    if (result.tactic == kContest) {
      contest_work_ += result.work;
      return;
    }
    const Amount gain = std::max<Amount>(result.rival_score - result.score, 0);
    const bool is_climbing = gain > best_value() / tuned::kClimbingGainsOneIn;
    contest_credit_ += part_of(result.work, is_climbing ? tuned::kCreditWhileClimbing : tuned::kCreditOtherwise);
    // A moving sum, which settles at twice the mean gain of an episode.
    recent_gain_ = recent_gain_ - recent_gain_ / 4 + gain / 2;

    if (result.tactic == kPruning || gain == 0) stages_.switch_deadline();
    if (result.tactic == kEvictions) {
      eviction_tries_ = gain > 0 ? tuned::kEvictionTries : eviction_tries_ - 1;
    } else if (result.tactic != kPruning) {
      chooser_.learn(result);
    }
    swaps_are_racing_ = result.tactic == kExactSwaps && gain > best_objective() / pacing_.swaps_race_at_one_in;
    if (result.tactic == kCooling) learn_from_cooling(result);
  }

  void state(StateCodec& codec) override {
    codec(stages_, contest_, random_, chooser_, best_score_, recent_gain_, due_cooling_, partial_coolings_);
    codec(swaps_are_racing_, communities_matter_, contest_work_, contest_credit_, eviction_tries_);
  }

 private:
  bool limited() const { return cover_.goal.max_cost.has_value(); }
  bool has_costs() const { return !cover_.goal.costs.empty(); }
  Amount best_value() const { return cover_.required - std::min(best_score_, cover_.required); }
  Amount best_objective() const { return limited() ? best_value() : best_score_; }
  Cooling usual_cooling() const { return has_costs() && limited() ? tuned::kCoolingUnderACostLimit : tuned::kCooling; }

  // A small set lies in few communities. A large one has seeds in all of them.
  void note_pruned(const VertexSet& seeds) { communities_matter_ = seeds.size() <= tuned::kSeedsOfASmallSet; }

  // A cooling is judged against its own start. What others have found since may come from coolings just like it.
  void learn_from_cooling(const EpisodeResult& result) {
    const Amount won = result.start_score - result.own_score;
    const bool wins_clearly = won > result.start_score / pacing_.coolings_grow_at_one_in;
    due_cooling_ = wins_clearly ? result.work * tuned::kHalvesOfTheNextCooling / 2 : 0;
    // With costs a cooling wins for another reason: swaps cannot trade a dear seed for several cheap ones.
    if (!has_costs() && won > result.start_score / tuned::kWinByCommunitiesIsOneIn) communities_matter_ = true;
  }

  Tactic next_tactic(Work done, Work left) const {
    const Work cascades_left = left / (cascade_ + 1);
    if (!chooser_.has_run(kPruning)) return kPruning;
    if (is_covering_) return kRowWeighting;
    if (cascades_left < tuned::kShortestSetUp) return kExactSwaps;
    if (eviction_tries_ > 0) return kEvictions;
    if (swaps_are_racing_) return kExactSwaps;
    if (is_contest_due(done, left)) return kContest;
    if (due_cooling_ > 0 && left > due_cooling_) return kCooling;
    std::vector<Tactic> eligible = {kNearSwaps, kExactSwaps, kCooling, kReheating, kRebuilding};
    if (cascades_left < tuned::kShortestEpisode) std::erase_if(eligible, anneals);
    if (stages_.heeds_deadline()) std::erase(eligible, kNearSwaps);
    if (!rebuilds_) std::erase(eligible, kRebuilding);
    return chooser_.next(eligible);
  }

  // At a coverage the contest comes first, and its winner gets the rest of the budget. Under a limit it goes on until
  // near the end, and takes more of the time once the best set has ceased to climb.
  bool is_contest_due(Work done, Work left) const {
    // It waits for a first turn of the tactic that is likely to be the strongest.
    const bool is_tiny = rebuilds_ && cover_.instance.vertex_count() <= tuned::kFewVertices;
    const bool is_ready =
        best_score_ != LocalSearch::kNothingToShow && chooser_.has_run(is_tiny ? kRebuilding : kExactSwaps);
    if (!is_ready || !contest_.is_open() || left <= tuned::kLeastLeftForTheContest * cascade_) return false;
    if (cover_.goal.max_rounds) return false;  // a deadline leaves little of an avalanche to find
    const Work budget = done + left;
    if (!limited()) return communities_matter_ && done < part_of(budget, tuned::kContestEndsAtACoverage);
    const Work first_credit = std::min(part_of(budget, tuned::kFirstCredit), tuned::kMostFirstCredit * cascade_);
    return done < part_of(budget, tuned::kContestEndsUnderALimit) && contest_work_ < first_credit + contest_credit_;
  }

  // A contender anneals and swaps in turns, and each of its rounds is twice as long as the last.
  Episode contest_round(Work done, Work left) {
    const Contender contender = contest_.next(random_);
    const Origin origin = contender.origin;
    const Amount aim = contest_.aim_of(contender);
    const bool is_new = contender.rounds == 0, grows = is_new && origin == Origin::kGrown;
    Work length = std::clamp((done + left) / tuned::kEntriesInABudget, tuned::kShortestEntry * cascade_,
                             tuned::kLongestEntry * cascade_);
    if (grows && has_costs()) length = part_of(length, tuned::kGrowingWithCostsIsLongerBy);
    length = std::min(length << contender.rounds, left / tuned::kRoundTakesAtMostOneIn);

    Episode episode{
        .take_last_set = [this, contender](const VertexSet& seeds) { contest_.hand_back(contender, seeds); }};
    if (!is_new || origin == Origin::kLocal || origin == Origin::kByMerit) episode.first_set = contender.seeds;
    // One that begins with a cooling has another at once.
    const bool begins_cooling = origin == Origin::kGrown || has_costs();
    if (is_new ? begins_cooling : (contender.rounds % 2 == 1) == begins_cooling) {
      Cooling cooling = usual_cooling();
      cooling.grow = grows;
      episode.stages = anneal_and_swap(cooling, length, tuned::kAnnealingInARound, aim);
    } else {
      episode.stages = {stages_.swaps(length, is_new, aim)};
    }
    episode.stages.back().renewable = false;
    if (is_new && (origin == Origin::kLocal || origin == Origin::kExtended)) {
      const Cover task = stages_.priced().reaching(aim);
      episode.stages[0].start = [task, start = episode.stages[0].start](VertexSet seeds, Random random) {
        seeds = seed_around_random_vertex(task, std::move(seeds), random);
        return start(std::move(seeds), random);
      };
    }
    return episode;
  }

  // Episodes are short at first, so that an easy problem ends soon. They double until they are a share of the budget.
  Work episode_length(Work done, Work left) const {
    const Work doubling = std::max(done, tuned::kFirstEpisode * cascade_);
    return std::max(tuned::kShortestEpisode * cascade_,
                    std::min(doubling, (done + left) / pacing_.episodes_in_a_budget));
  }

  std::vector<Stage> stages_of(Tactic tactic, Work done, Work left) {
    const Work length = episode_length(done, left);
    switch (tactic) {
      case kPruning:
        return {stages_.pruning(left)};
      case kRowWeighting:
        // Its weights are lost with each episode, so those double in length.
        return {row_weighting_stage(cover_, std::max(done, tuned::kFirstEpisode * cascade_))};
      case kEvictions:
        return {evictions(done, left)};
      case kNearSwaps:
        return {without_renewal(stages_.near_swaps(length / tuned::kNearSwapsAreShorterBy))};
      case kCooling:
        return cooling_stages(length, left - left / tuned::kLastCoolingLeavesOneIn);
      case kReheating:
        return reheating_stages(length);
      case kRebuilding:
        return {without_renewal(stages_.rebuilding(length))};
      default:
        return {without_renewal(stages_.swaps(length, false))};
    }
  }

  // Several coolings, each recombined with the best set, beat one long one. The last leaves time for recombining.
  Stage evictions(Work done, Work left) const {
    const Work due =
        std::min(std::max(2 * done, tuned::kFirstEpisode * cascade_), (done + left) / tuned::kEvictionsInABudget);
    const double skipped = chooser_.has_run(kEvictions) ? tuned::kLaterEvictionsSkip : 0;
    return eviction_stage(cover_, skipped, 2 * due > left ? part_of(left, tuned::kLastEvictionsTake) : due);
  }

  // `usual` is the length of an episode, and `most` all that a cooling may take.
  //
  // If only a part of the network need be active, the choice of that part matters most, and only an order that grows
  // from nothing chooses it anew. The last and longest cooling keeps to the part that has proved best.
  std::vector<Stage> cooling_stages(Work usual, Work most) {
    const Work due = std::max(usual, std::exchange(due_cooling_, 0));
    const bool is_last = due > usual && tuned::kLastCoolingIfDueIsOneIn * due > most;
    const bool is_partial = cover_.required < cover_.instance.vertex_count() || limited();
    Cooling cooling = usual_cooling();
    if (is_partial && !is_last) cooling.grow = ++partial_coolings_ % tuned::kCoolingFromBestIsOneIn != 0;
    return anneal_and_swap(cooling, is_last ? most : std::min(due, most), tuned::kAnnealingInACooling, draw_aim());
  }

  std::vector<Stage> reheating_stages(Work length) {
    const Amount aim = draw_aim();
    Cooling cooling = usual_cooling();
    cooling.skipped = tuned::kReheatingSkipsLeast + tuned::kReheatingSkipsSpan * random_.unit();
    return anneal_and_swap(cooling, length, pacing_.annealing_in_a_reheating, aim);
  }

  std::vector<Stage> anneal_and_swap(const Cooling& cooling, Work length, double share_of_annealing, Amount aim) {
    const Work annealing = part_of(length, share_of_annealing);
    return {stages_.annealing(cooling, annealing, aim), stages_.swaps(length - annealing, true, aim)};
  }

  // Under a limit, annealing aims above the best set's value, by about what episodes have lately gained.
  Amount draw_aim() { return limited() ? best_value() + 1 + random_.below(recent_gain_ + 1) : 0; }

  Cover cover_;
  bool rebuilds_;
  bool is_covering_;
  Work cascade_;
  tuned::Pacing pacing_ = pacing_for(cover_.goal);

  GoalStages stages_;
  Contest contest_;
  Random random_;
  TacticChooser chooser_{pacing_.handicap_of_swaps};
  Amount best_score_ = LocalSearch::kNothingToShow;
  Amount recent_gain_ = 0;
  Work due_cooling_ = 0;  // the length of the next cooling, if it is to come at once
  std::uint64_t partial_coolings_ = 0;
  bool swaps_are_racing_ = false;
  bool communities_matter_ = false;
  Work contest_work_ = 0;
  Work contest_credit_ = 0;  // the work that the other tactics' episodes have earned it
  int eviction_tries_;       // episodes that may still fail in a row
};

}  // namespace

std::unique_ptr<Schedule> make_portfolio(const Search& search, const Problem& problem) {
  return std::make_unique<Portfolio>(search, problem);
}

}  // namespace tsslab
