#include "tsslab/algorithms/local/refill/relaxed_stages.hpp"

#include "tsslab/algorithms/core/seeding.hpp"

namespace tsslab {
namespace {

// Under both limits, a search that saved cost alone would trade a dear seed for many cheap ones. So it is shown each
// seed's Goal::price() as its cost.
Problem with_prices_as_costs(Problem problem) {
  Goal& goal = problem.goal;
  if (!goal.max_seeds || goal.costs.empty()) return problem;
  const Amount most_that_sums = kForbidden / 4 / std::ssize(goal.costs);
  const Amount surcharge = std::min(goal.price(0) - goal.cost(0), most_that_sums);
  for (Amount& cost : goal.costs) cost += surcharge;
  goal.max_cost = goal.max_cost.value() + surcharge;  // so that the same vertices are too dear
  goal.max_seeds.reset();
  return problem;
}

// Runs `cheapening`, and whenever that has saved something, refills a copy of its set.
class SpendingSavings final : public LocalSearch {
 public:
  SpendingSavings(const Cover& cover, std::unique_ptr<LocalSearch> cheapening, CutShort cut_short)
      : cover_(cover),
        cut_short_(std::move(cut_short)),
        cheapening_(std::move(cheapening)),
        refilled_cost_(cheapening_->score()) {}

  Work step(double progress) override {
    constexpr Work kWorkForARefill = 10;  // times the refill's own, so that refills take a tenth of the time
    if (cheapening_->score() < refilled_cost_ && done_ >= next_refill_) {
      const Work work = refill_seeds();
      next_refill_ = done_ + kWorkForARefill * work;
      return work;
    }
    const Work work = cheapening_->step(progress);
    done_ += work;
    return work;
  }

  bool finished() const override { return cheapening_->finished(); }
  bool at_rest() const override { return cheapening_->at_rest(); }
  void conclude() override {
    cheapening_->conclude();
    refill_seeds();
  }
  Amount score() const override { return score_; }
  VertexSet seeds() const override { return seeds_; }
  VertexSet handed_on() const override { return cheapening_->seeds(); }
  void state(StateCodec& codec) override {
    codec(*cheapening_, seeds_, score_, refilled_cost_, done_, next_refill_, refills_);
  }

 private:
  Work refill_seeds() {
    // Which weight of partial input is best depends on the network.
    constexpr double kPartial[] = {0.02, 0.3};
    refilled_cost_ = cheapening_->score();
    Refilled refilled = refill(cover_, cheapening_->seeds(), kPartial[refills_++ % 2], cut_short_);
    if (refilled.score <= score_) {
      seeds_ = std::move(refilled.seeds);
      score_ = refilled.score;
    }
    return refilled.work;
  }

  Cover cover_;
  CutShort cut_short_;
  std::unique_ptr<LocalSearch> cheapening_;
  VertexSet seeds_;
  Amount score_ = kNothingToShow;
  Amount refilled_cost_;
  Work done_ = 0, next_refill_ = 0;
  std::uint64_t refills_ = 0;
};

}  // namespace

RelaxedStages::RelaxedStages(const Problem& problem, Deadline deadline, CutShort cut_short)
    : cover_(problem), relaxed_(with_prices_as_costs(problem)), cut_short_(std::move(cut_short)) {
  if (deadline == Deadline::kIgnored) relaxed_.goal.max_rounds.reset();
  most_value_ = Cover(relaxed_).value_of(by_descending_merit(cover_));
}

Cover RelaxedStages::priced() const {
  Cover priced = relaxed_;
  const Amount surcharge = priced.limit - cover_.limit;
  const Amount for_all_seeds = surcharge * std::min<Amount>(cover_.seed_limit, cover_.instance.vertex_count());
  priced.limit = cover_.limit + std::min(for_all_seeds, Cover::kNoLimit - cover_.limit);
  return priced;
}

Stage RelaxedStages::stage(const StageForCover& make, Amount aim) const {
  Stage stage = make(cover_);
  stage.start = [this, make, aim](VertexSet seeds, Random random) -> std::unique_ptr<LocalSearch> {
    const Cover relaxed = relaxed_;
    const Amount value = relaxed.value_of(seeds);
    const bool may_lose_value = aim > 0 && relaxed.goal.cost(seeds) > priced().limit;
    const Amount wanted_value = std::clamp(aim, may_lose_value ? 0 : value, most_value_);
    const Cover task = relaxed.reaching(cover_.goal.max_cost ? wanted_value : cover_.required);
    auto cheapening = make(task).start(task.required > value ? seed_in_order(task, seeds).seeds : seeds, random);
    if (!cheapening) return nullptr;
    return std::make_unique<SpendingSavings>(cover_, std::move(cheapening), cut_short_);
  };
  return stage;
}

}  // namespace tsslab
