#include "tsslab/algorithms/portfolio/with_bound.hpp"

#include "tsslab/algorithms/bounds/kernel_bound.hpp"
#include "tsslab/base/state_codec.hpp"
#include "tsslab/problem/score.hpp"

namespace tsslab {
namespace {

// Works on the bound, in a local search's place. It hands its set on unchanged.
class BoundStage final : public LocalSearch {
 public:
  BoundStage(KernelBound& bound, const Problem& kernel, VertexSet seeds)
      : bound_(bound), seeds_(std::move(seeds)), score_(score_of(kernel, seeds_).value()) {}

  Work step(double /*progress*/) override { return bound_.improve(); }
  bool finished() const override { return bound_.settled(); }
  Amount score() const override { return score_; }
  VertexSet seeds() const override { return seeds_; }
  void state(StateCodec& codec) override { codec(seeds_); }

 private:
  KernelBound& bound_;
  VertexSet seeds_;
  Amount score_;
};

class BoundSchedule final : public Schedule {
 public:
  BoundSchedule(Search& search, const Presolved& presolved, Schedule& others)
      : search_(search),
        kernel_(presolved.kernel.problem),
        others_(others),
        // Without seconds, a resumed run has to repeat the same rounds, so an interrupt waits for the end of one.
        bound_(presolved, [&search] { return search.budget().seconds && search.out_of_time(); }),
        cascade_(cascade_work(presolved.kernel.problem.instance)) {}

  Episode plan(Work done, Work left) override {
    constexpr Work kBoundGetsOneIn = 20, kLeastCascades = 200;
    const Work earned = done / kBoundGetsOneIn, due = earned - std::min(earned, spent_);
    // Its turns grow, so that they stay few, and it gets none near the end of the budget.
    const bool is_worth_a_turn = due >= std::max(kLeastCascades * cascade_, spent_ / 4) && 4 * due <= left;
    if (!wanted_ || !is_worth_a_turn) return others_.plan(done, left);
    wanted_ = false;
    const auto start = [this](VertexSet seeds, Random) {
      return std::make_unique<BoundStage>(bound_, kernel_, std::move(seeds));
    };
    return {.stages = {{.start = start, .length = due, .renewable = false}}, .tactic = kBoundTactic};
  }

  void learn(const EpisodeResult& result) override {
    if (result.tactic != kBoundTactic) return others_.learn(result);
    spent_ += result.work;
    wanted_ = !bound_.settled();
    search_.certify_lower_bound(bound_.bound(), bound_.certificate());
  }

  // The bound's rounds are not saved but done again, and only where the result must be the same. Under seconds the
  // bound must not even be read here, since a worker may be within a round.
  void state(StateCodec& codec) override {
    codec(others_, spent_, wanted_);
    const bool timed = search_.budget().seconds.has_value();
    saved_rounds_ = codec.pass(timed ? 0 : std::max(saved_rounds_, bound_.rounds()));
    if (timed) return;
    while (bound_.rounds() < saved_rounds_ && !bound_.settled() && !search_.interrupted()) bound_.improve();
  }

 private:
  Search& search_;
  const Problem& kernel_;
  Schedule& others_;
  KernelBound bound_;
  Work cascade_;
  Work spent_ = 0;
  std::uint64_t saved_rounds_ = 0;  // more than the bound has done, if an interrupt has cut their repetition short
  bool wanted_ = true;              // and no worker has it
};

}  // namespace

std::unique_ptr<Schedule> with_bound(Search& search, const Presolved& presolved, Schedule& schedule) {
  return std::make_unique<BoundSchedule>(search, presolved, schedule);
}

}  // namespace tsslab
