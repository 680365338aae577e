#pragma once

// The tuned constants of `auto`'s portfolio. A change to any of them changes results, and so needs a new revision.
//
// They were set by hand, by the results of tests/benchmarks/search_benchmark.py and goals_benchmark.cpp. Lengths are in
// cascades: see cascade_work().

#include "tsslab/algorithms/local/anneal/annealing.hpp"

namespace tsslab::portfolio_tuning {

// Which tactic comes next. See TacticChooser.

inline constexpr double kWeightOfSuccess = 4;
inline constexpr double kWeightOfRate = 8;
inline constexpr double kMostBackoff = 8;
// Exact swaps are the best tactic on most networks. At equal weights, the others get this many times less work.
inline constexpr double kHandicapOfNearSwaps = 8;
inline constexpr double kHandicapOfAnnealing = 2;

// How long an episode is.

inline constexpr Work kShortestEpisode = 300;  // with less left, annealing is not begun
inline constexpr Work kShortestSetUp = 30;     // and with less than this, nothing but exact swaps
inline constexpr Work kFirstEpisode = 1500;
inline constexpr Work kNearSwapsAreShorterBy = 4;
inline constexpr Work kLongestRecombination = 600;

// What differs with the goal. Under a limit, swaps lead if all seeds cost the same, and else annealing does.

struct Pacing {
  Work episodes_in_a_budget = 20;
  double annealing_in_a_reheating = 0.5;  // swaps take the rest
  double handicap_of_swaps = 1;
  // An episode that gains one part in so many is followed at once by another of its tactic. With 1, none is.
  Amount swaps_race_at_one_in = 1;     // of the best set's cost or value
  Amount coolings_grow_at_one_in = 1;  // of the score at the cooling's start
};
inline constexpr Pacing kPacingAtACoverage = {.episodes_in_a_budget = 40,
                                              .annealing_in_a_reheating = 0.3,
                                              .swaps_race_at_one_in = 100,
                                              .coolings_grow_at_one_in = 50};
inline constexpr Pacing kPacingUnderASeedLimit = {.handicap_of_swaps = 0.33, .swaps_race_at_one_in = 100};
inline constexpr Pacing kPacingUnderACostLimit = {.coolings_grow_at_one_in = 200};

// The swaps' parameter `tries`.
inline constexpr int kSwapTries = 8;

// Annealing. Its prices begin about linear in a vertex's deficit, so that seeds can move far in small steps, and end
// close to a count of the seeds.

inline constexpr Cooling kCooling = {.temperature = {.first = 0.065, .last = 0.017},
                                     .charge = {.first = 0.006, .last = 0.1},
                                     .slope = {.first = 0.75, .last = 2.5},
                                     .pressure = {.first = 0.018, .last = 0.1},
                                     .grow = false};
// Under a limit on seeds that differ in cost, it begins hotter and ends colder.
inline constexpr Cooling kCoolingUnderACostLimit = {.temperature = {.first = 0.11, .last = 0.006},
                                                    .charge = {.first = 0.0015, .last = 0.25},
                                                    .slope = {.first = 0.4, .last = 2},
                                                    .pressure = {.first = 0.05, .last = 0.04},
                                                    .grow = false};
inline constexpr double kAnnealingInACooling = 0.75;         // swaps take the rest
inline constexpr Work kLastCoolingLeavesOneIn = 7;           // of the work that is left, for the other tactics
inline constexpr Work kHalvesOfTheNextCooling = 5;           // after a clear win: 2.5 times as long
inline constexpr Work kLastCoolingIfDueIsOneIn = 3;          // of the work that it could have
inline constexpr std::uint64_t kCoolingFromBestIsOneIn = 3;  // the others grow their order from nothing
// A reheating skips a share of the cooling that is drawn from `least` to `least` + `span`.
inline constexpr double kReheatingSkipsLeast = 0.4;
inline constexpr double kReheatingSkipsSpan = 0.5;

// The contest. Its own constants are in contest.cpp.

// At a coverage it is held if the pruned start is small, or if a cooling has won by much.
inline constexpr std::size_t kSeedsOfASmallSet = 500;
inline constexpr Amount kWinByCommunitiesIsOneIn = 20;
inline constexpr Work kEntriesInABudget = 40, kShortestEntry = 200, kLongestEntry = 1000;
inline constexpr double kGrowingWithCostsIsLongerBy = 2.5;
inline constexpr double kAnnealingInARound = 0.6;
inline constexpr Work kRoundTakesAtMostOneIn = 3;  // of the work that is left
inline constexpr Work kLeastLeftForTheContest = 4 * kShortestEntry;
// Shares of the budget.
inline constexpr double kContestEndsAtACoverage = 0.4, kContestEndsUnderALimit = 0.85, kFirstCredit = 0.1;
inline constexpr Work kMostFirstCredit = 20'000;  // an estimate. A budget may have no end
// Under a limit, each episode of another tactic earns the contest this many times its own work.
inline constexpr double kCreditWhileClimbing = 0.5, kCreditOtherwise = 3;
inline constexpr Amount kClimbingGainsOneIn = 333;  // of the best value, in one episode

// Evictions.

inline constexpr int kEvictionTries = 5;  // after so many failures in a row, the other tactics take over
inline constexpr Work kEvictionsInABudget = 16;
inline constexpr double kLaterEvictionsSkip = 0.25;  // of their cooling
inline constexpr double kLastEvictionsTake = 0.93;   // of the work that is left

// Ruin and recreate is tried where a set has about this many seeds at most, or the network four times as many vertices.
inline constexpr double kFewSeeds = 100;
inline constexpr Vertex kFewVertices = 400;

// From so many rounds on, episodes may ignore a deadline. Set by the sizes and spreads on CA-HepTh,
// facebook_combined and a random regular network.
inline constexpr Amount kFarDeadline = 12;

}  // namespace tsslab::portfolio_tuning
