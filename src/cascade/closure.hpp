#pragma once

#include <span>
#include <type_traits>
#include <utility>

#include "tsslab/graph/instance.hpp"

namespace tsslab {

// Whether `weight` activates a vertex that lacks `residual`: 0 < residual <= weight, without a branch.
template <class Value>
bool crosses(Value residual, Value weight) {
  return static_cast<std::make_unsigned_t<Value>>(residual - 1) < static_cast<std::make_unsigned_t<Value>>(weight);
}

// The fixed point of a growing seed set, with checkpoints to go back to. Adding seeds costs only the arcs of the
// vertices that they activate. Value is the instance's weight type: see with_weight_type().
template <class Value>
class Closure {
 public:
  // `values`, if there are any, must outlive it.
  explicit Closure(const Instance& instance, std::span<const Amount> values = {})
      : out_(instance.out_adjacency<Value>()),
        values_(values),
        residual_(instance.vertex_count()),
        order_(residual_.size() + 1) {
    for (Vertex v = 0; v < residual_.size(); ++v) {
      residual_[v] = static_cast<Value>(instance.need(v));
      if (residual_[v] == 0) order_[size_++] = v;
    }
    spread();
  }

  bool active(Vertex v) const { return residual_[v] <= 0; }
  // The input that an inactive vertex still lacks.
  Value residual(Vertex v) const { return residual_[v]; }
  const Value* residuals() const { return residual_.data(); }
  Vertex size() const { return size_; }
  // Of the active vertices: their number, unless they have values.
  Amount value() const {
    if (values_.empty()) return size_;
    for (; tally_.vertices < size_; ++tally_.vertices) tally_.value += values_[order_[tally_.vertices]];
    return tally_.value;
  }
  // The active vertices, in the order of their activation.
  std::span<const Vertex> order() const { return {order_.data(), size_}; }
  // Arcs visited so far: a measure of time that is the same on every machine.
  std::uint64_t work() const { return work_; }

  // Activates v, without its consequences until spread().
  void seed(Vertex v) {
    if (active(v)) return;
    seeded_.push_back({v, residual_[v]});
    residual_[v] = 0;
    order_[size_++] = v;
  }

  // Runs the cascade to its fixed point, or until `done()`. Returns done(). Inlined, its loop would have too few
  // registers.
  template <class Done>
  [[gnu::noinline]] bool spread_until(Done done) {
    Value* const residual = residual_.data();
    Vertex* const order = order_.data();
    while (!done()) {
      if (spread_ == size_) return false;
      prefetch(spread_, size_);
      const auto arcs = out_[order[spread_++]];
      std::size_t size = size_;
      for (const auto [target, weight] : arcs) {
        // Branch-free, since crossings are unpredictable.
        const Value before = residual[target];
        residual[target] = before - weight;
        order[size] = target;
        size += crosses(before, weight);
      }
      size_ = static_cast<Vertex>(size);
      work_ += arcs.size() + kVertexWork;
    }
    return true;
  }
  // The goal is a value().
  bool spread_to(Amount goal) {
    if (!values_.empty()) return spread_until([&] { return value() >= goal; });
    return spread_until([&] { return size_ >= goal; });
  }
  void spread() {
    spread_until([] { return false; });
  }

  // Checkpoints nest; each rollback() returns to the latest and drops it.
  void checkpoint() {
    if (depth_ == checkpoints_.size()) checkpoints_.emplace_back();
    Checkpoint& saved = checkpoints_[depth_++];
    saved.size = size_;
    saved.spread = spread_;
    value();
    saved.value = tally_.value;
    saved.seeded = seeded_.size();
    saved.work = work_;
    // Copying every residual beats retracing arcs if this depth has lately seen large cascades.
    saved.copied = saved.usual_work > 2 * copy_work() && residual_.size() <= kLargestCopy;
    if (saved.copied) saved.residual = residual_;
  }

  void rollback() {
    Checkpoint& saved = checkpoints_[--depth_];
    saved.usual_work = (3 * saved.usual_work + work_ - saved.work) / 4;
    if (saved.copied) {
      residual_.swap(saved.residual);
      saved.copied = false;
      work_ += copy_work();
    } else {
      retrace(saved);
    }
    size_ = saved.size;
    tally_ = {saved.size, saved.value};
    spread_ = saved.spread;
    seeded_.resize(saved.seeded);
  }

  // See graph/state_codec.hpp.
  void state(auto& codec) {
    codec(residual_, order_, size_, spread_, seeded_, checkpoints_, depth_, work_, tally_.vertices, tally_.value);
  }

 private:
  static constexpr std::uint64_t kVertexWork = 8;       // a vertex's cache miss and loop exit, in arcs
  static constexpr std::size_t kBeyondCache = 1 << 18;  // vertices
  static constexpr std::size_t kLargestCopy = 1 << 22;  // bounds the memory of nested copies

  struct Seeded {
    Vertex vertex;
    Value residual;

    void state(auto& codec) { codec(vertex, residual); }
  };
  struct Checkpoint {
    Vertex size = 0;
    Vertex spread = 0;
    Amount value = 0;
    std::size_t seeded = 0;
    std::uint64_t work = 0;
    std::uint64_t usual_work = 0;
    bool copied = false;
    std::vector<Value> residual;

    void state(auto& codec) {
      codec(size, spread, value, seeded, work, usual_work, copied);
      if (copied) codec(residual);
    }
  };

  std::uint64_t copy_work() const { return residual_.size() * sizeof(Value) / 32; }

  // Each vertex's arcs lie elsewhere, and the queue tells where in good time. GCC takes a function that only
  // prefetches for one without effect, and drops the call unless it is inlined first.
  [[gnu::always_inline]] void prefetch(Vertex at, Vertex end) const {
    __builtin_prefetch(out_.offsets + order_[std::min(at + 16, end - 1)]);
    const auto* arcs = reinterpret_cast<const char*>(out_[order_[std::min(at + 8, (at + end) / 2)]].data());
    for (int line = 0; line < 3; ++line) __builtin_prefetch(arcs + 64 * line);
    if (residual_.size() < kBeyondCache) return;
    const auto soon = out_[order_[std::min(at + 2, end - 1)]];
    for (const auto& arc : soon.first(std::min<std::size_t>(soon.size(), 32)))
      __builtin_prefetch(&residual_[arc.vertex]);
  }

  void retrace(const Checkpoint& saved) {
    Value* const residual = residual_.data();
    for (Vertex i = saved.spread; i < spread_; ++i) {
      prefetch(i, spread_);
      const auto arcs = out_[order_[i]];
      for (const auto [target, weight] : arcs) residual[target] += weight;
      work_ += arcs.size() + kVertexWork;
    }
    for (std::size_t i = saved.seeded; i < seeded_.size(); ++i) residual[seeded_[i].vertex] += seeded_[i].residual;
  }

  // The value of the first active vertices. It is brought up to date on demand, to keep it out of the cascade's loop.
  struct Tally {
    Vertex vertices = 0;
    Amount value = 0;
  };

  Adjacency<Value> out_;
  std::span<const Amount> values_;
  mutable Tally tally_;
  std::vector<Value> residual_;
  VertexSet order_;    // one spare slot for the branch-free append
  Vertex size_ = 0;    // active vertices
  Vertex spread_ = 0;  // those whose arcs have been followed
  std::vector<Seeded> seeded_;
  std::vector<Checkpoint> checkpoints_;
  std::size_t depth_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace tsslab
