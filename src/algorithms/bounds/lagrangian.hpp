#pragma once

#include <unordered_set>

#include "tsslab/algorithms/bounds/dual_sum.hpp"
#include "tsslab/graph/random.hpp"

namespace tsslab {

// Approaches the optimum of a linear programme whose rows come and go. Floating point only guides it.
class Lagrangian {
 public:
  explicit Lagrangian(const Problem& problem);

  // Returns how far the present point is from meeting the row, or 0 if it does or the row is known, and is not added.
  double add(Cut cut, Inequality inequality);
  void fix(std::uint32_t variable, Fixing fixing);
  const std::vector<Fixing>& fixings() const { return fixings_; }

  // One step, of a few passes over the rows.
  void step();
  // Forgets the rows that have been slack for so many steps.
  void drop_idle_rows(std::uint32_t steps);
  // Those that now have a multiplier are never forgotten.
  void keep_tight_rows();

  const std::vector<double>& point() const { return point_; }
  // About the bound of the present multipliers, and the objective at the present point.
  double estimate() const { return estimate_; }
  double point_value() const { return point_value_; }
  DualSum sum() const;
  Multipliers multipliers() const;
  // The vertices of a row that holds the point back; none if the draws meet no such row.
  std::span<const Vertex> draw_tight_cut(Random& random) const;

  double unit() const { return unit_; }
  std::size_t row_count() const { return rows_.size(); }
  std::uint64_t work() const { return work_; }

 private:
  struct Row {
    Inequality inequality;
    double multiplier = 0;
    std::uint32_t last_used = 0;  // a step
    std::uint64_t key = 0;
    Cut cut;
    bool kept = false;
  };

  void ascend(Row& row);
  double anchor(std::size_t variable) const;
  std::int64_t denominator() const;
  std::int64_t whole_multiplier(const Row& row, std::int64_t denominator) const;

  std::vector<Amount> objective_;
  double unit_ = 1;  // of the objective, such that a coefficient is about 1
  std::vector<Fixing> fixings_;
  std::vector<double> point_;
  std::vector<double> target_;  // where the multipliers would move the point, but for its limits
  std::vector<Row> rows_;
  std::unordered_set<std::uint64_t> keys_;
  std::vector<std::uint32_t> due_;  // rows, in the order of a pass; a fixed one would be slow on rows that are alike
  Random random_{0};
  std::uint32_t steps_ = 0;
  double estimate_ = 0, point_value_ = 0;
  mutable std::uint64_t work_ = 0;
};

}  // namespace tsslab
