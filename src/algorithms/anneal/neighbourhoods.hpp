#pragma once

#include <functional>
#include <optional>

#include "tsslab/algorithms/cover.hpp"

namespace tsslab {

// Each vertex's in- and out-neighbours in one list, as parallel arrays that vector loads may overrun by kPadding.
// Weights are exact for a narrow instance. Otherwise those into each vertex are scaled down to fit 32 bits.
struct Neighbourhoods {
  static constexpr std::size_t kPadding = 8;

  std::vector<std::size_t> first;  // of each vertex, and the end
  std::vector<Vertex> vertex;
  std::vector<std::int32_t> weight_in;   // from the neighbour
  std::vector<std::int32_t> weight_out;  // to the neighbour
  std::vector<float> neighbour_need;
  std::vector<std::int32_t> need;  // of each vertex
  Vertex largest = 0;
  // See add_prices(). Each is empty if all would be 1.
  std::vector<float> cost, neighbour_cost;
  std::vector<float> value;  // over the mean

  Vertex vertex_count() const { return static_cast<Vertex>(need.size()); }
  double value_of(Vertex v) const { return value.empty() ? 1 : value[v]; }
  // The most that is paid for a vertex of mean value, in usual seeds.
  float dearest_absence() const { return cost.empty() && value.empty() ? 1 : 1000; }
  Vertex degree(Vertex v) const { return static_cast<Vertex>(first[v + 1] - first[v]); }
};

// Returns nothing if `stop` returned true on the way.
std::optional<Neighbourhoods> gather_neighbourhoods(const Instance& instance, const std::function<bool()>& stop);
// Adds the costs and values. A vertex that is not allowed is made dearer than seeding a few of its neighbours.
void add_prices(Neighbourhoods& graph, const Cover& cover);

}  // namespace tsslab
