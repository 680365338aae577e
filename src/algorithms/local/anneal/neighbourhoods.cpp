#include "tsslab/algorithms/local/anneal/neighbourhoods.hpp"

#include <algorithm>
#include <bit>

namespace tsslab {
namespace {

// How the input of one vertex is brought into 32 bits.
struct InputScale {
  std::int32_t need;
  int shift;
};

InputScale input_scale(const Instance& instance, Vertex v) {
  constexpr int kBits = 29;
  const Weight need = instance.need(v);
  if (instance.narrow() || need == 0) return {static_cast<std::int32_t>(need), 0};
  Weight sum = 0;
  for (const Arc arc : instance.in(v)) sum += std::min(arc.weight, need);
  const int shift = std::max<int>(std::bit_width(static_cast<std::uint64_t>(std::max(sum, need))), kBits) - kBits;
  return {static_cast<std::int32_t>(std::max<Weight>(need >> shift, 1)), shift};
}

// Rounded up, so that inputs that reach the need still do.
std::int32_t scaled_weight(Weight weight, InputScale scale) {
  const Weight rounded = (weight >> scale.shift) + ((weight & ((Weight{1} << scale.shift) - 1)) != 0 ? 1 : 0);
  return static_cast<std::int32_t>(std::min<Weight>(rounded, scale.need));
}

}  // namespace

std::optional<Neighbourhoods> gather_neighbourhoods(const Instance& instance, const std::function<bool()>& stop) {
  constexpr Vertex kPollEvery = 1024, kLanes = Neighbourhoods::kLanes;
  const Vertex n = instance.vertex_count();
  Neighbourhoods all{.row_of = VertexSet(n)};
  std::vector<InputScale> scales(n);
  std::size_t blocks = 0;
  for (Vertex v = 0; v < n; ++v) {
    if (v % kPollEvery == 0 && stop()) return std::nullopt;
    scales[v] = input_scale(instance, v);
    Vertex degree = 0;
    for_each_neighbour(instance, v, [&](Vertex, Weight, Weight) { ++degree; });
    all.rows.push_back({.vertex = v,
                        .first = 0,
                        .blocks = std::max<Vertex>((degree + kLanes - 1) / kLanes, 1),
                        .need = scales[v].need});
    blocks += all.rows.back().blocks;
  }
  std::ranges::stable_sort(all.rows, {}, &Neighbourhoods::Row::blocks);
  all.blocks.reserve(blocks);
  for (Vertex index = 0, filler = 0; index < n; ++index) {
    if (index % kPollEvery == 0 && stop()) return std::nullopt;
    Neighbourhoods::Row& row = all.rows[index];
    all.row_of[row.vertex] = index;
    row.first = static_cast<std::uint32_t>(all.blocks.size());
    all.blocks.resize(all.blocks.size() + row.blocks);
    Vertex at = 0;
    for_each_neighbour(instance, row.vertex, [&](Vertex u, Weight from, Weight to) {
      Neighbourhoods::Block& block = all.blocks[row.first + at / kLanes];
      block.vertex[at % kLanes] = u;
      block.weight_in[at % kLanes] = scaled_weight(from, scales[row.vertex]);
      block.weight_out[at++ % kLanes] = scaled_weight(to, scales[u]);
    });
    for (; at < row.blocks * kLanes; ++at)
      all.blocks.back().vertex[at % kLanes] = n + filler++ % Neighbourhoods::kFillers;
  }
  return all;
}

void add_prices(Neighbourhoods& graph, const Cover& cover) {
  constexpr float kNeighboursWorth = 4;
  const Goal& goal = cover.goal;
  const Vertex n = graph.vertex_count();
  const auto total = static_cast<double>(std::max<Amount>(goal.total_value(n), 1));
  for (const Amount value : goal.values)
    graph.value.push_back(static_cast<float>(static_cast<double>(value) * n / total));
  if (goal.costs.empty() && goal.forbidden.empty()) return;
  for (Vertex v = 0; v < n; ++v) {
    Amount cost = goal.cost(v);
    if (!cover.allows(v)) {
      for (const Arc arc : cover.instance.in(v)) cost = std::max({cost, goal.cost(arc.vertex), Amount{1}});
    }
    graph.cost.push_back(static_cast<float>(cost) * (cover.allows(v) ? 1 : kNeighboursWorth));
  }
  for (const Neighbourhoods::Block& block : graph.blocks) {
    for (const Vertex u : block.vertex) graph.neighbour_cost.push_back(u < n ? graph.cost[u] : 0);
  }
}

}  // namespace tsslab
