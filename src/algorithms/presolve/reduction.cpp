// Returns the kernel of a problem that requires every vertex. Each round seeds the vertices that cannot be activated,
// then removes vertices that some optimum does not seed and whose effect an arc can stand for. The vertices removed
// in one round are not adjacent, so each rule sees the graph as it was.

#include "tsslab/algorithms/presolve/reduction.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "tsslab/cascade/closure.hpp"

namespace tsslab {
namespace {

class ReductionRound {
 public:
  explicit ReductionRound(const Instance& instance) : instance_(instance), fate_(instance.vertex_count(), Fate::kFree) {
    with_weight_type(instance, [&]<class Value>(Value) { seed_the_unreachable<Value>(); });
    for (Vertex v = 0; v < fate_.size(); ++v) {
      if (fate_[v] == Fate::kFree) try_to_remove(v);
    }
  }

  std::size_t removed() const {
    return std::ranges::count_if(fate_, [](Fate fate) { return fate > Fate::kKept; });
  }

  void apply(Reduction& reduction) const {
    for (const Vertex v : forced_) reduction.forced.push_back(reduction.original[v]);
    VertexSet kept;
    VertexSet number(fate_.size());
    for (Vertex v = 0; v < fate_.size(); ++v) {
      if (fate_[v] > Fate::kKept) continue;
      number[v] = static_cast<Vertex>(kept.size());
      reduction.original[kept.size()] = reduction.original[v];
      kept.push_back(v);
    }
    reduction.original.resize(kept.size());

    InstanceParts parts{.labels = Labels::numbered(static_cast<Vertex>(kept.size()))};
    std::vector<Weight> from(fate_.size());
    VertexSet sources;
    for (const Vertex v : kept) {
      for_inputs(v, [&](Vertex u, Weight weight) {
        if (fate_[u] == Fate::kRelay) u = relayed_source(u, v);
        if (u == v || fate_[u] > Fate::kKept) return;
        if (from[u] == 0) sources.push_back(u);
        from[u] += weight;
      });
      for (const Vertex u : sources) {
        parts.arcs.push_back({number[u], number[v]});
        parts.weights.push_back(std::min(std::exchange(from[u], 0), need_[v]));
      }
      sources.clear();
      parts.thresholds.push_back(need_[v]);
    }
    reduction.kernel = {Instance(parts), static_cast<Vertex>(kept.size())};
  }

 private:
  enum class Fate : std::uint8_t {
    kFree,
    kKept,    // a neighbour is being removed
    kActive,  // the forced seeds activate it
    kRelay,   // any one input activates it, so its arcs pass to its in-neighbours
    kSink,    // it helps nobody unless seeded, and then only one vertex, which is as good a seed
  };

  template <class Value>
  void seed_the_unreachable() {
    Closure<Value> closure(instance_);
    for (Vertex v = 0; v < fate_.size(); ++v) {
      Weight offered = 0;
      for (const Arc arc : instance_.in(v)) offered += arc.weight;
      if (offered >= instance_.need(v)) continue;
      forced_.push_back(v);
      closure.seed(v);
    }
    closure.spread();
    need_.assign(closure.residuals(), closure.residuals() + fate_.size());
    for (const Vertex v : closure.order()) fate_[v] = Fate::kActive;
  }

  template <class Visit>
  void for_live(const Arcs& arcs, Visit visit) const {
    for (const Arc arc : arcs) {
      if (arc.weight > 0 && fate_[arc.vertex] != Fate::kActive) visit(arc.vertex, arc.weight);
    }
  }
  template <class Visit>
  void for_inputs(Vertex v, Visit visit) const {
    for_live(instance_.in(v), visit);
  }

  // The in-neighbour whose activation a relay passes on to `target`; `target` itself if there is no other.
  Vertex relayed_source(Vertex relay, Vertex target) const {
    Vertex source = target;
    for_inputs(relay, [&](Vertex u, Weight) { source = u == target ? source : u; });
    return source;
  }

  void try_to_remove(Vertex v) {
    inputs_.clear();
    outputs_.clear();
    for_inputs(v, [&](Vertex u, Weight weight) { inputs_.push_back({u, weight}); });
    for_live(instance_.out(v), [&](Vertex u, Weight) { outputs_.push_back(u); });
    if (is_relay(v)) {
      fate_[v] = Fate::kRelay;
    } else if (is_sink(v)) {
      fate_[v] = Fate::kSink;
    } else {
      return;
    }
    for (const Arc arc : inputs_) fate_[arc.vertex] = Fate::kKept;
    for (const Vertex u : outputs_) fate_[u] = Fate::kKept;
  }

  bool is_relay(Vertex v) const {
    if (inputs_.size() > 2 || std::ranges::any_of(inputs_, [&](Arc arc) { return arc.weight < need_[v]; })) {
      return false;
    }
    return inputs_.size() == 1 ||
           std::ranges::all_of(outputs_, [&](Vertex u) { return u == inputs_[0].vertex || u == inputs_[1].vertex; });
  }

  bool is_sink(Vertex v) const {
    if (outputs_.size() != 1) return outputs_.empty();
    Weight from_others = 0;
    for (const Arc arc : inputs_) from_others += arc.vertex == outputs_[0] ? 0 : arc.weight;
    return from_others < need_[v];
  }

  const Instance& instance_;
  std::vector<Fate> fate_;
  std::vector<Weight> need_;  // after the forced seeds' cascade
  VertexSet forced_;
  std::vector<Arc> inputs_;
  VertexSet outputs_;
};

}  // namespace

VertexSet Reduction::lift(const VertexSet& kernel_seeds) const {
  VertexSet seeds = forced;
  for (const Vertex v : kernel_seeds) seeds.push_back(original[v]);
  return seeds;
}

Reduction reduce(const Problem& problem, const std::function<bool()>& stop) {
  constexpr std::size_t kLeastGain = 100;  // a round must remove one vertex in this many to pay for its copy
  Reduction reduction{problem, {}, VertexSet(problem.instance.vertex_count())};
  std::iota(reduction.original.begin(), reduction.original.end(), 0);
  if (problem.required < problem.instance.vertex_count()) return reduction;
  while (!stop()) {
    const Instance instance = reduction.kernel.instance;
    const ReductionRound round(instance);
    if (round.removed() * kLeastGain <= instance.vertex_count() || stop()) break;
    round.apply(reduction);
  }
  return reduction;
}

}  // namespace tsslab
