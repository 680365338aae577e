#include "tsslab/algorithms/search.hpp"

#include <utility>

namespace tsslab {

Search::Search(Problem problem, const RunOptions& options, bool stop_at_bound)
    : problem_(std::move(problem)), options_(options), stop_at_bound_(stop_at_bound) {}

double Search::wall_seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

double Search::elapsed() const { return wall_seconds() - discounted_; }

bool Search::interrupted() const {
  return options_.interrupt != nullptr && options_.interrupt->load(std::memory_order_relaxed);
}

bool Search::out_of_time() const {
  return interrupted() || (budget().seconds && elapsed() + reserved_ >= *budget().seconds);
}

StopReason Search::untimed_stop_reason() const {
  if (budget().target && best_size_ <= *budget().target) return StopReason::kTarget;
  if (stop_at_bound_ && best_size_ <= lower_bound_) return StopReason::kOptimal;
  if (budget().iterations && iterations_ >= *budget().iterations) return StopReason::kIterations;
  if (budget().stagnation && iterations_ - last_improvement_ >= *budget().stagnation) return StopReason::kStagnation;
  if (budget().evaluations && iterations_left_by_evaluations() == 0) return StopReason::kEvaluations;
  return StopReason::kFinished;
}

std::uint64_t Search::iterations_left() const {
  if (untimed_stop_reason() != StopReason::kFinished) return 0;
  std::uint64_t left = budget().iterations.value_or(std::numeric_limits<std::uint64_t>::max()) - iterations_;
  if (budget().stagnation) left = std::min(left, *budget().stagnation - (iterations_ - last_improvement_));
  if (budget().evaluations) left = std::min(left, iterations_left_by_evaluations());
  return left;
}

std::uint64_t Search::iterations_left_by_evaluations() const {
  const std::uint64_t left = *budget().evaluations - std::min(evaluations_, *budget().evaluations);
  return static_cast<std::uint64_t>(std::min(static_cast<double>(left) / evaluations_per_iteration_, 0x1p63));
}

StopReason Search::stop_reason() const {
  // First, because an interrupt may have cut the start short, whatever limit was met after it.
  if (interrupted()) return StopReason::kInterrupted;
  const StopReason reason = untimed_stop_reason();
  return reason == StopReason::kFinished && out_of_time() ? StopReason::kSeconds : reason;
}

void Search::count_iterations(std::uint64_t count) {
  const std::uint64_t every = options_.trace_every;
  if (every != 0 && best_size_ != kNoSet) {
    for (std::uint64_t at = (iterations_ / every + 1) * every; at <= iterations_ + count; at += every) trace(at);
  }
  iterations_ += count;
  if (saving_ == Saving::kNever) tell_progress();  // the others poll
}

void Search::offer(std::span<const Vertex> seeds) {
  if (!best_ || seeds.size() <= best_->size()) best_.emplace(seeds);
  report(seeds.size());
}

void Search::offer_change(const Move& move) {
  best_.value().apply(move);
  report(best_->size());
}

void Search::report(std::size_t size) {
  if (size >= best_size_) return;
  best_size_ = static_cast<Vertex>(size);
  last_improvement_ = iterations_;
  trace(iterations_);
}

void Search::prove_lower_bound(Vertex bound, std::string_view basis) {
  if (bound <= lower_bound_) return;
  lower_bound_ = bound;
  bound_basis_ = basis;
}

void Search::certify_lower_bound(Vertex bound, std::vector<std::int64_t> certificate) {
  if (bound <= certified_bound_) return;
  certified_bound_ = bound;
  certificate_ = std::move(certificate);
  if (bound >= lower_bound_) bound_basis_ = "certificate";
  lower_bound_ = std::max(lower_bound_, bound);
}

void Search::trace(std::uint64_t iteration) {
  if (!trace_.empty() && trace_.back().iteration == iteration && (!traces_each_ || trace_.back().size == best_size_)) {
    trace_.pop_back();
    trace_evaluations_.pop_back();
  }
  trace_.push_back({iteration, elapsed(), best_size_});
  trace_evaluations_.push_back(evaluations_);
}

std::vector<TracePoint> Search::finish_trace() {
  if (trace_.empty() || trace_.back().iteration != iterations_) trace(iterations_);
  return std::move(trace_);
}

}  // namespace tsslab
