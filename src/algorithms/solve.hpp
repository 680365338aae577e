#pragma once

#include <stdexcept>

#include "tsslab/algorithms/registry.hpp"

namespace tsslab {

struct RunResult {
  VertexSet target_set;  // ascending
  Vertex activated = 0;  // at the fixed point of the reference cascade
  Vertex lower_bound = 0;
  bool optimal = false;
  std::uint64_t iterations = 0;
  std::uint64_t evaluations = 0;
  double seconds = 0;
  StopReason stop_reason = StopReason::kFinished;
  std::vector<TracePoint> trace;
  std::string note;                              // for the user to see; usually empty
  std::vector<std::uint64_t> trace_evaluations;  // for each point of the trace
  std::string bound_basis;
  std::vector<std::int64_t> certificate;  // of the lower bound, or of a smaller one if the basis is another
  std::uint64_t resumed = 0;              // how often it went on from a checkpoint
};

// What an algorithm throws to fail its own run. solve() passes it on, with the best set that was offered.
struct AlgorithmFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
  std::optional<RunResult> kept;
};

// Runs one algorithm on one problem. Without a limit in seconds the result, times aside, depends on the problem,
// the algorithm, the budget and the seed alone. Throws std::logic_error rather than return a set that fails the
// reference cascade.
RunResult solve(const Problem& problem, const AlgorithmConfig& config, const RunOptions& options = {});

}  // namespace tsslab
