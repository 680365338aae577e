#include "tsslab/experiment/instance_loader.hpp"

#include <fmt/format.h>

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

}  // namespace tsslab
