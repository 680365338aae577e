#pragma once

#include "tsslab/algorithms/exact/prover.hpp"

namespace tsslab::exact {

// A smallest set for part of a network whose components are all small; nothing for any other problem. Throws as a
// prover does.
std::optional<VertexSet> solve_by_components(const Question& question);

}  // namespace tsslab::exact
