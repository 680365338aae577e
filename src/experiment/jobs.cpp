#include "tsslab/experiment/jobs.hpp"

#include <fmt/format.h>

#include <bit>
#include <utility>

namespace tsslab {
namespace {

// Equal for entries whose files parse to the same network. Empty for a generator.
std::string parsed_file_key(const NetworkEntry& entry) {
  const auto* file = std::get_if<NetworkFile>(&entry.source);
  if (file == nullptr) return "";
  const ReadOptions& options = file->options;
  std::string key = fmt::format("{}\n{} {} {} {}", file->path.string(), options.directed.has_value(),
                                options.directed.value_or(false), options.ignore_weights, options.ignore_thresholds);
  for (const ReadOptionSpec& spec : read_option_specs()) key += "\n" + options.*spec.member;
  return key;
}

// Stored ids rest on this text and on that of expand_jobs(), so neither may ever change. A new kind of limit must add
// nothing while it is unset.
std::string algorithm_identity(const AlgorithmEntry& entry) {
  const Budget& budget = entry.budget;
  std::string text = entry.config.identity();
  if (budget.iterations) text += fmt::format("\niterations {}", *budget.iterations);
  if (budget.seconds) text += fmt::format("\nseconds {:x}", std::bit_cast<std::uint64_t>(*budget.seconds));
  if (budget.stagnation) text += fmt::format("\nstagnation {}", *budget.stagnation);
  if (budget.target) text += fmt::format("\ntarget {}", *budget.target);
  return text;
}

}  // namespace

BuiltInstance InstanceLoader::load(const NetworkEntry& entry, const NetworkEntry* next) {
  const std::string key = parsed_file_key(entry);
  std::optional<Network> network = std::exchange(kept_, std::nullopt);
  if (!network || key != kept_key_) {
    network.reset();
    const auto* file = std::get_if<NetworkFile>(&entry.source);
    network = file != nullptr ? read_network(file->path, file->options)
                              : generate(std::get<Generator>(entry.source), entry.recipe.seed);
  }
  if (!key.empty() && next != nullptr && parsed_file_key(*next) == key) {
    kept_ = network;
    kept_key_ = key;
  }
  try {
    return build_instance(std::move(*network), entry.recipe);
  } catch (const InputError& error) {
    throw InputError(entry.where, error.what(), "");
  }
}

Vertex required_count(const NetworkEntry& entry, Vertex vertex_count) {
  const auto* coverage = std::get_if<Decimal>(&entry.goal);
  const std::uint64_t count =
      coverage != nullptr ? coverage->share_of(vertex_count) : std::get<std::uint64_t>(entry.goal);
  if (count > vertex_count) {
    throw InputError(entry.where,
                     fmt::format("'{}' has {} vertices, so {} cannot be activated", entry.label, vertex_count, count),
                     "lower 'activate', or give a 'coverage'");
  }
  return static_cast<Vertex>(count);
}

std::vector<Job> expand_jobs(const Experiment& experiment, const std::vector<ProblemKey>& problems) {
  std::vector<std::string> identities;
  identities.reserve(experiment.algorithms.size());
  for (const AlgorithmEntry& entry : experiment.algorithms) identities.push_back(algorithm_identity(entry));

  const std::vector<std::uint64_t> no_seed = {0};
  std::vector<Job> jobs;
  for (std::uint32_t network = 0; network < problems.size(); ++network) {
    for (std::uint32_t algorithm = 0; algorithm < identities.size(); ++algorithm) {
      const std::string all_but_seed =
          fmt::format("instance {}\nrequired {}\nalgorithm {}\nseed ", problems[network].instance.hex(),
                      problems[network].required, identities[algorithm]);
      const bool deterministic = experiment.algorithms[algorithm].config.algorithm->deterministic;
      for (const std::uint64_t seed : deterministic ? no_seed : experiment.seeds) {
        jobs.push_back({hash_text(all_but_seed + std::to_string(seed)), network, algorithm, seed});
      }
    }
  }
  return jobs;
}

}  // namespace tsslab
