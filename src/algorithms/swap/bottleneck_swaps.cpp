// Where many seeds together start an avalanche, no single swap of a feasible set shows progress. A few seeds short,
// the size of the stalled cascade does. So this search removes some, and swaps the others for vertices that add more,
// until the cascade gets through. A seed that the avalanche would not reach is anchored, and stays.

#include <functional>

#include "tsslab/algorithms/construct/seeding.hpp"
#include "tsslab/algorithms/swap/substitutes.hpp"
#include "tsslab/algorithms/swap/swaps.hpp"
#include "tsslab/cascade/hold_out.hpp"

namespace tsslab {
namespace {

template <class Value>
class BottleneckSwaps final : public LocalSearch {
 public:
  BottleneckSwaps(const Cover& cover, VertexSet seeds, Random random)
      : cover_(cover),
        random_(random),
        closure_(cover.closure<Value>()),
        pass_(closure_),
        by_merit_(by_descending_merit(cover)),
        best_cost_(cover.goal.cost(seeds)),
        best_(seeds),
        seeds_(std::move(seeds)) {
    closure_.checkpoint();
  }

  Work step(double /*progress*/) override {
    constexpr Work kStepWork = 50;
    const Work before = closure_.work();
    Work other = kStepWork;
    switch (phase_) {
      case Phase::kThrough:
        complete();
        begin_anchoring();
        other += cascade_work(cover_.instance);
        break;
      case Phase::kAnchoring:
        pass_.done() ? remove_seeds() : pass_.step([&](Vertex seed) { return anchor(seed); });
        break;
      case Phase::kScouting:
        scout();
        break;
      case Phase::kSwapping:
        if (!pass_.done()) pass_.step([&](Vertex seed) { return better_than(seed); });
        if (pass_.done() || phase_ == Phase::kThrough) end_swapping();
    }
    return closure_.work() - before + other;
  }

  bool finished() const override { return by_merit_.empty(); }
  Amount score() const override { return best_cost_; }
  VertexSet seeds() const override { return best_; }
  void state(StateCodec& codec) override {
    codec(random_, closure_, pass_, best_cost_, best_, seeds_, phase_, cut_, anchored_, seed_count_, goal_, furthest_,
          passes_, furthest_pass_, candidates_, scouted_);
  }

 private:
  enum class Phase : std::uint8_t { kAnchoring, kScouting, kSwapping, kThrough };
  struct Candidate {
    Work gain;
    Vertex vertex;
    bool operator==(const Candidate&) const = default;
    void state(StateCodec& codec) { codec(gain, vertex); }
  };

  struct Trial {
    Work gain;
    bool reached;
  };

  void sort_seeds() {
    random_.shuffle(seeds_);
    sort_by_ascending_merit(cover_, seeds_);
  }

  // Makes the set feasible again. One that is a little worse than the best is worth going on from.
  void complete() {
    constexpr int kDetour = 2;  // seeds
    constexpr int kEasyPasses = 2;
    closure_.rollback();
    seeds_.insert(seeds_.end(), anchored_.begin(), anchored_.end());
    anchored_.clear();
    sort_seeds();
    std::ranges::reverse(seeds_);
    seeds_ = seed_in_order(cover_, seeds_).seeds;
    const Amount cost = cover_.goal.cost(seeds_);
    cut_ = cost < best_cost_ && passes_ <= kEasyPasses ? 2 * cut_ : (cut_ + 1) / 2;
    if (cost <= best_cost_) {
      best_ = seeds_;
      best_cost_ = cost;
    } else if (cost > best_cost_ + kDetour * (cost / std::ssize(seeds_))) {
      seeds_ = best_;
    }
  }

  // With some hubs added, the avalanche depends on no single seed, and those still needed are the anchored ones.
  void begin_anchoring() {
    constexpr double kAddedShare = 0.02;
    std::vector<bool> seeded(cover_.instance.vertex_count());
    for (const Vertex v : seeds_) seeded[v] = true;
    closure_.checkpoint();
    auto added = 4 + static_cast<std::size_t>(kAddedShare * static_cast<double>(seeds_.size()));
    for (auto v = by_merit_.begin(); v != by_merit_.end() && added > 0; ++v) {
      if (seeded[*v]) continue;
      closure_.seed(*v);
      --added;
    }
    closure_.spread();
    sort_seeds();
    pass_.begin(seeds_, cover_.required, Needless::kKeep);
    phase_ = Phase::kAnchoring;
  }

  Vertex anchor(Vertex seed) {
    anchored_.push_back(seed);
    return seed;
  }

  // Weak seeds are the likeliest to go.
  void remove_seeds() {
    closure_.rollback();
    if (anchored_.size() == seeds_.size()) anchored_.clear();
    std::ranges::sort(anchored_);
    std::erase_if(seeds_, [&](Vertex v) { return std::ranges::binary_search(anchored_, v); });
    for (std::size_t i = 0; i < cut_ && !seeds_.empty(); ++i) {
      seeds_.erase(seeds_.begin() + random_.below(1 + random_.below(seeds_.size())));
    }
    closure_.checkpoint();
    for (const Vertex v : anchored_) closure_.seed(v);
    closure_.spread();
    seed_count_ = seeds_.size();
    goal_ = cover_.required;
    furthest_ = 0;
    passes_ = furthest_pass_ = 0;
    begin_scouting();
  }

