// Every vertex that is no seed has a time, and gets its threshold from the seeds and the vertices before it. A move
// gives a seed a time. If that leaves one vertex short, that vertex is evicted from the order and becomes a seed. If it
// would leave more short, the move is not made. So the set never grows by a move, and it drifts along plateaus. The
// temperature is the rate at which random vertices are made seeds besides.
//
// This carries the annealing of Galinier, Lemamou and Bouchard ("Applying local search to the feedback vertex set
// problem", 2013) over to thresholds. Where those are tight, a move costs far less than one of annealing.cpp.

#include "tsslab/algorithms/local/anneal/evictions.hpp"

#include "tsslab/algorithms/local/anneal/annealing.hpp"

namespace tsslab {
namespace {

// Set by the sizes on a directed feedback vertex set instance of PACE 2022, but for the first, which is an estimate.
namespace eviction_tuning {
constexpr double kLeastShareOfEssentialArcs = 0.9;
constexpr Ramp kRateOfRandomSeeds = {.first = 0.004, .last = 0.00005};  // for each vertex and sweep
constexpr double kChanceToSwapRivals = 0.3;
constexpr std::uint64_t kSweepsBetweenRespacings = 50;
constexpr std::uint32_t kMostTimeBeforeTheLimit = 2000;
// The work of what is no loop over arcs, in arcs.
constexpr Work kWorkOfAVisit = 15, kWorkOfSortingOne = 50;
}  // namespace eviction_tuning

// The in-weight that v can do without.
Weight slack_of(const Instance& instance, Vertex v) { return instance.in_weight(v) - instance.need(v); }

template <class Value>
class Evictions final : public LocalSearch {
 public:
  Evictions(const Cover& cover, VertexSet seeds, double skipped, Random random)
      : n_(cover.instance.vertex_count()), skipped_(skipped), random_(random), best_(seeds), seeds_(std::move(seeds)) {
    gather_neighbours(cover.instance);
    order_by_cascade(cover);
  }

  // One sweep over the seeds.
  Work step(double progress) override {
    work_ = eviction_tuning::kWorkOfAVisit;
    if (++sweeps_ % eviction_tuning::kSweepsBetweenRespacings == 0) respace();
    add_random_seeds(eviction_tuning::kRateOfRandomSeeds.at(skipped_ + (1 - skipped_) * std::min(progress, 1.0)));
    move_seeds();
    if (seeds_.size() <= best_.size()) best_ = seeds_;
    return work_;
  }

  Amount score() const override { return std::ssize(best_); }
  VertexSet seeds() const override { return best_; }
  void state(StateCodec& codec) override { codec(random_, best_, seeds_, places_, placed_rivals_, sweeps_); }

 private:
  using Time = std::uint32_t;
  static constexpr Time kSeedsTime = 0, kEnd = 1U << 31;
  static constexpr Vertex kNobody = std::numeric_limits<Vertex>::max();

  struct Place {
    Time time = kSeedsTime;
    Value surplus = 0;  // the input that it gets beyond its threshold. It means nothing for a seed

    void state(StateCodec& codec) { codec(time, surplus); }
  };
  // Two vertices are rivals if neither can do without the other's arc, so that one of them must be a seed.
  struct PlacedRivals {
    Vertex count = 0;
    Vertex xor_of_numbers = 0;  // the rival itself, if there is just one

    void state(StateCodec& codec) { codec(count, xor_of_numbers); }
  };
  // Any other neighbour, with the weights of the arcs from and to it.
  struct Link {
    Vertex vertex;
    Value from, to;
  };
  // The vertex that would fall short if a seed came after it, in one number that sorts by time.
  struct Dependant {
    std::uint64_t bits = std::uint64_t{kEnd} << 32;

    Time time() const { return static_cast<Time>(bits >> 32); }
    Vertex vertex() const { return static_cast<Vertex>(bits); }
  };

  std::span<const Link> links(Vertex v) const {
    return {links_.data() + first_link_[v], links_.data() + first_link_[v + 1]};
  }
  std::span<const Vertex> rivals(Vertex v) const {
    return {rivals_.data() + first_rival_[v], rivals_.data() + first_rival_[v + 1]};
  }

