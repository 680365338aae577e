#pragma once

#include "tsslab/algorithms/bounds/subgraph.hpp"

namespace tsslab {

// The recipe of an inequality that every feasible set meets. Its variables are 0 or 1: number v says that vertex v is a
// seed and, unless every vertex is required, number n + v says that it stays inactive. Stored certificates hold cuts,
// so a kind never changes its meaning.
struct Cut {
  enum class Kind : std::uint8_t {
    kLimit,   // the coverage, or the limit on cost
    kFort,    // `parameter`: how many of the first vertices may excuse it by staying inactive
    kRank,    // `parameter`: the seeds that these vertices need
    kSupply,  // `parameter`: the divisor for rounding
    kInput,   // the first vertex cannot do without too many of the others
    kCount,
  };
  Kind kind;
  std::int64_t parameter = 0;
  VertexSet vertices = {};

  void state(auto& codec) { codec(kind, parameter, vertices); }
};

// The sum of the terms is at least `least`.
struct Inequality {
  struct Term {
    std::uint32_t variable;
    std::int32_t coefficient;
  };
  std::vector<Term> terms;
  std::int64_t least = 0;
};

// A search of this many branches must prove a kRank cut.
inline constexpr std::uint64_t kMostRankSteps = 100'000;

// Works a cut out from the problem alone, in whole numbers. `subgraph` is of the problem's instance. Throws
// std::invalid_argument if the cut does not hold.
Inequality inequality_of(const Cut& cut, const Problem& problem, Subgraph& subgraph);

// What is minimised, for each variable: the cost of the seeds or, under a limit on that, the value that is not reached.
std::vector<Amount> objective_of(const Problem& problem);

}  // namespace tsslab
