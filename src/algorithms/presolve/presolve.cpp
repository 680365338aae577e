#include "tsslab/algorithms/presolve/presolve.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "tsslab/algorithms/presolve/components.hpp"
#include "tsslab/algorithms/presolve/rules.hpp"

namespace tsslab {
namespace {

Part whole(const Problem& problem) {
  Part part{problem, VertexSet(problem.instance.vertex_count())};
  std::iota(part.original.begin(), part.original.end(), 0);
  return part;
}

// The working copy takes several times an instance's memory, so a large one gets it only if rules have much to start
// on.
bool worth_a_copy(const Problem& problem) {
  constexpr std::uint64_t kSmall = 20'000;  // arcs
  constexpr Vertex kLeastShare = 100;       // one vertex in so many
  const Instance& instance = problem.instance;
  if (instance.arc_count() < kSmall || !problem.goal.fixed.empty()) return true;
  Vertex openings = 0;
  for (Vertex v = 0; v < instance.vertex_count(); ++v) {
    Weight input = 0, heaviest = 0;
    for (const Arc arc : instance.in(v)) {
      input += arc.weight;
      heaviest = std::max(heaviest, arc.weight);
    }
    const bool tight = input - heaviest < instance.need(v) || instance.in(v).size() <= 2 || instance.out(v).size() <= 1;
    openings += instance.need(v) == 0 || (tight && problem.requires_all()) ? 1 : 0;
  }
  return openings > instance.vertex_count() / kLeastShare;
}

void try_rules_at(Reducer& reducer, Vertex v) {
  for (const Rule rule :
       {Rule::kActive, Rule::kSeed, Rule::kSimplifyInput, Rule::kSingleInput, Rule::kSingleOutput, Rule::kRelay}) {
    if (reducer.apply({rule, v})) return;
  }
}

// These look at the neighbours' arcs too, so a hub would be slow, and seldom fits.
bool try_wider_rules_at(Reducer& reducer, Vertex v) {
  constexpr std::size_t kLargestDegree = 64;
  const WorkingGraph& graph = reducer.graph();
  if (graph.in(v).size() > kLargestDegree) return false;
  bool reduced = false;
  for (std::size_t i = 0; i < graph.out(v).size(); ++i) {
    if (!graph.essential(graph.out(v)[i])) continue;
    const Vertex w = graph[graph.out(v)[i]].to;
    if (reducer.apply({Rule::kDominate, v, w}) || reducer.apply({Rule::kShortcut, v, w})) reduced = true;
  }
  return reduced || reducer.apply({Rule::kFold, v});
}

}  // namespace

VertexSet Part::project(std::span<const Vertex> original_seeds) const {
  VertexSet kept;
  for (const Vertex v : original_seeds) {
    const auto found = std::ranges::lower_bound(original, v);
    if (found != original.end() && *found == v) kept.push_back(static_cast<Vertex>(found - original.begin()));
  }
  return kept;
}

VertexSet Presolved::lift(const VertexSet& kernel_seeds) const {
  VertexSet lifted = seeds;
  for (const Vertex v : kernel_seeds) lifted.push_back(kernel.original[v]);
  if (folds.empty()) return lifted;
  Vertex last = 0;
  for (const Fold& fold : folds) last = std::max({last, fold.middle, fold.merged, fold.kept});
  std::vector<bool> seeded(last + 1);
  for (const Vertex v : lifted) {
    if (v <= last) seeded[v] = true;
  }
  for (auto fold = folds.rbegin(); fold != folds.rend(); ++fold) {
    lifted.push_back(seeded[fold->kept] ? fold->merged : fold->middle);
    seeded[lifted.back()] = true;
  }
  return lifted;
}

Presolved presolve(const Problem& problem, const std::function<bool()>& stop) {
  constexpr std::uint64_t kWorkPerArc = 20, kLeastWork = 50'000'000, kPollEvery = 1024;
  if (!worth_a_copy(problem)) return {whole(problem)};
  Reducer reducer(problem);
  WorkingGraph& graph = reducer.graph();
  std::uint64_t work_left = kLeastWork + kWorkPerArc * problem.instance.arc_count(), steps = 0;
  bool stopped = false;
  const auto goes_on = [&] {
    stopped = stopped || graph.work() > work_left || (steps++ % kPollEvery == 0 && stop());
    return !stopped;
  };
  const auto apply_near_changes = [&] {
    for (std::optional<Vertex> v; goes_on() && (v = graph.next_changed());) try_rules_at(reducer, *v);
  };
  for (bool reduced = true; reduced && goes_on();) {
    apply_near_changes();
    if (!problem.requires_all() || !goes_on()) break;
    work_left -= std::min(work_left, problem.instance.arc_count() + graph.vertex_count());
    reduced = reducer.apply({Rule::kSplit, 0});
    for (Vertex v = 0; v < graph.vertex_count() && goes_on(); ++v) {
      apply_near_changes();
      if (try_wider_rules_at(reducer, v)) reduced = true;
    }
  }
  Presolved presolved = std::move(reducer).finish();
  return presolved.reductions.empty() ? replay(problem, {}) : presolved;
}

Presolved replay(const Problem& problem, std::span<const Reduction> reductions) {
  if (reductions.empty() && problem.goal.fixed.empty()) return {whole(problem)};
  Reducer reducer(problem);
  for (const Reduction& reduction : reductions) {
    if (!reducer.apply(reduction)) throw std::invalid_argument("a reduction does not hold");
  }
  return std::move(reducer).finish();
}

Part part_of(const Problem& problem, VertexSet vertices) {
  const auto n = static_cast<Vertex>(vertices.size());
  InstanceParts parts{.labels = Labels::numbered(n), .zero_threshold = ZeroThreshold::kActive};
  for (Vertex v = 0; v < n; ++v) {
    parts.thresholds.push_back(problem.instance.need(vertices[v]));
    for (const auto [u, weight] : problem.instance.in(vertices[v])) {
      parts.arcs.push_back({static_cast<Vertex>(std::ranges::lower_bound(vertices, u) - vertices.begin()), v});
      parts.weights.push_back(weight);
    }
  }
  Problem part{Instance(parts), n, problem.goal.restricted_to(vertices)};
  part.goal.max_cost.reset();
  return {std::move(part), std::move(vertices)};
}

std::vector<Part> independent_parts(const Problem& problem) {
  if (!problem.requires_all()) return {whole(problem)};
  std::vector<VertexSet> components = connected_components(problem.instance);
  if (components.size() == 1) return {whole(problem)};
  std::vector<Part> parts;
  parts.reserve(components.size());
  for (VertexSet& component : components) parts.push_back(part_of(problem, std::move(component)));
  return parts;
}

}  // namespace tsslab
