#include "tsslab/graph/goal.hpp"

#include <algorithm>

namespace tsslab {

Amount Goal::cost(std::span<const Vertex> seeds) const {
  Amount sum = 0;
  for (const Vertex v : seeds) sum += cost(v);
  return sum;
}

std::vector<Amount> Goal::seed_costs(Vertex vertex_count) const {
  std::vector<Amount> all = costs.empty() ? std::vector<Amount>(vertex_count, 1) : costs;
  for (const Vertex v : forbidden) all[v] = kForbidden;
  return all;
}

Goal Goal::restricted_to(const VertexSet& vertices) const {
  Goal goal{max_cost};
  for (Vertex i = 0; i < vertices.size(); ++i) {
    const Vertex v = vertices[i];
    if (!costs.empty()) goal.costs.push_back(costs[v]);
    if (!values.empty()) goal.values.push_back(values[v]);
    if (std::ranges::binary_search(fixed, v)) goal.fixed.push_back(i);
    if (std::ranges::binary_search(forbidden, v)) goal.forbidden.push_back(i);
  }
  return goal;
}

}  // namespace tsslab
