#include "tsslab/algorithms/anneal/activation_order.hpp"

#include <limits>
#include <queue>
#include <utility>

#include "tsslab/algorithms/anneal/radix_sort.hpp"

namespace tsslab {

ActivationOrder::ActivationOrder(const Neighbourhoods& graph, std::span<const Vertex> order)
    : graph_(graph),
      state_{std::vector<Place>(graph.vertex_count(), {kLeftOut, 0}), static_cast<Vertex>(order.size())} {
  space_evenly(order);
  for (Vertex v = 0; v < state_.places.size(); ++v) {
    state_.places[v].lack = graph_.need[v];
    for (std::size_t i = graph_.first[v]; i < graph_.first[v + 1]; ++i) {
      state_.places[v].lack -= time(graph_.vertex[i]) < time(v) ? graph_.weight_in[i] : 0;
    }
  }
}

VertexSet ActivationOrder::respace() {
  VertexSet order(state_.places.size()), spare(state_.places.size());
  radix_sort(
      order.size(), [&](std::size_t v) { return state_.places[v].time; }, order.data(), spare.data());
  order.resize(state_.present);
  space_evenly(order);
  return order;
}

VertexSet ActivationOrder::settle() {
  // A vertex may go once it lacks no more than it did. One that lacks nothing goes at once; else the earliest,
  // which keeps the shape of the front that annealing has built.
  constexpr std::int32_t kNever = std::numeric_limits<std::int32_t>::min();
  struct Waiting {
    std::int32_t lack;
    std::int32_t enough;  // the lack at which it moves up: to the heap, or from there to the order
  };
  std::vector<Waiting> waiting(state_.places.size());
  std::priority_queue<std::pair<std::int32_t, Vertex>> allowed;
  VertexSet order, lacking;
  order.reserve(state_.present);
  const auto move_up = [&](Vertex v) {
    const bool goes = waiting[v].lack <= 0;
    waiting[v].enough = goes ? kNever : 0;
    goes ? order.push_back(v) : allowed.emplace(-time(v), v);
  };
  for (Vertex v = 0; v < state_.places.size(); ++v) {
    waiting[v] = {graph_.need[v], left_out(v) ? kNever : std::max(lack(v), 0)};
    if (waiting[v].lack <= waiting[v].enough) move_up(v);
  }
  for (std::size_t next = 0; next < order.size() || !allowed.empty();) {
    if (next == order.size()) {
      const Vertex v = allowed.top().second;
      allowed.pop();
      if (std::exchange(waiting[v].enough, kNever) == kNever) continue;
      order.push_back(v);
      lacking.push_back(v);
    }
    const Vertex v = order[next++];
    state_.places[v].lack = waiting[v].lack;
    for (std::size_t i = graph_.first[v]; i < graph_.first[v + 1]; ++i) {
      Waiting& neighbour = waiting[graph_.vertex[i]];
      if ((neighbour.lack -= graph_.weight_out[i]) <= neighbour.enough) move_up(graph_.vertex[i]);
    }
  }
  // Beyond eight million vertices times can tie, and so a few may have been stranded. They are left out.
  for (Place& place : state_.places) place.time = kLeftOut;
  state_.present = static_cast<Vertex>(order.size());
  space_evenly(order);
  return lacking;
}

void ActivationOrder::space_evenly(std::span<const Vertex> order) {
  const std::uint64_t step = (std::uint64_t{kLeftOut} << 32) / (order.size() + 1);
  state_.value = 0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    state_.places[order[i]].time = static_cast<std::int32_t>(((i + 1) * step) >> 32);
    state_.value += graph_.value_of(order[i]);
  }
}

}  // namespace tsslab
