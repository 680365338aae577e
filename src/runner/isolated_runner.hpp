#pragma once

#include "tsslab/parallel/child_process.hpp"
#include "tsslab/runner/task_runner.hpp"

namespace tsslab {

// Runs batches in a child process, so that a job which crashes or is killed for its memory fails alone. The child is
// this program, started again as `run`: some networks do not survive a fork after MPI_Init.
class IsolatedRunner {
 public:
  // `own` runs the batches if the system refuses a child.
  IsolatedRunner(const Setup& setup, TaskRunner& own, std::function<void(const JobProgress&)> tell_progress,
                 Trade trade);

  // If the child dies, the last run is the failure of the task that it was at.
  std::vector<Run> run(const Batch& batch);

 private:
  bool start_child();
  // Returns false if the child has ended before the batch.
  bool collect(std::vector<Run>& runs);

  std::string setup_;
  TaskRunner& own_;
  std::function<void(const JobProgress&)> tell_progress_;
  Trade trade_;
  std::optional<ChildProcess> child_;
  std::chrono::steady_clock::time_point child_started_;
};

// In such a child, does its work and never returns.
void serve_if_isolated(const Solver& solver);

}  // namespace tsslab
