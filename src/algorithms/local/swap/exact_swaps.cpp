// A local search that drops seeds and exchanges them for other vertices, and decides each move with a cascade.
//
// A pass (see HoldOut) comes to each seed with the cascade of all the others at hand. If that cascade suffices, the
// seed is dropped. Otherwise a few substitutes are drawn, and the first whose addition restores the cascade takes the
// seed's place. Such a swap saves nothing by itself, but it walks along a plateau, on which other seeds become
// needless.
//
// Where not every vertex is required, a swap must keep the present spread, and not just the required one. Each pass
// then begins by adding seeds that gain more than the weakest one would lose, and the surplus lets several others go.

#include "tsslab/algorithms/core/seeding.hpp"
#include "tsslab/algorithms/local/swap/substitutes.hpp"
#include "tsslab/algorithms/local/swap/swaps.hpp"
#include "tsslab/cascade/hold_out.hpp"

namespace tsslab {
namespace {

// Set by hand, by the sizes that tests/benchmarks/search_benchmark.py gives.
namespace swap_tuning {
constexpr int kAvalanche = 12;                // a seed that holds up more vertices than this is critical
constexpr std::size_t kSeedsForOneMore = 32;  // a pass adds one gainful seed for so many, and one besides
constexpr Work kCascadesForProbes = 3;        // the most that looking for them may take
constexpr float kLeastHelp = 0.1F;            // so that a vertex with no inactive neighbour can be drawn too
constexpr std::uint64_t kPassesOfATaste = 3;
// The work of what is no cascade, in arcs.
constexpr Work kWorkOfAStep = 50, kWorkOfSortingOne = 30, kWorkOfADraw = 5;
}  // namespace swap_tuning

// Which substitutes a search prefers. A vertex promises
//
//   merit^of_merit * help^of_help * (the share of its threshold that it lacks)^of_lack,
//
// where `help` is the sum of the shares that it gives of what its inactive neighbours lack. No powers are the best on
// all networks, and any fixed ones lead to the same corner of a plateau. So they are drawn anew every few passes.
struct Taste {
  int of_merit, of_help, of_lack;

  static Taste draw(Random& random) { return {random.below(3), random.below(3), random.below(3) - 1}; }
  void state(StateCodec& codec) { codec(of_merit, of_help, of_lack); }
};

// Unlike std::pow, it gives the same bits with every library.
double small_power(double base, int exponent) {
  double power = 1;
  for (int i = 0; i < std::abs(exponent); ++i) power *= base;
  return exponent < 0 ? 1 / power : power;
}

template <class Cascade>
class ExactSwaps final : public LocalSearch {
 public:
  ExactSwaps(const Cover& cover, Cascade closure, VertexSet seeds, int tries, bool prune_first, Random random)
      : cover_(cover),
        tries_(tries),
        random_(random),
        closure_(std::move(closure)),
        pass_(closure_),
        loss_(cover.instance.vertex_count()),
        by_merit_(tries_ > 0 ? by_descending_merit(cover) : VertexSet{}),
        substitutes_(cover),
        only_pruning_(prune_first),
        cost_(cover.goal.cost(seeds)),
        best_(seeds) {
    if (prune_first) sort_by_ascending_merit(cover, seeds);
    pass_.begin(std::move(seeds), cover.required);
  }

  Work step(double /*progress*/) override {
    const Work before = closure_.work();
    other_work_ = swap_tuning::kWorkOfAStep;
    if (pass_.done()) {
      begin_pass();
    } else {
      const std::span<const Vertex> next = pass_.next_seeds();
      const Amount cost = cover_.goal.costs.empty() ? std::ssize(next) : cover_.goal.cost(next);
      const std::size_t size = pass_.size();
      pass_.step([&](Vertex seed) { return substitute(seed); });
      if (pass_.size() < size) cost_ -= cost;
    }
    return closure_.work() - before + other_work_;
  }

  bool finished() const override { return tries_ == 0 && pass_.done(); }
  bool at_rest() const override { return pass_.done() && passes_ > 1; }
  Amount score() const override { return std::min(cost_, best_cost_); }
  VertexSet seeds() const override { return cost_ <= best_cost_ ? pass_.seeds() : best_; }
  void state(StateCodec& codec) override {
    codec(random_, closure_, pass_, loss_, only_pruning_, passes_, cost_, best_, best_cost_, taste_);
  }

