#include "tsslab/runner/dispatcher.hpp"

#include <fmt/format.h>

#include "tsslab/experiment/jobs.hpp"
#include "tsslab/graph/codec.hpp"
#include "tsslab/runner/stop.hpp"

namespace tsslab {
namespace {

constexpr int kTickSeconds = 2;

}  // namespace

Dispatcher::Dispatcher(World& world, Executor& executor, JournalWriter& journal, Workload workload, bool fail_fast)
    : world_(world),
      executor_(executor),
      journal_(journal),
      workload_(std::move(workload)),
      fail_fast_(fail_fast),
      scheduler_(std::move(workload_.groups), world.size()),
      progress_(workload_.counts),
      assigned_(world.size()),
      silent_ticks_(world.size()) {
  for (int rank = world.size(); rank-- > 0;) idle_.push_back(rank);
}

ExitStatus Dispatcher::run() {
  Backoff backoff(std::chrono::milliseconds(world_.size() == 1 ? 50 : 1));
  for (double ticked = 0; workload_.counts.remaining > 0;) {
    const bool gives_up = fail_fast_ && workload_.counts.failed > 0;
    if (gives_up || interrupted_ || stop_flag()) {
      recall_batches();
      if (gives_up) return ExitStatus::kFailed;
      return workload_.counts.remaining > 0 ? ExitStatus::kInterrupted : ExitStatus::kDone;
    }
    assign_idle_ranks();
    if (progress_.elapsed() > ticked + kTickSeconds) {
      journal_.sync();
      count_silence();
      ticked = progress_.elapsed();
    }
    if (progress_.due()) {
      journal_.sync();  // a job is shown as done only once it would survive a power cut
      progress_.show(workload_.counts, scheduler_.finished_share());
    }
    if (receive({}) || receive(backoff.pause())) backoff.reset();
  }
  return ExitStatus::kDone;
}

void Dispatcher::assign_idle_ranks() {
  for (; !idle_.empty(); idle_.pop_back()) {
    const int rank = idle_.back();
    assigned_[rank] = scheduler_.next();
    if (assigned_[rank].items.empty()) return;
    Batch batch = to_batch(assigned_[rank]);
    // If the rank dies, the next launch will know what it was doing.
    record_ids(RecordKind::kStarted, assigned_[rank].items);
    journal_.flush();
    if (rank == 0) {
      executor_.start(std::move(batch));
    } else {
      world_.send(rank, Tag::kBatch, encode(batch));
    }
  }
}

// Some launchers leave the others running when a rank dies. Ticks are counted, not seconds, so that time in which the
// whole launch was suspended does not count.
void Dispatcher::count_silence() {
  constexpr int kTicksOfTheDead = 30;
  for (int rank = 1; rank < world_.size(); ++rank) {
    if (assigned_[rank].items.empty() || ++silent_ticks_[rank] < kTicksOfTheDead) continue;
    progress_.interject(
        fmt::format("rank {} has been silent for {} s and is taken for dead", rank, kTicksOfTheDead * kTickSeconds));
    interrupted_ = true;
  }
}

// A rank that does not answer in time may be dead, so its jobs stay marked as started.
void Dispatcher::recall_batches() {
  constexpr double kPatienceSeconds = 0.25;  // mpirun kills a second after its SIGTERM
  stop_flag() = true;
  for (int rank = 1; rank < world_.size(); ++rank) world_.send(rank, Tag::kStop);
  const double end = progress_.elapsed() + kPatienceSeconds;
  while (std::ssize(idle_) < world_.size()) {
    if (!receive({}) && !receive(std::chrono::milliseconds(1)) && progress_.elapsed() > end) return;
  }
}

void Dispatcher::record_ids(RecordKind kind, std::span<const Assignment::Item> items) {
  std::vector<Hash> ids;
  ids.reserve(items.size());
  for (const Assignment::Item& item : items) ids.push_back(workload_.matrix.jobs[item.job].id);
  if (!ids.empty()) journal_.add(kind, encode(ids));
}

Batch Dispatcher::to_batch(const Assignment& assignment) const {
  constexpr double kAllowedOverrun = 3;
  Batch batch{.seconds = kAllowedOverrun * scheduler_.batch_seconds(), .isolated = assignment.isolated};
  for (const Assignment::Item& item : assignment.items) {
    const JobRow& job = workload_.matrix.jobs[item.job];
    const NetworkInfo& network = workload_.matrix.networks[job.network];
    const Experiment& experiment = workload_.experiment;
    const Budget budget = job_budget(experiment.algorithms[job.algorithm], experiment.networks[job.network].target);
    batch.tasks.push_back({job.id, workload_.instances.at(network.instance), static_cast<Vertex>(network.required),
                           job.algorithm, static_cast<std::uint64_t>(job.seed), budget});
  }
  return batch;
}

bool Dispatcher::receive(std::chrono::microseconds patience) {
  if (const std::optional<Report> own = executor_.wait(patience)) {
    accept(0, *own);
    return true;
  }
  const std::optional<Message> message = world_.poll();
  if (!message) return false;
  silent_ticks_[message->from] = 0;
  if (message->tag == Tag::kReport) accept(message->from, decode<Report>(message->bytes));
  if (message->tag == Tag::kStop) interrupted_ = true;
  return true;
}

void Dispatcher::accept(int rank, const Report& report) {
  if (!report.fault.empty()) throw std::runtime_error(report.fault);
  const std::vector<Assignment::Item> items = std::exchange(assigned_[rank].items, {});
  for (std::size_t i = 0; i < report.runs.size(); ++i) {
    const Run& run = report.runs[i];
    journal_.add(RecordKind::kRun, encode(run));
    scheduler_.finished(items[i], run.seconds);
    const auto aliases = workload_.aliases.find(items[i].job);
    const std::int64_t rows = 1 + (aliases == workload_.aliases.end() ? 0 : aliases->second);
    (run.done() ? workload_.counts.done : workload_.counts.failed) += rows;
    workload_.counts.remaining -= rows;
    if (!run.done() || !run.note.empty()) {
      const std::string job = workload_.matrix.describe(workload_.matrix.jobs[items[i].job]);
      progress_.interject(fmt::format("{}{}: {}", job, run.done() ? "" : " failed", run.done() ? run.note : run.error));
    }
  }
  record_ids(RecordKind::kReturned, std::span(items).subspan(report.runs.size()));
  journal_.flush();
  for (std::size_t i = items.size(); i > report.runs.size(); --i) scheduler_.put_back(items[i - 1]);
  idle_.push_back(rank);
}

}  // namespace tsslab
