#include "tsslab/algorithms/anneal/neighbourhoods.hpp"

#include <algorithm>
#include <bit>
#include <limits>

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
  constexpr Vertex kPollEvery = 1024;
  constexpr Arc kEnd = {std::numeric_limits<Vertex>::max(), 0};
  const Vertex n = instance.vertex_count();
  std::vector<InputScale> scales(n);
  for (Vertex v = 0; v < n; ++v) scales[v] = input_scale(instance, v);

  Neighbourhoods all;
  const auto for_columns = [&](auto change) {
    change(all.vertex);
    change(all.weight_in);
    change(all.weight_out);
    change(all.neighbour_need);
  };
  for_columns([&](auto& column) { column.reserve(instance.arc_count() + Neighbourhoods::kPadding); });
  all.first.push_back(0);
  for (Vertex v = 0; v < n; ++v) {
    if (v % kPollEvery == 0 && stop()) return std::nullopt;
    const Arcs in = instance.in(v);
    const Arcs out = instance.out(v);
    for (Vertex i = 0, o = 0; i < in.size() || o < out.size();) {
      const Arc from = i < in.size() ? in[i] : kEnd;
      const Arc to = o < out.size() ? out[o] : kEnd;
      const Vertex u = std::min(from.vertex, to.vertex);
      all.vertex.push_back(u);
      all.weight_in.push_back(from.vertex == u ? scaled_weight(from.weight, scales[v]) : 0);
      all.weight_out.push_back(to.vertex == u ? scaled_weight(to.weight, scales[u]) : 0);
      all.neighbour_need.push_back(static_cast<float>(std::max(scales[u].need, 1)));
      i += from.vertex == u ? 1 : 0;
      o += to.vertex == u ? 1 : 0;
    }
    all.first.push_back(all.vertex.size());
    all.need.push_back(scales[v].need);
    all.largest = std::max(all.largest, all.degree(v));
  }
  for_columns([](auto& column) { column.resize(column.size() + Neighbourhoods::kPadding); });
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
  for (const Vertex u : graph.vertex) graph.neighbour_cost.push_back(graph.cost[u]);
}

}  // namespace tsslab
