#pragma once

#include <algorithm>

#include "tsslab/algorithms/algorithm.hpp"
#include "tsslab/algorithms/evolution/mutation.hpp"
#include "tsslab/cascade/move_judge.hpp"
#include "tsslab/parallel/thread_pool.hpp"

namespace tsslab {

// The parameters `start`, `redraw` and `evaluator`, after an algorithm's `own`.
std::vector<ParameterSpec> with_evolution_parameters(std::vector<ParameterSpec> own);
Evaluator chosen_evaluator(const Parameters& parameters);
// The start, or a checkpoint's best set. The parent is always the best set, and draws are keyed by the iteration, so
// the Search holds all that these algorithms need in order to resume.
VertexSet first_parent(Search& search, const Parameters& parameters);

// The offspring of consecutive iterations, all drawn from one parent, and the moves that need a cascade.
class OffspringBatch {
 public:
  OffspringBatch(Mutation mutation, const Search& search, const Parameters& parameters, ThreadPool& pool);

  // Draws up to `count` offspring, for the iterations after `done`; fewer if they would take too much memory and
  // `may_shorten`.
  void draw(const SeedSet& parent, std::uint64_t done, std::size_t count, bool may_shorten);

  std::size_t size() const { return offspring_.size(); }
  std::span<const Move> moves() const { return moves_; }
  // Which offspring a move is; size() for the index past the last move.
  std::size_t offspring_of(std::size_t move) const { return move < moves_.size() ? move_offspring_[move] : size(); }
  // How many of the first `count` offspring are neither their parent nor larger.
  std::uint64_t evaluations(std::size_t count) const { return count == 0 ? 0 : offspring_[count - 1].evaluations; }

  // Remembers a failure, so that the same removal is not judged again before a vertex is added.
  void note_failure(const SeedSet& parent, const Move& move);
  // Once `move` is applied, the first later offspring that would be drawn or judged differently; `end` at most.
  std::size_t first_outdated(std::size_t move, std::size_t end);

 private:
  struct Offspring {
    std::size_t flips_end;  // of all its attempts
    std::uint64_t evaluations;
    std::uint32_t removed;
    std::uint32_t added;
    bool known_to_fail;
  };

  // The offspring that one thread draws at a time.
  struct alignas(64) Chunk {
    VertexSet flips;
    std::vector<Offspring> offspring;
  };

  void draw_chunk(const SeedSet& parent, std::uint64_t first, std::uint64_t end, Chunk& chunk) const;
  void list_moves();

  ThreadPool& pool_;
  std::vector<Chunk> chunks_;
  Mutation mutation_;
  std::uint64_t seed_;
  bool redraw_;
  bool remembers_;
  VertexSet flips_;
  std::vector<Offspring> offspring_;
  std::vector<Move> moves_;
  std::vector<std::size_t> move_offspring_;
  std::vector<std::uint64_t> failed_at_;  // for each vertex, 1 + the parent's additions() when its removal failed
  std::vector<std::uint8_t> flipped_;
};

}  // namespace tsslab
