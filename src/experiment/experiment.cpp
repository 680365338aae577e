#include "tsslab/experiment/experiment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "tsslab/algorithms/core/goal_support.hpp"
#include "tsslab/algorithms/external/program.hpp"
#include "tsslab/experiment/entries.hpp"
#include "tsslab/experiment/limits.hpp"
#include "tsslab/experiment/program_entry.hpp"
#include "tsslab/experiment/seeds.hpp"
#include "tsslab/experiment/sweep.hpp"
#include "tsslab/experiment/typed_values.hpp"
#include "tsslab/experiment/yaml_text.hpp"
#include "tsslab/problem/pose.hpp"

namespace tsslab {
namespace {

constexpr std::array kSchemeKeys = {"weights", "thresholds"};

struct EntryList {
  std::string key;
  std::string bare_key;                                                   // what a bare word in an entry's place gives
  OptionNames (*inherited)(const YamlNode& entry, const YamlNode& root);  // the keys that it takes from the top
  std::optional<std::filesystem::path> wildcard_folder;                   // if its files may have wildcards
};

bool holds_used_anchor(const YamlNode& node) {
  return node.aliased ||
         std::ranges::any_of(node.items, [](const YamlRef& item) { return holds_used_anchor(*item); }) ||
         std::ranges::any_of(node.members, [](const auto& member) { return holds_used_anchor(*member.value); });
}

// Keys of the user's own, as a home for anchors. A near miss of a real key stays a fault.
void allow_anchor_keys(const YamlNode& root, Section& top) {
  constexpr std::size_t kLongestCommonWord = 6;
  std::vector<std::string> real = {"networks", "algorithms",     "budget",     "seeds",
                                   "trace",    "zero_threshold", "vertex_file"};
  for (const ProblemOption& option : problem_options()) {
    // `cost` or `fix` is more likely an anchor's home than a slip.
    if (option.name.size() > kLongestCommonWord) real.push_back(option.name);
  }
  for (const auto& [key, value] : root.members) {
    if (key->text.starts_with("x-") || (holds_used_anchor(*value) && !suggest_name(key->text, real).ends_with('?'))) {
      top.take(key->text);
    }
  }
}

OptionNames keys_of(const YamlNode& mapping) {
  OptionNames keys;
  for (const YamlNode::Member& member : mapping.members) keys.insert(member.key->text);
  return keys;
}

// A `weights` or `thresholds` at the top may be just the home of an anchor, which only some networks want.
bool is_scheme_for_all(const YamlNode& root, const std::string& key) {
  const YamlNode::Member* member = root.find(key);
  return member != nullptr && !holds_used_anchor(*member->value);
}

OptionNames inherited_by_network(const YamlNode& entry, const YamlNode& root) {
  OptionNames offered = keys_of(root);
  // A conflict at the top is told once, and not again for each network.
  if (const auto conflict = conflicting_options(offered)) offered.erase(conflict->second);
  OptionNames keys = inherited_options(keys_of(entry), offered);
  keys.insert({"zero_threshold", "vertex_file"});
  for (const char* key : kSchemeKeys) {
    if (is_scheme_for_all(root, key)) keys.insert(key);
  }
  return keys;
}

OptionNames inherited_by_algorithm(const YamlNode&, const YamlNode&) { return {"budget"}; }

// In a fixed order, which is that of the points of a sweep over several of them.
std::vector<std::string> inheritable_keys() {
  std::vector<std::string> keys = {"weights", "thresholds", "zero_threshold"};
  for (const ProblemOption& option : problem_options()) keys.push_back(option.name);
  keys.insert(keys.end(), {"vertex_file", "budget"});
  return keys;
}

YamlNode with_inherited_keys(const YamlNode& own, const YamlNode& root, const OptionNames& inherited) {
  YamlNode entry = own;
  for (const std::string& key : inheritable_keys()) {
    const YamlNode::Member* member = root.find(key);
    if (member != nullptr && inherited.contains(key) && own.find(key) == nullptr) entry.members.push_back(*member);
  }
  return entry;
}

// They are checked here too, since every entry may override them. Each is checked alone, as their sweeps would
// multiply.
void check_inherited_keys(const YamlNode& root, Section& top) {
  if (const auto conflict = conflicting_options(keys_of(root))) top.exclude(conflict->first, conflict->second);
  for (const std::string& key : inheritable_keys()) {
    if (!top.take(key)) continue;
    if (std::ranges::count(kSchemeKeys, key) > 0 && !is_scheme_for_all(root, key)) continue;
    const YamlNode alone{.kind = YamlNode::Kind::kMapping, .where = root.where, .members = {*root.find(key)}};
    for (const YamlRef& choice : expand_sweeps(alone, kMaxEntries, top.faults())) {
      Section section(choice, "the experiment", top.faults());
      Fields fields;
      if (const YamlRef node = section.take("weights")) read_scheme<WeightScheme>(node, key, top.faults(), fields);
      if (const YamlRef node = section.take("thresholds"))
        read_scheme<ThresholdScheme>(node, key, top.faults(), fields);
      read_problem_options(section, fields);
      section.text(experiment_keys().zero_threshold);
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
    YamlNode entry = with_inherited_keys(*node, root, list.inherited(*node, root));
    if (list.wildcard_folder) entry = with_wildcards_expanded(std::move(entry), *list.wildcard_folder, faults);
    for (const YamlRef& choice : expand_sweeps(entry, room, faults)) {
      --room;
      Draft<Kind> draft = read(choice);
      if (faults.count() != faults_before) continue;
      if (!draft.effective_settings || seen.insert(*draft.effective_settings).second)
        drafts.push_back(std::move(draft));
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
  const EntryList list = {
      .key = "networks", .bare_key = "file", .inherited = inherited_by_network, .wildcard_folder = folder};
  for (const char* key : kSchemeKeys) {
    if (root.find(key) == nullptr || is_scheme_for_all(root, key)) continue;
    add_note(experiment, fmt::format("'{}' at the top holds an anchor, so only networks that name it get it", key));
  }
  experiment.networks = read_entries<NetworkEntry>(root, top, list, [&](const YamlRef& node) {
    if (!has_question(keys_of(*node))) {
      add_note(experiment, "no coverage is given, so every vertex must become active");
    }
    return read_network_entry(node, folder, top.faults());
  });
}

void read_algorithms(const YamlNode& root, Section& top, Experiment& experiment) {
  const EntryList list = {.key = "algorithms", .bare_key = "type", .inherited = inherited_by_algorithm};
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
    const Goal goal = outline(network.options).goal;
    if (!kinds.insert(goal.identity()).second) continue;
    for (const AlgorithmEntry& entry : experiment.algorithms) {
      try {
        require_support(entry.config, goal);
      } catch (const InputError& error) {
        faults.add(entry.where, fmt::format("on '{}', {}", network.name, error.what()), "");
      }
      const Program* const program = entry.config.program.get();
      if (program == nullptr || program->python) continue;
      if (network.options.needs_vertices() && !program->has_placeholder("vertex_file")) {
        add_note(experiment, entry.name +
                                 " has no {vertex_file}, so it is told no costs, values, fixed or forbidden "
                                 "vertices; its sets are judged with them");
      }
      for (const std::string& name : program->untold_numbers(goal)) {
        add_note(experiment, fmt::format("{} has no {{{}}}, so it is not told the limit; its sets are judged by it",
                                         entry.name, name));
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
  check_memory_limits(experiment.algorithms, faults);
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
