#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace tsslab {

// Union-find with path halving, over the numbers below `size`. Each set is a tree, and is known by its root.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

  std::uint32_t root(std::uint32_t member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }
  // Unites two sets by their roots, of which `kept` is the root of the union.
  void merge(std::uint32_t kept, std::uint32_t absorbed) { parent_[absorbed] = kept; }

 private:
  std::vector<std::uint32_t> parent_;
};

}  // namespace tsslab
