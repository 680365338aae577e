#pragma once

#include "tsslab/runner/work.hpp"

namespace tsslab {

// Turns tasks into runs, in the calling thread.
class TaskRunner {
 public:
  TaskRunner(Setup setup, Solver solver);

  // Ends early when the batch's time is up or stop_flag() is set. A job that was interrupted leaves no run.
  void run(const Batch& batch, const std::function<void(Run)>& deliver);
  Run failure(const Task& task, std::string_view cause) const;

 private:
  Run to_run(const Task& task, RunResult result) const;
  std::optional<Run> attempt(const Task& task);

  Setup setup_;
  Solver solver_;
  InstanceFileReader instance_file_;
  std::vector<AlgorithmConfig> configs_;
};

}  // namespace tsslab
