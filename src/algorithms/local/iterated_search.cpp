// Iterated local search with several workers, which share the best set so far (the incumbent).
//
// Each worker asks the schedule for an episode, and runs it from the incumbent. It works in short turns. After each it
// shows its set, which replaces the incumbent if it is better. The last set of an episode also goes into a pool, and
// the other workers recombine it with their own. A cooperating run's set replaces the incumbent if it is better.
//
// EpisodeRunner runs one worker's stages, and WorkMeter turns work into the budget's terms. This file lets the workers
// take turns, keeps the incumbent, and makes one checkpoint of it all.

#include "tsslab/algorithms/local/iterated_search.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "tsslab/algorithms/local/episode_runner.hpp"
#include "tsslab/algorithms/local/work_meter.hpp"
#include "tsslab/parallel/thread_pool.hpp"
#include "tsslab/problem/score.hpp"

namespace tsslab {
namespace {

std::vector<EpisodeRunner> make_workers(const Search& search, const Problem& problem, const IterationOptions& options) {
  const std::size_t count = search.budget().seconds ? search.threads() : options.untimed_workers;
  std::vector<EpisodeRunner> workers;
  workers.reserve(count);
  while (workers.size() < count) workers.emplace_back(search, problem, workers.size());
  return workers;
}

class IteratedSearch {
 public:
  IteratedSearch(Search& search, const Problem& problem, VertexSet start, Schedule& schedule,
                 const IterationOptions& options)
      : search_(search),
        problem_(problem),
        options_(options),
        schedule_(schedule),
        workers_(make_workers(search, problem, options)),
        meter_(search, problem.instance, workers_.size()),
        best_(std::move(start)),
        best_score_(score(best_)) {}

  VertexSet run() {
    search_.offer(lifted_best());
    search_.resume(state_);
    if (!restored_) meter_.start_clock();
    if (timed()) {
      run_asynchronously();
    } else {
      run_in_lockstep();
    }
    return lifted_best();
  }

 private:
  bool timed() const { return search_.budget().seconds.has_value(); }
  VertexSet lifted_best() const { return options_.lift ? options_.lift(best_) : best_; }
  Amount score(const VertexSet& seeds) const {
    return problem_.goal.max_cost ? score_of(problem_, seeds).value() : problem_.goal.cost(seeds);
  }

  // Also saves a checkpoint, if one is due and the state is fit for it.
  bool running() { return state_is_sound() ? search_.running(state_) : search_.running(); }
  bool state_is_sound() const {
    return !kernel_cut_short_ && std::ranges::none_of(workers_, &EpisodeRunner::lost_stage);
  }

  // All workers do equal work and then report in a fixed order, so the result does not depend on the threads.
  void run_in_lockstep() {
    while (running()) {
      for (EpisodeRunner& worker : workers_) begin_turn(worker);
      const std::uint64_t iterations = meter_.turn_iterations();
      const Work turn = meter_.work_of(iterations), until = meter_.counted() + turn;
      parallel_for(workers_.size(), turn < kWorkForAThread ? 1 : search_.threads(),
                   [&](std::size_t i, int) { workers_[i].advance(until); });
      meter_.count(iterations);
      for (EpisodeRunner& worker : workers_) end_turn(worker);
    }
  }

  // Under seconds no worker waits for another. They all stop only for a checkpoint.
  void run_asynchronously() {
    std::mutex shared;
    const auto work_until_checkpoint = [&](std::size_t i, int) {
      EpisodeRunner& worker = workers_[i];
      std::unique_lock lock(shared);
      while (search_.running()) {
        begin_turn(worker);
        const Work until = worker.done() + meter_.work_of(meter_.turn_iterations());
        lock.unlock();
        worker.advance(until);
        lock.lock();
        meter_.count_up_to(worker.done());
        end_turn(worker);
        search_.poll();
        if (search_.checkpoint_due()) return;
      }
    };
    while (running()) parallel_for(workers_.size(), search_.threads(), work_until_checkpoint);
  }

  void begin_turn(EpisodeRunner& worker) {
    worker.update(best_score_, meter_.left(worker.done()));
    if (worker.idle()) worker.begin(schedule_, episodes_++, best_, best_score_);
  }

