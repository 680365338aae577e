#include "tsslab/runner/coordinator.hpp"

#include <fmt/format.h>

#include "tsslab/graph/codec.hpp"
#include "tsslab/results/output_lock.hpp"
#include "tsslab/runner/cost.hpp"
#include "tsslab/runner/dispatcher.hpp"
#include "tsslab/runner/mend.hpp"
#include "tsslab/runner/plan.hpp"
#include "tsslab/runner/provenance.hpp"
#include "tsslab/runner/summary.hpp"

namespace tsslab {
namespace {

// The jobs that have no finished run. Those that resemble one which was under way at a crash, or failed, are isolated.
Workload find_workload(const Plan& plan, const Store& store) {
  const Matrix& matrix = plan.matrix;
  Workload workload{plan.experiment, matrix};
  std::vector<std::uint32_t> rows;
  for (std::uint32_t row = 0; row < matrix.jobs.size(); ++row) {
    if (!store.done(matrix.jobs[row].id)) rows.push_back(row);
  }
  workload.counts = {.done = std::ssize(matrix.jobs) - std::ssize(rows), .remaining = std::ssize(rows)};
  std::ranges::stable_sort(rows, {}, [&](std::uint32_t row) { return matrix.jobs[row].id; });
  std::vector<std::uint32_t> distinct;
  for (const std::uint32_t row : rows) {
    if (!distinct.empty() && matrix.jobs[distinct.back()].id == matrix.jobs[row].id) {
      ++workload.aliases[distinct.back()];
    } else {
      distinct.push_back(row);
    }
  }
  std::ranges::sort(distinct);

  std::vector<bool> suspect_network(matrix.networks.size()), suspect_algorithm(matrix.algorithms.size());
  const JobRow* previous = nullptr;
  for (const std::uint32_t row : distinct) {
    const JobRow& job = matrix.jobs[row];
    if (previous == nullptr || previous->network != job.network || previous->algorithm != job.algorithm) {
      workload.groups.push_back(
          {.guess = expected_seconds(matrix.networks[job.network], plan.experiment.algorithms[job.algorithm])});
    }
    previous = &job;
    const auto unfinished = store.unfinished.find(job.id);
    const int strikes =
        (unfinished != store.unfinished.end() ? unfinished->second : 0) + (store.find(job.id) != nullptr ? 1 : 0);
    JobGroup& group = workload.groups.back();
    group.jobs.push_back(row);
    group.strikes = std::max(group.strikes, strikes);
    if (strikes > 0) suspect_network[job.network] = suspect_algorithm[job.algorithm] = true;
  }
  for (JobGroup& group : workload.groups) {
    const JobRow& job = matrix.jobs[group.jobs.front()];
    group.isolated = suspect_network[job.network] || suspect_algorithm[job.algorithm];
  }
  return workload;
}

// One launch's additions to the journal. All input has been checked, and the output is locked.
class Session {
 public:
  Session(World& world, const RunRequest& request, Plan plan, Store store, const std::filesystem::path& output)
      : world_(world),
        request_(request),
        plan_(std::move(plan)),
        store_(std::move(store)),
        output_(output),
        journal_(with_suffix(output, kJournalSuffix), store_.journal_end) {}

  void copy_finished_runs(const Store& other) {
    std::set<std::int64_t> launches;
    for (const JobRow& job : plan_.matrix.jobs) {
      if (store_.done(job.id) || !other.done(job.id)) continue;
      const Run run = other.find(job.id)->read();
      journal_.add(RecordKind::kRun, encode(run));
      store_.add_run(job.id, *other.find(job.id));
      launches.insert(run.launch_id);
    }
    for (const Launch& launch : other.launches) {
      if (launches.contains(launch.id)) journal_.add(RecordKind::kLaunch, encode(launch));
    }
  }

  ExitStatus run(const std::vector<Placement>& placements) {
    const ThreadPlan threads = plan_threads(placements, request_.threads);
    const Launch launch = describe_launch(placements, threads.threads);
    Workload workload = find_workload(plan_, store_);
    tell(fmt::format("{}: {}, {} done before; {} with {}{}, {}", plan_.matrix.name,
                     counted(std::ssize(plan_.matrix.jobs), "job"), workload.counts.done, counted(launch.ranks, "rank"),
                     std::ranges::min(threads.threads) < launch.threads ? "up to " : "",
                     counted(launch.threads, "thread"), launch.instruction_set));
    if (!threads.warning.empty()) tell("warning: " + threads.warning);

    InstanceFileWriter instance_file(output_, launch.id);
    journal_.add(RecordKind::kLaunch, encode(launch));
    store_instances(workload, instance_file);
    journal_.add(RecordKind::kMatrix, encode(plan_.matrix));
    journal_.flush();
    store_ = {};
    if (launch.hosts.find(',') != std::string::npos) instance_file.publish();

    Setup setup{
        .instance_file = instance_file.path(), .trace_every = plan_.experiment.trace_every, .launch_id = launch.id};
    for (const AlgorithmEntry& entry : plan_.experiment.algorithms) setup.methods.push_back(to_setup(entry.config));
    for (int rank = world_.size() - 1; rank >= 0; --rank) {
      setup.rank = rank;
      setup.threads = threads.threads[rank];
      if (rank > 0) world_.send(rank, Tag::kSetup, encode(setup));
    }
    Executor executor(std::move(setup), request_.solver);
    const ExitStatus status = Dispatcher(world_, executor, journal_, std::move(workload), request_.fail_fast).run();
    journal_.sync();
    journal_.restore_if_deleted();
    return status;
  }

