#pragma once

#include "tsslab/graph/instance.hpp"

namespace tsslab {

// Some vertices of an instance, numbered by their place in a list, with everything else taken to be active.
class Subgraph {
 public:
  struct Input {
    Vertex source;
    Weight weight;
    // The lighter of this arc and its opposite, of which one must go unused; 0 if an end has to be a seed anyway.
    Weight wasted;
  };

  explicit Subgraph(const Instance& instance);

  // Throws std::invalid_argument if a vertex is repeated or does not exist.
  void select(std::span<const Vertex> vertices);

  Vertex size() const { return static_cast<Vertex>(vertices_.size()); }
  Vertex vertex(Vertex place) const { return vertices_[place]; }
  // From other members, the heaviest first.
  std::span<const Input> inputs(Vertex place) const {
    return {inputs_.data() + first_[place], inputs_.data() + first_[place + 1]};
  }
  // The input that the member can do without, and that which it still lacks.
  Weight slack(Vertex place) const { return slack_[vertices_[place]]; }
  Weight lack(Vertex place) const { return lack_[place]; }

  // The same for the whole instance, by vertex.
  std::span<const Input> all_inputs(Vertex v) const {
    return {all_inputs_.data() + all_first_[v], all_inputs_.data() + all_first_[v + 1]};
  }
  const std::vector<Weight>& all_slacks() const { return slack_; }
  std::uint64_t work() const { return work_; }

 private:
  static constexpr Vertex kOutside = std::numeric_limits<Vertex>::max();

  std::vector<Weight> slack_, lack_;
  std::vector<Input> all_inputs_, inputs_;
  std::vector<std::size_t> all_first_ = {0}, first_;
  VertexSet vertices_, place_;
  std::uint64_t work_ = 0;
};

}  // namespace tsslab
