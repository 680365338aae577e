#pragma once

#include <limits>
#include <optional>
#include <span>

#include "tsslab/graph/decimal.hpp"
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
  int cost_decimals = 0;       // of `costs` and `max_cost`
  int value_decimals = 0;

  Amount cost(Vertex v) const { return costs.empty() ? 1 : costs[v]; }
  // For ranking seeds: one that is free comes before all others.
  double per_cost(double gain, Vertex v) const { return gain / (cost(v) > 0 ? static_cast<double>(cost(v)) : 0x1p-32); }
  Amount value(Vertex v) const { return values.empty() ? 1 : values[v]; }
  Amount cost(std::span<const Vertex> seeds) const;
  Amount total_value(Vertex vertex_count) const;
  std::vector<Amount> seed_costs(Vertex vertex_count) const;
  // Every vertex that is not forbidden.
  VertexSet allowed(Vertex vertex_count) const;
  // For the ascending `vertices`, numbered from 0.
  Goal restricted_to(const VertexSet& vertices) const;
  // What a job's id takes from it: nothing for the default goal.
  std::string identity() const;
  bool operator==(const Goal&) const = default;

  static void fields(auto& self, auto&& visit) {
    visit("max_cost", self.max_cost);
    visit("costs", self.costs);
    visit("values", self.values);
    visit("fixed", self.fixed);
    visit("forbidden", self.forbidden);
    visit("cost_decimals", self.cost_decimals);
    visit("value_decimals", self.value_decimals);
  }
};

// Searches minimise a score: the cost of the seeds or, under `max_cost`, the value that they leave inactive. This turns
// scores into what users see. A lower bound on the score becomes an upper bound on what is maximised.
class Objective {
 public:
  Objective(const Goal& goal, Vertex vertex_count);

  // "size", "cost", "spread" or "value".
  std::string_view name() const { return name_; }
  bool is_size() const { return is_size_; }
  bool maximised() const { return maximised_; }
  Decimal of_score(Amount score) const { return Decimal(maximised_ ? total_value_ - score : score, -decimals_); }
  // The highest score that is as good as `target`.
  Amount score_at(Decimal target) const;

 private:
  bool maximised_;
  bool is_size_;
  std::string_view name_;
  int decimals_;
  Amount total_value_;
};

}  // namespace tsslab
