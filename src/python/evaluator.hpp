#pragma once

#include "bindings.hpp"
#include "tsslab/cascade/spread_counter.hpp"

namespace tsslab::python {

// The cascades of one Problem, and their count. Every member needs the GIL, and releases it for the cascade.
class SetEvaluator {
 public:
  explicit SetEvaluator(Instance instance);

  const Instance& instance() const { return instance_; }
  std::uint64_t evaluations() const { return evaluations_; }
  // Throws unless each item is a vertex's number.
  VertexSet vertices(const py::iterable& numbers) const;
  Vertex uncounted_spread(const VertexSet& seeds);

  Vertex spread(const py::iterable& numbers);
  void spreads(const py::buffer& members, const py::buffer& counts);
  py::bytearray rounds(const py::iterable& numbers);

 private:
  template <class Use>
  void with_counter(Use use);

  Instance instance_;
  std::vector<std::unique_ptr<SpreadCounter>> idle_;  // as many as threads have used at once
  std::uint64_t evaluations_ = 0;
};

}  // namespace tsslab::python
