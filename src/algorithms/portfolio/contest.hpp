#pragma once

#include <array>

#include "tsslab/algorithms/local/local_search.hpp"

namespace tsslab {

// How a contender's first set is made. At a coverage there are only the first two: the best set began by merit, and
// cannot be extended.
enum class Origin : std::uint8_t {
  kGrown,     // by annealing an order that grows from nothing
  kLocal,     // around a random vertex
  kExtended,  // from the best set, with more seeds around a random vertex
  kByMerit,   // from the hubs of the whole network
};

// A set that may overtake the best one. Under a limit it is worth more than that, but costs too much as yet.
struct Contender {
  VertexSet seeds;
  Amount cost = 0;
  Amount value = 0;  // before its first round, what it is to reach
  Origin origin = Origin::kGrown;
  double boldness = 0;       // how far above the best set it aimed, from 0 to 1
  std::uint32_t rounds = 0;  // of search that it has had

  void state(StateCodec& codec) { codec(seeds, cost, value, origin, boldness, rounds); }
};

// Decides which unlike sets are searched beside the best one.
//
// A local search keeps to the communities in which its first set starts the cascade. Under a limit it also keeps to its
// side of an avalanche, since no few changes gain anything until all of them do. So contenders are entered that begin
// elsewhere and, under a limit, ask the question the other way round: what does a higher value cost?
//
// The contest takes turns to enter a new contender, and to give the most promising one another round. A contender
// promises
//
//   gain * exp(-excess * rounds / leeway),
//
// where `excess` is the share by which it costs more than it may: than the limit, or else than the best set. `gain` is
// the share that it would add to the value under a limit, and else 1. Each round leaves less for the next to save, so a
// contender that does not keep up soon drops out.
class Contest {
 public:
  // The cover has the costs by which contenders are compared. Its problem must outlive the contest.
  explicit Contest(const Cover& cover);

  // The best set's value under a limit, and else its cost.
  void note_best(Amount best);
  // Whether next() has anything to give.
  bool is_open() const;
  // The contender that is to have a round now. It is out of the contest until it is handed back.
  Contender next(Random& random);
  // The value that its round is to reach.
  Amount aim_of(const Contender& contender) const;
  // `seeds` is the set that its round ended with.
  void hand_back(const Contender& before, const VertexSet& seeds);

  void state(StateCodec& codec) { codec(contenders_, best_, turns_, entries_, last_winner_, setbacks_, boldest_); }

 private:
  bool takes_entries() const;
  Contender new_entry(Random& random);
  void judge_origin(const Contender& entry);
  double& boldest(Origin origin) { return boldest_[origin == Origin::kLocal ? 1 : 0]; }
  double allowed_cost() const { return static_cast<double>(std::max<Amount>(limited_ ? cover_.limit : best_, 1)); }
  double promise(const Contender& contender) const;
  bool is_hopeless(const Contender& contender) const;

  Cover cover_;
  bool limited_;
  Amount most_value_;     // that is worth aiming at
  Amount far_value_ = 0;  // what a greedy set reaches with several times the limit

  std::vector<Contender> contenders_;
  Amount best_ = 0;
  std::uint64_t turns_ = 0, entries_ = 0;
  std::uint64_t last_winner_ = 0;        // the entries until a contender last became the best set
  std::array<double, 4> setbacks_ = {};  // by origin. The one with fewest makes the next entry
  // The most boldness of a new entry. Local starts have their own, since they fail at other aims than the rest.
  std::array<double, 2> boldest_ = {1, 1};
};

}  // namespace tsslab
