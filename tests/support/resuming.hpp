#pragma once

#include <gtest/gtest.h>

#include "support/same_path.hpp"

namespace tsslab::testing {

// A proof keeps only its bounds, so it may come to its end by other steps.
inline void expect_same_result(const RunResult& result, const RunResult& unbroken, bool any_path = false) {
  EXPECT_EQ(result.target_set.size(), unbroken.target_set.size());
  EXPECT_EQ(result.lower_bound, unbroken.lower_bound);
  EXPECT_EQ(result.stop_reason, unbroken.stop_reason);
  if (any_path && result.resumed > 0) return;
  EXPECT_EQ(path_of(result), path_of(unbroken));
  EXPECT_EQ(result.trace_evaluations, unbroken.trace_evaluations);
  EXPECT_EQ(result.certificate, unbroken.certificate);
}

// Breaks a run off at the first checkpoint after every `gap` iterations, as a kill would, and resumes it from there.
inline void expect_same_after_resuming(const Problem& problem, const AlgorithmConfig& config, const Budget& budget,
                                       std::uint64_t gap) {
  RunOptions options{.budget = budget, .seed = 3, .trace_every = 7};
  const RunResult unbroken = solve(problem, config, options);
  std::atomic<bool> interrupt = false;
  std::string state, resumed_from;
  std::uint64_t next_break = 0, breaks = 0;
  const auto save = [&](std::string_view saved, const SearchProgress& progress) {
    if (interrupt || progress.iterations < next_break) return;
    state = saved;
    next_break = progress.iterations + gap;
    interrupt = true;
  };
  options.interrupt = &interrupt;
  options.checkpoints = {save, 0};
  RunResult result = solve(problem, config, options);
  for (; interrupt.exchange(false); ++breaks) {
    options.checkpoints.resume_from = resumed_from = state;
    options.threads = breaks % 8 == 0 ? 2 : 1;
    result = solve(problem, config, options);
  }
  EXPECT_EQ(result.resumed, breaks);
  EXPECT_TRUE(breaks > 0 || config.algorithm->deterministic || unbroken.iterations == 0);
  expect_same_result(result, unbroken, config.algorithm->deterministic);
}

}  // namespace tsslab::testing
