#include <fmt/format.h>

#include "tsslab/algorithms/named_set.hpp"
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
    if (section.has(option.key) && option.key != "vertex_file") reject(option.key);
  }
  if (recipe.weights && recipe.weights->type == WeightScheme::Type::kFile) reject("weights");
  if (recipe.thresholds && recipe.thresholds->type == ThresholdScheme::Type::kFile && !section.has("vertex_file"))
    reject("thresholds");
}

std::string make_instance_key(const Fields& fields) {
  std::string key;
  for (const Field& field : fields) {
    if (std::ranges::count(kAimKeys, field.key) == 0 && field.key != "target")
      key += fmt::format("{}={}\n", field.key, field.value);
  }
  return key;
}

// `file`, a list of labels, or a line of them.
VertexChoice read_vertex_choice(Section& section, const ParameterSpec& key, Fields& fields) {
  const YamlRef node = section.take(key.name);
  if (!node) return {};
  const bool is_list = node->kind == YamlNode::Kind::kList;
  VertexChoice choice{.from_file = !is_list && node->text == "file"};
  std::string shown;
  for (const YamlRef& item : is_list ? node->items : std::vector{node}) {
    const std::string label = canonical_value(*item, key, section.faults()).value_or("");
    if (!choice.from_file) choice.lines.push_back(set_file_line(label));
    const bool misleads = is_list && (label == "file" || label.find(' ') != std::string::npos);
    shown += fmt::format("{0}{1}{2}{1}", shown.empty() ? "" : " ", misleads ? "'" : "", set_file_line(label));
  }
  fields.push_back({key.name, shown, true, node->swept});
  return choice;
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

void read_goal(Section& section, NetworkEntry& entry, Fields& fields) {
  const ExperimentKeys& keys = experiment_keys();
  if (section.text(keys.zero_threshold) == "active") entry.recipe.zero_threshold = ZeroThreshold::kActive;
  GoalRecipe& goal = entry.goal;
  goal.coverage = section.number(keys.coverage);
  goal.activate = section.whole(keys.activate);
  goal.max_seeds = section.whole(keys.max_seeds);
  goal.max_cost = section.number(keys.max_cost);
  for (std::size_t second = 1; second < kAimKeys.size(); ++second) {
    for (std::size_t first = 0; first < second; ++first) section.exclude(kAimKeys[first], kAimKeys[second]);
  }
  if (const YamlRef costs = section.take("costs")) goal.costs = read_amounts(costs, "costs", section.faults(), fields);
  if (const YamlRef values = section.take("values"))
    goal.values = read_amounts(values, "values", section.faults(), fields);
  goal.fixed = read_vertex_choice(section, keys.fixed, fields);
  goal.forbidden = read_vertex_choice(section, keys.forbidden, fields);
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
  const std::size_t faults_before = faults.count();
  read_goal(section, entry, fields);
  if (faults.count() == faults_before) faults.attempt(node->where, [&] { settle_goal_recipe(entry.goal); });
  if (!entry.goal.coverage && !entry.goal.activate && !entry.goal.has_limit())
    fields.push_back({"coverage", "1", false});
  if (entry.goal.costs && !section.has("costs")) fields.push_back({"costs.type", "file", true});

  if (const auto target = section.whole(experiment_keys().target)) entry.target = static_cast<Vertex>(*target);

  section.exclude("file", "generator");
  if (section.has("file")) {
    entry.name = read_entry_name(section, network_stem(file.path), "file", fields);
    file.options.ignore_weights = entry.recipe.weights && entry.recipe.weights->type != WeightScheme::Type::kFile;
    file.options.ignore_thresholds =
        entry.recipe.thresholds && entry.recipe.thresholds->type != ThresholdScheme::Type::kFile;
    file.options.vertex_attributes = entry.goal.wanted_attributes();
    entry.source = std::move(file);
  } else {
    const Field* type = find_field(fields, "generator.type");
    entry.name = read_entry_name(section, type != nullptr ? type->value : "", "generator.type", fields);
    if (generator) {
      reject_file_settings(section, file, entry.recipe);
      entry.generator_vertex_file = file.options.vertex_file;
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
