#pragma once

#include "tsslab/experiment/experiment.hpp"
#include "tsslab/results/journal.hpp"
#include "tsslab/runner/executor.hpp"
#include "tsslab/runner/progress.hpp"
#include "tsslab/runner/scheduler.hpp"
#include "tsslab/runner/world.hpp"

namespace tsslab {

// What a launch has to do.
struct Workload {
  const Experiment& experiment;
  const Matrix& matrix;
  std::vector<JobGroup> groups;                             // of rows of matrix.jobs, one for each job id
  std::unordered_map<std::uint32_t, std::int64_t> aliases;  // how many further rows have a row's id
  std::map<Hash, InstanceSlot> instances;
  JobCounts counts;
};

// Keeps every rank busy, rank 0's own executor among them, and writes what they finish to the journal.
class Dispatcher {
 public:
  Dispatcher(World& world, Executor& executor, JournalWriter& journal, Workload workload, bool fail_fast);

  // Returns kDone when every job has been tried, kInterrupted after a signal to any rank or a rank's death, or kFailed
  // on a failure with `fail_fast`. Throws if the journal cannot be written or a rank cannot work.
  ExitStatus run();

 private:
  void assign_idle_ranks();
  void count_silence();
  void recall_batches();
  void record_ids(RecordKind kind, std::span<const Assignment::Item> items);
  Batch to_batch(const Assignment& assignment) const;
  // Whether anything came.
  bool receive(std::chrono::microseconds patience);
  void accept(int rank, const Report& report);

  World& world_;
  Executor& executor_;
  JournalWriter& journal_;
  Workload workload_;
  bool fail_fast_;
  Scheduler scheduler_;
  Progress progress_;
  std::vector<Assignment> assigned_;  // for each rank
  std::vector<int> silent_ticks_;     // likewise
  std::vector<int> idle_;
  bool interrupted_ = false;
};

}  // namespace tsslab
