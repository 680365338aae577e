#pragma once

#include <array>
#include <functional>
#include <limits>
#include <optional>

#include "tsslab/algorithms/core/cover.hpp"

namespace tsslab {

// Calls `visit(neighbour, weight from it, weight to it)`.
template <class Visit>
void for_each_neighbour(const Instance& instance, Vertex v, Visit visit) {
  constexpr Arc kEnd = {std::numeric_limits<Vertex>::max(), 0};
  const Arcs in = instance.in(v), out = instance.out(v);
  for (Vertex i = 0, o = 0; i < in.size() || o < out.size();) {
    const Arc from = i < in.size() ? in[i] : kEnd;
    const Arc to = o < out.size() ? out[o] : kEnd;
    const Vertex u = std::min(from.vertex, to.vertex);
    visit(u, from.vertex == u ? from.weight : 0, to.vertex == u ? to.weight : 0);
    i += from.vertex == u ? 1 : 0;
    o += to.vertex == u ? 1 : 0;
  }
}

// Each vertex's in- and out-neighbours in one list, in blocks for vector lanes. Weights are exact for a narrow
// instance. Otherwise those into each vertex are scaled down to fit 32 bits.
struct Neighbourhoods {
  static constexpr int kLanes = 8;
  // Blocks are filled up with arcs of weight 0 to so many further vertices; a single one would chain their stores.
  static constexpr Vertex kFillers = 256;

  struct alignas(32) Block {
    std::array<Vertex, kLanes> vertex;
    std::array<std::int32_t, kLanes> weight_in;   // from the neighbour
    std::array<std::int32_t, kLanes> weight_out;  // to the neighbour
  };
  struct Row {
    Vertex vertex;
    std::uint32_t first, blocks;
    std::int32_t need;
  };

  std::vector<Block> blocks;
  std::vector<Row> rows;  // by ascending length, so that a sweep's loops are predictable
  VertexSet row_of;
  // See add_prices(). Each is empty if all would be 1.
  std::vector<float> cost, neighbour_cost;
  std::vector<float> value;  // over the mean

  Vertex vertex_count() const { return static_cast<Vertex>(rows.size()); }
  std::span<const Block> blocks_of(Vertex v) const { return {&blocks[rows[row_of[v]].first], rows[row_of[v]].blocks}; }
  std::int32_t need(Vertex v) const { return rows[row_of[v]].need; }
  double value_of(Vertex v) const { return value.empty() ? 1 : value[v]; }
  // The most that is paid for a vertex of mean value, in usual seeds.
  float dearest_absence() const { return cost.empty() && value.empty() ? 1 : 1000; }
};

// Returns nothing if `stop` returned true on the way.
std::optional<Neighbourhoods> gather_neighbourhoods(const Instance& instance, const std::function<bool()>& stop);
// Adds the costs and values. A vertex that is not allowed is made dearer than seeding a few of its neighbours.
void add_prices(Neighbourhoods& graph, const Cover& cover);

}  // namespace tsslab
