#pragma once

#include "tsslab/algorithms/config.hpp"

namespace tsslab {

// The first key of the goal that `support` lacks; empty if there is none.
std::string_view unsupported_key(const GoalSupport& support, const Goal& goal);

// Throws InputError, without a location, unless the algorithm and its start support the goal. It names those that do.
void require_support(const AlgorithmConfig& config, const Goal& goal);

}  // namespace tsslab
