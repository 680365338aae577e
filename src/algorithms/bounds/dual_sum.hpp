#pragma once

#include "tsslab/algorithms/bounds/cut.hpp"

namespace tsslab {

// Cuts, each with its multiplier in units of 1 / `denominator`.
struct Multipliers {
  std::int64_t denominator = 1;
  std::vector<std::pair<Cut, std::int64_t>> cuts = {};

  void state(auto& codec) { codec(denominator, cuts); }
};

// What is known of a variable.
enum class Fixing : std::uint8_t { kFree, kZero, kOne };

// The forbidden vertices are no seeds.
inline std::vector<Fixing> first_fixings(const Problem& problem) {
  std::vector<Fixing> fixings(std::size_t{problem.instance.vertex_count()} * (problem.requires_all() ? 1 : 2));
  for (const Vertex v : problem.goal.forbidden) fixings[v] = Fixing::kZero;
  return fixings;
}

// Lagrange's bound in whole numbers: the least that the objective can be, less any multiples of the inequalities'
// surpluses. Groups of inequalities that share no variable bound separate parts of the objective, so each group's sum
// is rounded up. Multipliers count units of 1 / `denominator`. Within the limits below, no sum overflows.
class DualSum {
 public:
  static constexpr std::int64_t kLargestDenominator = std::int64_t{1} << 32;
  static constexpr std::int64_t kLargestMultiplier = std::int64_t{1} << 49;
  static constexpr std::size_t kMostInequalities = std::size_t{1} << 26;

  DualSum(const std::vector<Amount>& objective, std::int64_t denominator);

  void add(const Inequality& inequality, std::int64_t multiplier);
  // The bound, once all inequalities are added. To be called once.
  Amount conclude(const std::vector<Fixing>& fixings);

  // After that, for a free variable: the value that the bound takes it to have, and the rise if it has the other.
  Fixing assumed(std::uint32_t variable) const { return reduced_[variable] < 0 ? Fixing::kOne : Fixing::kZero; }
  Amount rise_otherwise(std::uint32_t variable);

 private:
  using Wide = __int128_t;

  std::uint32_t group_of(std::uint32_t variable);
  Amount rounded_up(Wide sum) const;

  std::int64_t denominator_;
  std::vector<Wide> reduced_;          // cost, for each variable
  std::vector<Wide> sums_;             // for each group, at the variable that names it
  std::vector<std::uint32_t> parent_;  // towards that variable
};

}  // namespace tsslab
