#pragma once

#include <memory>

#include "tsslab/cascade/seed_set.hpp"
#include "tsslab/graph/instance.hpp"

namespace tsslab {

// How moves are evaluated. All give the same verdicts.
enum class Evaluator : std::uint8_t {
  kTuned,        // incremental or in lanes, whichever has lately done less work
  kPlain,        // one reference cascade for each move
  kIncremental,  // cascades shared by halves, down to single moves
  kLanes,        // shared by halves down to sixteen moves, which then take a SIMD lane each
};

// Hears the verdicts on a list of moves, in order.
class Verdicts {
 public:
  virtual ~Verdicts() = default;
  // All moves before this one are decided. Returns whether to go on; a no is final.
  virtual bool wants(std::size_t index) = 0;
  // The listener may apply this move to the set. It must then not want any later move that shares a vertex with it.
  virtual void feasible(std::size_t index) = 0;
};

// Decides which moves leave a feasible set feasible. One for each thread.
class MoveJudge {
 public:
  static std::unique_ptr<MoveJudge> make(const Problem& problem, Evaluator evaluator);

  virtual ~MoveJudge() = default;
  // Each move is judged against `set` as it is when that move's turn comes.
  virtual void judge(const SeedSet& set, std::span<const Move> moves, Verdicts& verdicts) = 0;
  // The same for a listener that applies every feasible move. Its verdicts may come in bursts.
  virtual void judge_chain(const SeedSet& set, std::span<const Move> moves, Verdicts& verdicts) {
    judge(set, moves, verdicts);
  }
  // Arcs visited so far, and those of them that the last list took before its first verdict.
  virtual std::uint64_t work() const = 0;
  virtual std::uint64_t setup_work() const = 0;
};

}  // namespace tsslab
