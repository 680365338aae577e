#pragma once

// The file of `run --launch-log`, from which a script learns what became of a launch. The launcher's exit status cannot
// tell it that. jobs/common.sh reads these lines, and so may users' scripts (docs/cluster.md).

#include <filesystem>
#include <fstream>

#include "tsslab/runner/process/exit_status.hpp"

namespace tsslab {

class LaunchLog {
 public:
  // With an empty path nothing is written.
  explicit LaunchLog(const std::filesystem::path& path = {}) : file_(path, std::ios::app) {}

  bool is_open() const { return file_.is_open(); }

  void started() { file_ << "started" << '\n' << std::flush; }
  void silent(std::string_view rank_and_host) { file_ << "silent " << rank_and_host << '\n' << std::flush; }
  void ended(ExitStatus status) { file_ << "ended " << static_cast<int>(status) << '\n' << std::flush; }
  void aborted(ExitStatus status) { file_ << "aborted " << static_cast<int>(status) << '\n' << std::flush; }

 private:
  std::ofstream file_;
};

}  // namespace tsslab
