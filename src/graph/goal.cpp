#include "tsslab/graph/goal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "tsslab/graph/hash.hpp"

namespace tsslab {

Amount Goal::cost(std::span<const Vertex> seeds) const {
  Amount sum = 0;
  for (const Vertex v : seeds) sum += cost(v);
  return sum;
}

Amount Goal::total_value(Vertex vertex_count) const {
  return values.empty() ? vertex_count : std::accumulate(values.begin(), values.end(), Amount{0});
}

std::vector<Amount> Goal::seed_costs(Vertex vertex_count) const {
  std::vector<Amount> all = costs.empty() ? std::vector<Amount>(vertex_count, 1) : costs;
  for (const Vertex v : forbidden) all[v] = kForbidden;
  return all;
}

VertexSet Goal::allowed(Vertex vertex_count) const {
  VertexSet vertices(vertex_count);
  std::iota(vertices.begin(), vertices.end(), 0);
  std::erase_if(vertices, [&](Vertex v) { return std::ranges::binary_search(forbidden, v); });
  return vertices;
}

Goal Goal::restricted_to(const VertexSet& vertices) const {
  Goal goal{.max_cost = max_cost, .cost_decimals = cost_decimals, .value_decimals = value_decimals};
  for (Vertex i = 0; i < vertices.size(); ++i) {
    const Vertex v = vertices[i];
    if (!costs.empty()) goal.costs.push_back(costs[v]);
    if (!values.empty()) goal.values.push_back(values[v]);
    if (std::ranges::binary_search(fixed, v)) goal.fixed.push_back(i);
    if (std::ranges::binary_search(forbidden, v)) goal.forbidden.push_back(i);
  }
  return goal;
}

std::string Goal::identity() const {
  std::string text;
  if (max_cost) text += fmt::format(" max_cost={}", Decimal(*max_cost, -cost_decimals).text());
  const auto add = [&](const char* name, const auto& list, int decimals) {
    if (!list.empty())
      text += fmt::format(" {}={}/{}", name, hash_bytes(std::as_bytes(std::span(list))).hex(), decimals);
  };
  add("costs", costs, cost_decimals);
  add("values", values, value_decimals);
  add("fixed", fixed, 0);
  add("forbidden", forbidden, 0);
  return text;
}

Objective::Objective(const Goal& goal, Vertex vertex_count)
    : maximised_(goal.max_cost.has_value()),
      is_size_(!maximised_ && goal.costs.empty()),
      name_(maximised_ ? (goal.values.empty() ? "spread" : "value") : (is_size_ ? "size" : "cost")),
      decimals_(maximised_ ? goal.value_decimals : goal.cost_decimals),
      total_value_(goal.total_value(vertex_count)) {}

Amount Objective::score_at(Decimal target) const {
  Amount amount = std::min(target.scaled(decimals_).value_or(kForbidden), kForbidden);
  const Decimal rounded(amount, -decimals_);
  if (maximised_ ? rounded < target : rounded > target) amount += maximised_ ? 1 : -1;
  return maximised_ ? total_value_ - amount : amount;
}

}  // namespace tsslab