  void gather_neighbours(const Instance& instance) {
    for (Vertex v = 0; v < n_; ++v) slack_[v] = static_cast<Value>(slack_of(instance, v));
    for (Vertex v = 0; v < n_; ++v) {
      for_each_neighbour(instance, v, [&](Vertex u, Weight from, Weight to) {
        if (from > slack_[v] && to > slack_[u]) {
          rivals_.push_back(u);
        } else {
          links_.push_back({u, static_cast<Value>(from), static_cast<Value>(to)});
        }
      });
      first_rival_.push_back(rivals_.size());
      first_link_.push_back(links_.size());
    }
  }

  void order_by_cascade(const Cover& cover) {
    Closure<Value> closure = cover.closure<Value>();
    for (const Vertex v : seeds_) closure.seed(v);
    closure.spread();
    for (Vertex i = 0; i < n_; ++i) places_[closure.order()[i]].time = (i + 1) * (kEnd / (n_ + 1));
    for (const Vertex v : seeds_) places_[v].time = kSeedsTime;
    for (Vertex v = 0; v < n_; ++v) {
      if (places_[v].time == kSeedsTime) continue;
      places_[v].surplus = -lack_before(v, places_[v].time);
      tell_rivals(v, +1);
    }
  }

  // Insertions use up the gaps between times. This makes them even again, and keeps equal times equal.
  void respace() {
    std::vector<std::pair<Time, Vertex>> order;
    for (Vertex v = 0; v < n_; ++v) {
      if (places_[v].time != kSeedsTime) order.emplace_back(places_[v].time, v);
    }
    std::ranges::sort(order);
    const auto gap = static_cast<Time>(kEnd / (order.size() + 1));
    Time last = kSeedsTime, spaced = kSeedsTime;
    for (const auto& [time, v] : order) {
      if (std::exchange(last, time) != time) spaced += gap;
      places_[v].time = spaced;
    }
    work_ += eviction_tuning::kWorkOfSortingOne * order.size();
  }

  void add_random_seeds(double rate) {
    for (auto draws = static_cast<Vertex>(rate * n_ + random_.unit()); draws > 0; --draws) {
      const Vertex v = random_.below(n_);
      if (places_[v].time == kSeedsTime) continue;
      evict(v);
      seeds_.push_back(v);
      std::swap(seeds_.back(), seeds_[random_.below(seeds_.size())]);
    }
  }

  // Most seeds may be held by two rivals. They are sorted out first, without a branch.
  void move_seeds() {
    std::size_t count = 0;
    for (Vertex i = 0; i < seeds_.size(); ++i) {
      movable_[count] = i;
      count += placed_rivals_[seeds_[i]].count < 2 ? 1 : 0;
    }
    work_ += seeds_.size();
    while (count-- > 0) {
      Vertex& seed = seeds_[movable_[count]];
      if (placed_rivals_[seed].count < 2) seed = try_to_place(seed);
      if (seed != kNobody) continue;
      seed = seeds_.back();
      seeds_.pop_back();
    }
  }

  // Returns the vertex that is a seed in v's stead: the evicted one, kNobody, or v itself if no move is made.
  Vertex try_to_place(Vertex v) {
    work_ += eviction_tuning::kWorkOfAVisit + 2 * links(v).size();
    const bool has_rival = placed_rivals_[v].count == 1;
    if (has_rival && random_.unit() > eviction_tuning::kChanceToSwapRivals) return v;
    const auto [first, second] = first_dependants(v);
    const Value lack = lack_before(v, first.time());
    if (lack <= 0) return place(v, first.time(), has_rival ? placed_rivals_[v].xor_of_numbers : kNobody);
    if (has_rival) return v;

    // Either the first dependant goes, and v comes later. Or an in-neighbour goes that is too late, and gives as a seed
    // what v lacks. Each such choice is as likely as the others.
    Vertex choices = lack_before(v, second.time()) <= 0 ? 1 : 0;
    Vertex evicted = first.vertex();
    Time limit = second.time();
    for (const auto [u, from, to] : links(v)) {
      if (from < lack || places_[u].time < first.time() || u == first.vertex()) continue;
      if (random_.below(++choices) != 0) continue;
      evicted = u;
      limit = first.time();
    }
    return choices == 0 ? v : place(v, limit, evicted);
  }

