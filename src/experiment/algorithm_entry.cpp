#include <fmt/format.h>

#include "tsslab/experiment/entries.hpp"
#include "tsslab/experiment/program_entry.hpp"
#include "tsslab/experiment/program_files.hpp"
#include "tsslab/experiment/set_file.hpp"

namespace tsslab {
namespace {

constexpr std::string_view kBudgetPrefix = "budget.";

Fields budget_fields(const Budget& budget) {
  Fields fields;
  Budget::fields(budget, [&](const char* key, const auto& limit) {
    if (limit) fields.push_back({key, fmt::format("{}", *limit), false});
  });
  return fields;
}

// Of the limits that were asked for, only those that apply to the algorithm may show in its label.
void add_effective_budget(Draft<AlgorithmEntry>& draft, const Fields& asked) {
  Fields effective = budget_fields(draft.entry.budget);
  draft.entry.budget_json = nested_json(effective);
  for (const Field& field : asked) {
    if (Field* kept = find_field(effective, field.key)) {
      *kept = field;
    } else if (field.swept) {
      draft.sweep_ignored = true;
    }
  }
  for (Field& field : effective) {
    field.key.insert(0, kBudgetPrefix);
    draft.fields.push_back(field);
  }
}

std::optional<std::string> read_algorithm_type(Section& section) {
  const ParameterSpec type_key{"type", ParameterSpec::Type::kChoice, "", "`tsslab algorithms` lists them"};
  section.require(type_key);
  std::optional<std::string> type = section.text(type_key);
  std::vector<std::string> types;
  for (const Algorithm& algorithm : algorithms()) types.push_back(algorithm.name);
  for (const TypedKeys& keys : program_types()) types.push_back(keys.type);
  if (!type || std::ranges::count(types, *type) > 0) return type;
  section.faults().add(section.where("type"), fmt::format("unknown algorithm '{}'", *type), suggest_name(*type, types));
  return std::nullopt;
}

std::map<std::string, std::string> read_settings(Section& section, const Algorithm& algorithm) {
  std::map<std::string, std::string> settings;
  for (const ParameterSpec& spec : algorithm.parameters) {
    if (const auto value = section.text(spec)) settings[spec.name] = *value;
  }
  return settings;
}

AlgorithmConfig read_config(Section& section, const std::string& type, const std::filesystem::path& folder,
                            Fields& fields) {
  if (type != "python" && type != "external") {
    const Algorithm& algorithm = find_algorithm(type);
    return configure(algorithm, read_settings(section, algorithm));
  }
  Program program = read_program(section, type == "python", folder, fields);
  Algorithm common;
  add_common_parameters(common);
  return configure_program(std::move(program), read_settings(section, common));
}

void read_start(Section& section, const std::string& written, const std::filesystem::path& folder,
                AlgorithmConfig& config) {
  section.exclude("start", "start_from");
  section.faults().attempt(section.where("start_from"), [&] {
    config.require_use_of_start();
    config.start_from = std::make_shared<const NamedSet>(read_set_file(existing_file(written, folder)));
  });
}

}  // namespace

Budget read_budget(Section& section, Fields& fields) {
  const YamlRef node = section.take("budget");
  if (!node) return {};
  Section limits(node, "'budget'", section.faults(), &fields);
  Budget budget;
  for (const ParameterSpec& key : experiment_keys().budget) {
    if (const auto number = limits.text(key)) budget.set(key.name, *number);
  }
  limits.reject_unknown_keys();
  return budget;
}

Draft<AlgorithmEntry> read_algorithm_entry(const YamlRef& node, Faults& faults) {
  Draft<AlgorithmEntry> draft;
  AlgorithmEntry& entry = draft.entry;
  Section section(node, "the algorithm", faults, &draft.fields);
  entry.where = node->where;

  const std::filesystem::path folder = std::filesystem::path(node->where.file).parent_path();
  const std::size_t faults_before = faults.count();

  const std::optional<std::string> type = read_algorithm_type(section);
  entry.name = read_entry_name(section, type.value_or(""), "type", draft.fields);
  Fields asked_fields;
  const Budget asked = read_budget(section, asked_fields);
  if (!type ||
      !faults.attempt(node->where, [&] { entry.config = read_config(section, *type, folder, draft.fields); })) {
    return draft;
  }
  const std::optional<std::string> start = section.text(experiment_keys().start_from);
  section.reject_unknown_keys();
  if (faults.count() != faults_before) return draft;
  if (start) read_start(section, *start, folder, entry.config);
  if (entry.config.program) entry.notes = check_program_entry(*entry.config.program, entry.name, asked, section);
  entry.parameters_json = nested_json({draft.fields.begin() + 1, draft.fields.end()});  // all but the type
  entry.budget = entry.config.effective_budget(asked);
  add_effective_budget(draft, asked_fields);
  return draft;
}

}  // namespace tsslab
