#pragma once

#include <memory>

#include "tsslab/algorithms/exact/encoding.hpp"
#include "tsslab/algorithms/search.hpp"

namespace tsslab::exact {

struct Answer {
  enum class Verdict : std::uint8_t { kOpen, kImpossible, kFound };
  Verdict verdict = Verdict::kOpen;
  VertexSet seeds;  // if found
};

// Decides whether `size` seeds suffice, in instalments of counted work, so that no answer depends on the clock.
class Prover {
 public:
  virtual ~Prover() = default;
  // Goes on for at most `effort`, whose unit is about one conflict of a SAT solver, or until the time is out.
  virtual Answer advance(Vertex size, int effort) = 0;
};

// Each answers for sizes below search.best_size(). When made or advanced, it throws TooLarge rather than outgrow the
// room of `max_clauses` clauses, and Stopped if the time runs out while it encodes.
std::unique_ptr<Prover> make_sat_prover(const Search& search, Encoder encode, std::size_t max_clauses);
std::unique_ptr<Prover> make_closed_set_prover(const Search& search, std::size_t max_clauses);
std::unique_ptr<Prover> make_combined_prover(const Search& search, std::size_t max_clauses);

}  // namespace tsslab::exact
