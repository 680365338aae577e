// exact_benchmark [MODE [CAP [NAME...]]] measures the exact solver. Times are CPU seconds on one thread, and each
// run is stopped after CAP of them.
//   auto (the default), precedence, closed-sets, unrolled: that method on the six small published instances
//   optima: the feedback vertex set instances of the PACE challenges, and a union of small networks
//   gaps: the bound that the time allows on each large instance; further arguments choose them by name
//   sizes: the default method on ever larger generated networks
//   bounds: the cheap lower bound, and its cost in cascades

#include <fmt/format.h>
#include <sys/time.h>

#include <cmath>
#include <csignal>
#include <ctime>
#include <numeric>

#include "support/shared_data.hpp"
#include "tsslab/algorithms/core/solve.hpp"
#include "tsslab/cascade/reference.hpp"
#include "tsslab/graph/generators.hpp"
#include "tsslab/problem/cheap_bound.hpp"

namespace tsslab {
namespace {

std::atomic<bool> capped = false;

template <class Work>
double cpu_seconds(Work work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

struct Proof {
  RunResult result;
  double seconds = 0;

  std::string text() const {
    if (result.optimal) return fmt::format("{} in {:.3f} s", result.target_set.size(), seconds);
    return fmt::format("{} to {} after {:.0f} s", result.lower_bound, result.target_set.size(), seconds);
  }
};

Proof prove(const Problem& problem, const AlgorithmConfig& config, int cap) {
  std::signal(SIGVTALRM, [](int) { capped = true; });
  const itimerval timer{.it_value = {.tv_sec = cap}};
  setitimer(ITIMER_VIRTUAL, &timer, nullptr);
  capped = false;
  Proof proof;
  proof.seconds = cpu_seconds([&] { proof.result = solve(problem, config, {.interrupt = &capped}); });
  return proof;
}

// Returns whether every result fits the known optimum.
bool published(const std::string& encoding, int cap) {
  const AlgorithmConfig config =
      configure("exact", {{"encoding", encoding}, {"search", encoding == "unrolled" ? "bisection" : "ascending"}});
  double log_ratios = 0;
  int instances = 0, proven = 0;
  bool right = true;
  for (const auto& row : testing::read_table("instances/expected.tsv")) {
    if (!row.at("published_best_is").starts_with("optimum")) continue;
    const Proof proof = prove(testing::published_problem(row.at("instance")), config, cap);
    const std::size_t optimum = std::stoul(row.at("proven_optimum"));
    right = right && proof.result.lower_bound <= optimum && optimum <= proof.result.target_set.size();
    const double ratio = std::stod(row.at("published_seconds")) / proof.seconds;
    fmt::print("{:24}{:24}published {} s{}\n", row.at("instance"), proof.text(), row.at("published_seconds"),
               proof.result.optimal ? fmt::format(", {:.0f} times as long", ratio) : "");
    log_ratios += std::log(ratio);
    ++instances;
    proven += proof.result.optimal ? 1 : 0;
  }
  if (proven == instances) fmt::print("geometric mean: {:.0f} times\n", std::exp(log_ratios / instances));
  if (!right) fmt::print("WRONG: a result contradicts proven_optimum\n");
  return right;
}

bool optima(int cap) {
  int proven = 0, instances = 0;
  bool right = true;
  for (const auto& row : testing::read_table("optima/expected.tsv")) {
    const Instance instance = build_instance(read_network(testing::data_folder() / "optima" / row.at("file")),
                                             {.zero_threshold = ZeroThreshold::kActive})
                                  .instance;
    const Proof proof = prove({instance, instance.vertex_count()}, configure("exact"), cap);
    const std::size_t optimum = std::stoul(row.at("optimum"));
    right = right && proof.result.lower_bound <= optimum && optimum <= proof.result.target_set.size();
    fmt::print("{:24}{:6} vertices  {}\n", row.at("file"), instance.vertex_count(), proof.text());
    ++instances;
    proven += proof.result.optimal ? 1 : 0;
  }
  fmt::print("proven: {} of {}{}\n", proven, instances, right ? "" : "; WRONG: a result contradicts the optimum");
  return right;
}

void union_of_small_networks(int cap) {
  constexpr Vertex kNetworks = 100, kVertices = 20;
  Network all = generate(WattsStrogatz{kVertices, 4, 0.3}, 0);
  all.labels = Labels::numbered(kNetworks * kVertices);
  for (Vertex i = 1; i < kNetworks; ++i) {
    for (const auto [from, to] : generate(WattsStrogatz{kVertices, 4, 0.3}, i).links)
      all.links.push_back({from + i * kVertices, to + i * kVertices});
  }
  for (const char* share : {"0.5", "0.75"}) {
    const ThresholdScheme thresholds{ThresholdScheme::Type::kFraction, Decimal::parse(share).value()};
    const Instance instance = build_instance(all, {.thresholds = thresholds}).instance;
    fmt::print("100 of WS(20, 4, 0.3), share {}: {}\n", share,
               prove({instance, instance.vertex_count()}, configure("exact"), cap).text());
  }
}

void gaps(int seconds, const std::vector<std::string>& names) {
  const auto print_gap = [&](const std::string& file, const auto& load) {
    const auto names_it = [&](const std::string& name) { return file.starts_with(name); };
    if (!names.empty() && std::ranges::none_of(names, names_it)) return;
    const RunResult result = solve(load(), configure("exact"), {.budget = {.seconds = seconds}});
    fmt::print("{:28}{} to {}, by {}\n", file, result.lower_bound, result.target_set.size(), result.bound_basis);
  };
  for (const auto& row : testing::read_table("instances/expected.tsv")) {
    if (!row.at("published_best_is").starts_with("optimum"))
      print_gap(row.at("instance"), [&] { return testing::published_problem(row.at("instance")); });
  }
  for (const auto& row : testing::read_table("networks/records.tsv")) {
    print_gap(row.at("file"), [&] { return testing::majority_problem(row.at("file")); });
  }
}

Problem generated_problem(const Generator& generator, const char* share) {
  const InstanceRecipe recipe{
      .weights = WeightScheme{.type = WeightScheme::Type::kUniform, .min = Decimal{1}, .max = Decimal{100}},
      .thresholds = ThresholdScheme{.type = ThresholdScheme::Type::kFraction, .value = Decimal::parse(share).value()},
      .seed = 1};
  const Instance instance = build_instance(generate(generator, 1), recipe).instance;
  return {instance, (3 * instance.vertex_count() + 3) / 4};
}

void sizes(int cap) {
  for (const bool small_world : {true, false}) {
    for (const char* share : {"0.5", "0.6", "0.75"}) {
      for (std::uint64_t n = 40;; n += 10) {
        const Generator generator = small_world ? Generator(WattsStrogatz{n, 8, 0.5}) : BarabasiAlbert{n, 4};
        const Proof proof = prove(generated_problem(generator, share), configure("exact"), cap);
        fmt::print("{} share {:5} n {:<4}{}\n", small_world ? "WS" : "BA", share, n, proof.text());
        if (!proof.result.optimal || proof.seconds > cap / 3.0) break;  // ten more vertices would not finish
      }
    }
  }
}

void print_bound(const std::string& name, const Problem& problem) {
  const std::uint64_t repeats = 1 + 5'000'000 / problem.instance.arc_count();
  VertexSet all(problem.instance.vertex_count());
  std::iota(all.begin(), all.end(), 0);
  Amount bound = 0;
  const double bounding = cpu_seconds([&] {
    for (std::uint64_t i = 0; i < repeats; ++i) bound = cheap_lower_bound(problem);
  });
  const double cascading = cpu_seconds([&] {
    for (std::uint64_t i = 0; i < repeats; ++i) reference_spread(problem.instance, all);
  });
  fmt::print("{:28}bound {:<8}{:9.3f} ms, {:.1f} reference cascades\n", name, bound,
             1000 * bounding / static_cast<double>(repeats), bounding / cascading);
}

void bounds() {
  for (const auto& row : testing::read_table("instances/expected.tsv")) {
    const Problem problem = testing::published_problem(row.at("instance"));
    print_bound(row.at("instance"), problem);
    print_bound("  at coverage 1", {problem.instance, problem.instance.vertex_count()});
  }
  print_bound("BA(1000000, 10), share 0.75", generated_problem(BarabasiAlbert{1'000'000, 10}, "0.75"));
}

}  // namespace
}  // namespace tsslab

int main(int argc, char** argv) try {
  std::setvbuf(stdout, nullptr, _IONBF, 0);
  const std::string mode = argc > 1 ? argv[1] : "auto";
  const int cap = argc > 2 ? std::stoi(argv[2]) : 140;
  if (mode == "sizes") {
    tsslab::sizes(cap);
  } else if (!tsslab::testing::have_data()) {
    fmt::print("skipped: no published data; set TSSLAB_DATA\n");
  } else if (mode == "optima") {
    tsslab::union_of_small_networks(cap);
    return tsslab::optima(cap) ? 0 : 1;
  } else if (mode == "gaps") {
    tsslab::gaps(cap, {argv + std::min(argc, 3), argv + argc});
  } else if (mode == "bounds") {
    tsslab::bounds();
  } else if (!tsslab::published(mode, cap)) {
    return 1;
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
