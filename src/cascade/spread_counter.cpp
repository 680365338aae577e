#include "tsslab/cascade/spread_counter.hpp"

#include <optional>

#include "tsslab/cascade/lanes.hpp"

namespace tsslab {
namespace {

template <class Value>
class TypedSpreadCounter final : public SpreadCounter {
 public:
  explicit TypedSpreadCounter(Instance instance) : instance_(std::move(instance)), closure_(instance_) {}

  Vertex spread(std::span<const Vertex> seeds) override {
    closure_.checkpoint();
    for (const Vertex v : seeds) closure_.seed(v);
    closure_.spread();
    const Vertex count = closure_.size();
    closure_.rollback();
    return count;
  }

  void spreads(std::span<const std::uint8_t> members, std::span<std::int64_t> counts) override {
    const std::size_t n = instance_.vertex_count();
    for (std::size_t row = 0; row < counts.size();) {
      const std::size_t rows = std::min<std::size_t>(kLanes, counts.size() - row);
      if (prefers_lanes(rows)) {
        spread_in_lanes(&members[row * n], counts.subspan(row, rows));
        row += rows;
      } else {
        counts[row] = spread_alone(&members[row * n]);
        ++row;
      }
    }
  }

 private:
  // The way that loses is tried again after this many times its own work.
  static constexpr std::uint64_t kPatience = 32;

  bool prefers_lanes(std::size_t rows) const {
    if (rows < 4) return false;
    if (lanes_work_ < rows * row_work_) return work_since_row_ < kPatience * row_work_;
    return row_work_ > 0 && work_since_lanes_ >= kPatience * lanes_work_;
  }

  Vertex spread_alone(const std::uint8_t* row) {
    const Vertex n = instance_.vertex_count();
    seeds_.resize(n + 1);
    std::size_t count = 0;
    for (Vertex v = 0; v < n; ++v) {
      seeds_[count] = v;
      count += row[v] != 0 ? 1 : 0;
    }
    const std::uint64_t before = closure_.work();
    const Vertex active = spread({seeds_.data(), count});
    row_work_ = closure_.work() - before + n / 2 + 1;
    work_since_row_ = 0;
    work_since_lanes_ += row_work_;
    return active;
  }

  void spread_in_lanes(const std::uint8_t* rows, std::span<std::int64_t> counts) {
    const std::size_t n = instance_.vertex_count();
    const int used = static_cast<int>(counts.size());
    LaneCascade<Value>& lanes = lanes_ ? *lanes_ : lanes_.emplace(instance_, closure_);
    masks_.assign(n, 0);
    LaneMask* const masks = masks_.data();
    for (int lane = 0; lane < used; ++lane, rows += n) {
      const auto bit = static_cast<LaneMask>(1 << lane);
      for (std::size_t v = 0; v < n; ++v) masks[v] |= rows[v] != 0 ? bit : 0;
    }
    for (Vertex v = 0; v < n; ++v) {
      if (masks[v] != 0) lanes.seed(v, masks[v]);
    }
    const std::uint64_t before = lanes.work();
    lanes.run(static_cast<LaneMask>((1 << used) - 1), instance_.vertex_count());
    for (int lane = 0; lane < used; ++lane) counts[lane] = lanes.size(lane);
    lanes_work_ = lanes.work() - before + 2 * n;
    work_since_lanes_ = 0;
    work_since_row_ += lanes_work_;
  }

  Instance instance_;
  Closure<Value> closure_;
  std::optional<LaneCascade<Value>> lanes_;  // made when first needed
  VertexSet seeds_;
  std::vector<LaneMask> masks_;
  std::uint64_t row_work_ = 0;    // of the last row alone
  std::uint64_t lanes_work_ = 0;  // of the last rows in lanes
  std::uint64_t work_since_row_ = 0;
  std::uint64_t work_since_lanes_ = 0;
};

}  // namespace

std::unique_ptr<SpreadCounter> SpreadCounter::make(const Instance& instance) {
  return with_weight_type(instance, [&]<class Value>(Value) -> std::unique_ptr<SpreadCounter> {
    return std::make_unique<TypedSpreadCounter<Value>>(instance);
  });
}

std::vector<std::int64_t> activation_rounds(const Instance& instance, std::span<const Vertex> seeds) {
  std::vector<std::int64_t> rounds(instance.vertex_count(), kNeverActive);
  std::vector<Weight> received(rounds.size());
  VertexSet order;
  const auto activate = [&](Vertex v, std::int64_t round) {
    if (rounds[v] != kNeverActive) return;
    rounds[v] = round;
    order.push_back(v);
  };
  for (const Vertex v : seeds) activate(v, 0);
  for (Vertex v = 0; v < rounds.size(); ++v) {
    if (instance.need(v) == 0) activate(v, 1);
  }
  // The queue is in the order of rounds, so the arc that completes a threshold comes from the round before.
  for (std::size_t next = 0; next < order.size(); ++next) {
    const Vertex v = order[next];
    for (const auto [target, weight] : instance.out(v)) {
      if ((received[target] += weight) >= instance.need(target)) activate(target, rounds[v] + 1);
    }
  }
  return rounds;
}

}  // namespace tsslab
