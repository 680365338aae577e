#pragma once

#include "tsslab/algorithms/presolve/working_graph.hpp"

namespace tsslab {

// A number for each vertex, equal within each strongly connected component of the arcs that are not mutual.
VertexSet strong_components(const WorkingGraph& graph);

// The vertices of each connected component, directions aside. All are ascending, and so are their first vertices.
std::vector<VertexSet> connected_components(const Instance& instance);

}  // namespace tsslab
