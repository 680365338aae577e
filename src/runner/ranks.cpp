#include "tsslab/runner/ranks.hpp"

#include <algorithm>

#include "tsslab/graph/codec.hpp"
#include "tsslab/runner/stop.hpp"

namespace tsslab {

Ranks::Ranks(World& world, Executor& executor, SetExchange& exchange, Listener on_report)
    : world_(world), executor_(executor), exchange_(exchange), on_report_(std::move(on_report)), ranks_(world.size()) {
  for (int rank = world.size(); rank-- > 0;) idle_.push_back(rank);
}

void Ranks::assign(const std::function<bool()>& has_work, const std::function<std::optional<Batch>(int)>& find_work) {
  for (std::size_t i = idle_.size(); i-- > 0 && has_work();) {
    const int rank = idle_[i];
    std::optional<Batch> batch = find_work(rank);
    if (!batch) continue;
    idle_.erase(idle_.begin() + static_cast<std::ptrdiff_t>(i));
    ranks_[rank] = {.busy = true};
    rank == 0 ? executor_.start(std::move(*batch)) : world_.send(rank, Tag::kBatch, encode(*batch));
  }
}

bool Ranks::receive(std::chrono::microseconds patience) {
  if (const std::optional<Report> own = executor_.wait(patience)) {
    accept(0, *own);
    return true;
  }
  if (const std::optional<TradedSet> offer = executor_.take_offer()) answer(0, *offer);
  const std::optional<Message> message = world_.poll();
  if (!message) return false;
  Rank& rank = ranks_[message->from];
  rank.silent_ticks = 0;
  rank.heard = std::chrono::steady_clock::now();
  if (message->tag == Tag::kAlive) rank.progress = decode<std::optional<JobProgress>>(message->bytes);
  if (message->tag == Tag::kReport) accept(message->from, decode<Report>(message->bytes));
  if (message->tag == Tag::kSet) answer(message->from, decode<TradedSet>(message->bytes));
  if (message->tag == Tag::kStop) signalled_ = true;
  return true;
}

void Ranks::accept(int rank, const Report& report) {
  if (!report.fault.empty()) throw std::runtime_error(report.fault);
  if (report.loading_error) std::rethrow_exception(report.loading_error);
  ranks_[rank] = {};
  idle_.push_back(rank);
  on_report_(rank, report);
}

void Ranks::answer(int rank, const TradedSet& offer) {
  std::optional<TradedSet> other = exchange_.answer(offer);
  if (other) rank == 0 ? executor_.deliver(std::move(*other)) : world_.send(rank, Tag::kSet, encode(*other));
}

// Some launchers leave the others running when a rank dies. Ticks are counted, not seconds, so that time in which the
// whole launch was suspended does not count.
std::optional<int> Ranks::find_silent(int ticks) {
  for (int rank = 1; rank < size(); ++rank) {
    if (ranks_[rank].busy && ++ranks_[rank].silent_ticks >= ticks) return rank;
  }
  return std::nullopt;
}

void Ranks::hear_own_progress() {
  ranks_[0].progress = executor_.progress();
  ranks_[0].heard = std::chrono::steady_clock::now();
}

// A rank that does not answer in time may be dead, so its jobs stay marked as started.
void Ranks::recall(bool await_saves) {
  constexpr std::chrono::milliseconds kPatience(250);    // mpirun kills a second after its SIGTERM
  constexpr std::chrono::seconds kPatienceForSaves(25);  // and Slurm after 30
  stop_flag() = true;
  for (int rank = 1; rank < size(); ++rank) world_.send(rank, Tag::kStop);
  const auto began = std::chrono::steady_clock::now();
  while (std::ssize(idle_) < size()) {
    const bool heard = receive({}) || receive(std::chrono::milliseconds(1));
    const auto now = std::chrono::steady_clock::now();
    if (now > began + kPatienceForSaves) return;
    if (heard || now < began + kPatience) continue;
    hear_own_progress();
    const auto may_be_saving = [&](const Rank& rank) {
      return rank.progress && rank.progress->search.best_size && now < rank.heard + kPatience;
    };
    if (!await_saves || std::ranges::none_of(ranks_, may_be_saving)) return;
  }
}

std::vector<JobProgress> Ranks::running_jobs() {
  hear_own_progress();
  std::vector<JobProgress> jobs;
  for (const Rank& rank : ranks_) {
    if (rank.progress) jobs.push_back(*rank.progress);
  }
  return jobs;
}

}  // namespace tsslab
