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
  ExactSwaps(const Problem& problem, VertexSet seeds, int tries, bool prune_first, Random random)
      : problem_(problem),
        tries_(tries),
        random_(random),
        closure_(problem.instance),
        pass_(closure_),
        loss_(problem.instance.vertex_count()),
        only_pruning_(prune_first) {
    sort_by_ascending_degree(problem.instance, seeds);
    pass_.begin(std::move(seeds), problem.required);
  }

  Work step(double /*progress*/) override {
    constexpr Work kStepWork = 50;
    const Work before = closure_.work();
    if (pass_.done()) {
      // Seeds that hold up the same avalanche have much the same loss, and side by side they share its cascade.
      VertexSet seeds = pass_.seeds();
      random_.shuffle(seeds);
      std::ranges::stable_sort(seeds, {}, [&](Vertex v) { return loss_[v]; });
      pass_.begin(std::move(seeds), problem_.required);
      only_pruning_ = false;
    } else {
      pass_.step([&](Vertex seed) { return substitute(seed); });
    }
    return closure_.work() - before + kStepWork;
  }

  bool finished() const override { return tries_ == 0 && pass_.done(); }
  std::size_t size() const override { return pass_.size(); }
  VertexSet seeds() const override { return pass_.seeds(); }
  void state(StateCodec& codec) override { codec(random_, closure_, pass_, loss_, only_pruning_); }

 private:
  Vertex substitute(Vertex seed) {
    loss_[seed] = problem_.required - closure_.size();
    if (only_pruning_) return seed;
    draw_substitutes(
        problem_.instance, seed, tries_, [&](Vertex v) { return !closure_.active(v); }, random_, substitutes_);
    for (const Vertex v : substitutes_) {
      closure_.checkpoint();
      closure_.seed(v);
      const bool suffices =
          closure_.spread_until([&] { return closure_.active(seed) || closure_.size() >= problem_.required; });
      closure_.rollback();
      if (!suffices) continue;
      loss_[v] = loss_[seed];
      return v;
    }
    return seed;
  }

  const Problem& problem_;
  int tries_;
  Random random_;
  Closure<Value> closure_;
  HoldOut<Value> pass_;
  VertexSet loss_;  // how far the others fall short without each seed
  VertexSet substitutes_;
  bool only_pruning_;
};

}  // namespace

std::unique_ptr<LocalSearch> exact_swaps(const Problem& problem, VertexSet seeds, int tries, bool prune_first,
                                         Random random) {
  return make_local_search<ExactSwaps>(problem, std::move(seeds), tries, prune_first, random);
}

}  // namespace tsslab
