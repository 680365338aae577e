// Iterated local search: workers run the episodes that a schedule gives them, and start each from the best set.
// Their results go into a pool, with the sets of cooperating runs, and the others recombine them with their own.

#include "tsslab/algorithms/iterated_search.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include "tsslab/algorithms/set_pool.hpp"
#include "tsslab/cascade/score.hpp"
#include "tsslab/parallel/thread_pool.hpp"

namespace tsslab {
namespace {

class IteratedSearch {
 public:
  IteratedSearch(Search& search, const Problem& problem, VertexSet start, Schedule& schedule,
                 const IterationOptions& options)
      : search_(search),
        problem_(problem),
        options_(options),
        schedule_(schedule),
        best_(std::move(start)),
        best_score_(score(best_)),
        iteration_(std::min<Work>(4 * cascade_work(problem.instance) + 1, 100'000)),
        workers_(timed() ? search.threads() : options.untimed_workers) {}

  VertexSet run() {
    search_.set_evaluations_per_iteration(static_cast<double>(iteration_ * workers_.size()) /
                                          static_cast<double>(cascade_work(search_.instance()) + 1));
    search_.offer(lifted_best());
    search_.resume(state_);
    if (!restored_) started_ = search_.elapsed();
    timed() ? run_freely() : run_in_rounds();
    return lifted_best();
  }

 private:
  static constexpr Work kLongestTurn = 4'000'000;

  // An episode holds functions, so a checkpoint keeps what it takes to plan it again.
  struct Planning {
    std::string schedule;  // its state just before
    Work done = 0, left = 0;
  };

  struct alignas(64) Worker {
    Work done = 0;
    Planning planning;
    Episode episode;
    std::uint64_t episode_number = 0;
    std::size_t stage = 0;  // the number of stages once the episode is over
    std::unique_ptr<LocalSearch> method;
    VertexSet seeds;  // between stages
    Amount score = 0;
    std::vector<SetPool::Entry> rivals;  // sets to recombine with, while they are being gathered
    std::vector<VertexSet> donors;       // and then
    std::uint64_t seen = 0;              // see SetPool
    EpisodeResult result = {};
    Amount score_to_beat = 0;
    Work left = 0;           // when it last had the lock
    Amount stage_score = 0;  // when the stage began, or was renewed
    Work stage_began = 0;
    double stage_began_at = 0, stage_seconds = 0;

    bool resting() const { return stage == episode.stages.size(); }
  };

  VertexSet lifted_best() const { return options_.lift ? options_.lift(best_) : best_; }
  Amount score(const VertexSet& seeds) const {
    return problem_.goal.max_cost ? score_of(problem_, seeds).value() : problem_.goal.cost(seeds);
  }
  bool timed() const { return search_.budget().seconds.has_value(); }
  double seconds_left() const { return *search_.budget().seconds - search_.elapsed(); }

  // Short at first, so that small problems stop at once and the trace is fine where it is steep.
  std::uint64_t turn_iterations() const {
    return std::min(std::clamp<Work>(counted_ / 32, 1, kLongestTurn / iteration_), search_.iterations_left());
  }

  bool running() { return stage_lost_ ? search_.running() : search_.running(state_); }

  void run_in_rounds() {
    while (running()) {
      for (Worker& worker : workers_) assign(worker);
      const std::uint64_t iterations = turn_iterations();
      const Work until = (counted_ + iterations) * iteration_;
      parallel_for(workers_.size(), iterations * iteration_ < kWorkForAThread ? 1 : search_.threads(),
                   [&](std::size_t i, int) { advance(workers_[i], until); });
      count(iterations);
      for (Worker& worker : workers_) collect(worker);
    }
  }

  void run_freely() {
    std::mutex mutex;
    const auto work_until_checkpoint = [&](std::size_t i, int) {
      Worker& worker = workers_[i];
      std::unique_lock lock(mutex);
      while (search_.running()) {
        assign(worker);
        const Work until = worker.done + turn_iterations() * iteration_;
        lock.unlock();
        advance(worker, until);
        lock.lock();
        count(std::min(std::max(worker.done / iteration_, counted_) - counted_, search_.iterations_left()));
        collect(worker);
        search_.poll();
        if (search_.checkpoint_due()) return;
      }
    };
    while (running()) parallel_for(workers_.size(), search_.threads(), work_until_checkpoint);
  }

  void count(std::uint64_t iterations) {
    // Evaluations are the cascades from scratch that the work amounts to.
    search_.count_iterations(iterations, [&](std::uint64_t first) {
      return (counted_ + first) * iteration_ * workers_.size() / (cascade_work(search_.instance()) + 1);
    });
    counted_ += iterations;
  }

  Work work_left(const Worker& worker) const {
    constexpr double kGuessedPace = 2e8;  // work in a second, until it is measured
    constexpr double kGuessWeight = 0.01;
    double left = static_cast<double>(search_.iterations_left()) * static_cast<double>(iteration_);
    if (timed()) {
      const double pace = (static_cast<double>(worker.done) + kGuessWeight * kGuessedPace) /
                          (search_.elapsed() - started_ + kGuessWeight);
      left = std::min(left, pace * seconds_left());
    }
    return static_cast<Work>(std::clamp(left, 1.0, 0x1p60));
  }

  void assign(Worker& worker) {
    worker.score_to_beat = best_score_;
    worker.left = work_left(worker);
    if (!worker.resting()) return;
    worker.planning = {saved_state(schedule_), worker.done, worker.left};
    worker.episode = schedule_.plan(worker.planning.done, worker.planning.left);
    worker.episode_number = episodes_++;
    worker.stage = 0;
    worker.seeds = best_;
    worker.score = best_score_;
    worker.result = {.tactic = worker.episode.tactic, .start_score = best_score_, .rival_score = best_score_};
    worker.donors.clear();
    if (worker.episode.leaves_start) worker.rivals = {{best_, best_score_}};
  }

  // Between stages an equal set is taken too, so that the next episodes start somewhere new.
  void collect(Worker& worker) {
    const Amount score = worker.method ? worker.method->score() : worker.score;
    if (score < best_score_ || (score == best_score_ && !worker.method))
      take(worker.method ? worker.method->seeds() : worker.seeds, score, &worker);
    if (options_.adopt && worker.done >= next_exchange_) exchange(worker);
    if (!worker.resting() || begin_recombining(worker)) return;
    worker.result.score = worker.score;
    schedule_.learn(worker.result);
    if (workers_.size() > 1 && worker.episode.recombination) pool_.add({worker.seeds, worker.score}, index_of(worker));
  }

  std::size_t index_of(const Worker& worker) const { return &worker - workers_.data(); }

  void take(VertexSet seeds, Amount score, const Worker* finder) {
    best_ = std::move(seeds);
    if (std::exchange(best_score_, score) == score) return;
    for (Worker& other : workers_) {
      if (&other != finder) other.result.rival_score = score;
    }
    search_.offer(lifted_best());
  }

  void exchange(const Worker& worker) {
    constexpr Work kExchanges = 64, kLeastCascades = 20;
    next_exchange_ = worker.done + std::max(kLeastCascades * cascade_work(problem_.instance),
                                            std::min(worker.done / 4, (worker.done + worker.left) / kExchanges));
    const std::optional<VertexSet> theirs = search_.exchange()(search_.best_set().value(), search_.best_score());
    if (!theirs) return;
    SetPool::Entry entry{options_.adopt(*theirs)};
    entry.score = score(entry.seeds);
    if (entry.score < best_score_) take(entry.seeds, entry.score, nullptr);
    pool_.add(std::move(entry), workers_.size());
  }

  bool begin_recombining(Worker& worker) {
    if (!worker.donors.empty()) return false;
    worker.result.own_score = worker.score;
    if (!worker.episode.recombination) return false;
    std::vector<SetPool::Entry> sets = std::exchange(worker.rivals, {});
    pool_.append_unseen(index_of(worker), worker.seen, sets);
    if (sets.empty()) return false;
    sets.insert(sets.begin(), {std::move(worker.seeds), worker.score});
    std::ranges::stable_sort(sets, {}, &SetPool::Entry::score);
    worker.seeds = std::move(sets[0].seeds);
    worker.score = sets[0].score;
    for (std::size_t i = 1; i < sets.size(); ++i) worker.donors.push_back(std::move(sets[i].seeds));
    add_recombination(worker);
    return true;
  }

  static void add_recombination(Worker& worker) {
    for (Stage& stage : worker.episode.recombination(worker.donors)) worker.episode.stages.push_back(std::move(stage));
  }

  // Works until the worker has done `until` in all, or a stage ends. An interrupt waits for the end of a round, which
  // takes milliseconds.
  void advance(Worker& worker, Work until) {
    constexpr Work kBetweenPolls = 20'000;
    const Work before = worker.done;
    if (!worker.method) start_stage(worker);
    while (worker.method && worker.done < until && !(timed() && search_.out_of_time())) {
      const double progress = stage_progress(worker);
      const Work poll_at = std::min(worker.done + kBetweenPolls, until);
      const auto is_over = [&] { return worker.method->finished() || (progress >= 1 && worker.method->at_rest()); };
      if (is_over()) {
        renew_or_end_stage(worker);
      } else {
        while (worker.done < poll_at && !is_over()) worker.done += worker.method->step(progress);
      }
    }
    worker.result.work += worker.done - before;
  }

  void start_method(Worker& worker) {
    const Random random(search_.seed(), worker.episode_number, worker.stage);
    worker.method = worker.episode.stages.at(worker.stage).start(worker.seeds, random);
    if (!worker.method) stage_lost_ = true;
  }

  void start_stage(Worker& worker) {
    const std::vector<Stage>& stages = worker.episode.stages;
    start_method(worker);
    worker.stage_began = worker.done;
    worker.stage_score = worker.score;
    worker.done += problem_.instance.vertex_count() + 1;
    if (!timed()) return;
    // The pace was only an estimate, so the clock sees to it that what comes later gets its share.
    constexpr double kLeeway = 0.9;
    double all = 1;
    for (std::size_t i = worker.stage; i < stages.size(); ++i) all += static_cast<double>(stages[i].length);
    all = std::max(all, kLeeway * static_cast<double>(worker.left));
    worker.stage_began_at = search_.elapsed();
    worker.stage_seconds = std::max(seconds_left() * static_cast<double>(stages[worker.stage].length) / all, 1e-9);
  }

  void renew_or_end_stage(Worker& worker) const {
    constexpr Amount kLengthsToCatchUp = 3;
    const Amount score = worker.method->score();
    if (worker.episode.stages[worker.stage].renewable && !worker.method->finished() && score > worker.score_to_beat &&
        score - worker.score_to_beat <= kLengthsToCatchUp * (worker.stage_score - score)) {
      worker.stage_began = worker.done;
      worker.stage_began_at = timed() ? search_.elapsed() : 0;
      worker.stage_score = score;
      return;
    }
    worker.method->conclude();
    worker.seeds = worker.method->seeds();
    worker.score = worker.method->score();
    worker.method.reset();
    ++worker.stage;
  }

  double stage_progress(const Worker& worker) const {
    const double by_work = static_cast<double>(worker.done - worker.stage_began) /
                           static_cast<double>(worker.episode.stages[worker.stage].length + 1);
    return timed() ? std::max(by_work, (search_.elapsed() - worker.stage_began_at) / worker.stage_seconds) : by_work;
  }

  void state(StateCodec& codec) {
    const std::pair<Hash, Vertex> problem = {problem_.instance.hash(), problem_.required};
    if (codec.pass(problem) != problem) {
      // The clock or an interrupt may end presolving at another point. The best set is the Search's, and stays.
      stage_lost_ = search_.interrupted();
      if (timed() || stage_lost_) return codec.skip_rest();
      throw std::runtime_error("it is of another problem");
    }
    restored_ = restored_ || codec.restoring();
    codec(best_, best_score_, started_, counted_, episodes_, pool_);
    const std::string schedule = codec.pass(saved_state(schedule_));
    // Under seconds each thread is a worker, and a later launch may have more or fewer.
    const std::size_t saved_workers = codec.pass(workers_.size());
    for (std::size_t i = 0; i < workers_.size(); ++i) {
      i < saved_workers ? worker_state(codec, workers_[i]) : void(workers_[i].done = counted_ * iteration_);
    }
    if (saved_workers > workers_.size() || stage_lost_) codec.skip_rest();
    if (codec.restoring()) restore_state(schedule_, schedule);
  }

  void worker_state(StateCodec& codec, Worker& worker) {
    if (stage_lost_) return;
    codec(worker.done, worker.seen);
    if (codec.pass(worker.resting())) return;
    codec(worker.planning.schedule, worker.planning.done, worker.planning.left, worker.episode_number, worker.stage,
          worker.seeds, worker.score, worker.result, worker.stage_score, worker.stage_began, worker.stage_began_at,
          worker.stage_seconds, worker.rivals, worker.donors);
    if (codec.restoring()) {
      restore_state(schedule_, worker.planning.schedule);
      worker.episode = schedule_.plan(worker.planning.done, worker.planning.left);
      if (!worker.donors.empty()) add_recombination(worker);
    }
    if (!codec.pass(worker.method != nullptr)) return;
    if (codec.restoring()) start_method(worker);
    if (worker.method) codec(*worker.method);
  }

  Search& search_;
  const Problem& problem_;
  const IterationOptions& options_;
  Schedule& schedule_;
  VertexSet best_;
  Amount best_score_;
  Work iteration_;
  double started_ = 0;
  std::vector<Worker> workers_;
  std::uint64_t counted_ = 0;  // iterations
  std::uint64_t episodes_ = 0;
  SetPool pool_;
  Work next_exchange_ = 0;
  AlgorithmState state_ = [this](StateCodec& codec) { state(codec); };
  bool restored_ = false;
  // An interrupt has kept a stage from starting, so the state is none that an unbroken run passes through.
  std::atomic<bool> stage_lost_ = false;
};

}  // namespace

VertexSet iterate_local_search(Search& search, const Problem& problem, VertexSet start, Schedule& schedule,
                               const IterationOptions& options) {
  return IteratedSearch(search, problem, std::move(start), schedule, options).run();
}

}  // namespace tsslab
