#pragma once

#include <array>

#include "tsslab/algorithms/local/schedule.hpp"

namespace tsslab {

enum Tactic : std::uint8_t {
  kPruning,
  // The chooser picks among these, at first in this order.
  kNearSwaps,
  kExactSwaps,
  kCooling,
  kReheating,
  kRebuilding,
  // The portfolio has rules of its own for these.
  kContest,
  kEvictions,
  kRowWeighting,
  kTacticCount,
};

inline bool anneals(Tactic tactic) { return tactic == kCooling || tactic == kReheating; }

// Shares the work among tactics by stride scheduling, with weights that follow their recent success.
//
// Each tactic has a virtual time: the sum over its episodes of work / weight. The tactic whose virtual time times its
// handicap is least goes next. So in the long run its share of the work is in proportion to weight / handicap, and none
// is ever given up. With the constants of tuning.hpp,
//
//   weight = (1 + kWeightOfSuccess * success + kWeightOfRate * rate / (the best rate of any tactic)) / backoff
//
// where `success` is a moving average of whether an episode beat the best set, and `rate` is the last episode's gain
// for its work. `backoff` doubles with each failure in a row, up to kMostBackoff. Exact swaps have none, since their
// walk along a plateau gains only now and then.
class TacticChooser {
 public:
  explicit TacticChooser(double handicap_of_swaps) : handicap_of_swaps_(handicap_of_swaps) {}

  bool has_run(Tactic tactic) const { return records_[tactic].virtual_time != 0; }
  // Among equals, the first in the order of Tactic.
  Tactic next(const std::vector<Tactic>& eligible) const;
  // Charges an episode in advance, so that the next worker is given another tactic.
  void charge(Tactic tactic, const Episode& episode);
  // Replaces that charge by the work that the episode took, and updates the weight.
  void learn(const EpisodeResult& result);

  void state(StateCodec& codec) { codec(records_); }

 private:
  struct Record {
    double virtual_time = 0;
    double charged = 0;  // the work that was last charged in advance
    double rate = 0;
    double success = 0;
    double backoff = 1;

    void state(StateCodec& codec) { codec(virtual_time, charged, rate, success, backoff); }
  };

  double handicap(Tactic tactic) const;
  double weight(const Record& record) const;

  double handicap_of_swaps_;
  std::array<Record, kTacticCount> records_;
};

}  // namespace tsslab
