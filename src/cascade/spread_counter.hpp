#pragma once

#include <memory>
#include <span>

#include "tsslab/graph/instance.hpp"

namespace tsslab {

// The number of vertices that whole sets activate, for callers that keep no state between sets. One for each thread.
class SpreadCounter {
 public:
  static std::unique_ptr<SpreadCounter> make(const Instance& instance);

  virtual ~SpreadCounter() = default;
  // A seed may be repeated.
  virtual Vertex spread(std::span<const Vertex> seeds) = 0;
  // `members` has a row for each of `counts`, with a byte for each vertex that is not 0 for a seed. Sixteen rows take a
  // SIMD lane each, unless one row at a time has lately done less work.
  virtual void spreads(std::span<const std::uint8_t> members, std::span<std::int64_t> counts) = 0;
};

inline constexpr std::int64_t kNeverActive = -1;

// The synchronous round in which each vertex becomes active: 0 for a seed.
std::vector<std::int64_t> activation_rounds(const Instance& instance, std::span<const Vertex> seeds);

}  // namespace tsslab
