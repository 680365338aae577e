// The most value within a limit and the cheapest cover of a value are two readings of one curve. So a search for the
// second serves the first: whatever it saves is spent on more seeds, and the next stage begins from the value reached.

#include "tsslab/algorithms/construct/seeding.hpp"
#include "tsslab/algorithms/refill/refill.hpp"

namespace tsslab {
namespace {

class WithinLimit final : public LocalSearch {
 public:
  WithinLimit(const Cover& cover, std::unique_ptr<LocalSearch> cheapening, VertexSet seeds, Amount score, Hurry hurry)
      : cover_(cover),
        hurry_(std::move(hurry)),
        cheapening_(std::move(cheapening)),
        seeds_(std::move(seeds)),
        score_(score),
        refilled_cost_(cheapening_->score()) {}

  Work step(double progress) override {
    constexpr Work kWorkForARefill = 10;  // times its own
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
  void state(StateCodec& codec) override {
    codec(*cheapening_, seeds_, score_, refilled_cost_, done_, next_refill_, refills_);
  }

 private:
  // The first result replaces the start even if it is worse, so that the next stage can make up for that.
  Work refill_seeds() {
    // Which weight of partial input is best depends on the network.
    constexpr double kPartial[] = {0.02, 0.3};
    refilled_cost_ = cheapening_->score();
    Refilled refilled = refill(cover_, cheapening_->seeds(), kPartial[refills_ % 2], hurry_);
    if (refills_++ == 0 || refilled.score <= score_) {
      seeds_ = std::move(refilled.seeds);
      score_ = refilled.score;
    }
    return refilled.work;
  }

  Cover cover_;
  Hurry hurry_;
  std::unique_ptr<LocalSearch> cheapening_;
  VertexSet seeds_;
  Amount score_;
  Amount refilled_cost_;
  Work done_ = 0, next_refill_ = 0;
  std::uint64_t refills_ = 0;
};

}  // namespace

Stage within_limit(const Cover& cover, const std::function<Stage(const Cover&)>& make, Amount ambition, Amount most,
                   const Hurry& hurry) {
  Stage stage = make(cover);
  stage.start = [=](VertexSet seeds, Random random) -> std::unique_ptr<LocalSearch> {
    const Amount value = cover.value_of(seeds);
    const Cover task = cover.reaching(std::min(value + ambition, most));
    auto cheapening = make(task).start(task.required > value ? seed_in_order(task, seeds).seeds : seeds, random);
    if (!cheapening) return nullptr;
    return std::make_unique<WithinLimit>(cover, std::move(cheapening), std::move(seeds), cover.required - value, hurry);
  };
  return stage;
}

}  // namespace tsslab
