#pragma once

#include "tsslab/algorithms/anneal/neighbourhoods.hpp"
#include "tsslab/algorithms/local_search.hpp"

namespace tsslab {

struct Cooling {
  double first_temperature;
  double last_temperature;
  double charge;  // see Prices
  double bend;
  bool grow;  // from the empty order, which then finds its own region; else from the seeds' cascade
};

// Anneals an activation order over the time given, and reads sets off it. The first of them replaces `seeds`,
// even if it is larger. It keeps a reference to the graph, which must have the cover's prices.
std::unique_ptr<LocalSearch> annealing(const Cover& cover, const Neighbourhoods& graph, VertexSet seeds,
                                       const Cooling& cooling, Random random);

}  // namespace tsslab
