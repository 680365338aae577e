#include "tsslab/experiment/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tsslab/algorithms/external/program.hpp"
#include "tsslab/algorithms/goal_support.hpp"
#include "tsslab/experiment/entries.hpp"
#include "tsslab/experiment/limits.hpp"
#include "tsslab/experiment/seeds.hpp"
#include "tsslab/experiment/sweep.hpp"
#include "tsslab/experiment/yaml_text.hpp"

namespace tsslab {
namespace {

// Keys that stand for one setting: an entry with any of them inherits none.
using KeyGroup = std::vector<std::string>;

struct EntryList {
  std::string key;
  std::string bare_key;  // what a bare word in an entry's place gives
  std::vector<KeyGroup> inherited;
  std::optional<std::filesystem::path> wildcard_folder;  // if its files may have wildcards
};

bool holds_used_anchor(const YamlNode& node) {
  return node.aliased ||
         std::ranges::any_of(node.items, [](const YamlRef& item) { return holds_used_anchor(*item); }) ||
         std::ranges::any_of(node.members, [](const auto& member) { return holds_used_anchor(*member.value); });
}

// Keys of the user's own, as a home for anchors. A near miss of a real key stays a fault.
void allow_anchor_keys(const YamlNode& root, Section& top) {
  const std::vector<std::string> real = {"networks",  "algorithms", "coverage",    "activate",
                                         "budget",    "seeds",      "trace",       "zero_threshold",
                                         "max_seeds", "max_cost",   "vertex_file", "forbidden"};
  for (const auto& [key, value] : root.members) {
    if (key->text.starts_with("x-") || (holds_used_anchor(*value) && !suggest_name(key->text, real).ends_with('?'))) {
      top.take(key->text);
    }
  }
}

bool has_any(const YamlNode& node, const auto& keys) {
  return std::ranges::any_of(keys, [&](const auto& key) { return node.find(key) != nullptr; });
}

// A network with an aim of its own takes costs and values from the top only if that aim has a use for them.
bool has_no_use_for(const YamlNode& entry, const std::string& key) {
  return (key == "costs" && entry.find("max_seeds") != nullptr) ||
         (key == "values" && has_any(entry, std::array{"coverage", "activate"}));
}

YamlNode with_inherited_keys(const YamlNode& own, const YamlNode& root, const std::vector<KeyGroup>& groups) {
  YamlNode entry = own;
  for (const KeyGroup& group : groups) {
    if (has_any(own, group) || has_no_use_for(own, group.front())) continue;
    for (const std::string& key : group) {
      if (const YamlNode::Member* member = root.find(key)) {
        entry.members.push_back(*member);
        break;
      }
    }
  }
  return entry;
}

// They are checked here too, since every entry may override them.
void check_inherited_keys(const YamlNode& root, Section& top) {
  for (const KeyGroup& group : {KeyGroup{"coverage", "activate", "max_seeds", "max_cost", "zero_threshold"},
                                KeyGroup{"costs", "values", "fixed", "forbidden", "vertex_file"}, KeyGroup{"budget"}}) {
    YamlNode defaults{.kind = YamlNode::Kind::kMapping, .where = root.where};
    for (const std::string& key : group) {
      if (top.take(key)) defaults.members.push_back(*root.find(key));
    }
    for (const YamlRef& choice : expand_sweeps(defaults, kMaxEntries, top.faults())) {
      Section section(choice, "the experiment", top.faults());
      NetworkEntry network;
      Fields fields;
      read_goal(section, network, fields);
      section.text(experiment_keys().vertex_file);
      read_budget(section, fields);
    }
  }
}

std::vector<YamlRef> entry_nodes(Section& top, const EntryList& list) {
  const YamlRef node = top.take(list.key);
  std::vector<YamlRef> nodes;
  if (node && node->kind != YamlNode::Kind::kNull)
    nodes = node->kind == YamlNode::Kind::kList ? node->items : std::vector{node};
  if (nodes.empty()) {
    top.faults().add(top.where(list.key), "the experiment has no " + list.key,
                     fmt::format("list them under '{}:', each as '- {}: ...'", list.key, list.bare_key));
  }
  for (YamlRef& entry : nodes) {
    if (entry->kind != YamlNode::Kind::kMapping) entry = single_member(list.bare_key, entry);
  }
  return nodes;
}

template <class Kind, class Read>
std::vector<Kind> read_entries(const YamlNode& root, Section& top, const EntryList& list, const Read& read) {
  Faults& faults = top.faults();
  std::vector<Draft<Kind>> drafts;
  std::size_t room = kMaxEntries;
  for (const YamlRef& node : entry_nodes(top, list)) {
    const std::size_t faults_before = faults.count();
    std::set<std::string> seen;
    YamlNode entry = with_inherited_keys(*node, root, list.inherited);
    if (list.wildcard_folder) entry = with_wildcards_expanded(std::move(entry), *list.wildcard_folder, faults);
    for (const YamlRef& choice : expand_sweeps(entry, room, faults)) {
      --room;
      Draft<Kind> draft = read(choice);
      if (faults.count() != faults_before) continue;
      if (!draft.sweep_ignored || seen.insert(nested_json(draft.fields)).second) drafts.push_back(std::move(draft));
    }
  }

  std::vector<std::pair<Entry*, Fields*>> unlabelled;
  unlabelled.reserve(drafts.size());
  for (Draft<Kind>& draft : drafts) unlabelled.emplace_back(&draft.entry, &draft.fields);
  assign_labels(unlabelled, faults);
  std::vector<Kind> entries;
  entries.reserve(drafts.size());
  for (Draft<Kind>& draft : drafts) entries.push_back(std::move(draft.entry));
  return entries;
}

void add_note(Experiment& experiment, const std::string& note) {
  if (std::ranges::find(experiment.notes, note) == experiment.notes.end()) experiment.notes.push_back(note);
}

void read_networks(const YamlNode& root, Section& top, const std::filesystem::path& folder, Experiment& experiment) {
  const EntryList list = {"networks",
                          "file",
                          {{"zero_threshold"},
                           KeyGroup(kAimKeys.begin(), kAimKeys.end()),
                           {"costs"},
                           {"values"},
                           {"fixed"},
                           {"forbidden"},
                           {"vertex_file"}},
                          folder};
  experiment.networks = read_entries<NetworkEntry>(root, top, list, [&](const YamlRef& node) {
    if (!has_any(*node, kAimKeys)) {
      add_note(experiment, "no coverage is given, so every vertex must become active");
    }
    return read_network_entry(node, folder, top.faults());
  });
}

void read_algorithms(const YamlNode& root, Section& top, Experiment& experiment) {
  const EntryList list = {"algorithms", "type", {{"budget"}}};
  experiment.algorithms = read_entries<AlgorithmEntry>(root, top, list, [&](const YamlRef& node) {
    Draft<AlgorithmEntry> draft = read_algorithm_entry(node, top.faults());
    const AlgorithmEntry& entry = draft.entry;
    for (const std::string& note : entry.notes) add_note(experiment, note);
    if (entry.budget == Budget{}) return draft;
    const std::string& type = entry.config.algorithm->name;
    if (node->find("budget") == nullptr) {
      add_note(experiment, fmt::format("no budget is given, so {} has its default, {}", type, entry.budget_json));
    } else if (entry.budget == Budget{.target = entry.budget.target}) {
      add_note(experiment, type + " has only a target for a budget, so a run that misses it will not end");
    }
    return draft;
  });
}

// Once for each algorithm and kind of goal.
void check_goal_support(Experiment& experiment, Faults& faults) {
  std::set<std::string> kinds;
  for (const NetworkEntry& network : experiment.networks) {
    const Goal goal = network.goal.outline();
    if (!kinds.insert(goal.identity()).second) continue;
    for (const AlgorithmEntry& entry : experiment.algorithms) {
      try {
        require_support(entry.config, goal);
      } catch (const InputError& error) {
        faults.add(entry.where, fmt::format("on '{}', {}", network.name, error.what()), "");
      }
      const Program* const program = entry.config.program.get();
      if (program == nullptr || program->python) continue;
      if (network.goal.needs_vertices() && !program->has_placeholder("vertex_file")) {
        add_note(experiment, entry.name +
                                 " has no {vertex_file}, so it is told no costs, values, fixed or forbidden "
                                 "vertices; its sets are judged with them");
      }
      if (goal.max_cost && !program->has_placeholder("max_seeds") && !program->has_placeholder("max_cost")) {
        add_note(experiment, entry.name +
                                 " has neither {max_seeds} nor {max_cost}, so it is not told the limit; its "
                                 "sets are judged by it");
      }
    }
  }
}

void read_run_settings(Section& top, Experiment& experiment) {
  const YamlRef seeds = top.take("seeds");
  experiment.seeds = seeds ? read_seeds(seeds, top.faults()) : std::vector<std::uint64_t>{1};
  const auto is_random = [](const AlgorithmEntry& entry) { return !entry.config.algorithm->deterministic; };
  const std::uint64_t random = std::ranges::count_if(experiment.algorithms, is_random);
  if (random > 0 && experiment.seeds.size() == 1 && (!seeds || seeds->kind == YamlNode::Kind::kScalar)) {
    add_note(experiment,
             fmt::format("each algorithm runs once, with seed {}; for more, write seeds: {{from: 1, to: 10}}",
                         experiment.seeds.front()));
  }
  const std::uint64_t jobs =
      experiment.networks.size() * (random * experiment.seeds.size() + experiment.algorithms.size() - random);
  if (jobs > kMaxJobs) {
    top.faults().add(top.where("seeds"), fmt::format("{} jobs pass the limit of {}", jobs, kMaxJobs),
                     "use fewer seeds or shorter sweeps, or split the experiment");
  }

  if (const YamlRef node = top.take("trace")) {
    Section trace(node, "'trace'", top.faults());
    experiment.trace_every = trace.whole(experiment_keys().trace_every).value_or(0);
    trace.reject_unknown_keys();
  }
}

}  // namespace

Experiment parse_experiment(const std::string& yaml, const std::filesystem::path& path) {
  Experiment experiment;
  experiment.yaml = normalise_yaml_text(yaml, path.string(), experiment.notes);
  Faults faults;
  const YamlRef root = parse_yaml(experiment.yaml, path.string(), faults);
  if (root->kind != YamlNode::Kind::kMapping) {
    faults.add(root->where,
               root->kind == YamlNode::Kind::kNull ? "the file is empty" : "this is not an experiment file",
               "it needs the keys 'networks' and 'algorithms'; `tsslab init DIR` writes one to start from");
    faults.throw_if_any();
  }

  Section top(root, "the experiment", faults);
  experiment.name = top.remark(experiment_keys().name).value_or(path.stem().string());
  top.remark(experiment_keys().description);
  check_inherited_keys(*root, top);
  read_networks(*root, top, path.parent_path(), experiment);
  read_algorithms(*root, top, experiment);
  check_goal_support(experiment, faults);
  read_run_settings(top, experiment);
  allow_anchor_keys(*root, top);
  top.reject_unknown_keys();
  faults.throw_if_any();
  return experiment;
}

Experiment load_experiment(const std::filesystem::path& path) {
  return parse_experiment(read_experiment_bytes(path), path);
}

}  // namespace tsslab
