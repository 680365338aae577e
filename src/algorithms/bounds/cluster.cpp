// Decides whether k seeds can activate a small subgraph, by branching on a vertex: it is a seed, or neither it nor
// anything that it would activate is. A branch ends once some members could not be activated even if each of them had
// the k best seeds for itself.

#include "tsslab/algorithms/bounds/cluster.hpp"

#include <bit>
#include <stdexcept>

#include "tsslab/algorithms/bounds/bit_counting.hpp"

namespace tsslab {

Cluster::Cluster(const Subgraph& subgraph) {
  if (subgraph.size() > kLargest) throw std::invalid_argument("a cluster is too large");
  for (Vertex v = 0; v < subgraph.size(); ++v) {
    all_ |= Members{1} << v;
    slack_[v] = subgraph.slack(v);
    for (const Subgraph::Input& input : subgraph.inputs(v)) {
      if (layers_.size() == first_layer_[v] || layers_.back().weight != input.weight)
        layers_.push_back({0, input.weight});
      layers_.back().sources |= Members{1} << input.source;
      helped_[input.source] |= Members{1} << v;
    }
    first_layer_[v + 1] = static_cast<std::uint32_t>(layers_.size());
  }
}

// Takes out each member that has enough input with its heaviest `seeds` arcs from `allowed`. Only `due` may have.
TSSLAB_COUNTS_BITS Cluster::Members Cluster::peel(Members inactive, Members due, Members allowed, Vertex seeds) const {
  std::uint64_t work = 0;
  while ((due &= inactive) != 0) {
    const int v = std::countr_zero(due);
    due &= due - 1;
    Weight missing = 0;
    int seeds_left = static_cast<int>(seeds);
    for (std::uint32_t i = first_layer_[v]; i < first_layer_[v + 1]; ++i) {
      const Members sources = layers_[i].sources & inactive;
      const int seeded = std::min(seeds_left, std::popcount(sources & allowed));
      seeds_left -= seeded;
      missing += (std::popcount(sources) - seeded) * layers_[i].weight;
      work += 10;
    }
    if (missing > slack_[v]) continue;
    inactive &= ~(Members{1} << v);
    due |= helped_[v];
  }
  work_ += work;
  return inactive;
}

TSSLAB_COUNTS_BITS bool Cluster::may_suffice(Members inactive, Members allowed, Vertex seeds,
                                             std::uint64_t& steps) const {
  if (inactive == 0) return true;
  while (seeds > 0 && (allowed &= inactive) != 0) {
    if (steps == 0) return true;
    --steps;
    const Members stuck = peel(inactive, inactive, allowed, seeds);
    if ((stuck & ~allowed) != 0 || static_cast<Vertex>(std::popcount(stuck)) > seeds) return false;
    int best = 0, most_helped = -1;
    for (Members left = allowed; left != 0; left &= left - 1) {
      const int helped = std::popcount(helped_[std::countr_zero(left)] & inactive);
      if (helped > most_helped) best = std::countr_zero(left), most_helped = helped;
      work_ += 3;
    }
    const Members rest = peel(inactive & ~(Members{1} << best), helped_[best], 0, 0);
    if (may_suffice(rest, allowed, seeds - 1, steps)) return true;
    allowed &= rest;
  }
  return false;
}

bool Cluster::too_few(Members inactive, Vertex seeds, std::uint64_t steps) const {
  return !may_suffice(inactive, inactive, seeds, steps);
}

}  // namespace tsslab
