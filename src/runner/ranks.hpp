#pragma once

#include "tsslab/runner/executor.hpp"
#include "tsslab/runner/world.hpp"

namespace tsslab {

// The ranks as the coordinator sees them, its own executor among them.
class Ranks {
 public:
  using Listener = std::function<void(int rank, const Report&)>;

  Ranks(World& world, Executor& executor, SetExchange& exchange, Listener on_report);

  // Offers each idle rank to `find_work`, for as long as `has_work`.
  void assign(const std::function<bool()>& has_work, const std::function<std::optional<Batch>(int rank)>& find_work);
  // Whether anything came. Throws if a rank cannot work.
  bool receive(std::chrono::microseconds patience);
  // Counts a tick of silence for each busy rank, and returns one that has had `ticks` of them.
  std::optional<int> find_silent(int ticks);
  // Stops the batches. With `await_saves`, a live rank whose job may be saving a checkpoint gets the time for it.
  void recall(bool await_saves);

  int size() const { return world_.size(); }
  bool any_idle() const { return !idle_.empty(); }
  // Whether a rank has had a signal.
  bool signalled() const { return signalled_; }
  std::vector<JobProgress> running_jobs();

 private:
  struct Rank {
    bool busy = false;
    int silent_ticks = 0;
    std::chrono::steady_clock::time_point heard;
    std::optional<JobProgress> progress;
  };

  void accept(int rank, const Report& report);
  void answer(int rank, const TradedSet& offer);
  void hear_own_progress();

  World& world_;
  Executor& executor_;
  SetExchange& exchange_;
  Listener on_report_;
  std::vector<Rank> ranks_;
  std::vector<int> idle_;  // the last gets work first
  bool signalled_ = false;
};

}  // namespace tsslab
