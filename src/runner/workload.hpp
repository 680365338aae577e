#pragma once

#include "tsslab/results/store.hpp"
#include "tsslab/runner/plan.hpp"
#include "tsslab/runner/scheduler.hpp"

namespace tsslab {

// The jobs that a launch has to do, and the count of its matrix's rows. Rows with one id are one job.
class Workload {
 public:
  // Takes rows of the plan's matrix, each once and in ascending order, and returns groups of those that need a run:
  // the rows for which `done` is false. Jobs that resemble one which was under way at a crash, or failed, are isolated.
  std::vector<JobGroup> add(const Plan& plan, std::vector<std::uint32_t> rows, const Store& store,
                            const std::function<bool(const Hash&)>& done);
  void finished(const Run& run);

  const JobCounts& counts() const { return counts_; }
  std::int64_t done_before() const { return done_before_; }

 private:
  // Whether the job is new to this launch.
  bool count_row(const Hash& id, bool repeats_last, bool more_to_come);

  JobCounts counts_;
  std::int64_t done_before_ = 0;
  std::unordered_map<Hash, std::int64_t, HashBits> aliases_;  // how many further rows have an id
  // Which count holds each job that was added while networks were still being loaded. A later row may repeat it.
  std::unordered_map<Hash, std::int64_t JobCounts::*, HashBits> early_;
  std::set<std::uint32_t> suspect_networks_, suspect_algorithms_;
};

}  // namespace tsslab
