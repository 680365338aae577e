#include "tsslab/algorithms/registry.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tsslab/graph/input_error.hpp"

namespace tsslab {

#define TSSLAB_ALGORITHM(declaration) Algorithm declaration();
#include "tsslab/algorithms/algorithms.def"
#undef TSSLAB_ALGORITHM

namespace {

template <class Named>
const Named& find_named(const std::vector<Named>& items, const std::string& name, const std::string& cause) {
  std::vector<std::string> names;
  for (const Named& item : items) {
    if (item.name == name) return item;
    names.push_back(item.name);
  }
  throw InputError({}, cause, suggest_name(name, names));
}

}  // namespace

void add_common_parameters(Algorithm& algorithm) {
  const ParameterSpec prune = {"prune", ParameterSpec::Type::kBoolean, "false", "drop needless seeds at the end"};
  if (std::ranges::count(algorithm.parameters, prune.name, &ParameterSpec::name) == 0)
    algorithm.parameters.push_back(prune);
}

const std::vector<Algorithm>& algorithms() {
  static const std::vector<Algorithm> all = [] {
    std::vector<Algorithm> list = {
#define TSSLAB_ALGORITHM(declaration) declaration(),
#include "tsslab/algorithms/algorithms.def"
#undef TSSLAB_ALGORITHM
    };
    for (Algorithm& algorithm : list) add_common_parameters(algorithm);
    return list;
  }();
  return all;
}

const Algorithm& find_algorithm(const std::string& name) {
  return find_named(algorithms(), name, fmt::format("unknown algorithm '{}'", name));
}

const ParameterSpec& find_parameter(const Algorithm& algorithm, const std::string& name) {
  return find_named(algorithm.parameters, name, fmt::format("'{}' has no parameter '{}'", algorithm.name, name));
}

}  // namespace tsslab
