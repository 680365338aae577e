#include "tsslab/experiment/schema.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "tsslab/algorithms/core/registry.hpp"
#include "tsslab/experiment/keys.hpp"

namespace tsslab {
namespace {

using Schema = nlohmann::ordered_json;

Schema defined(const std::string& name) { return {{"$ref", "#/definitions/" + name}}; }

Schema either(const Schema& first, const Schema& second) { return {{"anyOf", Schema::array({first, second})}}; }

Schema one_or_list(const Schema& value) {
  return either(value, {{"type", "array"}, {"minItems", 1}, {"items", value}});
}

Schema closed_object(const Schema& properties) {
  return {{"type", "object"}, {"properties", properties}, {"additionalProperties", false}};
}

Schema described(const std::string& help, const Schema& schema) {
  Schema result = {{"description", help}};
  result.update(schema);
  return result;
}

Schema single_value(const ParameterSpec& spec) {
  using Type = ParameterSpec::Type;
  if (takes_boolean(spec)) return {{"enum", Schema::array({true, false, "yes", "no"})}};
  const bool is_number = spec.type == Type::kInteger || spec.type == Type::kReal;
  if (!is_number && !spec.words().empty()) return {{"enum", spec.words()}};
  if (takes_any_text(spec)) return {{"type", Schema::array({"string", "number"})}};
  // Editors take 1e4 or 10_000 for a string, depending on their YAML version.
  std::string pattern = "^[0-9.][0-9._]*([eE][-+]?[0-9]+)?$";
  for (const std::string& word : spec.choices) pattern += "|^" + word + "$";
  Schema number = {{"type", Schema::array({spec.type == Type::kInteger ? "integer" : "number", "string"})},
                   {"pattern", pattern}};
  number[spec.range.min_excluded ? "exclusiveMinimum" : "minimum"] = spec.range.min;
  if (std::isfinite(spec.range.max)) number[spec.range.max_excluded ? "exclusiveMaximum" : "maximum"] = spec.range.max;
  return number;
}

void add_key(Schema& properties, const ParameterSpec& spec, const Schema& value) {
  const std::string help = spec.default_value.empty() ? spec.help : spec.help + "; default " + spec.default_value;
  properties[spec.name] = described(help, value);
}

Schema plain_keys(const std::vector<ParameterSpec>& specs, Schema properties = Schema::object()) {
  for (const ParameterSpec& spec : specs) add_key(properties, spec, single_value(spec));
  return properties;
}

Schema swept_keys(const std::vector<ParameterSpec>& specs, Schema properties = Schema::object()) {
  for (const ParameterSpec& spec : specs) {
    const Schema value = single_value(spec);
    add_key(properties, spec, one_or_list(value.contains("pattern") ? either(value, defined("range")) : value));
  }
  return properties;
}

// A bare type, or a mapping whose other keys depend on its `type`.
Schema typed_schema(const std::vector<TypedKeys>& types, const Schema& common,
                    const std::map<std::string, Schema>& further = {}) {
  Schema names = Schema::array();
  Schema cases = Schema::array();
  for (const TypedKeys& keys : types) {
    names.push_back(keys.type);
    Schema properties = common;
    if (further.contains(keys.type)) properties.update(further.at(keys.type));
    properties["type"] = {{"description", keys.help}};
    Schema then = closed_object(swept_keys(keys.optional, swept_keys(keys.required, properties)));
    for (const ParameterSpec& spec : keys.required) then["required"].push_back(spec.name);
    Schema& branch = cases.emplace_back();
    branch["if"]["properties"]["type"]["const"] = keys.type;
    branch["then"] = then;
  }
  const Schema name = {{"enum", names}};
  Schema mapping = {{"type", "object"}, {"required", Schema::array({"type"})}};
  mapping["properties"]["type"] = one_or_list(name);
  mapping["allOf"] = cases;
  return either(name, mapping);
}

Schema stated_sweep_schema() {
  const Schema value = {{"type", Schema::array({"string", "number", "boolean"})}};
  return described("values to show as swept; they set nothing", {{"type", "object"}, {"additionalProperties", value}});
}

Schema algorithm_schema(const ExperimentKeys& keys) {
  std::vector<TypedKeys> types;
  for (const Algorithm& algorithm : algorithms()) {
    types.push_back(
        {.type = algorithm.name, .help = algorithm.summary, .required = {}, .optional = algorithm.parameters});
  }
  const Schema value = either({{"type", Schema::array({"string", "number", "boolean"})}}, defined("range"));
  const Schema parameters = {{"type", "object"}, {"additionalProperties", one_or_list(value)}};
  Schema own = swept_keys({keys.program.depends});
  own["parameters"] = described("keyword arguments, or values of placeholders", one_or_list(parameters));
  std::map<std::string, Schema> further;
  for (const TypedKeys& type : program_types()) further[types.emplace_back(type).type] = own;
  Schema common = swept_keys({keys.start_from}, plain_keys({keys.name, keys.description}));
  common["budget"] = one_or_list(defined("budget"));
  common["swept"] = defined("swept");
  return typed_schema(types, common, further);
}

// The keys that a network may take from the top of the file.
Schema goal_keys(const ExperimentKeys& keys, Schema properties) {
  for (const ProblemOption& option : problem_options()) {
    const ParameterSpec key = key_of(option);
    if (std::holds_alternative<NumberOption>(option.kind)) {
      properties = swept_keys({key}, properties);
    } else if (std::holds_alternative<AmountsOption>(option.kind)) {
      properties[key.name] = one_or_list(defined("amounts"));
    } else {
      const Schema labels = {{"type", "array"}, {"items", single_value(key)}};
      add_key(properties, key, either(single_value(key), one_or_list(labels)));
    }
  }
  for (const char* key : {"weights", "thresholds"}) properties[key] = one_or_list(defined(key));
  return swept_keys({keys.zero_threshold, keys.vertex_file}, properties);
}

Schema network_schema(const ExperimentKeys& keys) {
  Schema properties = goal_keys(
      keys, swept_keys({keys.file, keys.directed, keys.network_seed, keys.target},
                       swept_keys(keys.reader_options, plain_keys({keys.name, keys.description, keys.hint}))));
  properties["generator"] = one_or_list(defined("generator"));
  properties["swept"] = defined("swept");
  Schema mapping = closed_object(properties);
  for (const char* source : {"file", "generator"}) mapping["oneOf"].emplace_back()["required"].push_back(source);
  return either({{"type", "string"}}, mapping);
}

Schema range_schema(const ExperimentKeys& keys) {
  Schema range = closed_object(plain_keys(
      {keys.range_from, keys.range_to, keys.range_step, keys.range_factor, keys.range_count, keys.range_log}));
  range["required"] = Schema::array({"from", "to"});
  return range;
}

}  // namespace

std::string experiment_schema() {
  const ExperimentKeys& keys = experiment_keys();
  Schema properties = goal_keys(keys, swept_keys({keys.seeds}, plain_keys({keys.name, keys.description})));
  properties["networks"] = one_or_list(defined("network"));
  properties["algorithms"] = one_or_list(defined("algorithm"));
  properties["budget"] = one_or_list(defined("budget"));
  properties["trace"] = closed_object(plain_keys({keys.trace_every}));

  Schema schema = {{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", "tsslab experiment"}};
  schema.update(closed_object(properties));
  schema["patternProperties"]["^x-"]["description"] = "ignored; a place for anchors";
  schema["required"] = Schema::array({"networks", "algorithms"});
  schema["definitions"] = {{"range", range_schema(keys)},
                           {"budget", closed_object(swept_keys(keys.budget))},
                           {"generator", typed_schema(keys.generators, Schema::object())},
                           {"weights", typed_schema(scheme_keys<WeightScheme>(), Schema::object())},
                           {"thresholds", typed_schema(scheme_keys<ThresholdScheme>(), Schema::object())},
                           {"amounts", typed_schema(scheme_keys<AmountScheme>(), Schema::object())},
                           {"swept", stated_sweep_schema()},
                           {"network", network_schema(keys)},
                           {"algorithm", algorithm_schema(keys)}};
  return schema.dump(1) + "\n";
}

}  // namespace tsslab
