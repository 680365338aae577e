#pragma once

#include "tsslab/algorithms/core/search.hpp"
#include "tsslab/algorithms/local/schedule.hpp"
#include "tsslab/algorithms/presolve/presolve.hpp"

namespace tsslab {

// Marks the episodes that work on the bound.
inline constexpr std::size_t kBoundTactic = SIZE_MAX;

// The episodes of `schedule`, and between them some that raise the search's lower bound on the kernel, for a twentieth
// of the work. It keeps references to all three.
std::unique_ptr<Schedule> with_bound(Search& search, const Presolved& presolved, Schedule& schedule);

}  // namespace tsslab
