// Runs the thread pool, and every search that uses it on problems that are just large enough for that.
// scripts/check-threads builds this with ThreadSanitizer, which fails the program if it sees a data race.

#include <gtest/gtest.h>

#include <set>
#include <thread>

#include "support/generated_problem.hpp"
#include "support/same_path.hpp"
#include "tsslab/algorithms/core/goal_support.hpp"
#include "tsslab/algorithms/core/seeding.hpp"
#include "tsslab/algorithms/portfolio/portfolio.hpp"
#include "tsslab/algorithms/portfolio/with_bound.hpp"
#include "tsslab/parallel/thread_pool.hpp"
#include "tsslab/problem/robustness.hpp"
#include "tsslab/problem/score.hpp"

namespace tsslab {
namespace {

constexpr int kThreads = 3;

// One with a coverage, one with costs as well, and one with both limits.
std::vector<Problem> problems_on(const Generator& generator) {
  const Problem coverage = testing::table2_problem(generator);
  const Instance& instance = coverage.instance;
  const Vertex n = instance.vertex_count();
  std::vector<Amount> amounts(n);
  for (Vertex v = 0; v < n; ++v) amounts[v] = 1 + v % 7;
  const Goal with_costs = {.costs = amounts, .fixed = {n / 2}, .forbidden = {1}};
  const Goal with_limits = {.max_cost = n / 8, .costs = amounts, .values = amounts, .max_seeds = n / 30};
  return {coverage,
          {.instance = instance, .required = coverage.required, .goal = with_costs},
          {.instance = instance, .required = 0, .goal = with_limits}};
}

void expect_one_path(const Generator& generator, const AlgorithmConfig& config, std::uint64_t iterations) {
  for (const Problem& problem : problems_on(generator)) {
    if (!unsupported_key(config.algorithm->goals, problem.goal).empty()) continue;
    const auto path = [&](int threads) {
      return testing::path_of(solve(problem, config, {.budget = {.iterations = iterations}, .threads = threads}));
    };
    EXPECT_EQ(path(kThreads), path(1)) << config.algorithm->name;
  }
}

// Its 88,200 arcs are more than threads_for() asks for.
constexpr BarabasiAlbert kDense = {.n = 1500, .m = 30};
constexpr BarabasiAlbert kSparse = {.n = 1000, .m = 4};

TEST(ThreadedSearches, Greedies) {
  expect_one_path(kDense, configure("static-greedy"), 0);
  // `greedy` asks for ten times as many arcs.
  expect_one_path(BarabasiAlbert{.n = 8200, .m = 50}, configure("greedy"), 0);
}

TEST(ThreadedSearches, MutationAlone) {
  for (const char* name : {"ea", "one-plus-lambda"}) {
    expect_one_path(kDense, configure(name, {{"start", "static-greedy"}}), 20'000);
  }
}

TEST(ThreadedSearches, Populations) {
  for (const char* name : {"ga", "brkga"}) expect_one_path(kSparse, configure(name), 200);
}

TEST(ThreadedSearches, LocalSearchesInRounds) {
  for (const char* name : {"auto", "anneal", "swap"}) expect_one_path(kSparse, configure(name), 800);
}

// With a limit in seconds alone, the threads share the Search as they go, and any of them may save a checkpoint.
TEST(ThreadedSearches, LocalSearchesAgainstTheClock) {
  for (const Problem& problem : problems_on(kSparse)) {
    std::atomic<bool> interrupt = false;
    int saves = 0;
    const auto save = [&](std::string_view, const SearchProgress&) { interrupt = ++saves >= 20; };
    const RunResult result = solve(problem, configure("auto", {{"cooperate", "true"}}),
                                   {.budget = {.seconds = 600},
                                    .threads = kThreads,
                                    .interrupt = &interrupt,
                                    .progress = [](const SearchProgress&) {},
                                    .checkpoints = {.save = save, .seconds = 0.1},
                                    .exchange = [](const VertexSet& best, Amount) { return std::optional(best); }});
    EXPECT_TRUE(result.stop_reason == StopReason::kInterrupted || result.optimal);
    EXPECT_GT(result.iterations, 0);
  }
}

// Hard enough that the SAT solver is started beside the branching search.
TEST(ThreadedSearches, Proofs) {
  const InstanceRecipe recipe{
      .weights = WeightScheme{.type = WeightScheme::Type::kUniform, .min = Decimal(1), .max = Decimal(100)},
      .thresholds = ThresholdScheme{.type = ThresholdScheme::Type::kFraction, .value = Decimal(75, -2)},
      .seed = 1};
  const Network network = generate(WattsStrogatz{.n = 32, .k = 8, .p = 0.5}, 1);
  const Problem problem = {.instance = build_instance(network, recipe).instance, .required = 24};
  const AlgorithmConfig config = configure("exact", {{"start", "all"}});
  const RunResult result = solve(problem, config, {.threads = kThreads});
  EXPECT_TRUE(result.optimal);
  EXPECT_EQ(result.target_set, solve(problem, config).target_set);
}

// Returns once `count` threads have called it, so that a loop cannot be done by its leader alone. The waiting is
// relaxed: it orders no other access, and so hides no race.
void meet(std::atomic<int>& arrived, int count) {
  arrived.fetch_add(1, std::memory_order_relaxed);
  while (arrived.load(std::memory_order_relaxed) < count) std::this_thread::yield();
}

// Takes each stage of the episode through its first steps.
void begin_each_stage(const Episode& episode, VertexSet seeds) {
  for (const Stage& stage : episode.stages) {
    const std::unique_ptr<LocalSearch> method = stage.start(std::move(seeds), Random(1));
    for (int step = 0; step < 3 && !method->finished(); ++step) method->step(0.5);
    method->conclude();
    seeds = method->handed_on();
  }
}

// Against the clock, workers call the schedule while others are within its stages. In a real run, chance decides
// which calls meet which stage. Here each stage meets them all.
TEST(AutosSchedule, SharesNothingWithARunningStage) {
  std::vector<Problem> problems = problems_on(kSparse);
  problems.push_back(problems[0]);
  problems.back().goal.max_rounds = 20;
  for (const Problem& problem : problems) {
    Search search(problem, {.budget = {.seconds = 600}}, false);
    const Presolved presolved = presolve(problem, [] { return false; });
    const Problem& kernel = presolved.kernel.problem;
    const std::unique_ptr<Schedule> portfolio = make_portfolio(search, kernel);
    const std::unique_ptr<Schedule> schedule = with_bound(search, presolved, *portfolio);
    const VertexSet start = seed_in_order(kernel, {}).seeds;
    const Amount score = score_of(kernel, start).value();
    const Work length = 1000 * cascade_work(kernel.instance);
    const auto end = [&](const Episode& episode) {
      if (episode.take_last_set) episode.take_last_set(start);
      schedule->learn({episode.tactic, length, score, score, score, score});
    };

    std::set<std::size_t> tactics;
    for (Work done = 0; done < 40 * length; done += length) {
      const Episode running = schedule->plan(done, 40 * length);
      tactics.insert(running.tactic);
      std::atomic<int> arrived = 0;
      parallel_for(2, 2, [&](std::size_t role, int) {
        meet(arrived, 2);
        if (role == 0) {
          begin_each_stage(running, running.first_set.value_or(start));
        } else {
          saved_state(*schedule);
          end(schedule->plan(done, 40 * length));
        }
      });
      end(running);
    }
    EXPECT_GE(tactics.size(), 5);
    EXPECT_TRUE(tactics.contains(kBoundTactic));
  }
}

TEST(ThreadPool, OrdersEachLoopAfterTheLastAndAfterTheLeadersWrites) {
  ThreadPool::run(kThreads, [](ThreadPool& pool) {
    std::vector<int> cells(kThreads);
    for (int loop = 0; loop < 50; ++loop) {
      std::atomic<int> arrived = 0;
      pool.for_each(kThreads, [&](std::size_t index, int) {
        meet(arrived, kThreads);
        ++cells[(index + loop) % kThreads];
      });
      for (int& cell : cells) EXPECT_EQ(cell++, 2 * loop + 1);
    }
  });
}

TEST(NoiseJudge, GivesTheSameOnAnyThreads) {
  const Problem problem = testing::table2_problem(kDense);
  const VertexSet seeds = {0, 1, 2, 3};
  const NoiseJudge alone(problem, {.share = Decimal(5, -1)}, 1), shared(problem, {.share = Decimal(5, -1)}, kThreads);
  EXPECT_EQ(alone.robustness(seeds).mean, shared.robustness(seeds).mean);
  EXPECT_EQ(alone.mean_losses(seeds), shared.mean_losses(seeds));
}

TEST(ThreadPool, TakesExceptionsFromSeveralThreadsAtOnce) {
  std::atomic<int> arrived = 0;
  const auto failing = [&](std::size_t, int) {
    meet(arrived, kThreads);
    throw std::bad_alloc();
  };
  EXPECT_THROW(parallel_for(kThreads, kThreads, failing), std::bad_alloc);
}

// scripts/check-threads runs this alone, and fails unless the sanitizer reports it. The threads write one after the
// other, though nothing orders them: the sanitizer can miss two writes of the very same instant.
TEST(DeliberateRace, DISABLED_IsReported) {
  std::atomic<int> arrived = 0, handed_over = 0;
  int unguarded = 0;
  parallel_for(2, 2, [&](std::size_t role, int) {
    meet(arrived, 2);
    if (role == 0) ++unguarded;
    meet(handed_over, 2);
    if (role == 1) ++unguarded;
  });
  EXPECT_GE(unguarded, 1);
}

}  // namespace
}  // namespace tsslab