  // Half of the candidates are the best of the last pass, and the others are drawn with a bias to high degrees.
  void begin_scouting() {
    constexpr double kCandidatesPerSeed = 2;
    constexpr int kPatience = 100;
    closure_.checkpoint();
    for (const Vertex v : seeds_) closure_.seed(v);
    if (closure_.spread_to(goal_) || passes_ > furthest_pass_ + kPatience) {
      closure_.rollback();
      phase_ = Phase::kThrough;
      return;
    }
    // The last sixteenth of the way is left to complete().
    if (passes_ == 0) goal_ -= (goal_ - closure_.value()) / 16;
    if (closure_.value() > furthest_) {
      furthest_ = closure_.value();
      furthest_pass_ = passes_;
    }
    const auto count = static_cast<std::size_t>(kCandidatesPerSeed * static_cast<double>(seed_count_ + 8));
    candidates_.resize(std::min(candidates_.size(), count / 2));
    for (Candidate& candidate : candidates_) candidate.gain = 0;
    while (candidates_.size() < count) {
      const double share = random_.unit() * random_.unit();
      const auto rank = static_cast<Vertex>(share * share * static_cast<double>(by_merit_.size()));
      candidates_.push_back({0, by_merit_[rank]});
    }
    std::ranges::sort(candidates_, {}, &Candidate::vertex);
    candidates_.erase(std::unique(candidates_.begin(), candidates_.end()), candidates_.end());
    scouted_ = 0;
    phase_ = Phase::kScouting;
  }

  void scout() {
    // A candidate that starts the avalanche would cost a whole cascade to measure, and is among the best anyway.
    constexpr int kFarthest = 64;  // over all vertices
    Candidate& candidate = candidates_[scouted_];
    candidate.gain = trial(candidate.vertex, closure_.value() + 16 + cover_.required / kFarthest).gain;
    if (++scouted_ < candidates_.size()) return;
    closure_.rollback();
    std::ranges::stable_sort(candidates_, std::greater{}, &Candidate::gain);
    for (auto next = candidates_.begin(); seeds_.size() < seed_count_ && next != candidates_.end(); ++next) {
      if (next->gain > 0) seeds_.push_back(next->vertex);
    }
    random_.shuffle(seeds_);
    pass_.begin(seeds_, cover_.required);
    ++passes_;
    phase_ = Phase::kSwapping;
  }

  // What v adds to the closure, in arcs: they tell how near an avalanche is better than vertices do.
  Trial trial(Vertex v, Amount goal) {
    closure_.checkpoint();
    const Work before = closure_.work();
    closure_.seed(v);
    const bool reached = closure_.spread_to(goal);
    const Work gain = closure_.work() - before;
    closure_.rollback();
    return {gain, reached};
  }

  Vertex better_than(Vertex seed) {
    constexpr int kScoutedTries = 3;
    constexpr double kTolerance = 0.1;  // the share of its gain that a swap may lose
    const auto own_gain = static_cast<double>(trial(seed, goal_).gain);
    Candidate best = {static_cast<Work>(own_gain * (1 - kTolerance * random_.unit())), seed};
    draw_substitutes(
        cover_, seed, 1, [&](Vertex v) { return !closure_.active(v); }, random_, substitutes_);
    for (int i = 0; i < kScoutedTries; ++i) {
      const Candidate& drawn = candidates_[random_.below(1 + random_.below(1 + candidates_.size() / 2))];
      if (2 * drawn.gain > best.gain && cover_.may_replace(seed, drawn.vertex)) substitutes_.push_back(drawn.vertex);
    }
    for (const Vertex v : substitutes_) {
      const auto [gain, through] = trial(v, goal_);
      if (through) {
        phase_ = Phase::kThrough;
        return v;
      }
      if (gain > best.gain) best = {gain, v};
    }
    return best.vertex;
  }

  void end_swapping() {
    seeds_ = pass_.seeds();
    pass_.abandon();
    if (phase_ != Phase::kThrough) begin_scouting();
  }

  Cover cover_;
  Random random_;
  Closure<Value> closure_;
  HoldOut<Value> pass_;
  VertexSet by_merit_;
  Amount best_cost_;
  VertexSet best_, seeds_;
  Phase phase_ = Phase::kThrough;
  std::size_t cut_ = 1;  // seeds to remove at once

  VertexSet anchored_;  // kept apart from `seeds_` while those are swapped
  std::size_t seed_count_ = 0;
  Amount goal_ = 0;  // a cascade of this value is through the bottleneck
  Amount furthest_ = 0;
  int passes_ = 0, furthest_pass_ = 0;
  std::vector<Candidate> candidates_;
  std::size_t scouted_ = 0;
  VertexSet substitutes_;
};

}  // namespace

std::unique_ptr<LocalSearch> bottleneck_swaps(const Cover& cover, VertexSet seeds, Random random) {
  return make_local_search<BottleneckSwaps>(cover, std::move(seeds), random);
}

}  // namespace tsslab
