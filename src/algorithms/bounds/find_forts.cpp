// Peels a ball to its fort of some depth, then drops the dearest members for as long as such a fort remains.

#include <algorithm>
#include <numeric>

#include "tsslab/algorithms/bounds/separators.hpp"

namespace tsslab {
namespace {

class FortPeeler {
 public:
  explicit FortPeeler(Separation& separation)
      : separation_(separation),
        ball_(separation.ball),
        first_output_(ball_.size() + 2),
        margin_(ball_.size()),
        inside_(ball_.size(), 1),
        essential_(ball_.size()),
        size_(ball_.size()) {
    for (Vertex v = 0; v < ball_.size(); ++v) {
      margin_[v] = ball_.lack(v);
      for (const Subgraph::Input& input : ball_.inputs(v)) ++first_output_[input.source + 2];
    }
    std::partial_sum(first_output_.begin(), first_output_.end(), first_output_.begin());
    outputs_.resize(first_output_.back());
    for (Vertex v = 0; v < ball_.size(); ++v) {
      for (const Subgraph::Input& input : ball_.inputs(v))
        outputs_[first_output_[input.source + 1]++] = {v, input.weight};
    }
    separation_.work += 500 + 6 * outputs_.size();
  }

  // Goes to the fort in which each member needs one seed more, and returns whether there is one.
  bool deepen() {
    for (Vertex v = 0; v < ball_.size(); ++v) {
      if (depth_ > 0 && depth_ <= ball_.inputs(v).size()) margin_[v] -= ball_.inputs(v)[depth_ - 1].weight;
    }
    ++depth_;
    for (Vertex v = 0; v < ball_.size(); ++v) {
      if (inside_[v] != 0 && margin_[v] <= 0) drop(v);
    }
    dropped_.clear();
    separation_.work += 5 * ball_.size();
    return size_ >= depth_;
  }
  Vertex depth() const { return depth_; }
  bool holds_root() const { return inside_[0] != 0; }

  void shrink(bool keeps_root) {
    Random& random = separation_.random;
    const double noise = random.unit();
    const bool by_degree = random.below(2) == 0;
    std::vector<std::pair<double, Vertex>> order;
    for (Vertex v = 0; v < ball_.size(); ++v) {
      if (inside_[v] == 0) continue;
      const double price = separation_.seeded(v) + (1e-3 + 1e-3 * v / ball_.size()) * random.unit();
      order.emplace_back(
          -price * (1 + noise * random.unit()) / (by_degree ? 1.0 + first_output_[v + 1] - first_output_[v] : 1.0), v);
    }
    std::ranges::sort(order);
    separation_.work += 60 * order.size();

    double room = depth_ * (keeps_root ? 1 - separation_.inactive(0) : 1) - kLeastViolation;
    essential_[0] = keeps_root;
    for (const auto& [key, v] : order) {
      if (inside_[v] == 0) continue;
      const std::size_t before = dropped_.size();
      if (essential_[v] == 0 && drop(v) && size_ >= depth_) continue;
      restore(before);
      essential_[v] = 1;
      if ((room -= separation_.seeded(v)) < 0) break;
    }
    if (room >= 0) propose();
    restore(0);
    std::ranges::fill(essential_, 0);
  }

 private:
  struct Output {
    Vertex target;
    Weight weight;
  };

  // Drops v and all that then has enough input. Stops and fails at an essential member.
  bool drop(Vertex first) {
    bool fails = false;
    inside_[first] = 0;
    due_ = {first};
    while (!due_.empty() && !fails) {
      const Vertex v = due_.back();
      due_.pop_back();
      dropped_.push_back(v);
      --size_;
      for (std::uint32_t i = first_output_[v]; i < first_output_[v + 1]; ++i) {
        const auto [target, weight] = outputs_[i];
        if ((margin_[target] -= weight) > 0 || inside_[target] == 0) continue;
        inside_[target] = 0;
        due_.push_back(target);
        fails = fails || essential_[target] != 0;
      }
      separation_.work += 30 + 5 * (first_output_[v + 1] - first_output_[v]);
    }
    for (const Vertex v : due_) inside_[v] = 1;
    return !fails;
  }

  void restore(std::size_t dropped) {
    for (; dropped_.size() > dropped; dropped_.pop_back(), ++size_) {
      const Vertex v = dropped_.back();
      inside_[v] = 1;
      for (std::uint32_t i = first_output_[v]; i < first_output_[v + 1]; ++i)
        margin_[outputs_[i].target] += outputs_[i].weight;
    }
  }

  // The members that are too active for the fort's seeds come first.
  void propose() {
    double seeds = 0;
    for (Vertex v = 0; v < ball_.size(); ++v) seeds += inside_[v] != 0 ? separation_.seeded(v) : 0;
    Cut cut{Cut::Kind::kFort};
    for (Vertex v = 0; v < ball_.size(); ++v) {
      if (inside_[v] == 0) continue;
      cut.vertices.push_back(ball_.vertex(v));
      const double missing = depth_ * (1 - separation_.either(v)) + separation_.seeded(v) - seeds;
      if (!separation_.requires_all && missing > kLeastViolation)
        std::swap(cut.vertices[cut.parameter++], cut.vertices.back());
    }
    if (separation_.requires_all || cut.parameter > 0) separation_.cuts.push_back(std::move(cut));
  }

  Separation& separation_;
  const Subgraph& ball_;
  std::vector<std::uint32_t> first_output_;
  std::vector<Output> outputs_;
  std::vector<Weight> margin_;  // what a member would still lack with one seed too few
  std::vector<std::uint8_t> inside_, essential_;
  VertexSet dropped_, due_;
  Vertex size_, depth_ = 0;
};

}  // namespace

void find_forts(Separation& separation) {
  constexpr double kLevels = 4;  // tried for each factor of e in depth
  FortPeeler peeler(separation);
  while (peeler.deepen()) {
    if (separation.random.unit() * peeler.depth() > kLevels) continue;
    peeler.shrink(peeler.holds_root() && (!separation.requires_all || separation.random.below(2) == 0));
  }
}

}  // namespace tsslab
