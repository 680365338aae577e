// The (1+1) evolutionary algorithms of Smirnov, Kochemazov and Semenov: accept a feasible offspring that is no
// larger. The offspring of many iterations are drawn ahead and judged together, but accepted in their order, and
// the batch is cut where an acceptance outdates it. So the path is that of one iteration at a time.

#include <cmath>

#include "tsslab/algorithms/evolution/offspring_batch.hpp"
#include "tsslab/algorithms/evolution/other_goals.hpp"
#include "tsslab/algorithms/registry.hpp"
#include "tsslab/cascade/judge_team.hpp"

namespace tsslab {
namespace {

class OnePlusOne : private Verdicts {
 public:
  OnePlusOne(Search& search, const Parameters& parameters, SeedSet parent, OffspringBatch batch, ThreadPool& pool)
      : search_(search),
        parent_(std::move(parent)),
        batch_(std::move(batch)),
        team_(search.problem(), chosen_evaluator(parameters), pool),
        looks_ahead_(chosen_evaluator(parameters) != Evaluator::kPlain) {}

  VertexSet run() {
    while (search_.running()) {
      batch_.draw(parent_, search_.iterations(), std::min(batch_size(), search_.iterations_left()), true);
      judge_batch();
      search_.poll();
    }
    return parent_.vertices();
  }

 private:
  // Balances the common cascade that each batch repeats against the draws that are wasted when it is cut.
  std::uint64_t batch_size() {
    constexpr double kLargestBrood = 1 << 16;
    constexpr double kWorkOfADraw = 50;
    if (!looks_ahead_) return 1;
    const double between_cuts = (recent_iterations_ + 64) / (recent_cuts_ + 0.25);
    const double ratio =
        static_cast<double>(team_.leader().setup_work() + 4 * kWorkOfADraw) / (kWorkOfADraw * between_cuts);
    return static_cast<std::uint64_t>(
        std::min(kLargestBrood, 1 + between_cuts * std::log1p(std::sqrt(2 * ratio) + ratio)));
  }

  void judge_batch() {
    end_ = batch_.size();
    counted_ = 0;
    next_move_ = 0;
    const std::uint64_t work_before = team_.work();
    // Threads have to start afresh after each acceptance, so they pay only once acceptances are rare.
    const double moves_to_acceptance = std::min<double>(batch_.moves().size(), recent_moves_ / (recent_accepted_ + 1));
    const int threads =
        team_.useful_threads(static_cast<std::uint64_t>(moves_to_acceptance * recent_work_ / (recent_moves_ + 1)));
    if (threads == 1) {
      team_.leader().judge_chain(parent_, batch_.moves(), *this);
    } else {
      const auto outcome =
          team_.first_feasible(parent_, batch_.moves(), threads, [&] { return search_.out_of_time(); });
      if (outcome.found) feasible(outcome.failed);
      end_ = std::min(end_, batch_.offspring_of(outcome.failed + (outcome.found ? 1 : 0)));
    }
    count_up_to(end_);

    constexpr double kMemory = 0.875;
    const std::uint64_t work = team_.work() - work_before;
    recent_moves_ = kMemory * recent_moves_ + static_cast<double>(next_move_);
    recent_work_ =
        kMemory * recent_work_ + static_cast<double>(work - std::min(work, threads * team_.leader().setup_work()));
    recent_accepted_ *= kMemory;
    recent_iterations_ = kMemory * recent_iterations_ + static_cast<double>(end_);
    recent_cuts_ = kMemory * recent_cuts_ + (end_ < batch_.size() ? 1 : 0);
  }

  bool wants(std::size_t move) override {
    const std::size_t offspring = batch_.offspring_of(move);
    if (offspring >= end_) return false;
    count_up_to(offspring);
    constexpr std::size_t kMovesBetweenPolls = 64;
    if ((move + 1) % kMovesBetweenPolls == 0) search_.poll();
    if (search_.out_of_time()) end_ = offspring;
    return offspring < end_;
  }

