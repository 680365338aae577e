#include <fmt/format.h>

#include "tsslab/experiment/entries.hpp"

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

const Algorithm* read_algorithm_type(Section& section) {
  const ParameterSpec type_key{"type", ParameterSpec::Type::kChoice, "", "`tsslab algorithms` lists them"};
  section.require(type_key);
  const Algorithm* algorithm = nullptr;
  if (const auto type = section.text(type_key)) {
    section.faults().attempt(section.where("type"), [&] { algorithm = &find_algorithm(*type); });
  }
  return algorithm;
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

  const Algorithm* algorithm = read_algorithm_type(section);
  entry.name = read_entry_name(section, algorithm != nullptr ? algorithm->name : "", "type", draft.fields);
  Fields asked_fields;
  const Budget asked = read_budget(section, asked_fields);
  if (algorithm == nullptr) return draft;

  std::map<std::string, std::string> settings;
  for (const ParameterSpec& spec : algorithm->parameters) {
    if (const auto value = section.text(spec)) settings[spec.name] = *value;
  }
  section.reject_unknown_keys();
  if (!faults.attempt(node->where, [&] { entry.config = configure(*algorithm, settings); })) return draft;
  entry.parameters_json = nested_json({draft.fields.begin() + 1, draft.fields.end()});  // all but the type
  entry.budget = entry.config.effective_budget(asked);
  add_effective_budget(draft, asked_fields);
  return draft;
}

}  // namespace tsslab
