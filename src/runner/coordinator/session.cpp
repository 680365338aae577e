#include "tsslab/runner/coordinator/session.hpp"

#include <algorithm>

#include "tsslab/base/codec.hpp"
#include "tsslab/experiment/jobs.hpp"

namespace tsslab {
namespace {

std::uint64_t team_of(const JobRow& job) { return std::uint64_t{job.network} << 32 | job.algorithm; }

bool is_up_to_date(const Store& store, const Plan& plan, bool drop_old) {
  const Matrix& wanted = plan.matrix;
  const JobCounts chosen = plan.count_chosen(store);
  const Matrix& stored = store.matrix;
  const bool has_instances = std::ranges::all_of(
      stored.networks, [&](const NetworkInfo& network) { return store.instances.contains(network.instance); });
  return store.journal == nullptr && store.damage.empty() && has_instances && (!drop_old || stored.kept.empty()) &&
         stored.fingerprint == wanted.fingerprint && stored.yaml == wanted.yaml && stored.name == wanted.name &&
         stored.shard_count == wanted.shard_count && stored.shards == wanted.shards &&
         chosen.failed + chosen.remaining == 0;
}

}  // namespace

Session::Session(Plan& plan, LoadQueue& loads, const RunRequest& request, const Setup& setup, Launch launch,
                 Store store, std::vector<Store> reused)
    : plan_(plan),
      loads_(loads),
      request_(request),
      setup_(setup),
      launch_(std::move(launch)),
      store_(std::move(store)),
      reused_(std::move(reused)),
      checkpoints_(setup.files.results),
      checkpointed_(checkpoints_.job_ids()) {
  checkpoints_.tidy();
}

void Session::add_network(const LoadTask& task, const LoadedNetwork& loaded) {
  const Hash& hash = loaded.facts.instance;
  const bool again = plan_.has_network(task.entry);
  if (again && hash != plan_.matrix.networks[task.entry].instance) {
    throw InputError(plan_.experiment.networks[task.entry].where, "this network's file changed while it was being read",
                     "repeat the command");
  }
  const auto [known, is_new] = instances_.try_emplace(hash, KnownInstance{.entry = task.entry});
  if (is_new) known->second.in_journal = store_.instances.contains(hash) && store_.instances.at(hash) == store_.journal;
  if (known->second.stored.block.length == 0) known->second.stored = loaded.stored;
  deliver_instance(hash);
  if (again) return;
  const std::vector<std::uint32_t>& entries = plan_.add_network(task.entry, loaded.facts);
  new_networks_.insert(new_networks_.end(), entries.begin(), entries.end());
  if (plan_.complete()) list_matrix();
}

std::vector<JobGroup> Session::take_ready_jobs() {
  if (!listed() && !plan_.partial() && loads_.checked()) add_jobs();
  return std::exchange(ready_, {});
}

bool Session::is_done(const Hash& job_id) const {
  return store_.done(job_id) || std::ranges::any_of(reused_, [&](const Store& other) { return other.done(job_id); });
}

void Session::open_journal() {
  if (journal_) return;
  journal_.emplace(with_suffix(setup_.files.results, kJournalSuffix), store_.journal_end);
  journal_->add(RecordKind::kLaunch, encode(launch_));
  keeper_.emplace(plan_, *journal_).keep_scripts();
}

void Session::add_jobs() {
  if (new_networks_.empty()) return;
  const Matrix& matrix = plan_.matrix;
  std::vector<bool> is_new(matrix.networks.size());
  for (const std::uint32_t network : std::exchange(new_networks_, {})) is_new[network] = true;
  std::vector<std::uint32_t> rows;
  for (std::uint32_t row = 0; row < matrix.jobs.size(); ++row) {
    if (is_new[matrix.jobs[row].network] && matrix.jobs[row].id != Hash{}) rows.push_back(row);
  }
  for (const std::uint32_t row : rows) {
    const JobRow& job = matrix.jobs[row];
    if (matrix.algorithms[job.algorithm].cooperative && store_.done(job.id))
      share_set(job, store_.find(job.id)->read());
  }
  std::erase_if(rows, [&](std::uint32_t row) { return !plan_.is_chosen(matrix.jobs[row]); });
  for (JobGroup& group :
       workload_.add(plan_, std::move(rows), store_, [this](const Hash& id) { return is_done(id); })) {
    const Hash& hash = matrix.networks[matrix.jobs[group.jobs.front()].network].instance;
    instances_.at(hash).waiting.push_back(std::move(group));
    want_instance(hash);
  }
}

void Session::share_set(const JobRow& job, const Run& run) {
  const double sign = plan_.matrix.networks[job.network].maximises() ? -1 : 1;
  exchange_.note({.job_id = job.id, .team = team_of(job), .loss = sign * run.outcome(), .seeds = run.target_set});
}

void Session::list_matrix() {
  const Matrix& matrix = plan_.matrix;
  std::ranges::for_each(plan_.notes, tell);
  if (!journal_ && is_up_to_date(store_, plan_, request_.drop_old)) return;
  open_journal();
  add_jobs();
  keep_earlier_modules();
  for (const Store& other : reused_) copy_finished_runs(other);
  const JobRow* previous = nullptr;
  for (const JobRow& job : matrix.jobs) {
    const Hash& hash = matrix.networks[job.network].instance;
    if ((previous == nullptr || previous->network != job.network) && !store_.instances.contains(hash))
      want_instance(hash);
    previous = &job;
  }
  journal_->add(RecordKind::kMatrix, encode(matrix));
  journal_->flush();
  store_ = {};
  reused_.clear();
}

// An earlier version kept none, and a launch that was stopped before it knew its matrix has lost its own.
void Session::keep_earlier_modules() {
  for (const JobRow& job : plan_.matrix.jobs) {
    if (plan_.matrix.algorithms[job.algorithm].type == "python" && store_.done(job.id))
      keeper_->keep_modules(job.algorithm, store_.find(job.id)->read().imports);
  }
}

void Session::copy_finished_runs(const Store& other) {
  std::set<std::int64_t> launches;
  for (const JobRow& job : plan_.matrix.jobs) {
    if (store_.done(job.id) || !other.done(job.id)) continue;
    Run run = other.find(job.id)->read();
    run.job_id = job.id;
    keeper_->keep_modules(job.algorithm, run.imports);
    journal_->add(RecordKind::kRun, encode(run));
    store_.add_run(job.id, *other.find(job.id));
    launches.insert(run.launch_id);
  }
  for (const Launch& launch : other.launches) {
    if (launches.contains(launch.id)) journal_->add(RecordKind::kLaunch, encode(launch));
  }
}

void Session::want_instance(const Hash& hash) {
  KnownInstance& known = instances_.at(hash);
  if (!std::exchange(known.wanted, true) && known.stored.block.length == 0) loads_.load_again(known.entry);
  deliver_instance(hash);
}

// The journal gets its own copy of each instance that it will have runs on, so that it is complete by itself.
void Session::deliver_instance(const Hash& hash) {
  KnownInstance& known = instances_.at(hash);
  if (!known.wanted || known.stored.block.length == 0) return;
  open_journal();
  if (!std::exchange(known.in_journal, true))
    journal_->add(RecordKind::kInstance, setup_.files.read(known.stored.record));
  std::ranges::move(known.waiting, std::back_inserter(ready_));
  known.waiting.clear();
}

Task Session::task(std::uint32_t row) const {
  const JobRow& job = plan_.matrix.jobs[row];
  const NetworkInfo& network = plan_.matrix.networks[job.network];
  const Experiment& experiment = plan_.experiment;
  const StoredInstance& stored = instances_.at(network.instance).stored;
  return {.job_id = job.id,
          .problem = network.problem(),
          .instance = stored.block,
          .lists = stored.lists,
          .algorithm = job.algorithm,
          .seed = static_cast<std::uint64_t>(job.seed),
          .budget = job_budget(experiment.algorithms[job.algorithm], experiment.networks[job.network].target),
          .has_checkpoint = checkpointed_.contains(job.id),
          .team = team_of(job)};
}

void Session::add_ids(RecordKind kind, std::span<const Assignment::Item> items) {
  std::vector<Hash> ids;
  ids.reserve(items.size());
  for (const Assignment::Item& item : items) ids.push_back(plan_.matrix.jobs[item.job].id);
  if (!ids.empty()) journal_->add(kind, encode(ids));
  journal_->flush();
}

void Session::add_runs(std::span<const Assignment::Item> items, const std::vector<Run>& runs) {
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Run& run = runs[i];
    const JobRow& job = plan_.matrix.jobs[items[i].job];
    if (plan_.matrix.algorithms[job.algorithm].cooperative && run.done()) share_set(job, run);
    keeper_->keep_modules(job.algorithm, run.imports);
    journal_->add(RecordKind::kRun, encode(run));
    workload_.finished(run);
    const bool may_have_saved = setup_.checkpoint_seconds > 0 && run.seconds >= setup_.checkpoint_seconds;
    if (run.done() && (may_have_saved || checkpointed_.contains(run.job_id)))
      finished_with_checkpoint_.push_back(run.job_id);
  }
  add_ids(RecordKind::kReturned, items.subspan(runs.size()));
}

void Session::note_taken_back(const Assignment::Item& item) { checkpointed_.insert(plan_.matrix.jobs[item.job].id); }

void Session::sync() {
  if (journal_) journal_->sync();
  for (const Hash& job_id : std::exchange(finished_with_checkpoint_, {})) checkpoints_.remove(job_id);
}

void Session::close() {
  sync();
  if (journal_) journal_->restore_if_deleted();
}

std::string Session::compressed_instance(const Hash& hash) const {
  const auto known = instances_.find(hash);
  if (known == instances_.end()) return {};
  const InstanceSlot& slot = known->second.stored.compressed;
  // A rank that has died may have taken its file along.
  return slot.length > 0 && exists(setup_.files.path(slot.rank)) ? setup_.files.read(slot) : "";
}

}  // namespace tsslab