 private:
  double loss_for_cost(Vertex v) const { return cover_.goal.per_cost(static_cast<double>(loss_[v]), v); }

  void begin_pass() {
    VertexSet seeds = pass_.seeds();
    if (cost_ <= best_cost_) {
      best_ = seeds;
      best_cost_ = cost_;
    }
    if (cover_.required < total_ && !seeds.empty()) add_gainful_seeds(seeds);
    // Seeds that hold up the same avalanche have much the same loss, and side by side they share its cascade.
    random_.shuffle(seeds);
    std::ranges::stable_sort(seeds, {}, [&](Vertex v) { return loss_for_cost(v); });
    other_work_ += swap_tuning::kWorkOfSortingOne * seeds.size();
    pass_.begin(std::move(seeds), cover_.required);
    only_pruning_ = false;
    if (++passes_ % swap_tuning::kPassesOfATaste == 0) taste_ = Taste::draw(random_);
  }

  // Probes random vertices, and adds the best of those that gain more for their cost than the weakest seed holds up.
  void add_gainful_seeds(VertexSet& seeds) {
    const Work end = closure_.work() + swap_tuning::kCascadesForProbes * cascade_work(cover_.instance);
    const double least = loss_for_cost(std::ranges::min(seeds, {}, [&](Vertex v) { return loss_for_cost(v); }));
    closure_.checkpoint();
    for (const Vertex v : seeds) closure_.seed(v);
    closure_.spread();
    VertexSet gainful;
    for (std::size_t probe = 0; probe < seeds.size() / 2 + 4 && closure_.work() < end; ++probe) {
      const Vertex v = by_merit_[random_.below(by_merit_.size())];
      if (closure_.acts_as_seed(v)) continue;
      loss_[v] = value_with(v) - closure_.value();
      if (loss_for_cost(v) > least) gainful.push_back(v);
    }
    std::ranges::stable_sort(gainful, {}, [&](Vertex v) { return -loss_for_cost(v); });
    gainful.resize(std::min(gainful.size(), 1 + seeds.size() / swap_tuning::kSeedsForOneMore));
    for (const Vertex v : gainful) {
      if (closure_.acts_as_seed(v)) continue;
      seeds.push_back(v);
      cost_ += cover_.goal.cost(v);
      closure_.seed(v);
      closure_.spread();
    }
    closure_.rollback();
  }

  // The cube of a uniform number favours the first places: half of the draws are among the best eighth.
  Vertex draw_hub() {
    const double share = random_.unit();
    return by_merit_[static_cast<std::size_t>(share * share * share * static_cast<double>(by_merit_.size()))];
  }

  Amount value_with(Vertex v) {
    closure_.checkpoint();
    closure_.seed(v);
    closure_.spread();
    const Amount value = closure_.value();
    closure_.rollback();
    return value;
  }

  // For a critical seed. The avalanche that stalls without it can also be restarted from afar: by a hub, or by a
  // neighbour of what is still active. It gets more tries, since the pass has paid much to hold that avalanche back.
  std::span<const Substitutes::Candidate> draw_restarters(Vertex seed) {
    afar_.clear();
    for (int i = 0; i < 4 * tries_; ++i) afar_.push_back(draw_hub());
    for (int i = 0; i < 2 * tries_ && closure_.size() > 0; ++i) {
      const auto out = closure_.arcs_from(closure_.order()[random_.below(closure_.size())]);
      if (!out.empty()) afar_.push_back(out[random_.below(out.size())].vertex);
    }
    return draw(seed, 4 * tries_);
  }

  // For any other seed.
  std::span<const Substitutes::Candidate> draw_neighbours(Vertex seed) {
    afar_.clear();
    return draw(seed, (tries_ + 1) / 2);
  }

