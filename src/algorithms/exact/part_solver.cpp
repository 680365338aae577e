#include "tsslab/algorithms/exact/part_solver.hpp"

#include "tsslab/algorithms/bounds/cheap_bound.hpp"
#include "tsslab/algorithms/exact/component_knapsack.hpp"
#include "tsslab/algorithms/local_search.hpp"
#include "tsslab/algorithms/solve.hpp"
#include "tsslab/graph/state_codec.hpp"

namespace tsslab::exact {
namespace {

constexpr Vertex kSmallPart = 150;

}  // namespace

PartSolver::PartSolver(const Search& search, const Strategy& strategy, const Problem& problem, ScoredSet start)
    : search_(search),
      strategy_(strategy),
      problem_(problem),
      best_(std::move(start)),
      bound_(best_.score == 0 ? 0 : cheap_lower_bound(problem)),
      decides_sizes_(strategy.encoding != "branch-and-cut" && problem.goal.identity().empty()) {}

void PartSolver::advance() {
  Method next = kMethods;
  for (const Method method : {kCuts, kHeuristic, kSizes}) {
    if (share(method) > 0 && (next == kMethods || turns_[method] < turns_[next])) next = method;
  }
  const double now = turns_[next];
  const std::uint64_t work = next == kCuts ? cut_or_branch() : next == kHeuristic ? run_heuristic() : decide_size();
  work_ += work;
  for (double& turn : turns_) turn = std::max(turn, now);
  turns_[next] += static_cast<double>(work) / std::max(share(next), 0.01);
}

// Deciding sizes takes several times as long for each further seed, but needs no good relaxation. So it has the lead on
// small sets, unless the tree looks as if it will end soon.
double PartSolver::share(Method method) const {
  constexpr Amount kSmallSet = 30, kFewSeeds = 8;
  if (!strategy_.uses_cuts())
    return method == (strategy_.uses_auto && heuristic_runs_ < 2 ? kHeuristic : kSizes) ? 1 : 0;
  const bool small_part = problem_.instance.vertex_count() <= kSmallPart;
  const bool by_sizes = decides_sizes_ && heuristic_runs_ > 0 && best_.score <= (small_part ? kSmallSet : kFewSeeds);
  switch (method) {
    case kCuts:
      return !by_sizes ? 1
             : !tree_
                 ? 0.1
                 : std::clamp(static_cast<double>(work_) * tree_->progress() / static_cast<double>(tree_work_ + 1) / 10,
                              0.02, 1.0);
    case kHeuristic:
      return !strategy_.uses_auto
                 ? 0
                 : std::max(1.0 / static_cast<double>(1 + fruitless_runs_ * fruitless_runs_), by_sizes ? 0.02 : 0.1);
    default:
      return by_sizes || (decides_sizes_ && small_part && tree_) ? 1 : 0;
  }
}

double PartSolver::gap() const { return static_cast<double>(best_.score - bound_) / relaxation_->programme().unit(); }

// It is more than any tree would close.
bool PartSolver::gap_is_wide() const {
  return gap() > std::clamp(0.1 * static_cast<double>(best_.score) / relaxation_->programme().unit(), 12.0, 24.0);
}

// Cuts alone, for as long as they close a fair part of the gap: a tree gives no better bound before it ends.
bool PartSolver::worth_branching() const { return relaxation_->recent_gain() < 0.02 + (gap_is_wide() ? 0 : gap() / 2); }

bool PartSolver::hopeless() const {
  constexpr double kLeastShareOfGap = 0.02;
  return relaxation_ && problem_.instance.vertex_count() > kSmallPart && gap_is_wide() &&
         (heuristic_runs_ > 1 || !strategy_.uses_auto) && relaxation_->recent_gain() < kLeastShareOfGap * gap();
}

std::uint64_t PartSolver::cut_or_branch() {
  if (tree_) {
    const std::uint64_t work = tree_->advance(best_);
    if (tree_->finished()) bound_ = best_.score, rests_on_solver_ = false;
    tree_work_ += work;
    return work;
  }
  if (!relaxation_) {
    if (decides_sizes_ && solve_components()) return 0;
    Formula(strategy_.max_clauses).expect_clauses(problem_.instance.arc_count());
    relaxation_ = std::make_unique<Relaxation>(problem_);
  }
  const std::uint64_t before = relaxation_->work();
  relaxation_->improve();
  if (relaxation_->bound() >= bound_) {
    bound_ = relaxation_->bound();
    rests_on_solver_ = false;
  }
  if (!solved() && worth_branching()) tree_ = std::make_unique<BranchAndCut>(problem_, *relaxation_);
  return relaxation_->work() - before;
}

bool PartSolver::solve_components() {
  const std::optional<VertexSet> seeds = solve_by_components(question(static_cast<Vertex>(best_.score)));
  if (!seeds) return false;
  best_ = repaired_set(problem_, *seeds);
  bound_ = best_.score;
  return true;
}

// Each run of `auto` is longer than the last, up to what a checkpoint can wait for.
std::uint64_t PartSolver::run_heuristic() {
  constexpr std::uint64_t kFirstCascades = 1000, kLongestFirst = 200'000'000, kLongest = 5'000'000'000;
  const Work cascade = cascade_work(problem_.instance);
  const Work work = std::min(
      std::min(kFirstCascades * cascade, kLongestFirst) << std::min<std::uint64_t>(heuristic_runs_, 24), kLongest);
  ++heuristic_runs_;
  RunOptions options{.budget = {.evaluations = work / cascade + 1},
                     .seed = heuristic_runs_,
                     .threads = search_.threads(),
                     .interrupt = search_.interrupt_flag(),
                     .start_from = best_.seeds};
  // A target also keeps it from working on a bound of its own.
  if (problem_.goal.identity().empty()) options.budget.target = static_cast<Vertex>(bound_);
  if (const auto seconds = search_.budget().seconds)
    options.budget.seconds = std::max(*seconds - search_.elapsed(), 0.0);
  const Amount before =
      std::exchange(best_, repaired_set(problem_, solve(problem_, configure("auto"), options).target_set)).score;
  fruitless_runs_ = best_.score < before ? 0 : fruitless_runs_ + 1;
  return 2 * work;  // its unit takes about twice as long
}

Question PartSolver::question(Vertex most_seeds) const {
  return {problem_, most_seeds, strategy_.max_clauses, [this] { return search_.out_of_time(); }, search_.threads()};
}

// Short instalments first, so that two provers waste little on an easy question.
std::uint64_t PartSolver::decide_size() {
  constexpr int kFirstEffort = 200, kLargestEffort = 20'000;
  constexpr std::uint64_t kWorkPerEffort = 30'000;
  const auto least = static_cast<Vertex>(bound_), most = static_cast<Vertex>(best_.score - 1);
  const Vertex size = strategy_.order == "ascending"    ? least
                      : strategy_.order == "descending" ? most
                                                        : (least + most) / 2;
  effort_ = std::exchange(asked_size_, size) == size ? std::min(effort_ + effort_ / 4, kLargestEffort) : kFirstEffort;
  const std::string& encoding = strategy_.encoding;
  Answer answer;
  try {
    if (!prover_) {
      prover_ = encoding == "auto" ? make_combined_prover(question(most))
                : encoding == "closed-sets"
                    ? make_closed_set_prover(question(most))
                    : make_sat_prover(question(most), encoding == "unrolled" ? encode_unrolled : encode_precedence);
    }
    answer = prover_->advance(size, effort_);
  } catch (const TooLarge&) {
    if (!strategy_.uses_cuts()) throw;
    decides_sizes_ = false;
  }
  if (answer.verdict == Answer::Verdict::kFound) best_ = repaired_set(problem_, answer.seeds);
  if (answer.verdict == Answer::Verdict::kImpossible) {
    bound_ = size + 1;
    rests_on_solver_ = answer.by_solver;
  }
  return kWorkPerEffort * (answer.verdict == Answer::Verdict::kOpen ? effort_ : effort_ / 2);
}

const Multipliers& PartSolver::proof() const {
  static const Multipliers none;
  return relaxation_ ? relaxation_->proof() : none;
}

void PartSolver::state(StateCodec& codec) {
  codec(best_, bound_, rests_on_solver_, heuristic_runs_, fruitless_runs_, work_, tree_work_, turns_);
  if (!codec.pass(relaxation_ != nullptr)) return;
  if (codec.restoring()) relaxation_ = std::make_unique<Relaxation>(problem_);
  codec(*relaxation_);
  if (!codec.pass(tree_ != nullptr)) return;
  if (codec.restoring()) tree_ = std::make_unique<BranchAndCut>(problem_, *relaxation_);
  codec(*tree_);
}

}  // namespace tsslab::exact
