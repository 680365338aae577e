// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) over activation orders. A vertex that its earlier
// neighbours do not activate is a seed, and pays less the less it lacks, which gives the search a slope where the
// count of seeds has none.

#include "tsslab/algorithms/anneal/annealing.hpp"

#include <algorithm>

#include "tsslab/algorithms/anneal/activation_order.hpp"
#include "tsslab/algorithms/anneal/portable_math.hpp"
#include "tsslab/algorithms/construct/seeding.hpp"
#include "tsslab/cascade/closure.hpp"

namespace tsslab {
namespace {

class Annealing final : public LocalSearch {
 public:
  Annealing(const Problem& problem, const Neighbourhoods& graph, VertexSet seeds, const Cooling& cooling, Random random)
      : problem_(problem),
        graph_(graph),
        cooling_(cooling),
        random_(random),
        seeds_(std::move(seeds)),
        order_(graph, cooling.grow ? VertexSet{} : first_order()) {}

  Work step(double progress) override {
    constexpr std::size_t kLinksInAStep = 20'000;
    constexpr int kLinkWork = 3;
    constexpr int kVertexWork = 45;
    const Vertex n = graph_.vertex_count();
    if (next_ == n) return end_sweep();
    set_prices(std::min(progress, 1.0));
    const Vertex first = next_;
    Work links = 0;
    while (next_ < n && links + (next_ - first) < kLinksInAStep) links += graph_.degree(next_++);
    order_.move(first, next_, prices_, random_);
    return static_cast<Work>(kLinkWork) * links + static_cast<Work>(kVertexWork) * (next_ - first);
  }

  void conclude() override { read_off(); }
  std::size_t size() const override { return seeds_.size(); }
  VertexSet seeds() const override { return seeds_; }
  void state(StateCodec& codec) override { codec(random_, seeds_, order_, prices_, next_, sweeps_, read_); }

 private:
  // With all seeds first, annealing is free to find when each is wanted.
  VertexSet first_order() const {
    return with_weight_type(problem_.instance, [&]<class Value>(Value) {
      Closure<Value> closure(problem_.instance);
      for (const Vertex v : seeds_) closure.seed(v);
      closure.spread_to(problem_.required);
      return VertexSet(closure.order().begin(), closure.order().begin() + problem_.required);
    });
  }

  void set_prices(double progress) {
    constexpr double kGrowthShare = 0.5;  // of the time
    constexpr double kStiffness = 10;     // over all vertices
    const double grown = cooling_.grow ? std::min(progress / kGrowthShare, 1.0) : 1;
    prices_.temperature =
        static_cast<float>(geometric_between(cooling_.first_temperature, cooling_.last_temperature, progress));
    prices_.charge = static_cast<float>(cooling_.charge);
    prices_.bend = static_cast<float>(cooling_.bend);
    prices_.quota = static_cast<Vertex>(grown * problem_.required);
    prices_.stiffness = static_cast<float>(kStiffness / graph_.vertex_count());
  }

  Work end_sweep() {
    constexpr int kRespaceEvery = 4;
    constexpr int kSettleEvery = 32;
    constexpr double kAbsenceGain = 0.5;
    next_ = 0;
    // The price of absence is steered to where the quota is met unforced, so that growth is worth what it saves.
    const double short_by = static_cast<double>(prices_.quota) - order_.present();
    prices_.absence =
        static_cast<float>(std::clamp(prices_.absence + kAbsenceGain * short_by / graph_.vertex_count(), 0.0, 1.0));
    if (++sweeps_ % kSettleEvery == 0) {
      read_off();
      return 2 * cascade_work(problem_.instance);
    }
    if (sweeps_ % kRespaceEvery == 0) order_.respace();
    return graph_.vertex_count() + 1;
  }

  void read_off() {
    const VertexSet lacking = order_.settle();
    if (prices_.quota < problem_.required) return;
    VertexSet seeds = seed_in_order(problem_, lacking).seeds;
    if (!read_ || seeds.size() <= seeds_.size()) seeds_ = std::move(seeds);
    read_ = true;
  }

  const Problem& problem_;
  const Neighbourhoods& graph_;
  Cooling cooling_;
  Random random_;
  VertexSet seeds_;
  ActivationOrder order_;
  Prices prices_ = {};
  Vertex next_ = 0;
  std::uint64_t sweeps_ = 0;
  bool read_ = false;
};

}  // namespace

std::unique_ptr<LocalSearch> annealing(const Problem& problem, const Neighbourhoods& graph, VertexSet seeds,
                                       const Cooling& cooling, Random random) {
  return std::make_unique<Annealing>(problem, graph, std::move(seeds), cooling, random);
}

}  // namespace tsslab
