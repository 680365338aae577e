#include "tsslab/algorithms/bounds/relaxation.hpp"

#include <algorithm>
#include <numeric>

#include "tsslab/algorithms/bounds/cluster.hpp"

namespace tsslab {

Relaxation::Relaxation(const Problem& problem)
    : problem_(problem),
      graph_(problem.instance),
      programme_(problem),
      prices_(problem.instance.vertex_count()),
      grower_(graph_, prices_) {
  if (problem.requires_all()) {
    records_[kInput].turn = std::numeric_limits<double>::infinity();
  } else {
    add({Cut::Kind::kLimit});
  }
  for (Vertex v = 0; v < prices_.size(); ++v) {
    if (graph_.all_slacks()[v] < 0) add({Cut::Kind::kFort, 1, {v}});
  }
  VertexSet all(prices_.size());
  std::iota(all.begin(), all.end(), 0);
  add({Cut::Kind::kSupply, 1, std::move(all)});
  other_work_ = 50 * problem.instance.arc_count();
  next_review_ = 5 * work() + 20'000 * prices_.size();
}

double Relaxation::add(Cut cut) {
  Inequality inequality = inequality_of(cut, problem_, graph_);
  return programme_.add(std::move(cut), std::move(inequality));
}

void Relaxation::state(StateCodec& codec) {
  codec(bound_, proof_, random_, best_estimate_, recent_gain_, earlier_estimates_, next_review_);
  const std::uint64_t saved_work = codec.pass(work());
  if (!codec.restoring()) return;
  for (const auto& [cut, multiplier] : proof_.cuts) add(cut);
  other_work_ += saved_work - work();
}

void Relaxation::improve() {
  constexpr int kSteps = 5;
  constexpr std::uint32_t kIdleSteps = 40;
  const std::uint64_t before = work();
  for (int step = 0; step < kSteps; ++step) programme_.step();
  const std::uint64_t stepping = work() - before;
  best_estimate_ = std::max(best_estimate_, programme_.estimate());
  if (const Amount bound = programme_.sum().conclude(programme_.fixings()); bound > bound_) {
    bound_ = bound;
    proof_ = programme_.multipliers();
  }
  programme_.drop_idle_rows(kIdleSteps);
  separate(2 * stepping);
  if (work() < next_review_) return;
  next_review_ = work() + work() / 2;
  recent_gain_ = (best_estimate_ - earlier_estimates_[0]) / programme_.unit();
  earlier_estimates_ = {earlier_estimates_[1], best_estimate_};
}

void Relaxation::set_prices() {
  const std::vector<double>& point = programme_.point();
  const std::size_t n = prices_.size();
  for (std::size_t v = 0; v < n; ++v)
    prices_[v] = problem_.requires_all() ? point[v] : std::min(point[v] + point[n + v], 1.0);
}

void Relaxation::separate_around(Vertex v) {
  set_prices();
  const auto degree = static_cast<Vertex>(graph_.all_inputs(v).size());
  search(find_supply_cut, grower_.within_two_steps(v));
  search(find_forts, grower_.by_cohesion({&v, 1}, 2 * degree + 4, random_));
}

void Relaxation::separate(std::uint64_t most_work) {
  constexpr double kMemory = 0.995, kLeastShare = 0.05;
  set_prices();
  for (const std::uint64_t end = work() + most_work; work() < end;) {
    const Separator separator = next_separator();
    const std::uint64_t before = work();
    const double gain = run(separator);
    Record& record = records_[separator];
    const auto spent = static_cast<double>(work() - before);
    record.gain = kMemory * record.gain + gain;
    record.work = kMemory * record.work + spent;
    double best_rate = 1e-30;
    for (const Record& other : records_) best_rate = std::max(best_rate, other.gain / (other.work + 1));
    record.turn += spent / (kLeastShare + record.gain / (record.work + 1) / best_rate);
  }
}

Relaxation::Separator Relaxation::next_separator() const {
  return static_cast<Separator>(std::ranges::min_element(records_, {}, &Record::turn) - records_.begin());
}

const VertexSet& Relaxation::grow_ball(Separator separator, Vertex largest) {
  const bool near_cut = separator == kFortsNearCut || separator == kRankNearCut || separator == kSupplyNearCut;
  const std::span<const Vertex> tight = near_cut ? programme_.draw_tight_cut(random_) : std::span<const Vertex>();
  if (!tight.empty() && tight.size() <= largest) {
    VertexSet start(tight.begin(), tight.end());
    std::swap(start[0], start[random_.below(start.size())]);
    const std::size_t more = 1 + random_.below(3 * start.size() / 2 + 4);
    return grower_.by_cohesion(start, std::min<std::size_t>(start.size() + more, largest), random_);
  }
  // Each doubling of the size is less likely, so that all sizes get a like share of the work.
  const Vertex root = random_.below(static_cast<Vertex>(prices_.size()));
  constexpr double kGrowing = 0.65;
  Vertex size = 4 + random_.below(4);
  while (size < largest && random_.unit() < kGrowing) size += size / 2 + random_.below(size);
  size = std::min(size, largest);
  return separator == kFortsByDistance ? grower_.by_distance(root, size, random_)
                                       : grower_.by_cohesion({&root, 1}, size, random_);
}

double Relaxation::run(Separator separator) {
  const auto n = static_cast<Vertex>(prices_.size());
  if (separator == kInput) {
    VertexSet star = {random_.below(n)};
    for (const Subgraph::Input& input : graph_.all_inputs(star[0])) star.push_back(input.source);
    return search(find_input_cut, star);
  }
  if (separator == kRankNearRoot || separator == kRankNearCut)
    return search(find_rank_cut, grow_ball(separator, Cluster::kLargest));
  return search(separator == kSupplyNearRoot || separator == kSupplyNearCut ? find_supply_cut : find_forts,
                grow_ball(separator, n));
}

// Returns the sum of what add() has returned.
double Relaxation::search(void (*find)(Separation&), std::span<const Vertex> ball) {
  graph_.select(ball);
  Separation separation{graph_, programme_.point(), problem_.requires_all(), random_};
  find(separation);
  other_work_ += 300 + separation.work;
  double gain = 0;
  for (Cut& cut : separation.cuts) gain += add(std::move(cut));
  return gain;
}

}  // namespace tsslab
