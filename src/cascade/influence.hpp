// A vertex's influence at a fixed point, formula (7) of Smirnov, Kochemazov and Semenov: the number of other
// vertices that it would activate, plus input received ÷ threshold over those that it would leave inactive. Where
// vertices have values, each term is weighted by its vertex's share of the highest.

#pragma once

#include <bit>

#include "tsslab/base/huge_pages.hpp"
#include "tsslab/cascade/closure.hpp"

namespace tsslab {

// In units of 2^-32. The terms are added as integers with 20 more bits, so their order cannot break a tie.
using Influence = std::uint64_t;

// What each vertex adds to an influence. The probes of an instance share it.
struct InfluenceTerms {
  // Input that does not activate counts `partial` times as much as the formula has it.
  explicit InfluenceTerms(const Instance& instance, std::span<const Amount> values = {}, double partial = 1)
      : unit_input(huge_vector<double>(instance.vertex_count())), activation(values.size()) {
    const double highest = values.empty() ? 1 : static_cast<double>(std::max<Amount>(std::ranges::max(values), 1));
    for (Vertex v = 0; v < unit_input.size(); ++v) {
      const double whole = values.empty() ? 0x1p52 : 0x1p52 * static_cast<double>(values[v]) / highest;
      if (!values.empty()) activation[v] = static_cast<std::uint64_t>(whole);
      unit_input[v] = partial * whole / static_cast<double>(std::max<Weight>(instance.need(v), 1));
    }
  }

  // What seeding v gains for its cost, v itself included. Only the order of the results means anything.
  Influence for_cost(Influence influence, Vertex v, const Goal& goal) const {
    if (goal.costs.empty() && activation.empty()) return influence;
    const Influence own = activation.empty() ? Influence{1} << 32 : activation[v] >> 20;
    return std::bit_cast<Influence>(goal.per_cost(static_cast<double>(influence + own), v));
  }

  // The term for a vertex that becomes active, in the units of those below.
  double of_activation(Vertex v) const { return activation.empty() ? 0x1p52 : static_cast<double>(activation[v]); }

  // For each vertex, in units of 2^-52.
  std::vector<double> unit_input;         // the term for each unit of input, if it stays inactive
  std::vector<std::uint64_t> activation;  // the term if it becomes active; empty without values, where each is 1
};

// Tries vertices against a closure without changing it. One for each thread.
template <class Value>
class InfluenceProbe {
 public:
  InfluenceProbe(const Instance& instance, const InfluenceTerms& terms)
      : out_(instance.out_adjacency<Value>()),
        shares_(terms.unit_input.data()),
        activation_(terms.activation),
        received_(huge_vector<Value>(instance.vertex_count())),
        touched_(received_.size() + 1),
        activated_(received_.size() + 1) {}

  // The influence of the inactive vertex v. `on_short(w, input)` is called for each vertex that gets input over
  // several arcs and stays inactive.
  template <class OnShort>
  Influence measure(const Closure<Value>& closure, Vertex v, OnShort on_short) {
    const Value* const residual = closure.residuals();
    activated_count_ = 1;
    activated_[0] = v;
    __uint128_t sum = 0;
    // Most vertices activate nothing, and then nothing need be written.
    for (const auto [target, weight] : out_[v]) {
      if (crosses(residual[target], weight)) return measure_cascade(residual, v, on_short);
      sum += term(target, if_inactive(residual[target], weight));
    }
    return rounded(sum);
  }
  Influence measure(const Closure<Value>& closure, Vertex v) {
    return measure(closure, v, [](Vertex, Value) {});
  }

  // The others that the last vertex measured would activate.
  std::span<const Vertex> activated() const { return {activated_.data() + 1, activated_count_ - 1}; }

 private:
  // `weight` if `residual` > 0, else 0. By a mask, because compilers turn the conditional into an unpredictable branch.
  static Value if_inactive(Value residual, Value weight) { return weight & (-residual >> (8 * sizeof(Value) - 1)); }
  std::uint64_t term(Vertex v, Value input) const {
    return static_cast<std::int64_t>(static_cast<double>(input) * shares_[v]);
  }
  static Influence rounded(__uint128_t sum) { return static_cast<Influence>((sum + (1 << 19)) >> 20); }

  // The loop over the arcs waits for each load in turn.
  [[gnu::always_inline]] void prefetch(std::span<const StoredArc<Value>> arcs, const Value* residual,
                                       const Vertex* waiting, const Vertex* end) const {
    for (const auto& arc : arcs) {
      __builtin_prefetch(residual + arc.vertex);
      __builtin_prefetch(&received_[arc.vertex]);
    }
    if (waiting < end) __builtin_prefetch(out_[*waiting].data());
    if (waiting + 1 < end) __builtin_prefetch(out_.offsets + waiting[1]);
  }

  // Runs v's cascade with its inputs in `received_`, so that the closure is only read, and clears them afterwards.
  template <class OnShort>
  Influence measure_cascade(const Value* residual, Vertex v, OnShort on_short) {
    Value* const received = received_.data();
    StoredArc<Value>* const touched = touched_.data();
    Vertex* const activated = activated_.data();
    std::size_t touched_count = 0;
    std::size_t count = 1;
    received[v] = residual[v];
    for (std::size_t next = 0; next < count; ++next) {
      const auto arcs = out_[activated[next]];
      if (beyond_cache_) prefetch(arcs, residual, activated + next + 1, activated + count);
      for (const auto [target, weight] : arcs) {
        const Value before = received[target];
        const Value lacking = residual[target] - before;
        const Value input = if_inactive(lacking, weight);
        received[target] = before + input;
        // Two appends without a branch: write always, and advance only if the vertex belongs in the list.
        touched[touched_count] = {target, input};
        touched_count += static_cast<int>(before == 0) & static_cast<int>(input != 0);
        activated[count] = target;
        count += crosses(lacking, weight);
      }
    }
    activated_count_ = count;
    for (std::size_t i = 0; i < count; ++i) received[activated[i]] = 0;
    __uint128_t sum = activation_.empty() ? static_cast<__uint128_t>(count - 1) << 52 : 0;
    for (std::size_t i = 1; i < count && !activation_.empty(); ++i) sum += activation_[activated[i]];
    for (const auto [w, first_input] : std::span(touched, touched_count)) {
      const Value input = std::exchange(received[w], 0);
      sum += term(w, input);
      if (input > first_input) on_short(w, input);
    }
    return rounded(sum);
  }

  Adjacency<Value> out_;
  const double* shares_;
  std::span<const std::uint64_t> activation_;
  std::vector<Value> received_;
  std::vector<StoredArc<Value>> touched_;  // each with the first input that it got
  VertexSet activated_;
  std::size_t activated_count_ = 1;
  bool beyond_cache_ = received_.size() > kVerticesInCache;
};

}  // namespace tsslab
