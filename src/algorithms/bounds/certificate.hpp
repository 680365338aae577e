#pragma once

#include "tsslab/algorithms/bounds/dual_sum.hpp"
#include "tsslab/algorithms/presolve/presolve.hpp"

namespace tsslab {

// The proof of a lower bound as a list of numbers: the reductions, and multipliers for each independent part of their
// kernel. In order, it holds:
//
//   1. its version, 1;
//   2. the number of reductions, and for each its rule and two vertices;
//   3. for each part: a denominator and the number of cuts, and for each cut its multiplier, its Cut::Kind, parameter,
//      number of vertices and the vertices, by their numbers in the part.
std::vector<std::int64_t> write_certificate(const Presolved& presolved, std::span<const Multipliers* const> parts);

// The bound on the problem's score that a certificate proves, worked out in whole numbers. Throws
// std::invalid_argument if it is malformed or a step of it does not hold.
Amount certified_bound(const Problem& problem, std::span<const std::int64_t> certificate);

}  // namespace tsslab