  void feasible(std::size_t move) override {
    const std::size_t offspring = batch_.offspring_of(move);
    count_up_to(offspring);
    next_move_ = move + 1;
    count_up_to(offspring + 1);
    parent_.apply(batch_.moves()[move]);
    search_.offer_change(batch_.moves()[move]);
    end_ = search_.iterations_left() == 0 ? offspring + 1 : batch_.first_outdated(move, end_);
    ++recent_accepted_;
  }

  // Ends the iterations of the offspring before this one; their moves have failed.
  void count_up_to(std::size_t offspring) {
    for (; batch_.offspring_of(next_move_) < offspring; ++next_move_) {
      batch_.note_failure(parent_, batch_.moves()[next_move_]);
    }
    search_.count_iterations(offspring - counted_, [&](std::size_t k) { return batch_.evaluations(counted_ + k); });
    counted_ = offspring;
  }

  Search& search_;
  SeedSet parent_;
  OffspringBatch batch_;
  JudgeTeam team_;
  bool looks_ahead_;
  std::size_t end_ = 0;      // the batch's offspring from here on are outdated
  std::size_t counted_ = 0;  // and those before here are finished iterations
  std::size_t next_move_ = 0;
  double recent_iterations_ = 0;
  double recent_cuts_ = 0;
  double recent_moves_ = 0;
  double recent_work_ = 0;
  double recent_accepted_ = 0;
};

VertexSet run_one_plus_one(Search& search, const Parameters& parameters, const Mutation& mutation) {
  if (search.goal() != Goal{}) return flip_for_goal(search, parameters, mutation);
  VertexSet seeds = first_parent(search, parameters);
  ThreadPool::run(threads_for(search.instance().arc_count(), search.threads()), [&](ThreadPool& pool) {
    seeds = OnePlusOne(search, parameters, {search.instance().vertex_count(), seeds},
                       {mutation, search, parameters, pool}, pool)
                .run();
  });
  return seeds;
}

VertexSet run_ea(Search& search, const Parameters& parameters) {
  return run_one_plus_one(search, parameters, Mutation::standard(search.instance().vertex_count()));
}

VertexSet run_fea(Search& search, const Parameters& parameters) {
  return run_one_plus_one(search, parameters,
                          Mutation::power_law(search.instance().vertex_count(), parameters.real("beta")));
}

VertexSet run_sea(Search& search, const Parameters& parameters) {
  return run_one_plus_one(search, parameters,
                          Mutation::switched(search.instance().vertex_count(), parameters.real("delta")));
}

}  // namespace

Algorithm ea_algorithm() {
  return {.name = "ea",
          .summary = "(1+1)-EA: flips each bit with probability 1/n, and accepts a feasible set that is no larger",
          .parameters = with_evolution_parameters({}),
          .run = run_ea,
          .goals = kEveryGoal};
}

Algorithm fea_algorithm() {
  return {
      .name = "fea",
      .summary = "Fast (1+1)-EA: the rate is mu/n, with mu drawn from a power law on 1 to n/2",
      .parameters = with_evolution_parameters(
          {{"beta", ParameterSpec::Type::kReal, "2.5", "the power law's exponent", {.min = 1, .min_excluded = true}}}),
      .run = run_fea,
      .goals = kEveryGoal};
}

Algorithm sea_algorithm() {
  return {.name = "sea",
          .summary = "Switched (1+1)-EA: the rate is 1/2 with probability delta/n, else 1/n",
          .parameters = with_evolution_parameters({{"delta",
                                                    ParameterSpec::Type::kReal,
                                                    "0.5",
                                                    "how often the rate is 1/2, times n",
                                                    {.min = 0, .max = 1, .min_excluded = true, .max_excluded = true}}}),
          .run = run_sea,
          .goals = kEveryGoal};
}

}  // namespace tsslab