  // The two earliest. Where there are fewer, the time is kEnd.
  std::pair<Dependant, Dependant> first_dependants(Vertex v) const {
    Dependant first, second;
    for (const auto [u, from, to] : links(v)) {
      const auto [time, surplus] = places_[u];
      const Time is_none = Time{time == kSeedsTime} | Time{surplus >= to};
      const std::uint64_t bits = std::uint64_t{time | is_none * kEnd} << 32 | u;
      second.bits = std::min(second.bits, std::max(first.bits, bits));
      first.bits = std::min(first.bits, bits);
    }
    return {first, second};
  }

  // What v lacks of its threshold if it comes just before `time`, and its rivals are seeds.
  Value lack_before(Vertex v, Time time) const {
    Value lack = -slack_[v];
    for (const auto [u, from, to] : links(v)) lack += from & -Value{places_[u].time >= time};
    return lack;
  }

  // Puts v just before `limit`, unless there is no gap. Returns as try_to_place() does.
  Vertex place(Vertex v, Time limit, Vertex evicted) {
    Time last_giver = kSeedsTime;
    for (const auto [u, from, to] : links(v)) {
      const Time time = places_[u].time;
      last_giver = std::max(last_giver, time < limit && from > 0 && u != evicted ? time : kSeedsTime);
    }
    work_ += eviction_tuning::kWorkOfAVisit + 2 * links(v).size();
    const Time half_gap = (limit - last_giver) / 2;
    if (half_gap == 0) return v;
    if (evicted != kNobody) evict(evicted);
    retime(v, limit - std::min(half_gap, 1 + random_.below(eviction_tuning::kMostTimeBeforeTheLimit)));
    places_[v].surplus = -lack_before(v, limit);
    tell_rivals(v, +1);
    return evicted;
  }

  void evict(Vertex v) {
    retime(v, kSeedsTime);
    tell_rivals(v, -1);
  }

  void retime(Vertex v, Time time) {
    const Time old = std::exchange(places_[v].time, time);
    for (const auto [u, from, to] : links(v)) {
      Place& theirs = places_[u];
      theirs.surplus += to * (Value{theirs.time > time} - Value{theirs.time > old});
    }
    work_ += eviction_tuning::kWorkOfAVisit + links(v).size();
  }

  void tell_rivals(Vertex v, int change) {
    for (const Vertex u : rivals(v)) {
      placed_rivals_[u].count += change;
      placed_rivals_[u].xor_of_numbers ^= v;
    }
    work_ += rivals(v).size();
  }

  Vertex n_;
  std::vector<Value> slack_ = std::vector<Value>(n_);
  std::vector<Link> links_;
  VertexSet rivals_;
  std::vector<std::size_t> first_link_ = {0}, first_rival_ = {0};

  double skipped_;
  Random random_;
  VertexSet best_, seeds_;
  std::vector<Place> places_ = std::vector<Place>(n_);
  std::vector<PlacedRivals> placed_rivals_ = std::vector<PlacedRivals>(n_);
  std::uint64_t sweeps_ = 0;

  std::vector<Vertex> movable_ = std::vector<Vertex>(n_);  // positions in seeds_
  Work work_ = 0;                                          // of this step
};

}  // namespace

bool suits_evictions(const Problem& problem) {
  const auto& [instance, required, goal] = problem;
  if (!problem.requires_all() || goal.max_rounds || !goal.costs.empty() || !goal.forbidden.empty()) return false;
  double essential = 0;
  for (Vertex v = 0; v < instance.vertex_count(); ++v) {
    const Weight slack = slack_of(instance, v);
    for (const Arc arc : instance.in(v)) essential += slack < arc.weight ? 1 : 0;
  }
  return essential >= eviction_tuning::kLeastShareOfEssentialArcs * static_cast<double>(instance.arc_count());
}

Stage eviction_stage(const Cover& cover, double skipped, Work length) {
  const auto start = [cover, skipped](VertexSet seeds, Random random) {
    return make_local_search<Evictions>(cover, std::move(seeds), skipped, random);
  };
  return {.start = start, .length = length, .renewable = false};
}

}  // namespace tsslab
