#pragma once

#include "tsslab/algorithms/config.hpp"
#include "tsslab/algorithms/start.hpp"

namespace tsslab {

// Those that solve() reads itself: `prune`.
void add_common_parameters(Algorithm& algorithm);

// Every algorithm of algorithms.def, each with the common parameters after its own.
const std::vector<Algorithm>& algorithms();

// Each throws InputError, without a location, and suggests the nearest name.
const Algorithm& find_algorithm(const std::string& name);
const ParameterSpec& find_parameter(const Algorithm& algorithm, const std::string& name);

}  // namespace tsslab
