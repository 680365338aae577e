#pragma once

#include "tsslab/algorithms/exact/branch_and_cut.hpp"
#include "tsslab/algorithms/exact/prover.hpp"
#include "tsslab/algorithms/search.hpp"

namespace tsslab::exact {

// The parameters of `exact`.
struct Strategy {
  std::string encoding, order;
  bool uses_auto;
  std::size_t max_clauses;

  bool uses_cuts() const { return encoding == "auto" || encoding == "branch-and-cut"; }
};

// Closes the gap of one independent part, by giving its methods turns of counted work, so that nothing depends on the
// clock or the threads. It keeps references to its first three arguments.
class PartSolver {
 public:
  PartSolver(const Search& search, const Strategy& strategy, const Problem& problem, ScoredSet start);

  // One turn. Throws TooLarge if no method fits in memory, and Stopped.
  void advance();
  bool solved() const { return bound_ >= best_.score; }
  // Whether the cuts have stalled so far from the best set that no proof will come.
  bool hopeless() const;
  std::uint64_t work() const { return work_; }

  const ScoredSet& best() const { return best_; }
  Amount bound() const { return bound_; }
  // Whether the SAT solver has had a part in bound().
  bool rests_on_solver() const { return rests_on_solver_; }
  // A bound that is no larger, with its proof.
  Amount certified_bound() const { return relaxation_ ? relaxation_->bound() : 0; }
  const Multipliers& proof() const;
  void state(StateCodec& codec);

 private:
  enum Method : std::uint8_t { kCuts, kHeuristic, kSizes, kMethods };

  double share(Method method) const;
  std::uint64_t cut_or_branch();
  bool solve_components();
  std::uint64_t run_heuristic();
  std::uint64_t decide_size();
  double gap() const;  // in typical costs
  bool gap_is_wide() const;
  bool worth_branching() const;
  Question question(Vertex most_seeds) const;

  const Search& search_;
  const Strategy& strategy_;
  const Problem& problem_;
  ScoredSet best_;
  Amount bound_;
  bool rests_on_solver_ = false;
  std::unique_ptr<Relaxation> relaxation_;
  std::unique_ptr<BranchAndCut> tree_;
  std::unique_ptr<Prover> prover_;
  bool decides_sizes_;
  std::optional<Vertex> asked_size_;
  int effort_ = 0;
  std::uint64_t heuristic_runs_ = 0, fruitless_runs_ = 0, work_ = 0, tree_work_ = 0;
  std::array<double, kMethods> turns_ = {};  // work so far, each part over the share that it had: the least goes next
};

}  // namespace tsslab::exact
