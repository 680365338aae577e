#pragma once

// What the coordinator and the ranks that compute tell each other.

#include <functional>

#include "tsslab/algorithms/solve.hpp"
#include "tsslab/experiment/algorithm_setup.hpp"
#include "tsslab/results/records.hpp"
#include "tsslab/runner/instance_file.hpp"

namespace tsslab {

using Solver = std::function<RunResult(const Problem&, const AlgorithmConfig&, const RunOptions&)>;

struct Setup {
  std::string instance_file;
  std::vector<AlgorithmSetup> methods;
  std::uint64_t trace_every = 0;
  std::int64_t launch_id = 0;
  int rank = 0;
  int threads = 1;

  static void fields(auto& self, auto&& visit) {
    visit("instance_file", self.instance_file);
    visit("methods", self.methods);
    visit("trace_every", self.trace_every);
    visit("launch_id", self.launch_id);
    visit("rank", self.rank);
    visit("threads", self.threads);
  }
};

struct Task {
  Hash job_id;
  InstanceSlot instance;
  Vertex required = 0;
  std::uint32_t method = 0;
  std::uint64_t seed = 0;
  Budget budget;

  static void fields(auto& self, auto&& visit) {
    visit("job_id", self.job_id);
    visit("instance", self.instance);
    visit("required", self.required);
    visit("method", self.method);
    visit("seed", self.seed);
    visit("budget", self.budget);
  }
};

struct Batch {
  std::vector<Task> tasks;
  double seconds = 0;     // after which no further task is begun
  bool isolated = false;  // run it in a child process, because a task may crash

  static void fields(auto& self, auto&& visit) {
    visit("tasks", self.tasks);
    visit("seconds", self.seconds);
    visit("isolated", self.isolated);
  }
};

struct Report {
  std::vector<Run> runs;  // of the batch's first tasks; the others go back in the queue
  std::string fault;      // why this rank cannot work at all

  static void fields(auto& self, auto&& visit) {
    visit("runs", self.runs);
    visit("fault", self.fault);
  }
};

}  // namespace tsslab
