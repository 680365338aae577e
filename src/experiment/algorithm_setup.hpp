#pragma once

#include "tsslab/algorithms/config.hpp"

namespace tsslab {

// A configured algorithm as plain values, such that another rank needs neither the experiment file nor its networks.
struct AlgorithmSetup {
  std::string type;
  std::vector<std::string> parameter_names, parameter_values;

  static void fields(auto& self, auto&& visit) {
    visit("type", self.type);
    visit("parameter_names", self.parameter_names);
    visit("parameter_values", self.parameter_values);
  }
};

AlgorithmSetup to_setup(const AlgorithmConfig& config);
AlgorithmConfig from_setup(const AlgorithmSetup& setup);

}  // namespace tsslab
