#include "tsslab/experiment/algorithm_setup.hpp"

#include "tsslab/algorithms/registry.hpp"

namespace tsslab {

AlgorithmSetup to_setup(const AlgorithmConfig& config) {
  AlgorithmSetup setup{.type = config.algorithm->name};
  for (const auto& [name, value] : config.parameters.values()) {
    setup.parameter_names.push_back(name);
    setup.parameter_values.push_back(value);
  }
  return setup;
}

AlgorithmConfig from_setup(const AlgorithmSetup& setup) {
  std::map<std::string, std::string> values;
  for (std::size_t i = 0; i < setup.parameter_names.size(); ++i)
    values[setup.parameter_names[i]] = setup.parameter_values[i];
  return {&find_algorithm(setup.type), Parameters(std::move(values))};
}

}  // namespace tsslab
