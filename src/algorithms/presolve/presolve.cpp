// Applies the reductions of rules.cpp until none applies. The cheap rules run from a worklist of the vertices near a
// change. Whenever that is empty, the dearer rules get a pass over all vertices. Under a deadline, the rules of
// deadline_rules.cpp all run from the worklist.

#include "tsslab/algorithms/presolve/presolve.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "tsslab/algorithms/presolve/components.hpp"
#include "tsslab/algorithms/presolve/rules.hpp"

namespace tsslab {
namespace {

// Tuned constants. They decide how far a problem is reduced, and never whether that is safe. Any change alters results,
// and so needs a new revision of `exact` and `auto`.
namespace presolve_tuning {
// An instance of more arcs is reduced only if a cheap rule may apply at one vertex in so many.
constexpr std::uint64_t kAlwaysReducedArcs = 20'000;
constexpr Vertex kVerticesPerCandidate = 100;
constexpr std::size_t kLargestDegreeForDearRules = 64;
// The limit on work, in arcs looked at.
constexpr std::uint64_t kLeastWork = 50'000'000, kWorkPerArc = 20;
}  // namespace presolve_tuning

Part whole(const Problem& problem) {
  Part part{.problem = problem, .original = VertexSet(problem.instance.vertex_count())};
  std::iota(part.original.begin(), part.original.end(), 0);
  return part;
}

// The working copy takes several times an instance's memory, so a large one gets it only if rules have much to start
// on.
bool worth_a_copy(const Problem& problem) {
  const Instance& instance = problem.instance;
  if (instance.arc_count() < presolve_tuning::kAlwaysReducedArcs || !problem.goal.fixed.empty()) return true;
  Vertex candidates = 0;
  for (Vertex v = 0; v < instance.vertex_count(); ++v) {
    Weight input = 0, heaviest = 0;
    for (const Arc arc : instance.in(v)) {
      input += arc.weight;
      heaviest = std::max(heaviest, arc.weight);
    }
    const bool has_essential_arc = input - heaviest < instance.need(v);
    const bool may_reduce = has_essential_arc || instance.in(v).size() <= 2 || instance.out(v).size() <= 1 ||
                            (problem.goal.max_rounds && heaviest >= instance.need(v));
    candidates += instance.need(v) == 0 || (may_reduce && problem.requires_all()) ? 1 : 0;
  }
  return candidates > instance.vertex_count() / presolve_tuning::kVerticesPerCandidate;
}

// The vertex, and the other ends of these arcs.
VertexSet with_ends(const WorkingGraph& graph, Vertex v, const std::vector<WorkingGraph::ArcId>& arcs) {
  VertexSet vertices = {v};
  for (const WorkingGraph::ArcId arc : arcs) vertices.push_back(graph[arc].from == v ? graph[arc].to : graph[arc].from);
  return vertices;
}

// What dominates v's column is in each of its rows, so it is looked for in the shortest. Likewise the rows that v's row
// implies are looked for in its shortest column.
void try_deadline_rules_at(Reducer& reducer, Vertex v, bool is_covering) {
  const WorkingGraph& graph = reducer.graph();
  const auto is_large = [](const auto& arcs) { return arcs.size() > presolve_tuning::kLargestDegreeForDearRules; };
  for (const Rule rule : {Rule::kDropIdleArcs, Rule::kSeed, Rule::kSimplifyInput}) {
    if (reducer.apply({.rule = rule, .vertex = v})) return;
  }
  if (!reducer.is_forbidden(v) && !is_large(graph.out(v))) {
    const Vertex row = std::ranges::min(with_ends(graph, v, graph.out(v)), {},
                                        [&](Vertex u) { return graph.need(u) > 0 ? graph.in(u).size() : SIZE_MAX; });
    for (const Vertex u : is_large(graph.in(row)) ? VertexSet{} : with_ends(graph, row, graph.in(row))) {
      if (reducer.apply({.rule = Rule::kForbidDominated, .vertex = v, .other = u}))
        reducer.apply({.rule = Rule::kDropIdleArcs, .vertex = v});
    }
  }
  if (!is_covering || !graph.present(v) || graph.need(v) <= 0 || is_large(graph.in(v))) return;
  const VertexSet columns = with_ends(graph, v, graph.in(v));
  for (const Vertex u : reducer.is_forbidden(v) ? columns : VertexSet{}) {
    if (reducer.apply({.rule = Rule::kSeedEssential, .vertex = v, .other = u})) return;
  }
  const Vertex column =
      std::ranges::min(columns, {}, [&](Vertex u) { return reducer.is_forbidden(u) ? SIZE_MAX : graph.out(u).size(); });
  for (const Vertex u : is_large(graph.out(column)) ? VertexSet{} : with_ends(graph, column, graph.out(column)))
    reducer.apply({.rule = Rule::kDropImpliedRow, .vertex = u, .other = v});
}

void try_cheap_rules_at(Reducer& reducer, Vertex v) {
  for (const Rule rule :
       {Rule::kActive, Rule::kSeed, Rule::kSimplifyInput, Rule::kSingleInput, Rule::kSingleOutput, Rule::kRelay}) {
    if (reducer.apply({.rule = rule, .vertex = v})) return;
  }
}

// These look at the neighbours' arcs too, so a hub would be slow, and seldom fits.
bool try_dear_rules_at(Reducer& reducer, Vertex v) {
  const WorkingGraph& graph = reducer.graph();
  if (graph.in(v).size() > presolve_tuning::kLargestDegreeForDearRules) return false;
  bool reduced = false;
  for (std::size_t i = 0; i < graph.out(v).size(); ++i) {
    if (!graph.essential(graph.out(v)[i])) continue;
    const Rule rule = graph.mutual(graph.out(v)[i]) ? Rule::kDominate : Rule::kShortcut;
    if (reducer.apply({.rule = rule, .vertex = v, .other = graph[graph.out(v)[i]].to})) reduced = true;
  }
  return reduced || reducer.apply({.rule = Rule::kFold, .vertex = v});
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
  // Backwards, since a later fold may decide whether the vertex that an earlier one kept is a seed.
  for (auto fold = folds.rbegin(); fold != folds.rend(); ++fold) {
    lifted.push_back(seeded[fold->kept] ? fold->merged : fold->middle);
    seeded[lifted.back()] = true;
  }
  return lifted;
}

Presolved presolve(const Problem& problem, const std::function<bool()>& stop) {
  constexpr std::uint64_t kStepsPerPoll = 1024, kWorkPerPoll = 100'000;
  if (!worth_a_copy(problem)) return {.kernel = whole(problem)};
  Reducer reducer(problem);
  WorkingGraph& graph = reducer.graph();
  std::uint64_t work_left = presolve_tuning::kLeastWork + presolve_tuning::kWorkPerArc * problem.instance.arc_count();
  std::uint64_t steps = 0, next_poll = 0;
  bool stopped = false;
  const auto goes_on = [&] {
    const bool polls = steps++ % kStepsPerPoll == 0 || graph.work() >= next_poll;
    if (polls) next_poll = graph.work() + kWorkPerPoll;
    stopped = stopped || graph.work() > work_left || (polls && stop());
    return !stopped;
  };
  const auto apply_near_changes = [&] {
    for (std::optional<Vertex> v; goes_on() && (v = graph.next_changed());) {
      if (problem.goal.max_rounds) {
        try_deadline_rules_at(reducer, *v, problem.is_covering());
      } else {
        try_cheap_rules_at(reducer, *v);
      }
    }
  };
  for (bool reduced = true; reduced && goes_on();) {
    apply_near_changes();
    if (!problem.requires_all() || problem.goal.max_rounds || !goes_on()) break;
    work_left -= std::min(work_left, problem.instance.arc_count() + graph.vertex_count());
    reduced = reducer.apply({.rule = Rule::kSplit});
    for (Vertex v = 0; v < graph.vertex_count() && goes_on(); ++v) {
      apply_near_changes();
      if (try_dear_rules_at(reducer, v)) reduced = true;
    }
  }
  Presolved presolved = std::move(reducer).finish();
  return presolved.reductions.empty() ? replay(problem, {}) : presolved;
}

Presolved replay(const Problem& problem, std::span<const Reduction> reductions) {
  if (reductions.empty() && problem.goal.fixed.empty()) return {.kernel = whole(problem)};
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
  Problem part{.instance = Instance(parts), .required = n, .goal = problem.goal.restricted_to(vertices)};
  part.goal.max_cost.reset();
  part.goal.max_seeds.reset();
  return {.problem = std::move(part), .original = std::move(vertices)};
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
