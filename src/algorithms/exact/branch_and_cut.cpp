// Depth-first branch and cut: a vertex is a seed or is forbidden, chosen by pseudocosts (Bénichou and others, 1971).
// Floating point steers the search, but a node is closed and a variable fixed only by a sum in whole numbers.

#include "tsslab/algorithms/exact/branch_and_cut.hpp"

#include "tsslab/cascade/closure.hpp"
#include "tsslab/cascade/score.hpp"
#include "tsslab/graph/state_codec.hpp"

namespace tsslab::exact {

BranchAndCut::BranchAndCut(const Problem& problem, Relaxation& relaxation)
    : problem_(problem),
      relaxation_(relaxation),
      programme_(relaxation.programme()),
      pseudocosts_(problem.instance.vertex_count()) {
  programme_.keep_tight_rows();
}

std::uint64_t BranchAndCut::advance(ScoredSet& best) {
  constexpr std::uint64_t kRoundEvery = 8;
  const std::uint64_t before = work_ + relaxation_.work();
  const std::uint64_t cascade = problem_.instance.arc_count() + 8 * pseudocosts_.size();
  work_ += 4 * cascade + 1;
  bool open = propagate(best) && may_improve(best.score);
  if (open && nodes_++ % kRoundEvery == 0) {
    ScoredSet rounded = rounded_set(problem_, programme_.point());
    if (rounded.score < best.score) best = std::move(rounded);
    work_ += 20 * cascade;
  }
  open = open && fix_by_reduced_costs(best.score) && propagate(best);
  if (const std::optional<Vertex> v = open ? choose_vertex() : std::nullopt) {
    const double seeded = programme_.point()[*v];
    enter(path_.emplace_back(Branch{*v, seeded > 0.5, false, seeded, programme_.estimate()}));
  } else {
    backtrack();
  }
  return work_ + relaxation_.work() - before;
}

void BranchAndCut::fix(std::uint32_t variable, Fixing fixing) {
  if (programme_.fixings()[variable] != Fixing::kFree) return;
  programme_.fix(variable, fixing);
  trail_.push_back(variable);
}

void BranchAndCut::enter(Branch& branch) {
  branch.trail = trail_.size();
  fix(branch.vertex, branch.seeds ? Fixing::kOne : Fixing::kZero);
}

void BranchAndCut::backtrack() {
  while (!path_.empty() && path_.back().is_second) path_.pop_back();
  finished_ = path_.empty();
  if (finished_) return;
  Branch& branch = path_.back();
  for (; trail_.size() > branch.trail; trail_.pop_back()) programme_.fix(trail_.back(), Fixing::kFree);
  branch.seeds = !branch.seeds;
  branch.is_second = true;
  enter(branch);
}

// Judges the fixed seeds by themselves. What they activate need be no seed, and what all allowed seeds do not activate
// stays inactive. Returns whether more seeds could give a better set.
bool BranchAndCut::propagate(ScoredSet& best) {
  const Goal& goal = problem_.goal;
  const Vertex n = problem_.instance.vertex_count();
  const std::vector<Fixing>& fixings = programme_.fixings();
  VertexSet seeds;
  for (Vertex v = 0; v < n; ++v) {
    if (fixings[v] == Fixing::kOne) seeds.push_back(v);
  }
  const Amount left = goal.max_cost.value_or(best.score - 1) - goal.cost(seeds);
  if (left < 0) return false;
  if (const std::optional<Amount> score = score_of(problem_, seeds); score && *score < best.score)
    best = {seeds, *score};
  return with_weight_type(problem_.instance, [&]<class Value>(Value) {
    Closure<Value> closure(problem_.instance);
    for (const Vertex v : seeds) closure.seed(v);
    closure.spread();
    for (Vertex v = 0; v < n; ++v) {
      if (closure.active(v) || goal.cost(v) > left) fix(v, Fixing::kZero);
      if (closure.active(v) && !problem_.requires_all()) fix(n + v, Fixing::kZero);
    }
    for (Vertex v = 0; v < n; ++v) {
      if (fixings[v] == Fixing::kFree) closure.seed(v);
    }
    closure.spread();
    for (Vertex v = 0; v < n && !problem_.requires_all(); ++v) {
      if (!closure.active(v)) fix(n + v, Fixing::kOne);
    }
    return closure.size() >= problem_.required;
  });
}

// Steps and cuts for as long as the bound rises fast enough to close the node soon.
bool BranchAndCut::may_improve(Amount best_score) {
  constexpr int kSteps = 6, kMostRounds = 30;
  constexpr double kPatience = 3;     // rounds
  constexpr double kOvershoot = 0.3;  // that a closed node is taken to have, in typical costs
  constexpr std::uint32_t kIdleSteps = 100;
  const auto enough = static_cast<double>(best_score - 1);
  double before = 0;
  for (int round = 0; round < kMostRounds; ++round) {
    const std::uint64_t work = programme_.work();
    for (int step = 0; step < kSteps; ++step) {
      programme_.step();
      if (programme_.estimate() <= enough) continue;
      if (programme_.sum().conclude(programme_.fixings()) < best_score) continue;
      learn(enough + kOvershoot * programme_.unit());
      return false;
    }
    const double reached = std::max(programme_.estimate(), programme_.point_value());
    if (round > 0 && reached + kPatience * (reached - before) < enough) break;
    before = reached;
    if (!path_.empty() && !path_.back().seeds) relaxation_.separate_around(path_.back().vertex);
    relaxation_.separate(programme_.work() - work);
  }
  programme_.drop_idle_rows(kIdleSteps);
  learn(programme_.estimate());
  return true;
}

bool BranchAndCut::fix_by_reduced_costs(Amount best_score) {
  DualSum sum = programme_.sum();
  const Amount bound = sum.conclude(programme_.fixings());
  for (Vertex v = 0; v < pseudocosts_.size(); ++v) {
    if (bound + sum.rise_otherwise(v) >= best_score) fix(v, sum.assumed(v));
  }
  return bound < best_score;
}

void BranchAndCut::learn(double estimate) {
  if (path_.empty()) return;
  const Branch& branch = path_.back();
  const double moved = std::max(branch.seeds ? 1 - branch.seeded : branch.seeded, 0.1);
  const double rise = std::max(estimate - branch.estimate, 0.0) / programme_.unit() / moved;
  Pseudocost &own = pseudocosts_[branch.vertex][branch.seeds], &common = pseudocosts_by_arc_[branch.seeds];
  own = {own.sum + rise, own.count + 1};
  common = {common.sum + rise, common.count + problem_.instance.out(branch.vertex).size() + 1};
}

// Until a vertex has a record of its own, it is expected to move the bound by its arcs.
std::optional<Vertex> BranchAndCut::choose_vertex() const {
  constexpr double kPriorWeight = 2, kLeastMove = 0.02;
  const std::vector<Fixing>& fixings = programme_.fixings();
  std::optional<Vertex> best;
  double best_rise = 0;
  for (Vertex v = 0; v < pseudocosts_.size(); ++v) {
    if (fixings[v] != Fixing::kFree) continue;
    double arcs = 1, rise = 1;
    for (const Arc arc : problem_.instance.out(v)) arcs += fixings[arc.vertex] == Fixing::kOne ? 0 : 1;
    for (const bool seeds : {false, true}) {
      const Pseudocost &own = pseudocosts_[v][seeds], &common = pseudocosts_by_arc_[seeds];
      const double prior = arcs * (common.sum + 0.1) / (common.count + 1);
      const double moved = seeds ? 1 - programme_.point()[v] : programme_.point()[v];
      rise *= (moved + kLeastMove) * (own.sum + kPriorWeight * prior) / (own.count + kPriorWeight);
    }
    if (!best || rise > best_rise) best = v, best_rise = rise;
  }
  return best;
}

double BranchAndCut::progress() const {
  double closed = finished_ ? 1 : 0, share = 1;
  for (const Branch& branch : path_) {
    share /= 2;
    closed += branch.is_second ? share : 0;
  }
  return closed;
}

void BranchAndCut::state(StateCodec& codec) {
  codec(path_, finished_);
  if (!codec.restoring()) return;
  for (Branch& branch : path_) enter(branch);
}

}  // namespace tsslab::exact
