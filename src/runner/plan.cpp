#include "tsslab/runner/plan.hpp"

#include <set>

#include "tsslab/experiment/jobs.hpp"

namespace tsslab {
namespace {

std::vector<AlgorithmInfo> describe_algorithms(const std::vector<AlgorithmEntry>& entries) {
  // An entry's job on one fixed problem has an id that changes exactly when its real jobs' ids do.
  const std::vector<Job> probes = expand_jobs({.algorithms = entries, .seeds = {0}}, {ProblemKey{}});
  std::vector<AlgorithmInfo> described;
  for (const Job& probe : probes) {
    const AlgorithmEntry& entry = entries[probe.algorithm];
    const Algorithm& type = *entry.config.algorithm;
    described.push_back({entry.label, entry.name, type.name, type.deterministic, entry.budget.seconds.has_value(),
                         entry.parameters_json, entry.budget_json, entry.swept_json, probe.id,
                         entry.config.cooperates()});
  }
  return described;
}

}  // namespace

Plan::Plan(const std::filesystem::path& experiment_file, const Shard& shard)
    : Plan(load_experiment(experiment_file), shard) {
  InstanceLoader loader;
  for (std::size_t i = 0; i < distinct_.size(); ++i) {
    const NetworkEntry& entry = experiment.networks[distinct_[i]];
    const NetworkEntry* next = i + 1 < distinct_.size() ? &experiment.networks[distinct_[i + 1]] : nullptr;
    add_network(distinct_[i], check_network(experiment, entry, loader.load(entry, next)));
  }
}

Plan::Plan(Experiment parsed, const Shard& shard)
    : experiment(std::move(parsed)), matrix{experiment.name, experiment.yaml}, notes(experiment.notes), shard_(shard) {
  matrix.algorithms = describe_algorithms(experiment.algorithms);
  std::map<std::string_view, std::uint32_t> first_with_key;
  for (std::uint32_t index = 0; index < experiment.networks.size(); ++index) {
    const NetworkEntry& entry = experiment.networks[index];
    matrix.networks.push_back(
        {.label = entry.label, .name = entry.name, .parameters = entry.parameters_json, .swept = entry.swept_json});
    const auto [first, is_new] = first_with_key.emplace(entry.instance_key, index);
    if (is_new) distinct_.push_back(index);
    sharing_[first->second].push_back(index);
  }
  std::ranges::stable_sort(distinct_, {}, [this](std::uint32_t index) {
    const auto* file = std::get_if<NetworkFile>(&experiment.networks[index].source);
    return file != nullptr ? std::string_view(file->path.native()) : std::string_view();
  });
}

const std::vector<std::uint32_t>& Plan::add_network(std::uint32_t entry, const NetworkFacts& facts) {
  const std::vector<std::uint32_t>& entries = sharing_.at(entry);
  for (const std::uint32_t index : entries) {
    NetworkInfo& info = matrix.networks[index];
    info.instance = facts.instance;
    info.vertices = facts.vertices;
    info.arcs = facts.arcs;
    info.required = required_count(experiment.networks[index], static_cast<Vertex>(facts.vertices));
    const Goal goal = limited(facts.unlimited, experiment.networks[index].goal);
    info.objective = Objective(goal, static_cast<Vertex>(facts.vertices)).name();
    info.goal = goal.identity();
    info.max_cost = goal.max_cost.value_or(-1);
    for (const std::string& note : facts.notes) info.assumptions += (info.assumptions.empty() ? "" : "\n") + note;
  }
  network_notes_[entry] = facts.notes;
  largest_bytes_ = std::max(largest_bytes_, facts.bytes);
  list_jobs(entries);
  if (++added_ == distinct_.size()) finish();
  return entries;
}

// Every network has equally many jobs, so their rows do not depend on the order of loading.
void Plan::list_jobs(const std::vector<std::uint32_t>& entries) {
  std::vector<ProblemKey> problems;
  problems.reserve(entries.size());
  for (const std::uint32_t index : entries) {
    const NetworkInfo& network = matrix.networks[index];
    problems.push_back(
        {network.instance, static_cast<Vertex>(network.required), experiment.networks[index].target, network.goal});
  }
  const std::vector<Job> jobs = expand_jobs(experiment, problems);
  const std::size_t each = jobs.size() / entries.size();
  matrix.jobs.resize(each * matrix.networks.size());
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const std::uint32_t network = entries[jobs[i].network];
    matrix.jobs[network * each + i % each] = {jobs[i].id, network, jobs[i].algorithm,
                                              static_cast<std::int64_t>(jobs[i].seed)};
  }
}

void Plan::finish() {
  std::set<std::string> told;
  for (const std::uint32_t entry : distinct_) {
    for (const std::string& note : network_notes_[entry]) {
      std::string line = experiment.networks[entry].name + ": " + note;
      if (told.insert(line).second) notes.push_back(std::move(line));
    }
  }
  matrix.seal();
  keep_shard(matrix, experiment.algorithms, shard_);
}

MemoryEstimate Plan::estimate_memory() const {
  // A search at some times what `ea` takes, to cover the larger algorithms.
  constexpr std::uint64_t kProgram = 30'000'000, kSearchPerVertex = 200, kThreadPerVertex = 150, kPerJob = 250;
  std::uint64_t vertices = 0, arcs = 0;
  for (const NetworkInfo& network : matrix.networks) {
    vertices = std::max<std::uint64_t>(vertices, network.vertices);
    arcs = std::max<std::uint64_t>(arcs, network.arcs);
  }
  return {kProgram + kSearchPerVertex * vertices, kThreadPerVertex * vertices, largest_bytes_,
          loading_bytes(vertices, arcs) + kPerJob * matrix.whole_size};
}

}  // namespace tsslab