  // See Taste. Under a deadline a vertex may lack nothing and still be worth seeding, so it counts as lacking a unit.
  double promise(Vertex v) {
    const double lack = static_cast<double>(std::max<Weight>(closure_.residual(v), 1)) /
                        static_cast<double>(std::max<Weight>(cover_.instance.need(v), 1));
    return small_power(cover_.merit(v), taste_.of_merit) * small_power(help(v), taste_.of_help) *
           small_power(lack, taste_.of_lack);
  }

  // It has no branch, which would be unpredictable.
  double help(Vertex v) {
    float sum = swap_tuning::kLeastHelp;
    for (const auto [u, weight] : closure_.arcs_from(v)) {
      const auto lack = closure_.residual(u);
      sum += static_cast<float>(weight * int{lack > 0}) / static_cast<float>(std::max<Weight>({lack, weight, 1}));
    }
    other_work_ += closure_.arcs_from(v).size();
    return sum;
  }

  std::span<const Substitutes::Candidate> draw(Vertex seed, int draws) {
    const auto inactive = [&](Vertex v) { return !closure_.acts_as_seed(v); };
    const auto promise_of = [&](Vertex v) { return promise(v); };
    const auto drawn = substitutes_.draw(seed, draws, afar_, inactive, promise_of, random_);
    other_work_ += cover_.instance.in(seed).size() + swap_tuning::kWorkOfSortingOne * drawn.size() +
                   swap_tuning::kWorkOfADraw * (draws + afar_.size());
    return drawn;
  }

  // Whether adding v reaches the value `goal`. If the seed then acts as one again, the rest of the old cascade is known
  // to follow. If it fails, so would every vertex that it has made act as a seed, and those are marked.
  bool stands_in(Vertex v, Vertex seed, Amount goal) {
    const Vertex before = closure_.size();
    closure_.checkpoint();
    closure_.seed(v);
    const bool suffices =
        closure_.spread_until([&] { return closure_.acts_as_seed(seed) || closure_.value() >= goal; });
    if (!suffices) {
      for (const Vertex u : closure_.order().subspan(before)) {
        if (closure_.acts_as_seed(u)) failed_[u] = trial_;
      }
    }
    closure_.rollback();
    return suffices;
  }

  // For a seed that cannot be dropped: the vertex that takes its place, or else itself.
  Vertex substitute(Vertex seed) {
    loss_[seed] = cover_.required - closure_.value();
    if (only_pruning_) return seed;
    const Amount mean_value = total_ / std::ssize(loss_);
    const bool is_critical = loss_[seed] > swap_tuning::kAvalanche * mean_value;
    const Amount goal = is_critical || cover_.required == total_ ? cover_.required : value_with(seed);
    loss_[seed] = goal - closure_.value();

    ++trial_;
    for (const auto [promise, v] : is_critical ? draw_restarters(seed) : draw_neighbours(seed)) {
      if (failed_[v] == trial_) continue;
      const bool is_cheaper = cover_.goal.cost(v) < cover_.goal.cost(seed);  // then the spread may fall
      if (!stands_in(v, seed, is_cheaper ? cover_.required : goal)) continue;
      loss_[v] = loss_[seed];
      cost_ += cover_.goal.cost(v) - cover_.goal.cost(seed);
      return v;
    }
    return seed;
  }

  Cover cover_;
  Amount total_ = cover_.goal.total_value(cover_.instance.vertex_count());
  int tries_;
  Random random_;
  Cascade closure_;
  HoldOut<Cascade> pass_;
  std::vector<Amount> loss_;  // the value that is lost without each seed
  VertexSet by_merit_, afar_;
  std::vector<std::uint64_t> failed_ = std::vector<std::uint64_t>(loss_.size());  // the last trial that each failed in
  std::uint64_t trial_ = 0;
  Substitutes substitutes_;
  Work other_work_ = 0;
  bool only_pruning_;
  std::uint64_t passes_ = 1;
  Amount cost_;     // of the seeds of the pass
  VertexSet best_;  // before it
  Amount best_cost_ = cost_;
  Taste taste_ = Taste::draw(random_);
};

}  // namespace

std::unique_ptr<LocalSearch> exact_swaps(const Cover& cover, VertexSet seeds, int tries, bool prune_first,
                                         Random random) {
  return make_closure_search<ExactSwaps>(cover, std::move(seeds), tries, prune_first, random);
}

}  // namespace tsslab
