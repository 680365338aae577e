#pragma once

#include "tsslab/runner/exit_status.hpp"
#include "tsslab/runner/work.hpp"

namespace tsslab {

struct RunRequest {
  std::filesystem::path experiment, output;
  std::vector<std::filesystem::path> reuse;  // other results files, whose finished jobs are copied instead of run
  std::optional<int> threads;
  std::string shard = "0/1";
  bool fail_fast = false;
  bool drop_old = false;
  // 0 saves none. Without a value it is a minute, or longer where saving would take more than 2% of the time.
  std::optional<double> checkpoint_seconds = {};
  Solver solver = solve;  // a child process that isolates jobs has its own: see isolated_runner.hpp
};

// `tsslab run`, for every rank. Rank 0 alone prints, errors too, and all return the same status.
ExitStatus run_experiment(const RunRequest& request);

// For an exception that every rank of a launch has caught before it began: report_current_exception() on one of them.
ExitStatus report_current_exception_once();

}  // namespace tsslab
