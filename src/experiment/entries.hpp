#pragma once

#include <array>

#include "tsslab/experiment/experiment.hpp"
#include "tsslab/experiment/section.hpp"

// Readers for one network or algorithm whose sweeps are already expanded. What they return has no label yet, and is
// of no use if they have filed a fault.
namespace tsslab {

// An entry with the settings that its label is made from.
template <class Kind>
struct Draft {
  Kind entry;
  Fields fields;
  bool sweep_ignored = false;  // a swept value has no effect on it, so it may equal another
};

// The entry with a list of files in the place of each wildcard.
YamlNode with_wildcards_expanded(YamlNode entry, const std::filesystem::path& folder, Faults& faults);
Draft<NetworkEntry> read_network_entry(const YamlRef& node, const std::filesystem::path& folder, Faults& faults);
Draft<AlgorithmEntry> read_algorithm_entry(const YamlRef& node, Faults& faults);

// Those that say what to reach or what to spend. A network has one at most.
inline constexpr std::array kAimKeys = {"coverage", "activate", "max_seeds", "max_cost"};

// The keys that an entry may inherit from the top of the file.
void read_goal(Section& section, NetworkEntry& entry, Fields& fields);
Budget read_budget(Section& section, Fields& fields);

// The entry's `name`, or else `fallback`. That shows the field `fallback_key`, so the label need not.
std::string read_entry_name(Section& section, const std::string& fallback, const std::string& fallback_key,
                            Fields& fields);

// Gives each entry a label of its own and its swept_json. Entries that would share a label also show the settings in
// which they differ; if there are none, that is a fault.
void assign_labels(const std::vector<std::pair<Entry*, Fields*>>& entries, Faults& faults);

}  // namespace tsslab
