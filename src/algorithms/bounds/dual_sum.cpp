#include "tsslab/algorithms/bounds/dual_sum.hpp"

#include <algorithm>
#include <stdexcept>

namespace tsslab {

DualSum::DualSum(const std::vector<Amount>& objective, std::int64_t denominator)
    : denominator_(denominator), reduced_costs_(objective.size()), groups_(objective.size()), sums_(objective.size()) {
  for (std::size_t i = 0; i < objective.size(); ++i) reduced_costs_[i] = Wide{objective[i]} * denominator;
}

void DualSum::add(const Inequality& inequality, std::int64_t multiplier) {
  if (inequality.terms.empty()) return;
  terms_ += inequality.terms.size();
  if (terms_ > kMostTerms) throw std::invalid_argument("the cuts have too many terms");
  const std::uint32_t group = groups_.root(inequality.terms[0].variable);
  sums_[group] += Wide{multiplier} * inequality.least;
  for (const auto [variable, coefficient] : inequality.terms) {
    reduced_costs_[variable] -= Wide{multiplier} * coefficient;
    const std::uint32_t other = groups_.root(variable);
    if (other == group) continue;
    sums_[group] += sums_[other];
    groups_.merge(group, other);
  }
}

Amount DualSum::conclude(const std::vector<Fixing>& fixings) {
  for (std::uint32_t i = 0; i < reduced_costs_.size(); ++i) {
    if ((fixings[i] == Fixing::kFree ? assumed(i) : fixings[i]) == Fixing::kOne)
      sums_[groups_.root(i)] += reduced_costs_[i];
  }
  Amount bound = 0;
  for (std::uint32_t i = 0; i < sums_.size(); ++i) {
    if (groups_.root(i) == i) bound = std::min(bound + rounded_up(sums_[i]), kForbidden);
  }
  return bound;
}

Amount DualSum::rise_otherwise(std::uint32_t variable) {
  const Wide sum = sums_[groups_.root(variable)];
  return rounded_up(sum + std::max(reduced_costs_[variable], -reduced_costs_[variable])) - rounded_up(sum);
}

// A group's bound. It is at least 0, since no part of the objective is negative.
Amount DualSum::rounded_up(Wide sum) const {
  return sum <= 0 ? 0 : static_cast<Amount>(std::min<Wide>((sum + denominator_ - 1) / denominator_, kForbidden));
}

}  // namespace tsslab
