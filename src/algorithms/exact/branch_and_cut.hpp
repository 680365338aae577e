#pragma once

#include "tsslab/algorithms/bounds/relaxation.hpp"
#include "tsslab/algorithms/bounds/rounding.hpp"

namespace tsslab::exact {

// Searches for a better set than the best, for any goal, and so in the end proves that there is none. It fixes the
// relaxation's variables, and keeps references to both arguments.
class BranchAndCut {
 public:
  BranchAndCut(const Problem& problem, Relaxation& relaxation);

  // Solves one node of the tree, and improves `best` if it can. Returns its work.
  std::uint64_t advance(ScoredSet& best);
  bool finished() const { return finished_; }
  // The share of the tree that is closed, if both branches of each node were equally large.
  double progress() const;
  // The path through the tree; the cuts are found again.
  void state(StateCodec& codec);

 private:
  struct Branch {
    Vertex vertex;
    bool seeds;
    bool is_second;
    double seeded, estimate;  // at the parent
    std::size_t trail = 0;    // the fixings before it

    void state(auto& codec) { codec(vertex, seeds, is_second, seeded, estimate); }
  };
  // The rise of the bound for each unit by which branching has moved a variable.
  struct Pseudocost {
    double sum = 0, count = 0;
  };

  void fix(std::uint32_t variable, Fixing fixing);
  void enter(Branch& branch);
  bool propagate(ScoredSet& best);
  bool may_improve(Amount best_score);
  bool fix_by_reduced_costs(Amount best_score);
  void learn(double estimate);
  std::optional<Vertex> choose_vertex() const;
  void backtrack();

  const Problem& problem_;
  Relaxation& relaxation_;
  Lagrangian& programme_;
  std::vector<Branch> path_;
  std::vector<std::uint32_t> trail_;
  std::vector<std::array<Pseudocost, 2>> pseudocosts_;  // for each vertex: forbidden, seeded
  std::array<Pseudocost, 2> pseudocosts_by_arc_;
  std::uint64_t nodes_ = 0, work_ = 0;
  bool finished_ = false;
};

}  // namespace tsslab::exact
