#pragma once

#include <array>

#include "tsslab/algorithms/bounds/ball.hpp"
#include "tsslab/algorithms/bounds/lagrangian.hpp"
#include "tsslab/algorithms/bounds/separators.hpp"
#include "tsslab/graph/state_codec.hpp"

namespace tsslab {

// The linear programme over all cuts of a problem without fixed vertices, of which it holds those found so far.
// Work is counted in units of about a nanosecond. It keeps a reference to the problem.
class Relaxation {
 public:
  explicit Relaxation(const Problem& problem);
  Relaxation(const Relaxation&) = delete;

  // One round: steps of the programme, and a search for cuts. No variable may have been fixed.
  void improve();
  // The best bound so far on the problem's score, and what proves it.
  Amount bound() const { return bound_; }
  const Multipliers& proof() const { return proof_; }
  // What the estimate has gained in about the last half of the work, in typical costs. Large at first.
  double recent_gain() const { return recent_gain_; }
  // Of the rows, only those of the proof.
  void state(StateCodec& codec);

  // Looks for cuts for about so much work.
  void separate(std::uint64_t work);
  // Looks near a vertex that has just been forbidden, which is where the point has to change.
  void separate_around(Vertex v);
  Lagrangian& programme() { return programme_; }
  std::uint64_t work() const { return programme_.work() + graph_.work() + grower_.work() + other_work_; }

 private:
  enum Separator : std::uint8_t {
    kFortsNearRoot,
    kFortsNearCut,
    kFortsByDistance,
    kRankNearRoot,
    kRankNearCut,
    kSupplyNearRoot,
    kSupplyNearCut,
    kInput,
    kSeparators
  };
  // Each separator gets work by what it has lately found for its work.
  struct Record {
    double turn = 0, gain = 0, work = 0;
  };

  // Returns as Lagrangian::add().
  double add(Cut cut);
  void set_prices();
  Separator next_separator() const;
  double search(void (*find)(Separation&), std::span<const Vertex> ball);
  double run(Separator separator);
  const VertexSet& grow_ball(Separator separator, Vertex largest);

  const Problem& problem_;
  Subgraph graph_;
  Lagrangian programme_;
  std::vector<double> prices_;
  BallGrower grower_;
  Random random_{0};
  std::array<Record, kSeparators> records_;
  std::uint64_t other_work_ = 0;
  Amount bound_ = 0;
  Multipliers proof_;
  double best_estimate_ = 0, recent_gain_ = std::numeric_limits<double>::infinity();
  std::array<double, 2> earlier_estimates_ = {-recent_gain_, -recent_gain_};
  std::uint64_t next_review_;
};

}  // namespace tsslab
