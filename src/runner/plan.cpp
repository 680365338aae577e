#include "tsslab/runner/plan.hpp"

#include <map>

#include "tsslab/experiment/instance_loader.hpp"
#include "tsslab/experiment/jobs.hpp"
#include "tsslab/experiment/set_file.hpp"
#include "tsslab/runner/stop.hpp"

namespace tsslab {
namespace {

constexpr std::uint64_t kMostHeldBytes = 256 << 20;

BuiltInstance load_entry(InstanceLoader& loader, const std::vector<const NetworkEntry*>& entries, std::size_t index) {
  if (index > 0 && stop_flag()) throw LoadingInterrupted();
  return loader.load(*entries[index], index + 1 < entries.size() ? entries[index + 1] : nullptr);
}

std::vector<AlgorithmInfo> describe_algorithms(const std::vector<AlgorithmEntry>& entries) {
  // An entry's job on one fixed problem has an id that changes exactly when its real jobs' ids do.
  const std::vector<Job> probes = expand_jobs({.algorithms = entries, .seeds = {0}}, {ProblemKey{}});
  std::vector<AlgorithmInfo> described;
  for (const Job& probe : probes) {
    const AlgorithmEntry& entry = entries[probe.algorithm];
    const Algorithm& type = *entry.config.algorithm;
    described.push_back({entry.label, entry.name, type.name, type.deterministic, entry.budget.seconds.has_value(),
                         entry.parameters_json, entry.budget_json, entry.swept_json, probe.id});
  }
  return described;
}

}  // namespace

Plan::Plan(const std::filesystem::path& experiment_file, const Shard& shard)
    : experiment(load_experiment(experiment_file)), matrix{experiment.name, experiment.yaml}, notes(experiment.notes) {
  load_networks();
  matrix.algorithms = describe_algorithms(experiment.algorithms);
  std::vector<ProblemKey> problems;
  problems.reserve(matrix.networks.size());
  for (const NetworkInfo& network : matrix.networks) {
    problems.push_back(
        {network.instance, static_cast<Vertex>(network.required), experiment.networks[problems.size()].target});
  }
  const std::vector<Job> jobs = expand_jobs(experiment, problems);
  matrix.jobs.reserve(jobs.size());
  for (const Job& job : jobs) {
    matrix.jobs.push_back({job.id, job.network, job.algorithm, static_cast<std::int64_t>(job.seed)});
  }
  matrix.seal();
  keep_shard(matrix, experiment.algorithms, shard);
}

std::vector<const NetworkEntry*> Plan::distinct_entries() const {
  std::set<std::string_view> seen;
  std::vector<const NetworkEntry*> entries;
  for (const NetworkEntry& entry : experiment.networks) {
    if (seen.insert(entry.instance_key).second) entries.push_back(&entry);
  }
  std::ranges::stable_sort(entries, {}, [](const NetworkEntry* entry) {
    const auto* file = std::get_if<NetworkFile>(&entry->source);
    return file != nullptr ? std::string_view(file->path.native()) : std::string_view();
  });
  return entries;
}

void Plan::load_networks() {
  const std::vector<const NetworkEntry*> entries = distinct_entries();
  std::map<std::string_view, NetworkInfo> loaded;
  std::set<std::string> told;
  InstanceLoader loader;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const BuiltInstance built = load_entry(loader, entries, i);
    check_starts(experiment, *entries[i], built.instance);
    NetworkInfo& info = loaded[entries[i]->instance_key];
    info.instance = built.instance.hash();
    info.vertices = built.instance.vertex_count();
    info.arcs = static_cast<std::int64_t>(built.instance.arc_count());
    for (const std::string& note : built.notes) {
      info.assumptions += (info.assumptions.empty() ? "" : "\n") + note;
      if (std::string line = entries[i]->name + ": " + note; told.insert(line).second) notes.push_back(std::move(line));
    }
    const std::uint64_t bytes = built.instance.bytes().size();
    largest_bytes_ = std::max(largest_bytes_, bytes);
    const bool last = i + 1 == entries.size();
    if (last || held_bytes_ + bytes <= kMostHeldBytes) {
      held_.push_back(built.instance);
      if (!last) held_bytes_ += bytes;
    }
  }
  for (const NetworkEntry& entry : experiment.networks) {
    NetworkInfo& info = matrix.networks.emplace_back(loaded[entry.instance_key]);
    info.label = entry.label;
    info.name = entry.name;
    info.required = required_count(entry, static_cast<Vertex>(info.vertices));
    info.parameters = entry.parameters_json;
    info.swept = entry.swept_json;
  }
}

MemoryEstimate Plan::estimate_memory() const {
  // Loading as measured on a million vertices; a search at some times what `ea` takes, to cover the larger algorithms.
  constexpr std::uint64_t kProgram = 30'000'000, kSearchPerVertex = 200, kThreadPerVertex = 150;
  constexpr std::uint64_t kLoadingPerArc = 20, kLoadingPerVertex = 100, kPerJob = 250;
  std::uint64_t vertices = 0, arcs = 0;
  for (const NetworkInfo& network : matrix.networks) {
    vertices = std::max<std::uint64_t>(vertices, network.vertices);
    arcs = std::max<std::uint64_t>(arcs, network.arcs);
  }
  return {kProgram + kSearchPerVertex * vertices, kThreadPerVertex * vertices, largest_bytes_,
          held_bytes_ + kLoadingPerArc * arcs + kLoadingPerVertex * vertices + kPerJob * matrix.whole_size};
}

void Plan::hand_over_instances(std::set<Hash> wanted, const std::function<void(const Instance&)>& visit) {
  for (; !held_.empty(); held_.pop_back()) {
    if (wanted.erase(held_.back().hash()) > 0) visit(held_.back());
  }
  const auto checked_hash = [this](const NetworkEntry* entry) {
    return matrix.networks[entry - experiment.networks.data()].instance;
  };
  std::vector<const NetworkEntry*> entries = distinct_entries();
  std::erase_if(entries, [&](const NetworkEntry* entry) { return wanted.erase(checked_hash(entry)) == 0; });
  InstanceLoader loader;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Instance instance = load_entry(loader, entries, i).instance;
    if (instance.hash() != checked_hash(entries[i])) {
      throw InputError(entries[i]->where, "this network's file changed while it was being read", "repeat the command");
    }
    visit(instance);
  }
}

}  // namespace tsslab