  void end_turn(EpisodeRunner& worker) {
    // Between stages an equally good set is taken too, so that the next episodes begin somewhere new.
    const Amount found = worker.score();
    if (found < best_score_ || (found == best_score_ && !worker.within_stage())) {
      replace_best(worker.seeds(), found, &worker);
    }
    if (options_.adopt && is_exchange_due(worker)) exchange_with_other_runs(worker);
    if (worker.idle() && !worker.begin_recombining(pool_)) worker.finish(schedule_, pool_, workers_.size() > 1);
  }

  // `finder` is null for a set from another run.
  void replace_best(VertexSet seeds, Amount new_score, const EpisodeRunner* finder) {
    best_ = std::move(seeds);
    if (std::exchange(best_score_, new_score) == new_score) return;
    for (EpisodeRunner& other : workers_) {
      if (&other != finder) other.note_rival(new_score);
    }
    search_.offer(lifted_best());
  }

  // Runs that trade from the beginning all follow the first one to get ahead. So each keeps to its own starts for half
  // of its budget, or for long if that has no end.
  bool is_exchange_due(const EpisodeRunner& worker) const {
    constexpr Work kMostCascadesAlone = 1'000'000;  // an estimate: about a minute on 10,000 vertices
    const Work alone = std::min(worker.left(), kMostCascadesAlone * cascade_work(problem_.instance));
    return worker.done() >= std::max(alone, next_exchange_);
  }

  void exchange_with_other_runs(const EpisodeRunner& worker) {
    constexpr Work kExchangesInTheRunSoFar = 32;
    next_exchange_ = worker.done() + worker.done() / kExchangesInTheRunSoFar;

    const std::optional<VertexSet> theirs = search_.exchange()(search_.best_set().value(), search_.best_score());
    if (!theirs) return;
    VertexSet adopted = options_.adopt(*theirs);
    if (const Amount its = score(adopted); its < best_score_) replace_best(std::move(adopted), its, nullptr);
  }

  void state(StateCodec& codec) {
    if (!is_of_this_problem(codec)) return codec.skip_rest();
    restored_ = restored_ || codec.restoring();
    codec(best_, best_score_, meter_, episodes_, pool_);
    const std::string schedule = codec.pass(saved_state(schedule_));
    // Under seconds each thread is a worker, and a later launch may have more or fewer.
    const std::size_t saved_workers = codec.pass(workers_.size());
    for (std::size_t i = 0; i < workers_.size(); ++i) {
      if (i >= saved_workers) {
        workers_[i].join_at(meter_.counted());
      } else if (state_is_sound()) {
        workers_[i].state(codec, schedule_);
      }
    }
    if (saved_workers > workers_.size() || !state_is_sound()) codec.skip_rest();
    // Last, since restoring the workers has rewound it.
    if (codec.restoring()) restore_state(schedule_, schedule);
  }

  // The problem is a kernel, and the clock or an interrupt may have ended presolving at another point than in the saved
  // run. Then only the Search's own part of the checkpoint is used, which has the best set.
  bool is_of_this_problem(StateCodec& codec) {
    const std::pair<Hash, Vertex> problem = {problem_.instance.hash(), problem_.required};
    if (codec.pass(problem) == problem) return true;
    kernel_cut_short_ = search_.interrupted();
    if (!timed() && !kernel_cut_short_) throw std::runtime_error("it is of another problem");
    return false;
  }

  Search& search_;
  const Problem& problem_;
  const IterationOptions& options_;
  Schedule& schedule_;
  std::vector<EpisodeRunner> workers_;
  WorkMeter meter_;
  VertexSet best_;
  Amount best_score_;
  std::uint64_t episodes_ = 0;
  SetPool pool_;
  Work next_exchange_ = 0;
  AlgorithmState state_ = [this](StateCodec& codec) { state(codec); };
  bool restored_ = false;
  bool kernel_cut_short_ = false;  // by an interrupt, so a new checkpoint would be worse than the old one
};

}  // namespace

VertexSet iterate_local_search(Search& search, const Problem& problem, VertexSet start, Schedule& schedule,
                               const IterationOptions& options) {
  return IteratedSearch(search, problem, std::move(start), schedule, options).run();
}

}  // namespace tsslab
