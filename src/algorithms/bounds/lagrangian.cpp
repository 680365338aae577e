// The proximal point method (Rockafellar, 1976): each step moves the point to the optimum of the objective plus its
// squared distance. That has a smooth dual, which is raised one multiplier at a time, as by Hildreth (1957). Any
// multipliers give a bound, so it can stop at any time, and new rows need no restart.

#include "tsslab/algorithms/bounds/lagrangian.hpp"

#include <algorithm>
#include <cmath>

namespace tsslab {
namespace {

// Equal for equal terms in any order.
std::uint64_t key_of(const Inequality& inequality) {
  auto key = static_cast<std::uint64_t>(inequality.least);
  for (const auto [variable, coefficient] : inequality.terms) {
    const std::uint64_t bits =
        (std::uint64_t{variable} << 32 | static_cast<std::uint32_t>(coefficient)) * 0x9e3779b97f4a7c15;
    key += (bits ^ bits >> 29) * 0xbf58476d1ce4e5b9;
  }
  return key;
}

double within_limits(double value) { return std::min(std::max(value, 0.0), 1.0); }

}  // namespace

Lagrangian::Lagrangian(const Problem& problem)
    : objective_(objective_of(problem)), fixings_(first_fixings(problem)), point_(objective_.size()) {
  double sum = 1, count = 1;
  for (const Amount amount : objective_) {
    sum += static_cast<double>(amount);
    count += amount > 0 ? 1 : 0;
  }
  unit_ = sum / count;
  for (std::size_t i = 0; i < objective_.size(); ++i)
    target_.push_back(anchor(i) - static_cast<double>(objective_[i]) / unit_);
}

// A fixed variable is held far beyond its limit.
double Lagrangian::anchor(std::size_t variable) const {
  constexpr double kFar = 1 << 16;
  return fixings_[variable] == Fixing::kFree ? point_[variable] : fixings_[variable] == Fixing::kOne ? kFar : -kFar;
}

void Lagrangian::fix(std::uint32_t variable, Fixing fixing) {
  target_[variable] -= anchor(variable);
  fixings_[variable] = fixing;
  if (fixing != Fixing::kFree) point_[variable] = fixing == Fixing::kOne ? 1 : 0;
  target_[variable] += anchor(variable);
}

double Lagrangian::add(Cut cut, Inequality inequality) {
  constexpr double kLeastDistance = 1e-3;
  auto shortfall = static_cast<double>(inequality.least);
  double norm = 0;
  for (const auto [variable, coefficient] : inequality.terms) {
    shortfall -= coefficient * point_[variable];
    norm += static_cast<double>(coefficient) * coefficient;
  }
  work_ += 200 + 4 * inequality.terms.size();
  const double distance = shortfall / std::sqrt(std::max(norm, 1.0));
  const std::uint64_t key = key_of(inequality);
  if ((distance < kLeastDistance && cut.kind != Cut::Kind::kLimit) || !keys_.insert(key).second) return 0;
  rows_.push_back({std::move(inequality), 0, steps_, key, std::move(cut)});
  // At once, so that the next search for a cut sees this one met.
  ascend(rows_.back());
  for (const auto [variable, coefficient] : rows_.back().inequality.terms) {
    const double before = anchor(variable);
    point_[variable] = within_limits(target_[variable]);
    target_[variable] += anchor(variable) - before;
  }
  return distance;
}

void Lagrangian::ascend(Row& row) {
  const std::span<const Inequality::Term> terms = row.inequality.terms;
  double* const target = target_.data();
  auto shortfall = static_cast<double>(row.inequality.least);
  double slope = 0;
  for (const auto [variable, coefficient] : terms) {
    const double value = within_limits(target[variable]);
    shortfall -= coefficient * value;
    slope += value == target[variable] ? static_cast<double>(coefficient) * coefficient : 0;
  }
  work_ += 20 + 3 * terms.size();
  if (shortfall <= 0 && row.multiplier == 0) return;
  // Newton's step, shortened for the variables that it would bring within their limits, so that it never overshoots.
  const double longest = std::max(shortfall / std::max(slope, 1.0), -row.multiplier);
  slope = 0;
  for (const auto [variable, coefficient] : terms) {
    const bool moves = within_limits(target[variable] + coefficient * longest) != within_limits(target[variable]);
    slope += moves ? static_cast<double>(coefficient) * coefficient : 0;
  }
  const double length = std::abs(longest) * slope > std::abs(shortfall) ? shortfall / slope : longest;
  for (const auto [variable, coefficient] : terms) target[variable] += coefficient * length;
  row.multiplier = std::max(row.multiplier + length, 0.0);
  row.last_used = steps_;
  work_ += 4 * terms.size();
}

void Lagrangian::step() {
  constexpr int kPasses = 2;
  constexpr std::uint32_t kIdleSteps = 4;  // after which a row is looked at only so often
  ++steps_;
  due_.clear();
  for (std::uint32_t i = 0; i < rows_.size(); ++i) {
    if (steps_ - rows_[i].last_used <= kIdleSteps || (steps_ + i) % kIdleSteps == 0) due_.push_back(i);
  }
  for (int pass = 0; pass < kPasses; ++pass) {
    random_.shuffle(due_);
    for (const std::uint32_t i : due_) ascend(rows_[i]);
  }
  estimate_ = point_value_ = 0;
  for (const Row& row : rows_) estimate_ += row.multiplier * static_cast<double>(row.inequality.least);
  for (std::size_t i = 0; i < point_.size(); ++i) {
    const double pull = target_[i] - anchor(i);
    if (fixings_[i] == Fixing::kOne || (fixings_[i] == Fixing::kFree && pull > 0)) estimate_ -= pull;
    if (fixings_[i] == Fixing::kFree) point_[i] = within_limits(target_[i]);
    target_[i] = anchor(i) + pull;
    point_value_ += point_[i] * static_cast<double>(objective_[i]);
  }
  estimate_ *= unit_;
  work_ += 6 * (point_.size() + rows_.size());
}

void Lagrangian::drop_idle_rows(std::uint32_t steps) {
  std::erase_if(rows_, [&](const Row& row) {
    const bool idle = steps_ - row.last_used > steps && row.cut.kind != Cut::Kind::kLimit && !row.kept;
    if (idle) keys_.erase(row.key);
    return idle;
  });
}

void Lagrangian::keep_tight_rows() {
  for (Row& row : rows_) row.kept = row.multiplier > 0;
}

std::int64_t Lagrangian::denominator() const {
  double largest = 0;
  for (const Row& row : rows_) largest = std::max(largest, row.multiplier * unit_);
  std::int64_t denominator = DualSum::kLargestDenominator;
  while (denominator > 1 && largest * static_cast<double>(denominator) > DualSum::kLargestMultiplier) denominator /= 2;
  return denominator;
}

std::int64_t Lagrangian::whole_multiplier(const Row& row, std::int64_t denominator) const {
  return static_cast<std::int64_t>(
      std::min<double>(DualSum::kLargestMultiplier, row.multiplier * unit_ * static_cast<double>(denominator)));
}

DualSum Lagrangian::sum() const {
  const std::int64_t common = denominator();
  DualSum sum(objective_, common);
  for (const Row& row : rows_) {
    const std::int64_t multiplier = whole_multiplier(row, common);
    if (multiplier == 0) continue;
    sum.add(row.inequality, multiplier);
    work_ += 6 * row.inequality.terms.size();
  }
  work_ += 15 * objective_.size();
  return sum;
}

Multipliers Lagrangian::multipliers() const {
  Multipliers all{denominator()};
  for (const Row& row : rows_) {
    if (const std::int64_t multiplier = whole_multiplier(row, all.denominator))
      all.cuts.emplace_back(row.cut, multiplier);
  }
  work_ += 60 * all.cuts.size();
  return all;
}

std::span<const Vertex> Lagrangian::draw_tight_cut(Random& random) const {
  constexpr int kDraws = 4;
  for (int draw = 0; draw < kDraws && !rows_.empty(); ++draw) {
    const Row& row = rows_[random.below(rows_.size())];
    if (row.multiplier > 0) return row.cut.vertices;
  }
  return {};
}

}  // namespace tsslab
