#include "tsslab/algorithms/local/episode_runner.hpp"

#include <algorithm>
#include <utility>

namespace tsslab {

void EpisodeRunner::update(Amount best_score, Work left) {
  best_score_ = best_score;
  left_ = left;
}

void EpisodeRunner::begin(Schedule& schedule, std::uint64_t episode_number, const VertexSet& best, Amount best_score) {
  planning_ = {.schedule = saved_state(schedule), .done = done_, .left = left_};
  episode_ = schedule.plan(done_, left_);
  episode_number_ = episode_number;
  stage_ = 0;
  next_start_ = episode_.first_set.value_or(best);
  score_ = best_score;
  result_ = {.tactic = episode_.tactic, .start_score = best_score, .rival_score = best_score};
  donors_.clear();
  partners_.clear();
  if (episode_.leaves_start) partners_ = {{.seeds = best, .score = best_score}};
}

// Without a limit in seconds it does not look for an interrupt, which then waits some milliseconds for the turn's end.
// So a checkpoint always holds a state that the unbroken run has too.
void EpisodeRunner::advance(Work until) {
  constexpr Work kWorkBetweenLooksAtTheClock = 20'000;
  const Work before = done_;
  if (!method_) start_stage();
  while (method_ && done_ < until && !(timed() && search_.out_of_time())) {
    const double progress = stage_progress();
    const auto is_over = [&] { return method_->finished() || (progress >= 1 && method_->at_rest()); };
    if (!is_over()) {
      const Work next_look = std::min(done_ + kWorkBetweenLooksAtTheClock, until);
      while (done_ < next_look && !is_over()) done_ += method_->step(progress);
    } else if (deserves_renewal()) {
      stage_start_ = {.score = method_->score(), .done = done_, .elapsed = timed() ? search_.elapsed() : 0};
    } else {
      end_stage();
    }
  }
  result_.work += done_ - before;
}

void EpisodeRunner::start_method() {
  method_ = stage().start(next_start_, Random(search_.seed(), episode_number_, stage_));
  if (method_) return;
  lost_stage_ = true;
  score_ = LocalSearch::kNothingToShow;
}

void EpisodeRunner::start_stage() {
  start_method();
  stage_start_ = {.score = score_, .done = done_, .elapsed = timed() ? search_.elapsed() : 0};
  if (timed()) stage_seconds_ = seconds_for_stage();
  done_ += problem_.instance.vertex_count() + 1;  // for setting it up
}

// The lengths were planned from an estimate of the pace. If that was too high, a stage that ran for its whole length
// would leave no time for the later ones. So it also ends after its share of the seconds that are left.
double EpisodeRunner::seconds_for_stage() const {
  constexpr double kLeeway = 0.9;  // so that the work, and not the clock, ends a stage that is about on time
  double planned = 1;
  for (std::size_t i = stage_; i < episode_.stages.size(); ++i)
    planned += static_cast<double>(episode_.stages[i].length);
  const double all = std::max(planned, kLeeway * static_cast<double>(left_));
  const double seconds_left = *search_.budget().seconds - search_.elapsed();
  return std::max(seconds_left * static_cast<double>(stage().length) / all, 1e-9);
}

double EpisodeRunner::stage_progress() const {
  const double by_work = static_cast<double>(done_ - stage_start_.done) / static_cast<double>(stage().length + 1);
  return timed() ? std::max(by_work, (search_.elapsed() - stage_start_.elapsed) / stage_seconds_) : by_work;
}

// A stage that is behind the best set goes on if, at the rate of its last length, it would catch up within three more.
bool EpisodeRunner::deserves_renewal() const {
  constexpr Amount kLengthsToCatchUp = 3;
  const Amount behind = method_->score() - best_score_, gained = stage_start_.score - method_->score();
  return stage().renewable && !method_->finished() && behind > 0 && gained > 0 && behind <= kLengthsToCatchUp * gained;
}

void EpisodeRunner::end_stage() {
  method_->conclude();
  shown_ = method_->seeds();
  score_ = method_->score();
  next_start_ = method_->handed_on();
  method_.reset();
  ++stage_;
}

bool EpisodeRunner::begin_recombining(const SetPool& pool) {
  if (!donors_.empty()) return false;
  result_.own_score = score_;
  if (episode_.take_last_set) episode_.take_last_set(next_start_);
  if (!episode_.recombination) return false;
  std::vector<SetPool::Entry> sets = std::exchange(partners_, {});
  pool.append_unseen(number_, seen_, sets);
  if (sets.empty()) return false;

  sets.insert(sets.begin(), {.seeds = std::move(shown_), .score = score_});
  std::ranges::stable_sort(sets, {}, &SetPool::Entry::score);
  next_start_ = std::move(sets[0].seeds);
  score_ = sets[0].score;
  for (std::size_t i = 1; i < sets.size(); ++i) donors_.push_back(std::move(sets[i].seeds));
  append_recombination();
  return true;
}

void EpisodeRunner::append_recombination() {
  for (Stage& added : episode_.recombination(donors_)) episode_.stages.push_back(std::move(added));
}

void EpisodeRunner::finish(Schedule& schedule, SetPool& pool, bool shares) {
  result_.score = score_;
  schedule.learn(result_);
  if (shares && episode_.recombination) pool.add({.seeds = shown_, .score = score_}, number_);
}

void EpisodeRunner::state(StateCodec& codec, Schedule& schedule) {
  codec(done_, seen_);
  if (codec.pass(idle())) return;
  codec(planning_, episode_number_, stage_, next_start_, score_, result_);
  codec(stage_start_, stage_seconds_, partners_, donors_);
  if (codec.restoring()) {
    restore_state(schedule, planning_.schedule);
    episode_ = schedule.plan(planning_.done, planning_.left);
    if (!donors_.empty()) append_recombination();
  }
  if (!codec.pass(within_stage())) return;
  if (codec.restoring()) start_method();
  if (method_) codec(*method_);
}

}  // namespace tsslab
