#pragma once

#include <string>

namespace tsslab::exact {

// The parameters of `exact`. Four methods take turns on a part, by counted work: the algorithm `auto` looks for better
// sets, cutting planes raise the bound, branch and cut starts when they stall, and provers ask "do k seeds suffice?"
// for one k after another, under the default goal only. `encoding` chooses among them:
//
//   auto            all methods. Its provers are the next two, side by side on at most two threads. On a part of up to
//                   128 vertices, all required, whose density cut is strong, a branch and bound on that cut takes the
//                   place of closed-sets
//   precedence      a formula with a variable for each arc, which says that its source is active before its target. It
//                   counts seeds along a clustering, so that the solver can learn how many a tight group needs
//   closed-sets     a depth-first search over the cascade's fixed points, which branches on the next active vertex
//   unrolled        a copy of the network for each time step, solved incrementally
//   branch-and-cut  all methods but the provers
struct Strategy {
  std::string encoding;
  std::string size_order;  // the parameter `search`
  bool uses_heuristic;     // whether `auto` goes on looking for better sets
  std::size_t max_clauses;

  // Whether presolve, cuts and branching are used. The other encodings only decide sizes.
  bool uses_cuts() const { return encoding == "auto" || encoding == "branch-and-cut"; }
  bool decides_sizes() const { return encoding != "branch-and-cut"; }
};

}  // namespace tsslab::exact
