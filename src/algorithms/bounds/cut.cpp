// Why each kind of cut holds. Every bound by a certificate rests on this file. A vertex that stays inactive can be
// counted as a seed: with it, the seeds would activate everything.

#include "tsslab/algorithms/bounds/cut.hpp"

#include <algorithm>
#include <stdexcept>

#include "tsslab/algorithms/bounds/cluster.hpp"

namespace tsslab {
namespace {

using Wide = __int128_t;

void require_of_cut(bool holds) {
  if (!holds) throw std::invalid_argument("a cut does not hold");
}

Wide divide_up(Wide value, Wide divisor) { return value / divisor + (value % divisor > 0 ? 1 : 0); }

class CutWriter {
 public:
  CutWriter(const Cut& cut, const Problem& problem, const Subgraph& subgraph)
      : cut_(cut), problem_(problem), subgraph_(subgraph) {}

  Inequality limit() {
    const Goal& goal = problem_.goal;
    const Vertex n = problem_.instance.vertex_count();
    require_of_cut(!problem_.requires_all());
    for (Vertex v = 0; v < n; ++v) goal.max_cost ? add_seed(v, -goal.cost(v)) : add_inactive(v, -1);
    return at_least(goal.max_cost ? -*goal.max_cost : Amount{problem_.required} - n);
  }

  // With fewer seeds in the fort than any member needs, no other member becomes active.
  Inequality fort() {
    Wide depth = subgraph_.size();
    for (Vertex v = 0; v < subgraph_.size(); ++v) {
      Weight lack = subgraph_.lack(v);
      Vertex seeds = 0;
      for (; lack > 0 && seeds < subgraph_.inputs(v).size(); ++seeds) lack -= subgraph_.inputs(v)[seeds].weight;
      if (lack <= 0) depth = std::min<Wide>(depth, seeds);
    }
    const Wide watched = problem_.requires_all() ? 1 : cut_.parameter;
    require_of_cut(watched >= 1 && watched <= subgraph_.size());
    for (Vertex v = 0; v < subgraph_.size(); ++v) {
      const bool excuses = !problem_.requires_all() && v < watched;
      add_seed(subgraph_.vertex(v), watched + (excuses ? depth - 1 : 0));
      if (excuses) add_inactive(subgraph_.vertex(v), depth);
    }
    return at_least(watched * depth);
  }

  Inequality rank() {
    const Cluster cluster(subgraph_);
    require_of_cut(
        cut_.parameter >= 1 && cut_.parameter <= subgraph_.size() &&
        cluster.too_few(cluster.remainder(cluster.all()), static_cast<Vertex>(cut_.parameter - 1), kMostRankSteps));
    for (const Vertex v : cut_.vertices) add_either(v, 1);
    return at_least(cut_.parameter);
  }

  // Of two neighbours that are not seeds, the earlier does without the other. Their slacks must cover all that, and
  // the last one's slack covers nothing. The sum is then rounded as by Nemhauser and Wolsey's mixed-integer rule.
  Inequality supply() {
    std::vector<Wide> coefficients;
    Wide twice_wasted = 0, slacks = 0, least_slack = kMaxWeightSum;
    for (Vertex v = 0; v < subgraph_.size(); ++v) {
      const Wide slack = std::max<Weight>(subgraph_.slack(v), 0);
      Wide wasted = 0;
      for (const Subgraph::Input& input : subgraph_.inputs(v)) wasted += input.wasted;
      coefficients.push_back(wasted - slack);
      twice_wasted += wasted;
      slacks += slack;
      least_slack = std::min(least_slack, slack);
    }
    const Wide least = twice_wasted / 2 - slacks + std::min(least_slack, twice_wasted / 2), divisor = cut_.parameter;
    require_of_cut(divisor >= 1);
    if (least <= 0) return {};
    const Wide rest = (least - 1) % divisor + 1;
    const auto rounded = [&](Wide amount) { return amount / divisor * rest + std::min(amount % divisor, rest); };
    for (Vertex v = 0; v < subgraph_.size(); ++v)
      add_either(subgraph_.vertex(v), rounded(std::clamp<Wide>(coefficients[v], 0, least)));
    return at_least(rounded(least));
  }

  // A vertex that is activated has lost no more than its slack to inactive in-neighbours.
  Inequality input() {
    require_of_cut(!problem_.requires_all() && subgraph_.size() > 0);
    const Weight slack = std::max<Weight>(subgraph_.slack(0), 0);
    Wide excess = -slack;
    for (const Subgraph::Input& input : subgraph_.inputs(0)) excess += std::min(input.weight, slack + 1);
    if (excess <= 0) return {};
    Wide most = 0;
    for (const Subgraph::Input& input : subgraph_.inputs(0)) {
      const Wide weight = std::min<Wide>(std::min(input.weight, slack + 1), excess);
      add_inactive(subgraph_.vertex(input.source), -weight);
      most += weight;
    }
    add_either(subgraph_.vertex(0), excess);
    return at_least(excess - most);
  }

 private:
  void add_seed(Vertex v, Wide coefficient) { terms_.emplace_back(v, coefficient); }
  void add_inactive(Vertex v, Wide coefficient) {
    terms_.emplace_back(problem_.instance.vertex_count() + v, coefficient);
  }
  void add_either(Vertex v, Wide coefficient) {
    add_seed(v, coefficient);
    if (!problem_.requires_all()) add_inactive(v, coefficient);
  }

  // Dividing and rounding everything up keeps an inequality true for whole numbers, and its sums small.
  Inequality at_least(Wide least) const {
    constexpr Wide kLargest = 1 << 20;
    Wide divisor = 1;
    for (const auto& [variable, coefficient] : terms_) {
      if (std::max(coefficient, -coefficient) > kLargest)
        divisor = std::max(divisor, divide_up(std::max(coefficient, -coefficient), kLargest));
    }
    const Wide reach = kLargest * static_cast<Wide>(terms_.size()) + 1;
    Inequality inequality{.least = static_cast<std::int64_t>(std::clamp(divide_up(least, divisor), -reach, reach))};
    inequality.terms.reserve(terms_.size());
    for (const auto& [variable, coefficient] : terms_) {
      const auto rounded = static_cast<std::int32_t>(divisor == 1 ? coefficient : divide_up(coefficient, divisor));
      if (rounded != 0) inequality.terms.push_back({variable, rounded});
    }
    return inequality;
  }

  const Cut& cut_;
  const Problem& problem_;
  const Subgraph& subgraph_;
  std::vector<std::pair<std::uint32_t, Wide>> terms_;
};

}  // namespace

Inequality inequality_of(const Cut& cut, const Problem& problem, Subgraph& subgraph) {
  subgraph.select(cut.vertices);
  CutWriter writer(cut, problem, subgraph);
  switch (cut.kind) {
    case Cut::Kind::kLimit:
      return writer.limit();
    case Cut::Kind::kFort:
      return writer.fort();
    case Cut::Kind::kRank:
      return writer.rank();
    case Cut::Kind::kSupply:
      return writer.supply();
    case Cut::Kind::kInput:
      return writer.input();
    default:
      throw std::invalid_argument("a cut is of an unknown kind");
  }
}

std::vector<Amount> objective_of(const Problem& problem) {
  const Vertex n = problem.instance.vertex_count();
  std::vector<Amount> objective(problem.requires_all() ? n : std::size_t{2} * n);
  for (Vertex v = 0; v < n; ++v) {
    problem.goal.max_cost ? objective[n + v] = problem.goal.value(v) : objective[v] = problem.goal.cost(v);
  }
  return objective;
}

}  // namespace tsslab
