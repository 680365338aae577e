#pragma once

// What an iterated local search is told to do. A schedule plans episodes, and an episode is a row of stages.

#include <functional>
#include <optional>

#include "tsslab/algorithms/local/local_search.hpp"

namespace tsslab {

// One local search, started from the set that the stage before it handed on.
struct Stage {
  // It may return nothing once time is out.
  std::function<std::unique_ptr<LocalSearch>(VertexSet, Random)> start;
  Work length;
  // Whether it may run for its length again while it is behind the best set and is catching up fast.
  bool renewable = true;
};

// What one worker does next.
struct Episode {
  std::vector<Stage> stages;
  std::size_t tactic = 0;                             // the schedule's own mark, which comes back in the result
  std::optional<VertexSet> first_set = std::nullopt;  // if it is not the best so far
  // Is given the set that the last of `stages` hands on, before the schedule learns the result.
  std::function<void(const VertexSet&)> take_last_set = nullptr;
  // Makes the stages that follow the others if there are sets to learn from: those of other workers, and its start.
  // These stages begin from the best of all those sets and the worker's own. The rest are the donors.
  std::function<std::vector<Stage>(const std::vector<VertexSet>& donors)> recombination = nullptr;
  // Whether the episode moves so far from its first set that this too is worth recombining with.
  bool leaves_start = false;
};

struct EpisodeResult {
  std::size_t tactic = 0;
  Work work = 0;
  Amount score = 0;        // at its end
  Amount start_score = 0;  // of the set that it began from
  Amount rival_score = 0;  // of the best set without this episode: its start, or what others have found since
  Amount own_score = 0;    // before recombining

  void state(StateCodec& codec) { codec(tactic, work, score, start_score, rival_score, own_score); }
};

// Decides the episodes of a search. It is called by one thread at a time, but while others may be running its stages.
// So none of its members, not even state(), may touch what a stage changes.
class Schedule {
 public:
  virtual ~Schedule() = default;
  // `done` is the work of this worker so far, and `left` what the budget will still allow it, as far as is known.
  virtual Episode plan(Work done, Work left) = 0;
  virtual void learn(const EpisodeResult& /*result*/) {}
  // Lists the members that plan() and learn() change, for checkpoints. From equal members, plan() must plan alike.
  virtual void state(StateCodec& /*codec*/) {}
};

}  // namespace tsslab
