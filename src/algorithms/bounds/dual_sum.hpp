#pragma once

#include "tsslab/algorithms/bounds/cut.hpp"
#include "tsslab/base/disjoint_sets.hpp"

namespace tsslab {

// Cuts, each with its multiplier in units of 1 / `denominator`.
struct Multipliers {
  std::int64_t denominator = 1;
  std::vector<std::pair<Cut, std::int64_t>> cuts = {};

  void state(auto& codec) { codec(denominator, cuts); }
};

// What is known of a variable.
enum class Fixing : std::uint8_t { kFree, kZero, kOne };

// What is known before any branching: the forbidden vertices are no seeds.
inline std::vector<Fixing> first_fixings(const Problem& problem) {
  std::vector<Fixing> fixings(std::size_t{problem.instance.vertex_count()} * (problem.requires_all() ? 1 : 2));
  for (const Vertex v : problem.goal.forbidden) fixings[v] = Fixing::kZero;
  return fixings;
}

// The Lagrangian bound, in whole numbers. For the objective c, inequalities a(i) x >= b(i) and any multipliers
// m(i) >= 0, every feasible x has
//
//   c x  >=  c x - sum of m(i) (a(i) x - b(i))  =  sum of m(i) b(i) + r x,   where r = c - sum of m(i) a(i).
//
// The right side is least when x is 1 exactly where the reduced cost r is negative. Groups of inequalities that share
// no variable bound separate parts of the objective, each a whole number, so each group's bound is rounded up by
// itself. Multipliers count units of 1 / `denominator`. A term of an inequality adds less than 2^22 times its
// multiplier to any sum, so within the limits below none overflows.
class DualSum {
 public:
  static constexpr std::int64_t kLargestDenominator = std::int64_t{1} << 32;
  static constexpr std::int64_t kLargestMultiplier = std::int64_t{1} << 62;  // above any cost
  static constexpr std::uint64_t kMostTerms = std::uint64_t{1} << 42;

  DualSum(const std::vector<Amount>& objective, std::int64_t denominator);

  // Throws std::invalid_argument beyond kMostTerms in all.
  void add(const Inequality& inequality, std::int64_t multiplier);
  // The bound, once all inequalities are added. To be called once.
  Amount conclude(const std::vector<Fixing>& fixings);

  // After that, for a free variable: the value that the bound takes it to have, and how far the bound would rise if it
  // had the other.
  Fixing assumed(std::uint32_t variable) const { return reduced_costs_[variable] < 0 ? Fixing::kOne : Fixing::kZero; }
  Amount rise_otherwise(std::uint32_t variable);

 private:
  using Wide = __int128_t;

  Amount rounded_up(Wide sum) const;

  std::int64_t denominator_;
  std::uint64_t terms_ = 0;
  std::vector<Wide> reduced_costs_;
  DisjointSets groups_;     // of the variables
  std::vector<Wide> sums_;  // for each group, at its root
};

}  // namespace tsslab