 private:
  // The journal gets its own copy of each instance that it will have runs on, so that it is complete by itself.
  void store_instances(Workload& workload, InstanceFileWriter& instance_file) {
    const Matrix& matrix = plan_.matrix;
    std::set<Hash> to_run;
    for (const JobGroup& group : workload.groups) {
      to_run.insert(matrix.networks[matrix.jobs[group.jobs.front()].network].instance);
    }
    std::set<Hash> wanted = to_run;
    for (const JobRow& job : matrix.jobs) {
      const Hash& hash = matrix.networks[job.network].instance;
      if (!store_.instances.contains(hash)) wanted.insert(hash);
    }
    plan_.hand_over_instances(std::move(wanted), [&](const Instance& instance) {
      if (to_run.contains(instance.hash())) workload.instances[instance.hash()] = instance_file.add(instance);
      const auto stored = store_.instances.find(instance.hash());
      if (stored == store_.instances.end() || stored->second != store_.journal) {
        journal_.add(RecordKind::kInstance, encode(to_arrays(instance)));
      }
    });
  }

  World& world_;
  const RunRequest& request_;
  Plan plan_;
  Store store_;
  std::filesystem::path output_;
  JournalWriter journal_;
};

// Whether the results file says already all that this launch would.
bool is_up_to_date(const Store& store, const Matrix& wanted, bool drop_old) {
  const Matrix& stored = store.matrix;
  const bool has_instances = std::ranges::all_of(
      stored.networks, [&](const NetworkInfo& network) { return store.instances.contains(network.instance); });
  return store.journal == nullptr && store.damage.empty() && has_instances && (!drop_old || stored.kept.empty()) &&
         stored.fingerprint == wanted.fingerprint && stored.yaml == wanted.yaml && stored.name == wanted.name &&
         stored.shard_count == wanted.shard_count && stored.shards == wanted.shards &&
         store.count(wanted.jobs).done == std::ssize(wanted.jobs);
}

ExitStatus conclude(const Store& store, const RunRequest& request, ExitStatus status) {
  const JobCounts counts = store.count(store.matrix.jobs);
  std::fputs(summary_table(store).c_str(), stdout);
  std::fflush(stdout);
  tell(fmt::format("{}: {}", request.output.string(), describe_counts(counts)));
  if (!store.matrix.kept.empty()) {
    tell(fmt::format("it also keeps {} that the experiment no longer has; --drop-old deletes such runs",
                     counted(std::ssize(store.matrix.kept), "run")));
  }
  if (status == ExitStatus::kInterrupted) {
    tell("interrupted; the same command resumes");
  } else if (counts.failed + counts.remaining > 0) {
    tell("the same command tries the jobs that are not done again");
    return ExitStatus::kFailed;
  }
  return status;
}

}  // namespace

ExitStatus coordinate(World& world, const RunRequest& request, const std::vector<Placement>& placements) {
  for (const Placement& placement : placements) {
    if (!placement.fault.empty()) throw InputError(placement.fault);
  }
  const std::filesystem::path output = results_path(request.output);
  require_planned_threads(placements, request.threads);
  Experiment experiment;
  std::optional<OutputLock> lock;
  std::optional<ExitStatus> status;
  try {
    Plan plan(request.experiment, parse_shard(request.shard));
    experiment = plan.experiment;
    std::vector<Store> reused;
    reused.reserve(request.reuse.size());
    for (const std::filesystem::path& path : request.reuse) {
      drop_unsound_runs(reused.emplace_back(open_existing_store(path)), &experiment);
      std::ranges::for_each(reused.back().damage, tell);
    }
    lock.emplace(output);
    Store store = open_mended_store(output, experiment);
    for (const auto* lines : {&plan.notes, &store.damage, &store.notes}) std::ranges::for_each(*lines, tell);
    if (is_up_to_date(store, plan.matrix, request.drop_old)) return conclude(store, request, ExitStatus::kDone);

    Session session(world, request, std::move(plan), std::move(store), output);
    for (const Store& other : reused) session.copy_finished_runs(other);
    status = session.run(placements);
  } catch (const LoadingInterrupted&) {
    if (!lock) lock.emplace(output);
  }
  // Read back from the journal, so the file is the same as `tsslab merge` would make after a kill.
  Store store = open_mended_store(output, experiment);
  if (status && request.drop_old) store.matrix.kept.clear();
  save_store(store, output);
  return conclude(store, request, status.value_or(ExitStatus::kInterrupted));
}

}  // namespace tsslab
