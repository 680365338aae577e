#include <fmt/format.h>

#include "tsslab/experiment/entries.hpp"
#include "tsslab/experiment/paths.hpp"
#include "tsslab/experiment/typed_values.hpp"

namespace tsslab {
namespace {

std::filesystem::path find_input_file(Section& section, const std::string& key, const std::string& written,
                                      const std::filesystem::path& folder, const std::string& hint) {
  std::filesystem::path path;
  section.faults().attempt(section.where(key), [&] {
    // A wildcard that matches nothing is still here, and its fault is the same as before, so it is told once.
    if (key == "file") expand_wildcards(written, folder, hint);
    path = resolve_path(written, folder);
    check_readable(path, hint);
  });
  return path;
}

NetworkFile read_file_keys(Section& section, const std::filesystem::path& folder) {
  const ExperimentKeys& keys = experiment_keys();
  NetworkFile file;
  const std::string hint = section.remark(keys.hint).value_or("");
  if (const auto written = section.text(keys.file))
    file.path = find_input_file(section, "file", *written, folder, hint);
  if (const auto directed = section.text(keys.directed)) file.options.directed = *directed == "true";
  for (std::size_t i = 0; i < keys.reader_options.size(); ++i) {
    const ReadOptionSpec& option = read_option_specs()[i];
    const std::optional<std::string> value = section.text(keys.reader_options[i]);
    if (!value) continue;
    file.options.*option.member =
        option.is_path ? find_input_file(section, option.key, *value, folder, hint).string() : *value;
  }
  return file;
}

// A generator has no file to take anything from.
void reject_file_settings(Section& section, const NetworkFile& file, const InstanceRecipe& recipe) {
  const auto reject = [&](const std::string& key) {
    section.faults().add(section.where(key), fmt::format("this '{}' needs a network file, not a generator", key),
                         "remove it; a generated network is undirected, and has no weights or thresholds of its own");
  };
  if (file.options.directed.value_or(false)) reject("directed");
  for (const ReadOptionSpec& option : read_option_specs()) {
    if (section.has(option.key)) reject(option.key);
  }
  if (recipe.weights && recipe.weights->type == WeightScheme::Type::kFile) reject("weights");
  if (recipe.thresholds && recipe.thresholds->type == ThresholdScheme::Type::kFile) reject("thresholds");
}

std::string make_instance_key(const Fields& fields) {
  std::string key;
  for (const Field& field : fields) {
    if (field.key != "coverage" && field.key != "activate" && field.key != "target")
      key += fmt::format("{}={}\n", field.key, field.value);
  }
  return key;
}

YamlRef expanded_files(const YamlRef& node, const std::filesystem::path& folder, const std::string& hint,
                       Faults& faults) {
  YamlNode list{.kind = YamlNode::Kind::kList, .where = node->where};
  if (node->kind == YamlNode::Kind::kList) {
    for (const YamlRef& item : node->items) list.items.push_back(expanded_files(item, folder, hint, faults));
    return std::make_shared<YamlNode>(std::move(list));
  }
  if (node->kind != YamlNode::Kind::kScalar) return node;
  std::vector<std::string> files = {node->text};
  faults.attempt(node->where, [&] { files = expand_wildcards(node->text, folder, hint); });
  if (files == std::vector{node->text}) return node;
  for (const std::string& file : files)
    list.items.push_back(std::make_shared<YamlNode>(YamlNode{YamlNode::Kind::kScalar, node->where, file}));
  return std::make_shared<YamlNode>(std::move(list));
}

}  // namespace

YamlNode with_wildcards_expanded(YamlNode entry, const std::filesystem::path& folder, Faults& faults) {
  const YamlNode::Member* hint = entry.find("hint");
  for (YamlNode::Member& member : entry.members) {
    if (member.key->text == "file")
      member.value = expanded_files(member.value, folder, hint != nullptr ? hint->value->text : "", faults);
  }
  return entry;
}

void read_goal(Section& section, NetworkEntry& entry) {
  const ExperimentKeys& keys = experiment_keys();
  if (section.text(keys.zero_threshold) == "active") entry.recipe.zero_threshold = ZeroThreshold::kActive;
  entry.goal = section.number(keys.coverage).value_or(Decimal(1));
  if (const auto count = section.whole(keys.activate)) entry.goal = *count;
  section.exclude("coverage", "activate");
}

Draft<NetworkEntry> read_network_entry(const YamlRef& node, const std::filesystem::path& folder, Faults& faults) {
  Draft<NetworkEntry> draft;
  NetworkEntry& entry = draft.entry;
  Fields& fields = draft.fields;
  Section section(node, "the network", faults, &fields);
  entry.where = node->where;

  NetworkFile file = read_file_keys(section, folder);
  const YamlRef generator = section.take("generator");
  if (generator) entry.source = read_generator(generator, faults, fields).value_or(Generator());
  if (const YamlRef weights = section.take("weights")) entry.recipe.weights = read_weights(weights, faults, fields);
  if (const YamlRef thresholds = section.take("thresholds")) {
    entry.recipe.thresholds = read_thresholds(thresholds, faults, fields);
  }
  entry.recipe.seed = section.whole(experiment_keys().network_seed).value_or(0);
  read_goal(section, entry);
  if (!section.has("coverage") && !section.has("activate")) fields.push_back({"coverage", "1", false});

  if (const auto target = section.whole(experiment_keys().target)) entry.target = static_cast<Vertex>(*target);

  section.exclude("file", "generator");
  if (section.has("file")) {
    entry.name = read_entry_name(section, network_stem(file.path), "file", fields);
    file.options.ignore_weights = entry.recipe.weights && entry.recipe.weights->type != WeightScheme::Type::kFile;
    file.options.ignore_thresholds =
        entry.recipe.thresholds && entry.recipe.thresholds->type != ThresholdScheme::Type::kFile;
    entry.source = std::move(file);
  } else {
    const Field* type = find_field(fields, "generator.type");
    entry.name = read_entry_name(section, type != nullptr ? type->value : "", "generator.type", fields);
    if (generator) {
      reject_file_settings(section, file, entry.recipe);
    } else {
      faults.add(node->where, "the network has no source", "give it a 'file' or a 'generator'");
    }
  }
  section.reject_unknown_keys();
  entry.parameters_json = nested_json(fields);
  entry.instance_key = make_instance_key(fields);
  return draft;
}

}  // namespace tsslab
