#include "tsslab/algorithms/bounds/ball.hpp"

#include <algorithm>

namespace tsslab {

const VertexSet& BallGrower::by_cohesion(std::span<const Vertex> start, Vertex size, Random& random) {
  const std::vector<Weight>& slacks = graph_.all_slacks();
  const auto tolerance = [&](Vertex v) { return static_cast<double>(std::max<Weight>(slacks[v], 0) + 1); };
  // How much a price deters, chance counts, and the ball's need of a vertex counts beside the vertex's need of the
  // ball.
  const double thrift = 2 * random.unit(), noise = 0.5 * random.unit(), need = 0.3 * random.unit();
  ball_.assign(start.begin(), start.end());
  for (const Vertex v : ball_) mark_[v] = Mark::kInside;
  for (std::size_t next = 0; ball_.size() < size;) {
    for (; next < ball_.size(); ++next) {
      for (const Subgraph::Input& input : graph_.all_inputs(ball_[next])) {
        const Vertex u = input.source;
        if (mark_[u] == Mark::kInside) continue;
        if (std::exchange(mark_[u], Mark::kFrontier) == Mark::kUnseen) {
          frontier_.emplace_back(0, u);
          score_[u] = 0;
          appeal_[u] = (1 + noise * random.unit()) * (1 - std::min(thrift * prices_[u], 0.9 + 0.1 * prices_[u]));
        }
        const auto weight = static_cast<double>(input.weight);
        score_[u] += std::min(weight / tolerance(u), 1.0) + need * std::min(weight / tolerance(ball_[next]), 1.0);
      }
      work_ += 20 + 8 * graph_.all_inputs(ball_[next]).size();
    }
    if (frontier_.empty()) break;
    for (auto& [key, u] : frontier_) key = score_[u] * appeal_[u];
    const std::size_t taken = std::min({frontier_.size(), size - ball_.size(), 1 + ball_.size() / 3});
    const auto first_taken = frontier_.end() - static_cast<std::ptrdiff_t>(taken);
    std::nth_element(frontier_.begin(), first_taken, frontier_.end());
    std::sort(first_taken, frontier_.end());  // the order that it leaves differs between libraries
    for (auto entry = first_taken; entry != frontier_.end(); ++entry) {
      mark_[entry->second] = Mark::kInside;
      ball_.push_back(entry->second);
    }
    work_ += 20 * frontier_.size();
    frontier_.erase(first_taken, frontier_.end());
  }
  return finish();
}

const VertexSet& BallGrower::by_distance(Vertex root, Vertex size, Random& random) {
  const double toll = 0.1 * random.unit() * random.unit();
  ball_.clear();
  frontier_ = {{0, root}};
  mark_[root] = Mark::kFrontier;
  while (ball_.size() < size && !frontier_.empty()) {
    std::ranges::pop_heap(frontier_, std::greater{});
    const auto [distance, v] = frontier_.back();
    frontier_.pop_back();
    ball_.push_back(v);
    for (const Subgraph::Input& input : graph_.all_inputs(v)) {
      if (std::exchange(mark_[input.source], Mark::kFrontier) != Mark::kUnseen) continue;
      frontier_.emplace_back(distance + prices_[input.source] + toll * random.unit(), input.source);
      std::ranges::push_heap(frontier_, std::greater{});
      work_ += 30;
    }
    work_ += 60 + 3 * graph_.all_inputs(v).size();
  }
  return finish();
}

const VertexSet& BallGrower::within_two_steps(Vertex root) {
  ball_ = {root};
  mark_[root] = Mark::kInside;
  for (std::size_t next = 0, near = 1; next < near; ++next) {
    for (const Subgraph::Input& input : graph_.all_inputs(ball_[next])) {
      if (prices_[input.source] < 1 && std::exchange(mark_[input.source], Mark::kInside) == Mark::kUnseen)
        ball_.push_back(input.source);
    }
    if (next == 0) near = ball_.size();
    work_ += 10 + 3 * graph_.all_inputs(ball_[next]).size();
  }
  return finish();
}

const VertexSet& BallGrower::finish() {
  for (const Vertex v : ball_) mark_[v] = Mark::kUnseen;
  for (const auto& [key, v] : frontier_) mark_[v] = Mark::kUnseen;
  frontier_.clear();
  return ball_;
}

}  // namespace tsslab
