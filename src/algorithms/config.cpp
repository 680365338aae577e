#include "tsslab/algorithms/config.hpp"

#include <fmt/format.h>

#include "tsslab/algorithms/registry.hpp"

namespace tsslab {

std::string AlgorithmConfig::identity() const {
  std::string text = fmt::format("{}@{}", algorithm->name, algorithm->revision);
  for (const auto& [name, value] : parameters.values()) {
    const ParameterSpec& spec = find_parameter(*algorithm, name);
    if (spec.type == ParameterSpec::Type::kStart && value != "all") {
      text += fmt::format(" {}={}@{}", name, value, find_algorithm(value).revision);
    } else if (value != spec.default_value) {
      text += fmt::format(" {}={}", name, value);
    }
  }
  return text;
}

Budget AlgorithmConfig::effective_budget(const Budget& asked) const {
  if (algorithm->deterministic) return {.seconds = asked.seconds};
  return asked == Budget{} ? algorithm->default_budget : asked;
}

AlgorithmConfig configure(const Algorithm& algorithm, const std::map<std::string, std::string>& settings) {
  std::map<std::string, std::string> values;
  for (const ParameterSpec& spec : algorithm.parameters) values[spec.name] = spec.default_value;
  for (const auto& [name, text] : settings) values[name] = find_parameter(algorithm, name).canonical(text);
  return {&algorithm, Parameters(std::move(values))};
}

AlgorithmConfig configure(Algorithm&& algorithm, const std::map<std::string, std::string>& settings) {
  add_common_parameters(algorithm);
  const auto owner = std::make_shared<const Algorithm>(std::move(algorithm));
  AlgorithmConfig config = configure(*owner, settings);
  config.owner = owner;
  return config;
}

AlgorithmConfig configure(const std::string& name, const std::map<std::string, std::string>& settings) {
  return configure(find_algorithm(name), settings);
}

}  // namespace tsslab
