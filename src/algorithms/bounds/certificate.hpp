#pragma once

#include "tsslab/algorithms/bounds/dual_sum.hpp"
#include "tsslab/algorithms/presolve/presolve.hpp"

namespace tsslab {

// The proof of a lower bound as a list of numbers: the reductions, and multipliers for each independent part of their
// kernel. docs/exact.md has the layout.
std::vector<std::int64_t> write_certificate(const Presolved& presolved, std::span<const Multipliers* const> parts);

// The bound on the problem's score that a certificate proves, worked out in whole numbers. Throws
// std::invalid_argument if it is malformed or a step of it does not hold.
Amount certified_bound(const Problem& problem, std::span<const std::int64_t> certificate);

}  // namespace tsslab
