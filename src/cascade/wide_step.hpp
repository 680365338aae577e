// A step of a cascade from many vertices at once. It gives the same on every instruction set.

#pragma once

#include <type_traits>

#include "tsslab/graph/instance.hpp"

namespace tsslab {

// Whether `weight` activates a vertex that lacks `residual`: 0 < residual <= weight, without a branch.
template <class Value>
bool crosses(Value residual, Value weight) {
  return static_cast<std::make_unsigned_t<Value>>(residual - 1) < static_cast<std::make_unsigned_t<Value>>(weight);
}

constexpr std::size_t kVerticesInCache = 1 << 16;

enum class ArcUse : std::uint8_t {
  kGive,         // subtracts the weights from the residuals
  kGiveAndTest,  // and appends the vertices that this activates
  kTakeBack,     // adds them again
};

template <class Value>
struct WideStep {
  static constexpr int kSpare = 4;

  Adjacency<Value> out;
  std::span<Value> residual;
  Vertex* fresh;  // where vertices are appended; up to kSpare places beyond the last are overwritten

  // Applies the arcs of these vertices, and returns their number.
  std::uint64_t apply(std::span<const Vertex> vertices, ArcUse use);
  // Brings `active`, a bit for each vertex, up to date, and may append the vertices whose bits it sets. After very many
  // arcs this is faster than testing each.
  void scan(std::span<std::uint64_t> active, bool appends);
};

extern template struct WideStep<std::int32_t>;
extern template struct WideStep<Weight>;

}  // namespace tsslab
