// Prune and swap by hold-out passes: with the cascade of all other seeds at hand, a substitute is tested by adding it.

#include "tsslab/algorithms/construct/seeding.hpp"
#include "tsslab/algorithms/swap/substitutes.hpp"
#include "tsslab/algorithms/swap/swaps.hpp"
#include "tsslab/cascade/hold_out.hpp"

namespace tsslab {
namespace {

template <class Value>
class ExactSwaps final : public LocalSearch {
 public:
  ExactSwaps(const Cover& cover, VertexSet seeds, int tries, bool prune_first, Random random)
      : cover_(cover),
        tries_(tries),
        random_(random),
        closure_(cover.closure<Value>()),
        pass_(closure_),
        loss_(cover.instance.vertex_count()),
        only_pruning_(prune_first),
        cost_(cover.goal.cost(seeds)) {
    sort_by_ascending_merit(cover, seeds);
    pass_.begin(std::move(seeds), cover.required);
  }

  Work step(double /*progress*/) override {
    constexpr Work kStepWork = 50;
    const Work before = closure_.work();
    if (pass_.done()) {
      // Seeds that hold up the same avalanche have much the same loss, and side by side they share its cascade.
      VertexSet seeds = pass_.seeds();
      random_.shuffle(seeds);
      std::ranges::stable_sort(seeds, {}, [&](Vertex v) { return loss_[v]; });
      pass_.begin(std::move(seeds), cover_.required);
      only_pruning_ = false;
    } else {
      const std::span<const Vertex> next = pass_.next_seeds();
      const Amount cost = cover_.goal.costs.empty() ? std::ssize(next) : cover_.goal.cost(next);
      const std::size_t size = pass_.size();
      pass_.step([&](Vertex seed) { return substitute(seed); });
      if (pass_.size() < size) cost_ -= cost;
    }
    return closure_.work() - before + kStepWork;
  }

  bool finished() const override { return tries_ == 0 && pass_.done(); }
  Amount score() const override { return cost_; }
  VertexSet seeds() const override { return pass_.seeds(); }
  void state(StateCodec& codec) override { codec(random_, closure_, pass_, loss_, only_pruning_, cost_); }

 private:
  Vertex substitute(Vertex seed) {
    loss_[seed] = cover_.required - closure_.value();
    if (only_pruning_) return seed;
    draw_substitutes(
        cover_, seed, tries_, [&](Vertex v) { return !closure_.active(v); }, random_, substitutes_);
    for (const Vertex v : substitutes_) {
      closure_.checkpoint();
      closure_.seed(v);
      const bool suffices =
          closure_.spread_until([&] { return closure_.active(seed) || closure_.value() >= cover_.required; });
      closure_.rollback();
      if (!suffices) continue;
      loss_[v] = loss_[seed];
      cost_ += cover_.goal.cost(v) - cover_.goal.cost(seed);
      return v;
    }
    return seed;
  }

  Cover cover_;
  int tries_;
  Random random_;
  Closure<Value> closure_;
  HoldOut<Value> pass_;
  std::vector<Amount> loss_;  // how far the others fall short without each seed
  VertexSet substitutes_;
  bool only_pruning_;
  Amount cost_;
};

}  // namespace

std::unique_ptr<LocalSearch> exact_swaps(const Cover& cover, VertexSet seeds, int tries, bool prune_first,
                                         Random random) {
  return make_local_search<ExactSwaps>(cover, std::move(seeds), tries, prune_first, random);
}

}  // namespace tsslab
