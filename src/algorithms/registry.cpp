#include "tsslab/algorithms/registry.hpp"

#include <fmt/format.h>

#include <numeric>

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

const std::vector<Algorithm>& algorithms() {
  static const std::vector<Algorithm> all = [] {
    std::vector<Algorithm> list = {
#define TSSLAB_ALGORITHM(declaration) declaration(),
#include "tsslab/algorithms/algorithms.def"
#undef TSSLAB_ALGORITHM
    };
    for (Algorithm& algorithm : list) {
      algorithm.parameters.push_back(
          {"prune", ParameterSpec::Type::kBoolean, "false", "drop needless seeds at the end"});
    }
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

AlgorithmConfig configure(const std::string& name, const std::map<std::string, std::string>& settings) {
  return configure(find_algorithm(name), settings);
}

ParameterSpec start_parameter(const std::string& default_start) {
  return {"start", ParameterSpec::Type::kStart, default_start, "the first set: every vertex, or an algorithm's result"};
}

VertexSet build_start(Search& search, const std::string& start) {
  VertexSet seeds;
  if (start == "all") {
    seeds.resize(search.instance().vertex_count());
    std::iota(seeds.begin(), seeds.end(), 0);
  } else {
    const AlgorithmConfig config = configure(start);
    seeds = config.algorithm->run(search, config.parameters);
  }
  search.report(seeds.size());
  return seeds;
}

}  // namespace tsslab
