#pragma once

#include "tsslab/algorithms/core/search.hpp"
#include "tsslab/algorithms/local/schedule.hpp"
#include "tsslab/algorithms/local/set_pool.hpp"

namespace tsslab {

// One worker of an iterated search: it takes an episode through its stages, a turn at a time.
//
// advance() touches nothing that workers share, so several can be in it at once. The caller lets only one thread at a
// time into all other members.
class alignas(64) EpisodeRunner {
 public:
  // `number` tells its sets in the pool from those of the others.
  EpisodeRunner(const Search& search, const Problem& problem, std::size_t number)
      : search_(search), problem_(problem), number_(number) {}

  // Its work since the run began.
  Work done() const { return done_; }
  Work left() const { return left_; }
  bool idle() const { return stage_ == episode_.stages.size(); }
  bool within_stage() const { return method_ != nullptr; }
  // Whether an interrupt has kept a stage from starting. An unbroken run passes through no such state, so it must not
  // be saved.
  bool lost_stage() const { return lost_stage_; }

  // The set that it has to show.
  Amount score() const { return method_ ? method_->score() : score_; }
  VertexSet seeds() const { return method_ ? method_->seeds() : shown_; }

  // Before each turn: the best score of all workers, and the work that the budget still allows this one.
  void update(Amount best_score, Work left);
  // Another worker, or another run, has found a new best set.
  void note_rival(Amount score) { result_.rival_score = score; }

  // Begins the schedule's next episode. `episode_number` keys its random numbers.
  void begin(Schedule& schedule, std::uint64_t episode_number, const VertexSet& best, Amount best_score);
  // Works until done() reaches `until`, or a stage ends.
  void advance(Work until);
  // When it is idle: adds the stages that recombine its set with others. False if they are over, or there are no
  // others.
  bool begin_recombining(const SetPool& pool);
  // When it is idle for good. With `shares`, its set goes into the pool, if its episode is one that recombines.
  void finish(Schedule& schedule, SetPool& pool, bool shares);

  // Restoring replays the planning of its episode, and so leaves `schedule` in an earlier state.
  void state(StateCodec& codec, Schedule& schedule);
  // For a worker that a checkpoint lacks: it joins as if it had done as much as the others.
  void join_at(Work done) { done_ = done; }

 private:
  // An episode holds functions, which cannot be saved. So a checkpoint keeps what it takes to plan it again.
  struct Planning {
    std::string schedule;  // its state just before
    Work done = 0, left = 0;

    void state(StateCodec& codec) { codec(schedule, done, left); }
  };
  // When the present stage began, or was last renewed.
  struct StageStart {
    Amount score = 0;
    Work done = 0;
    double elapsed = 0;

    void state(StateCodec& codec) { codec(score, done, elapsed); }
  };

  bool timed() const { return search_.budget().seconds.has_value(); }
  const Stage& stage() const { return episode_.stages.at(stage_); }
  void start_method();
  void start_stage();
  double seconds_for_stage() const;
  double stage_progress() const;
  bool deserves_renewal() const;
  void end_stage();
  void append_recombination();

  const Search& search_;
  const Problem& problem_;
  std::size_t number_;
  Work done_ = 0, left_ = 0;
  Amount best_score_ = 0;   // of all workers
  std::uint64_t seen_ = 0;  // see SetPool
  bool lost_stage_ = false;

  Planning planning_;
  Episode episode_;
  std::uint64_t episode_number_ = 0;
  EpisodeResult result_;
  std::vector<SetPool::Entry> partners_;  // sets to recombine with, until that begins
  std::vector<VertexSet> donors_;         // and from then on

  std::size_t stage_ = 0;
  StageStart stage_start_;
  double stage_seconds_ = 0;
  std::unique_ptr<LocalSearch> method_;  // within a stage
  VertexSet next_start_;                 // what the last stage handed on
  // The set that the last stage ended with. It is used in the same turn, so a checkpoint need not keep it.
  VertexSet shown_;
  Amount score_ = 0;
};

}  // namespace tsslab
