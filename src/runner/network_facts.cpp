#include "tsslab/runner/network_facts.hpp"

#include <algorithm>

#include "tsslab/experiment/set_file.hpp"
#include "tsslab/results/records.hpp"

namespace tsslab {
namespace {

double expected_arcs(const WattsStrogatz& model) { return static_cast<double>(model.n * model.k); }
double expected_arcs(const BarabasiAlbert& model) { return static_cast<double>(2 * model.n * model.m); }
double expected_arcs(const ErdosRenyiByCount& model) { return static_cast<double>(2 * model.m); }
double expected_arcs(const ErdosRenyiByProbability& model) { return model.p * static_cast<double>(model.n * model.n); }

}  // namespace

NetworkFacts check_network(const Experiment& experiment, const NetworkEntry& entry, const LoadedInstance& built) {
  const Instance& instance = built.instance;
  check_starts(experiment, entry, instance);
  if (!built.unlimited.fixed.empty() || !built.unlimited.forbidden.empty()) {
    for (const NetworkEntry& other : experiment.networks) {
      if (other.instance_key == entry.instance_key) problem_of(other, built);
    }
  }
  return {stored_hash(instance, built.unlimited),
          instance.vertex_count(),
          static_cast<std::int64_t>(instance.arc_count()),
          instance.bytes().size(),
          built.notes,
          built.unlimited};
}

bool is_sound_unloaded(const Experiment& experiment, const NetworkEntry& entry) {
  const auto* generator = std::get_if<Generator>(&entry.source);
  if (generator == nullptr || entry.goal.needs_vertices() || !entry.generator_vertex_file.empty()) return false;
  const auto vertices = static_cast<Vertex>(std::visit([](const auto& model) { return model.n; }, *generator));
  required_count(entry, vertices);
  const WeightScheme weights = entry.recipe.weights.value_or(WeightScheme{});
  const double heaviest = std::max(weights.value, weights.max).to_double() + 1;
  const double threshold = entry.recipe.thresholds.value_or(ThresholdScheme{}).value.to_double();
  const bool sums_fit = std::max(heaviest * vertices, threshold) < static_cast<double>(kMaxWeightSum) / 2;
  return sums_fit && std::ranges::none_of(experiment.algorithms, [](const AlgorithmEntry& algorithm) {
           return algorithm.config.start_from != nullptr;
         });
}

std::uint64_t loading_bytes(std::uint64_t vertices, std::uint64_t arcs) {
  // As measured on a million vertices, the instance included.
  constexpr std::uint64_t kPerArc = 36, kPerVertex = 150;
  return kPerArc * arcs + kPerVertex * vertices;
}

std::uint64_t expected_loading_bytes(const NetworkEntry& entry) {
  if (const auto* file = std::get_if<NetworkFile>(&entry.source)) {
    constexpr std::uint64_t kPerByte = 20;  // a compressed edge list has two arcs in four bytes
    std::error_code unknown;
    const std::uint64_t size = std::filesystem::file_size(file->path, unknown);
    return unknown ? 0 : kPerByte * size;
  }
  return std::visit(
      [](const auto& model) { return loading_bytes(model.n, static_cast<std::uint64_t>(expected_arcs(model))); },
      std::get<Generator>(entry.source));
}

}  // namespace tsslab
