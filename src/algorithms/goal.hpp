#pragma once

#include "tsslab/algorithms/parameters.hpp"
#include "tsslab/graph/types.hpp"

namespace tsslab {

// The options that say what a set must achieve. The flags and Python's arguments are made from them.
std::vector<ParameterSpec> goal_parameters();

// The number of vertices to activate, by those options that are given. `prefix` stands before their names in messages.
// Throws InputError.
Vertex required_count(Vertex vertex_count, const std::map<std::string, std::string>& options,
                      const std::string& prefix = "");

}  // namespace tsslab
