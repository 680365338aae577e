#pragma once

#include <atomic>
#include <chrono>
#include <limits>
#include <string>

#include "tsslab/algorithms/best_set.hpp"
#include "tsslab/algorithms/budget.hpp"
#include "tsslab/graph/instance.hpp"

namespace tsslab {

struct RunOptions {
  Budget budget;
  std::uint64_t seed = 1;
  int threads = 1;
  std::uint64_t trace_every = 0;                 // 0: improvements and the last point only
  const std::atomic<bool>* interrupt = nullptr;  // once true, the search returns its best set so far
  std::optional<VertexSet> start_from = {};  // in place of the algorithm's start; completed first if it is infeasible
};

struct TracePoint {
  std::uint64_t iteration;
  double seconds;
  Vertex size;
};

// What an algorithm sees of its run: the problem, the budget, and where to offer its sets. The const members may be
// called from any thread while no other member is; elapsed() and out_of_time() at any time.
class Search {
 public:
  Search(Problem problem, const RunOptions& options, bool stop_at_bound);

  const Problem& problem() const { return problem_; }
  const Instance& instance() const { return problem_.instance; }
  Vertex required() const { return problem_.required; }
  const Budget& budget() const { return options_.budget; }
  std::uint64_t seed() const { return options_.seed; }
  int threads() const { return options_.threads; }
  const std::optional<VertexSet>& given_start() const { return options_.start_from; }
  const std::atomic<bool>* interrupt_flag() const { return options_.interrupt; }  // for a run within this one

  // Whether to do another iteration.
  bool running() const { return iterations_left() > 0 && !out_of_time(); }
  // The iterations that the budget allows if nothing improves, time aside.
  std::uint64_t iterations_left() const;
  // Whether the seconds are spent or the user has interrupted. Long steps should poll it.
  bool out_of_time() const;
  double elapsed() const;
  // Ends the timed part early by `seconds`, to leave room for work after the algorithm.
  void reserve_time(double seconds) { reserved_ = seconds; }
  // Takes `seconds` off the clock, for work that is not the algorithm's.
  void discount_time(double seconds) { discounted_ += seconds; }

  // Counts an iteration as done. Call it before offering what that iteration found.
  void count_iterations(std::uint64_t count = 1);
  void count_evaluations(std::uint64_t count = 1) { evaluations_ += count; }
  // The most that an iteration counts, if that is not 1, so that a limit on evaluations is never passed.
  void set_evaluations_per_iteration(double count) { evaluations_per_iteration_ = count; }
  // A feasible set. It becomes best_set() unless that is smaller.
  void offer(std::span<const Vertex> seeds);
  // The same for best_set() after `move`, which must not enlarge it. It costs only the move's length.
  void offer_change(const Move& move);
  // Traces a size without its set, which is then lost if the run fails. The algorithm must return one that is no
  // larger.
  void report(std::size_t size);
  // No smaller set is feasible. `basis` says what that rests on; docs/exact.md has the words.
  void prove_lower_bound(Vertex bound, std::string_view basis = "solver");
  // The same by a certificate, which replaces any that proves less. See bounds/certificate.hpp.
  void certify_lower_bound(Vertex bound, std::vector<std::int64_t> certificate);
  // Tells the user why the run did less than was asked of it.
  void set_note(std::string note) { note_ = std::move(note); }

  std::uint64_t iterations() const { return iterations_; }
  std::uint64_t evaluations() const { return evaluations_; }
  Vertex best_size() const { return best_size_; }
  // Nothing before the first offer.
  std::optional<VertexSet> best_set() const { return best_ ? std::optional(best_->vertices()) : std::nullopt; }
  Vertex lower_bound() const { return lower_bound_; }
  const std::string& bound_basis() const { return bound_basis_; }
  const std::vector<std::int64_t>& certificate() const { return certificate_; }
  const std::string& note() const { return note_; }
  StopReason stop_reason() const;
  // Ends the trace with the present point and hands it over.
  std::vector<TracePoint> finish_trace();
  // The evaluations done at each point of the trace.
  const std::vector<std::uint64_t>& trace_evaluations() const { return trace_evaluations_; }

 private:
  static constexpr Vertex kNoSet = std::numeric_limits<Vertex>::max();

  bool interrupted() const;
  StopReason untimed_stop_reason() const;
  std::uint64_t iterations_left_by_evaluations() const;
  void trace(std::uint64_t iteration);

  Problem problem_;
  RunOptions options_;
  bool stop_at_bound_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  double reserved_ = 0;
  double discounted_ = 0;
  double evaluations_per_iteration_ = 1;
  std::uint64_t iterations_ = 0;
  std::uint64_t evaluations_ = 0;
  std::uint64_t last_improvement_ = 0;
  Vertex best_size_ = kNoSet;
  std::optional<BestSet> best_;
  Vertex lower_bound_ = 0;
  std::string bound_basis_ = "counting";
  Vertex certified_bound_ = 0;
  std::vector<std::int64_t> certificate_;
  std::vector<TracePoint> trace_;
  std::vector<std::uint64_t> trace_evaluations_;
  std::string note_;
};

}  // namespace tsslab
