#include "tsslab/experiment/typed_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace tsslab {
namespace {

struct TypedValue {
  std::string type;
  std::map<std::string, Decimal> numbers;

  std::uint64_t whole(const std::string& key) const { return numbers.at(key).integer().value_or(0); }
  double real(const std::string& key) const { return numbers.at(key).to_double(); }
};

std::optional<TypedValue> read_typed(const YamlRef& node, const std::string& key, const std::vector<TypedKeys>& types,
                                     Faults& faults, Fields& fields) {
  const std::size_t faults_before = faults.count();
  const YamlRef mapping = node->kind == YamlNode::Kind::kMapping ? node : single_member("type", node);
  ParameterSpec type_key{"type", ParameterSpec::Type::kChoice, "", "the kind of " + key};
  for (const TypedKeys& keys : types) type_key.choices.push_back(keys.type);

  Section section(mapping, "'" + key + "'", faults, &fields, key + ".");
  section.require(type_key);
  const std::optional<std::string> type = section.text(type_key);
  if (!type) return std::nullopt;

  TypedValue value{*type};
  const TypedKeys& keys = *std::ranges::find(types, *type, &TypedKeys::type);
  for (const ParameterSpec& spec : keys.required) section.require(spec);
  for (const auto* group : {&keys.required, &keys.optional}) {
    for (const ParameterSpec& spec : *group) {
      if (const auto number = section.number(spec)) value.numbers[spec.name] = *number;
    }
  }
  section.reject_unknown_keys();
  if (faults.count() != faults_before) return std::nullopt;
  return value;
}

Generator make_generator(const TypedValue& value) {
  const std::uint64_t n = value.whole("n");
  if (value.type == "watts-strogatz") return WattsStrogatz{n, value.whole("k"), value.real("p")};
  if (value.type == "barabasi-albert") return BarabasiAlbert{n, value.whole("m")};
  if (value.numbers.contains("p") == value.numbers.contains("m")) {
    throw InputError({}, "erdos-renyi takes either 'p' (the chance of an edge) or 'm' (their number)", "give one");
  }
  if (value.numbers.contains("p")) return ErdosRenyiByProbability{n, value.real("p")};
  return ErdosRenyiByCount{n, value.whole("m")};
}

template <class Scheme>
std::optional<Scheme> make_scheme(const std::optional<TypedValue>& value,
                                  const std::map<std::string, typename Scheme::Type>& types, const Location& where,
                                  Faults& faults) {
  if (!value) return std::nullopt;
  Scheme scheme{types.at(value->type)};
  for (const auto& [key, number] : value->numbers) {
    (key == "min" ? scheme.min : key == "max" ? scheme.max : scheme.value) = number;
  }
  if (!faults.attempt(where, [&] { check_scheme(scheme); })) return std::nullopt;
  return scheme;
}

}  // namespace

std::optional<Generator> read_generator(const YamlRef& node, Faults& faults, Fields& fields) {
  const std::optional<TypedValue> value = read_typed(node, "generator", experiment_keys().generators, faults, fields);
  Generator generator;
  const auto make = [&] {
    generator = make_generator(*value);
    check_generator(generator);
  };
  if (!value || !faults.attempt(node->where, make)) return std::nullopt;
  return generator;
}

std::optional<WeightScheme> read_weights(const YamlRef& node, Faults& faults, Fields& fields) {
  using Type = WeightScheme::Type;
  return make_scheme<WeightScheme>(read_typed(node, "weights", experiment_keys().weights, faults, fields),
                                   {{"file", Type::kFile}, {"constant", Type::kConstant}, {"uniform", Type::kUniform}},
                                   node->where, faults);
}

std::optional<ThresholdScheme> read_thresholds(const YamlRef& node, Faults& faults, Fields& fields) {
  using Type = ThresholdScheme::Type;
  return make_scheme<ThresholdScheme>(read_typed(node, "thresholds", experiment_keys().thresholds, faults, fields),
                                      {{"file", Type::kFile},
                                       {"constant", Type::kConstant},
                                       {"majority", Type::kMajority},
                                       {"fraction", Type::kFraction},
                                       {"uniform", Type::kUniform}},
                                      node->where, faults);
}

std::optional<AmountScheme> read_amounts(const YamlRef& node, const std::string& key, Faults& faults, Fields& fields) {
  using Type = AmountScheme::Type;
  return make_scheme<AmountScheme>(
      read_typed(node, key, experiment_keys().amounts, faults, fields),
      {{"file", Type::kFile}, {"degree", Type::kDegree}, {"constant", Type::kConstant}, {"uniform", Type::kUniform}},
      node->where, faults);
}

}  // namespace tsslab
