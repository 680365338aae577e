// One job id means one result. pinned_results.tsv holds what each algorithm gives at its revision; after raising a
// revision, run this test with TSSLAB_PIN=1 to replace that algorithm's rows.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <fstream>

#include "support/generated_problem.hpp"
#include "support/random_problem.hpp"
#include "tsslab/algorithms/solve.hpp"

namespace tsslab {
namespace {

constexpr const char* kPinnedFile = TSSLAB_SOURCE_DIR "/tests/algorithms/pinned_results.tsv";

std::vector<AlgorithmConfig> pinned_configs() {
  std::vector<AlgorithmConfig> configs = {
      configure("ea", {{"start", "all"}, {"redraw", "false"}}), configure("static-greedy", {{"prune", "true"}}),
      configure("wea", {{"drop", "influence"}}), configure("anneal", {{"grow", "true"}})};
  for (const Algorithm& algorithm : algorithms()) configs.push_back(configure(algorithm));
  return configs;
}

std::map<std::string, Problem> pinned_problems(bool needs_proof) {
  const Vertex n = needs_proof ? 24 : 150;
  const Instance majority = build_instance(generate(ErdosRenyiByCount{n, std::uint64_t{2} * n}, 3), {}).instance;
  return {{"weighted", testing::table2_problem(WattsStrogatz{n, 6, 0.5})},
          {"majority", {majority, n}},
          {"random", testing::random_problem(11, n)}};
}

// By identity and problem: the iterations, the evaluations and the set.
std::map<std::string, std::string> present_results() {
  std::map<std::string, std::string> rows;
  for (const AlgorithmConfig& config : pinned_configs()) {
    for (const auto& [name, problem] :
         pinned_problems(config.algorithm->deterministic && !config.algorithm->constructive)) {
      const RunResult result = solve(problem, config, {.budget = {.iterations = 1500}, .seed = 7});
      // With another version of its library, an algorithm has other job ids, and need only find as good a set.
      const std::string identity = config.identity();
      rows[identity.substr(0, identity.find(" library=")) + "\t" + name] =
          config.algorithm->library
              ? fmt::format("{} seeds", result.target_set.size())
              : fmt::format("{} {}: {}", result.iterations, result.evaluations, fmt::join(result.target_set, ","));
    }
  }
  return rows;
}

TEST(PinnedResults, ChangeOnlyWithTheRevision) {
  std::map<std::string, std::string> pinned;
  std::ifstream file(kPinnedFile);
  for (std::string line; std::getline(file, line);) {
    pinned[line.substr(0, line.rfind('\t'))] = line.substr(line.rfind('\t') + 1);
  }
  const bool pins = std::getenv("TSSLAB_PIN") != nullptr;
  std::string table;
  for (const auto& [job, result] : present_results()) {
    if (pins) pinned.emplace(job, result);
    ASSERT_TRUE(pinned.contains(job)) << job << " is new; pin it with TSSLAB_PIN=1";
    EXPECT_EQ(result, pinned[job]) << job << " gives another result; raise its revision";
    table += job + "\t" + pinned[job] + "\n";
  }
  if (pins) std::ofstream(kPinnedFile) << table;
}

}  // namespace
}  // namespace tsslab
