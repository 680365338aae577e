#include "tsslab/runner/dispatcher.hpp"

#include <fmt/format.h>

#include "tsslab/runner/stop.hpp"

namespace tsslab {

Dispatcher::Dispatcher(World& world, Executor& executor, const Setup& setup, LoadQueue& loads, Session& session,
                       bool fail_fast, std::function<void()> announce)
    : ranks_(world, executor, session.exchange(), [this](int rank, const Report& report) { accept(rank, report); }),
      loads_(loads),
      session_(session),
      saves_checkpoints_(setup.checkpoint_seconds > 0),
      fail_fast_(fail_fast),
      announce_(std::move(announce)),
      scheduler_({}, world.size()),
      running_jobs_(setup.files.results),
      assigned_(world.size()) {}

bool Dispatcher::finished() const { return loads_.done() && session_.workload().counts().remaining == 0; }

ExitStatus Dispatcher::run() {
  Backoff backoff(std::chrono::milliseconds(ranks_.size() == 1 ? 50 : 1));
  while (!finished()) {
    const bool gives_up = fail_fast_ && session_.workload().counts().failed > 0;
    if (gives_up || lost_a_rank_ || ranks_.signalled() || stop_flag()) {
      ranks_.recall(saves_checkpoints_);
      if (gives_up) return ExitStatus::kFailed;
      return finished() ? ExitStatus::kDone : ExitStatus::kInterrupted;
    }
    ranks_.assign([this] { return loads_.has_waiting(); }, [this](int rank) { return find_loads(rank); });
    if (ranks_.any_idle()) scheduler_.add(session_.take_ready_jobs());
    ranks_.assign([this] { return scheduler_.has_waiting(); }, [this](int rank) { return find_jobs(rank); });
    keep_time();
    if (ranks_.receive({}) || ranks_.receive(backoff.pause())) backoff.reset();
  }
  return ExitStatus::kDone;
}

std::optional<Batch> Dispatcher::find_loads(int rank) {
  Batch batch{.loads = loads_.next(rank)};
  return batch.loads.empty() ? std::nullopt : std::optional(std::move(batch));
}

Batch Dispatcher::find_jobs(int rank) {
  constexpr double kAllowedOverrun = 3;
  const Assignment& assignment = assigned_[rank] = scheduler_.next();
  Batch batch{.seconds = kAllowedOverrun * scheduler_.batch_seconds(), .isolated = assignment.isolated};
  for (const Assignment::Item& item : assignment.items) batch.tasks.push_back(session_.task(item.job));
  session_.note_started(assignment.items);
  return batch;
}

void Dispatcher::keep_time() {
  constexpr int kTicksInASecond = 2, kSecondsBetweenSyncs = 2, kSilentSecondsOfTheDead = 60;
  if (const auto now = std::chrono::steady_clock::now();
      now > ticked_ + std::chrono::milliseconds(1000 / kTicksInASecond)) {
    running_jobs_.write(ranks_.running_jobs());
    if (++ticks_ % (kTicksInASecond * kSecondsBetweenSyncs) == 0) session_.sync();
    if (const std::optional<int> rank = ranks_.find_silent(kTicksInASecond * kSilentSecondsOfTheDead)) {
      interject(fmt::format("rank {} has been silent for {} s and is taken for dead", *rank, kSilentSecondsOfTheDead));
      lost_a_rank_ = true;
    }
    ticked_ = std::chrono::steady_clock::now();
  }
  if (progress_ && progress_->due()) {
    session_.sync();  // a job is shown as done only once it would survive a power cut
    progress_->show(session_.workload().counts(), scheduler_.finished_share());
  }
}

void Dispatcher::accept(int rank, const Report& report) {
  if (loads_.is_loading(rank)) {
    const std::vector<LoadTask> tasks = loads_.finished(rank, report.loaded.size());
    for (std::size_t i = 0; i < tasks.size(); ++i) session_.add_network(tasks[i], report.loaded[i]);
    if (progress_ || !session_.listed() || session_.up_to_date() != nullptr) return;
    announce_();
    progress_.emplace(session_.workload().counts());
    return;
  }
  const std::vector<Assignment::Item> items = std::exchange(assigned_[rank].items, {});
  session_.add_runs(items, report.runs);
  const Matrix& matrix = session_.plan().matrix;
  for (std::size_t i = 0; i < report.runs.size(); ++i) {
    const Run& run = report.runs[i];
    scheduler_.finished(items[i], run.seconds);
    if (run.done() && run.note.empty()) continue;
    interject(fmt::format("{}{}: {}", matrix.describe(matrix.jobs[items[i].job]), run.done() ? "" : " failed",
                          run.done() ? run.note : run.error));
  }
  for (std::size_t i = items.size(); i > report.runs.size(); --i) scheduler_.put_back(items[i - 1]);
}

void Dispatcher::interject(const std::string& text) { progress_ ? progress_->interject(text) : tell(text); }

}  // namespace tsslab
