// The figures of docs/performance.md and more, as Markdown tables. Arguments name the sections; the default is all.

#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>

#include "benchmarks/baseline_ea.hpp"
#include "benchmarks/timing.hpp"
#include "support/generated_problem.hpp"
#include "support/shared_data.hpp"
#include "tsslab/algorithms/core/seeding.hpp"
#include "tsslab/algorithms/core/solve.hpp"
#include "tsslab/cascade/closure.hpp"
#include "tsslab/cascade/instruction_set.hpp"
#include "tsslab/parallel/thread_pool.hpp"

namespace tsslab::testing {
namespace {

const std::vector<std::string> kTable2 = {"table2-fb", "table2-wiki", "table2-ws", "table2-ba"};
const std::vector<std::string> kLab = {"lab-fb", "lab-wiki", "lab-grqc", "lab-gnutella08", "lab-ws40", "lab-ba50"};
constexpr std::uint64_t kPaperIterations = 10'000;

Problem load(const std::string& name) {
  const bool plain = std::filesystem::exists(data_folder() / "instances" / (name + ".dltm"));
  return published_problem(name + (plain ? ".dltm" : ".dltm.gz"));
}

void print_header(const std::string& title, const std::vector<std::string>& columns) {
  std::string names = "|";
  std::string rule = "|";
  for (const std::string& column : columns) {
    names += " " + column + " |";
    rule += " --- |";
  }
  fmt::print("\n## {}\n\n{}\n{}\n", title, names, rule);
}

using Job = std::function<VertexSet()>;

Job solving(const Problem& problem, const AlgorithmConfig& config, std::uint64_t iterations, int threads = 1) {
  return [=] { return solve(problem, config, {.budget = {.iterations = iterations}, .threads = threads}).target_set; };
}

Job ea_job(const Problem& problem, const std::string& start, std::uint64_t iterations) {
  return solving(problem, configure("ea", {{"start", start}}), iterations);
}

Job baseline_job(const Problem& problem, const std::string& start) {
  return [problem, build_start = ea_job(problem, start, 0)] {
    return baseline_ea(problem, build_start(), kPaperIterations, 1);
  };
}

Job on_instruction_set(const std::string& name, const Job& job) {
  return [=] {
    use_instruction_set(name);
    VertexSet set = job();
    use_instruction_set(available_instruction_sets().front());
    return set;
  };
}

// The seconds of jobs that must all give one set.
std::vector<double> compare(const std::vector<Job>& jobs, double patience = 1) {
  std::vector<VertexSet> sets(jobs.size());
  std::vector<std::function<void()>> works(jobs.size());
  for (std::size_t i = 0; i < jobs.size(); ++i) works[i] = [&, i] { sets[i] = jobs[i](); };
  std::vector<double> seconds = best_seconds_of(works, patience);
  for (const VertexSet& set : sets) {
    if (set != sets.front()) throw std::logic_error("the two sides of a ratio gave different sets");
  }
  return seconds;
}

void paper_runs() {
  const std::vector<std::string> sets = available_instruction_sets();
  std::vector<std::string> columns = {"instance", "baseline", "tuned"};
  columns.insert(columns.end(), sets.begin(), sets.end());
  print_header("static-greedy, then 10,000 iterations of ea: times, and gains over the baseline", columns);
  std::vector<double> products(sets.size(), 1);
  for (const std::string& name : kTable2) {
    const Problem problem = load(name);
    const std::string start = "static-greedy";
    std::vector<Job> jobs = {baseline_job(problem, start)};
    for (const std::string& set : sets)
      jobs.push_back(on_instruction_set(set, ea_job(problem, start, kPaperIterations)));
    const std::vector<double> seconds = compare(jobs);
    fmt::print("| {} | {:.2f} s | {:.1f} ms |", name, seconds[0], 1e3 * seconds[1]);
    for (std::size_t i = 0; i < products.size(); ++i) {
      products[i] *= seconds[0] / seconds[i + 1];
      fmt::print(" {:.0f} |", seconds[0] / seconds[i + 1]);
    }
    fmt::print("\n");
  }
  fmt::print("| geometric mean | | |");
  for (const double product : products) fmt::print(" {:.0f} |", std::pow(product, 1.0 / kTable2.size()));
  fmt::print("\n");
}

void other_goals() {
  print_header("static-greedy, then 10,000 iterations of ea: times, as multiples of that under the plain goal",
               {"instance", "a forbidden vertex", "costs from 1 to 100"});
  for (const std::string& name : kTable2) {
    const Problem plain = load(name);
    Problem forbidding = plain, priced = plain;
    forbidding.goal.forbidden = {by_descending_degree(plain.instance).front()};
    Random random(1);
    for (Vertex v = 0; v < plain.instance.vertex_count(); ++v) priced.goal.costs.push_back(1 + random.below(100));
    const auto job = [](const Problem& problem) { return ea_job(problem, "static-greedy", kPaperIterations); };
    const std::vector<double> seconds = best_seconds_of({job(plain), job(forbidding), job(priced)}, 1);
    fmt::print("| {} | {:.2f} | {:.2f} |\n", name, seconds[1] / seconds[0], seconds[2] / seconds[0]);
  }
}

void other_runs() {
  constexpr std::uint64_t kLong = 1'000'000;
  constexpr std::uint64_t kSample = 2000;
  print_header("Other runs of ea: gains over the baseline",
               {"instance", "after static-greedy", "from all", "a million iterations", "their time"});
  std::vector<std::string> names = kTable2;
  names.insert(names.end(), kLab.begin(), kLab.end());
  for (const std::string& name : names) {
    const Problem problem = load(name);
    fmt::print("| {} |", name);
    for (const char* start : {"static-greedy", "all"}) {
      const auto seconds = compare({baseline_job(problem, start), ea_job(problem, start, kPaperIterations)});
      fmt::print(" {:.1f} |", seconds[0] / seconds[1]);
    }
    // The baseline would take minutes, at an even pace; it is timed from the final set and scaled.
    VertexSet last;
    const double tuned = seconds_of([&] { last = ea_job(problem, "static-greedy", kLong)(); });
    const double baseline = seconds_of([&] { baseline_ea(problem, last, kSample, 1); }) * kLong / kSample;
    fmt::print(" {:.1f} | {:.2f} s |\n", baseline / tuned, tuned);
  }
}

void two_threads() {
  print_header("Two threads", {"job", "one thread", "two threads", "gain", "ceiling"});
  const auto row = [](const std::string& name, const Problem& problem, const AlgorithmConfig& config,
                      std::uint64_t iterations) {
    constexpr double kPatience = 8;  // a virtual machine's second core is not always there
    const Job alone = solving(problem, config, iterations);
    // What the machine gives to two copies of the job that never wait for each other.
    const Job pair = [&] {
      VertexSet sets[2];
      parallel_for(2, 2, [&](std::size_t copy, int) { sets[copy] = alone(); });
      return sets[0];
    };
    const auto seconds = compare({alone, solving(problem, config, iterations, 2), pair}, kPatience);
    fmt::print("| {} | {:.3g} s | {:.3g} s | {:.2f} | {:.2f} |\n", name, seconds[0], seconds[1],
               seconds[0] / seconds[1], 2 * seconds[0] / seconds[2]);
  };
  const AlgorithmConfig ea = configure("ea", {{"start", "static-greedy"}});
  const Problem ba = load("table2-ba");
  const Problem small = load("lab-ba50");
  row("`ea`, table2-ba, a million iterations", ba, ea, 1'000'000);
  row("`ga`, table2-ba, 5,000 iterations", ba, configure("ga"), 5000);
  row("`greedy`, Barabasi-Albert, 100,000 vertices", table2_problem(BarabasiAlbert{100'000, 10}), configure("greedy"),
      0);
  row("`ea`, table2-ba, 10,000 iterations", ba, ea, kPaperIterations);
  row("`ea`, table2-wiki, 10,000 iterations", load("table2-wiki"), ea, kPaperIterations);
  row("`ea`, lab-ba50, 100,000 iterations", small, ea, 100'000);
  row("`ga`, lab-ba50, 10,000 iterations", small, configure("ga"), kPaperIterations);
  row("`greedy`, table2-fb", load("table2-fb"), configure("greedy"), 0);
}

void greedy() {
  print_header("greedy", {"instance", "rescoring all", "tuned", "gain"});
  for (const std::string& name : kTable2) {
    const Problem problem = load(name);
    const auto seconds = compare(
        {solving(problem, configure("greedy", {{"evaluator", "plain"}}), 0), solving(problem, configure("greedy"), 0)});
    fmt::print("| {} | {:.2f} s | {:.1f} ms | {:.0f} |\n", name, seconds[0], 1e3 * seconds[1], seconds[0] / seconds[1]);
  }
}

void scale_row(std::uint64_t n) {
  constexpr double kAutoSeconds = 10;
  std::optional<Problem> problem;
  const double generating = seconds_of([&] { problem = table2_problem(BarabasiAlbert{n, 10}); });
  const double ea = seconds_of([&] { solve(*problem, configure("ea", {{"start", "static-greedy"}})); });
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("| {} | {} | {:.2f} s | {:.2f} s | {} MB |", n, problem->instance.arc_count(), generating, ea,
             usage.ru_maxrss / 1024);
  fmt::print(" {:.2f} s |", seconds_of([&] { solve(*problem, configure("ea")); }));
  const double seconds = std::min(kAutoSeconds, static_cast<double>(n) / 1e4);
  const double taken = solve(*problem, configure("auto"), {.budget = {.seconds = seconds}, .threads = 2}).seconds;
  fmt::print(" {:.2f} s of {} s |\n", taken, seconds);
}

// Each row in a process of its own, for its peak memory. It comes first: OpenMP does not survive a fork.
void scale() {
  print_header("Scale", {"vertices", "arcs", "generating", "static-greedy and ea", "peak memory", "greedy and ea",
                         "`auto` took"});
  for (const std::uint64_t n : {10'000, 100'000, 1'000'000}) {
    if (fork() == 0) {
      scale_row(n);
      _exit(0);
    }
    int status = 0;
    if (wait(&status) < 0 || status != 0) throw std::runtime_error("a row of the scale table failed");
  }
}

void limit() {
  print_header("Million arcs relaxed per second", {"instance", "cascade", "bare scatter", "ratio"});
  for (const std::string& name : kTable2) {
    const Problem problem = load(name);
    const VertexSet seeds = solve(problem, configure("static-greedy")).target_set;
    const auto out = problem.instance.out_adjacency<std::int32_t>();
    Closure<std::int32_t> closure(problem.instance);
    VertexSet order;
    const auto cascade = [&] {
      for (int repeat = 0; repeat < 100; ++repeat) {
        closure.checkpoint();
        for (const Vertex v : seeds) closure.seed(v);
        closure.spread();
        if (order.empty()) order.assign(closure.order().begin(), closure.order().end());
        closure.rollback();
      }
    };
    std::vector<std::uint32_t> sums(problem.instance.vertex_count());
    const std::span all(out.arcs, problem.instance.arc_count());
    const auto scatter = [&] {
      for (int repeat = 0; repeat < 100; ++repeat) {
        for (const auto [target, weight] : all) sums[target] += weight;
        asm volatile("" : : "r"(sums.data()) : "memory");
      }
    };
    const std::vector<double> seconds = best_seconds_of({cascade, scatter});
    double arcs = 0;
    for (const Vertex v : order) arcs += static_cast<double>(out[v].size());
    const double rates[] = {arcs / seconds[0] / 1e4, static_cast<double>(all.size()) / seconds[1] / 1e4};
    fmt::print("| {} | {:.0f} | {:.0f} | {:.2f} |\n", name, rates[0], rates[1], rates[0] / rates[1]);
  }
}

void run_sections(const std::vector<std::string>& asked) {
  const std::pair<std::string, void (*)()> sections[] = {
      {"scale", scale},   {"paper", paper_runs},    {"goals", other_goals}, {"other", other_runs},
      {"greedy", greedy}, {"threads", two_threads}, {"limit", limit}};
  for (const auto& [name, run] : sections) {
    if (!asked.empty() && std::ranges::find(asked, name) == asked.end()) continue;
    if (name == "scale" || have_data()) {
      run();
    } else {
      fmt::print("\nSkipped '{}': no published data; set TSSLAB_DATA.\n", name);
    }
  }
}

}  // namespace
}  // namespace tsslab::testing

int main(int argc, char** argv) try {
  std::setvbuf(stdout, nullptr, _IONBF, 0);
  tsslab::testing::run_sections({argv + 1, argv + argc});
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
