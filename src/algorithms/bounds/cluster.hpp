#pragma once

#include <array>

#include "tsslab/algorithms/bounds/subgraph.hpp"

namespace tsslab {

// A subgraph so small that its sets are the bits of a word, and its smallest target set can be searched for.
class Cluster {
 public:
  using Members = std::uint64_t;
  static constexpr Vertex kLargest = 64;

  explicit Cluster(const Subgraph& subgraph);

  Members all() const { return all_; }
  // What stays inactive of `inactive`, if everything else is active.
  Members remainder(Members inactive) const { return peel(inactive, inactive, 0, 0); }
  // Whether it is proven, in at most `steps` branches, that so many seeds cannot activate all of a remainder.
  bool too_few(Members inactive, Vertex seeds, std::uint64_t steps) const;
  std::uint64_t work() const { return work_; }

 private:
  // The in-neighbours whose arcs have one weight.
  struct Layer {
    Members sources;
    Weight weight;
  };

  Members peel(Members inactive, Members due, Members allowed, Vertex seeds) const;
  bool may_suffice(Members inactive, Members allowed, Vertex seeds, std::uint64_t& steps) const;

  Members all_ = 0;
  std::vector<Layer> layers_;
  std::array<std::uint32_t, kLargest + 1> first_layer_ = {};
  std::array<Weight, kLargest> slack_ = {};
  std::array<Members, kLargest> helped_ = {};
  mutable std::uint64_t work_ = 0;
};

}  // namespace tsslab
