// The most violated supply cut is a densest subgraph, which peeling approximates (Charikar, 2000).

#include <algorithm>
#include <queue>

#include "tsslab/algorithms/bounds/separators.hpp"

namespace tsslab {

void find_supply_cut(Separation& separation) {
  const Subgraph& ball = separation.ball;
  const auto pair_waste = [&](Vertex v, const Subgraph::Input& input) {
    return static_cast<double>(input.wasted) * (1 - separation.either(v) - separation.either(input.source));
  };
  std::vector<double> gain(ball.size());
  std::priority_queue<std::pair<double, Vertex>> queue;
  double violation = 0;
  Weight least_slack = kMaxWeightSum;
  for (Vertex v = 0; v < ball.size(); ++v) {
    const double cover = static_cast<double>(std::max<Weight>(ball.slack(v), 0)) * (1 - separation.either(v));
    for (const Subgraph::Input& input : ball.inputs(v)) gain[v] += pair_waste(v, input);
    violation += gain[v] / 2 - cover;
    gain[v] -= cover - 1e-3 * separation.random.unit();
    least_slack = std::min(least_slack, std::max<Weight>(ball.slack(v), 1));
    queue.emplace(-gain[v], v);
    separation.work += 60 + 5 * ball.inputs(v).size();
  }

  // Rounding may yet cut off a point that the plain inequality just admits.
  double best = -0.5;
  std::size_t best_size = 0;
  VertexSet peeled;
  for (std::vector<bool> gone(ball.size()); !queue.empty();) {
    const auto [key, v] = queue.top();
    queue.pop();
    separation.work += 60;
    if (gone[v] || key != -gain[v]) continue;
    const std::size_t size = ball.size() - peeled.size();
    if (size > 2 && violation + static_cast<double>(least_slack) + 1e-3 * static_cast<double>(peeled.size()) > best) {
      best = violation + static_cast<double>(least_slack) + 1e-3 * static_cast<double>(peeled.size());
      best_size = size;
    }
    gone[v] = true;
    peeled.push_back(v);
    violation -= gain[v];
    for (const Subgraph::Input& input : ball.inputs(v)) {
      if (gone[input.source] || input.wasted == 0) continue;
      queue.emplace(-(gain[input.source] -= pair_waste(v, input)), input.source);
    }
  }
  if (best_size == 0) return;

  Cut cut{Cut::Kind::kSupply, 1};
  std::vector<bool> member(ball.size());
  for (const Vertex v : std::span(peeled).last(best_size)) {
    member[v] = true;
    cut.vertices.push_back(ball.vertex(v));
  }
  // The divisor is the coefficient of a member that the point half seeds.
  double most_open = 0;
  Weight divisor = 1;
  for (const Vertex v : std::span(peeled).last(best_size)) {
    Weight coefficient = -std::max<Weight>(ball.slack(v), 0);
    for (const Subgraph::Input& input : ball.inputs(v)) coefficient += member[input.source] ? input.wasted : 0;
    const double open = separation.either(v) * (1 - separation.either(v)) * separation.random.unit();
    if (open > most_open) most_open = open, divisor = coefficient;
  }
  if (divisor > 1) separation.cuts.push_back({cut.kind, divisor, cut.vertices});
  separation.cuts.push_back(std::move(cut));
}

void find_input_cut(Separation& separation) {
  const Subgraph& ball = separation.ball;
  Cut cut{Cut::Kind::kInput, 0, {ball.vertex(0)}};
  for (const Subgraph::Input& input : ball.inputs(0)) {
    if (separation.inactive(input.source) > separation.either(0) + kLeastViolation)
      cut.vertices.push_back(ball.vertex(input.source));
  }
  separation.work += 100 + 5 * ball.size();
  if (cut.vertices.size() > 1) separation.cuts.push_back(std::move(cut));
}

}  // namespace tsslab
