#pragma once

#include <limits>
#include <optional>
#include <span>

#include "tsslab/graph/types.hpp"

namespace tsslab {

// Costs and values are whole numbers of one small decimal unit, so that they sum exactly.
using Amount = std::int64_t;
// The cost of a forbidden vertex in seed_costs(). All other costs together are less, and so are all values.
inline constexpr Amount kForbidden = Amount{1} << 61;

// What is optimised. The default asks for the fewest seeds.
struct Goal {
  // If set, the goal is the most value whose seeds cost no more than this, and no vertex is required.
  std::optional<Amount> max_cost;
  std::vector<Amount> costs;   // of each vertex; empty if each is 1
  std::vector<Amount> values;  // likewise; only with `max_cost`
  VertexSet fixed, forbidden;  // ascending

  Amount cost(Vertex v) const { return costs.empty() ? 1 : costs[v]; }
  Amount value(Vertex v) const { return values.empty() ? 1 : values[v]; }
  Amount cost(std::span<const Vertex> seeds) const;
  std::vector<Amount> seed_costs(Vertex vertex_count) const;
  // For the ascending `vertices`, numbered from 0.
  Goal restricted_to(const VertexSet& vertices) const;
  bool operator==(const Goal&) const = default;
};

}  // namespace tsslab
