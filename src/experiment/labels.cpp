#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "tsslab/experiment/entries.hpp"

namespace tsslab {
namespace {

std::string make_label(const std::string& name, const Fields& fields) {
  std::string values;
  for (const Field& field : fields) {
    if (field.swept) values += fmt::format("{}{}={}", values.empty() ? "" : ", ", field.key, field.value);
  }
  return values.empty() ? name : fmt::format("{}({})", name, values);
}

void show_differences(const std::vector<Fields*>& namesakes) {
  std::map<std::pair<std::string, std::string>, std::size_t> holders;
  for (const Fields* fields : namesakes) {
    for (const Field& field : *fields) ++holders[{field.key, field.value}];
  }
  for (Fields* fields : namesakes) {
    for (Field& field : *fields) field.swept = field.swept || holders[{field.key, field.value}] < namesakes.size();
  }
}

}  // namespace

std::string read_entry_name(Section& section, const std::string& fallback, const std::string& fallback_key,
                            Fields& fields) {
  section.remark(experiment_keys().description);
  const std::optional<std::string> name = section.remark(experiment_keys().name);
  if (name && std::ranges::any_of(*name, [](unsigned char c) { return c < ' '; })) {
    section.faults().add(section.where("name"), "a name cannot hold a line break or a tab", "write it on one line");
  }
  if (Field* shown = find_field(fields, fallback_key); !name && shown != nullptr) shown->swept = false;
  return name.value_or(fallback);
}

void assign_labels(const std::vector<std::pair<Entry*, Fields*>>& entries, Faults& faults) {
  std::map<std::string, std::vector<Fields*>> by_label;
  for (const auto& [entry, fields] : entries) by_label[make_label(entry->name, *fields)].push_back(fields);
  for (const auto& [label, namesakes] : by_label) {
    if (namesakes.size() > 1) show_differences(namesakes);
  }

  std::map<std::string_view, std::uint64_t> first_lines;
  for (const auto& [entry, fields] : entries) {
    entry->label = make_label(entry->name, *fields);
    entry->swept_json = swept_json(*fields);
    const auto [first, fresh] = first_lines.emplace(entry->label, entry->where.line);
    if (fresh) continue;
    faults.add(entry->where, fmt::format("'{}' is given twice, first on line {}", entry->label, first->second),
               "remove the repeated entry or value, or give the entry a name of its own");
  }
}

}  // namespace tsslab
