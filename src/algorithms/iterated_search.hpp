#pragma once

#include <functional>

#include "tsslab/algorithms/local_search.hpp"
#include "tsslab/algorithms/search.hpp"

namespace tsslab {

// One local search, started from the set that the stage before it left. `start` may return nothing once time is out.
struct Stage {
  std::function<std::unique_ptr<LocalSearch>(VertexSet, Random)> start;
  Work length;
  // Whether it gets its length again for as long as it is behind the best set, and would soon catch up.
  bool renewable = true;
};

// What one worker does next, from the best set so far.
struct Episode {
  std::vector<Stage> stages;
  std::size_t tactic = 0;  // the schedule's own mark
  // Stages to append once the others are over, if there are sets to learn from: those of other workers and other runs.
  // They start from the best of these and the worker's own, and are given the rest.
  std::function<std::vector<Stage>(const std::vector<VertexSet>& donors)> recombination = nullptr;
  bool leaves_start = false;  // so far that the set which it began with is a donor too
};

struct EpisodeResult {
  std::size_t tactic;
  Work work;
  Amount score;
  Amount start_score;
  Amount rival_score;  // of the best set without this episode: its start, or what others have found since
  Amount own_score;    // before recombining

  void state(StateCodec& codec) { codec(tactic, work, score, start_score, rival_score, own_score); }
};

// Decides the episodes of a search. It is called by one thread at a time.
class Schedule {
 public:
  virtual ~Schedule() = default;
  // `done` is the work of this worker so far, and `left` what the budget will still allow it, as far as is known.
  virtual Episode plan(Work done, Work left) = 0;
  virtual void learn(const EpisodeResult& /*result*/) {}
  // Lists the members that plan() and learn() change, for checkpoints. From equal members, plan() must plan alike.
  virtual void state(StateCodec& /*codec*/) {}
};

struct IterationOptions {
  // Makes a set of the search's own problem from one of the problem that is worked on, if the two differ.
  std::function<VertexSet(const VertexSet&)> lift = nullptr;
  // With a limit in seconds each thread is a worker. Without one there are this many on any number of threads, and
  // they meet after equal work, so that the result is reproducible.
  int untimed_workers = 1;
  // The reverse of `lift`. If it is set, sets are traded through Search::exchange().
  std::function<VertexSet(const VertexSet&)> adopt = nullptr;
};

// Runs episodes on `problem` until the search ends, and returns the best set, lifted. In an iteration each worker does
// the work of four cascades, or of 100,000 arcs if that is less. It saves checkpoints, and resumes from the search's.
VertexSet iterate_local_search(Search& search, const Problem& problem, VertexSet start, Schedule& schedule,
                               const IterationOptions& options = {});

}  // namespace tsslab
