// Judges a list of moves by halves. The seeds that no move of a range removes are common to all of its candidates,
// so their cascade is run once; each half then adds the seeds that only the other half removes. A move thus costs
// about the vertices that hang on its own seeds, and an avalanche is run only for a move that succeeds.
//
// In a chain of moves on a large network, an avalanche that has gathered way is presumed to succeed. One cascade from
// the vertices that all such avalanches had reached then confirms them together.

#include "tsslab/cascade/move_judge.hpp"

#include <cmath>
#include <optional>

#include "tsslab/cascade/instruction_set.hpp"
#include "tsslab/cascade/lanes.hpp"
#include "tsslab/cascade/reference.hpp"
#include "tsslab/cascade/rehearsal.hpp"

namespace tsslab {
namespace {

class PlainJudge : public MoveJudge {
 public:
  explicit PlainJudge(Problem problem) : problem_(std::move(problem)) {}

  void judge(const SeedSet& set, std::span<const Move> moves, Verdicts& verdicts) override {
    for (std::size_t i = 0; i < moves.size() && verdicts.wants(i); ++i) {
      SeedSet candidate = set;
      candidate.apply(moves[i]);
      work_ += problem_.instance.arc_count();
      if (reference_spread(problem_.instance, candidate.vertices()) >= problem_.required) verdicts.feasible(i);
    }
  }
  std::uint64_t work() const override { return work_; }
  std::uint64_t setup_work() const override { return 0; }

 private:
  Problem problem_;
  std::uint64_t work_ = 0;
};

// Chooses between two methods by their recent work for a block, and spends a small share on retrying the loser.
class CheaperMethod {
 public:
  bool second() const {
    const bool retry = blocks_[0] == kMemory && since_retry_ > kRetryEvery * usual_[second_wins() ? 0 : 1];
    return second_wins() != retry;
  }
  void record(bool second, std::uint64_t work) {
    since_retry_ = second == second_wins() ? since_retry_ + work : 0;
    const std::size_t method = second ? 1 : 0;
    const std::uint64_t blocks = blocks_[method] = std::min(kMemory, blocks_[method] + 1);
    usual_[method] = 1 + ((blocks - 1) * usual_[method] + work) / blocks;
  }

 private:
  static constexpr std::uint64_t kRetryEvery = 24;
  static constexpr std::uint64_t kMemory = 8;

  // Only after a fair trial of the first: one unlucky block would rule it out for long.
  bool second_wins() const { return blocks_[0] == kMemory && usual_[1] < usual_[0]; }

  std::uint64_t blocks_[2] = {};
  std::uint64_t usual_[2] = {};
  std::uint64_t since_retry_ = 0;
};

template <class Value>
class HalvingJudge : public MoveJudge {
 public:
  HalvingJudge(const Problem& problem, Evaluator evaluator)
      : problem_(problem), evaluator_(evaluator), closure_(problem.instance), holds_(problem.instance.vertex_count()) {}

  void judge(const SeedSet& set, std::span<const Move> moves, Verdicts& verdicts) override {
    if (moves.empty()) return;
    set_ = &set;
    moves_ = moves;
    verdicts_ = &verdicts;
    started_at_ = work();
    const Range all{0, moves.size()};
    hold(all);
    closure_.checkpoint();
    for (const Vertex v : set.vertices()) {
      if (holds_[v] == 0) closure_.seed(v);
    }
    decide(all, false);
    closure_.rollback();
    for (const Move& move : moves) {
      for (const Vertex v : move.removed) holds_[v] = 0;
    }
  }

  void judge_chain(const SeedSet& set, std::span<const Move> moves, Verdicts& verdicts) override {
    constexpr std::uint64_t kCascadesAtStake = 60;
    if (evaluator_ != Evaluator::kTuned || set.vertex_count() <= kVerticesInCache) return judge(set, moves, verdicts);
    for (std::size_t first = 0; first < moves.size() && verdicts.wants(first);) {
      const std::uint64_t until = work() + kCascadesAtStake * problem_.instance.arc_count();
      Rehearsal rehearsal(set, moves.subspan(first), [&] { return work() < until && verdicts.wants(first); });
      presumes_ = true;
      judge(rehearsal.set(), moves.subspan(first), rehearsal);
      presumes_ = false;
      if (confirm()) {
        first += rehearsal.perform(verdicts, first);
      } else {
        way_ *= 2;
      }
    }
  }

  std::uint64_t work() const override { return closure_.work() + (lanes_ ? lanes_->work() : 0); }
  std::uint64_t setup_work() const override { return setup_work_; }

 private:
  struct Range {
    std::size_t first;
    std::size_t end;

    std::size_t size() const { return end - first; }
  };

  std::span<const Move> in(Range range) const { return moves_.subspan(range.first, range.size()); }

  void hold(Range range) {
    for (const Move& move : in(range)) {
      for (const Vertex v : move.removed) ++holds_[v];
    }
  }

  // Seeds the vertices of these moves that are in the set by now and that no other open move removes.
  void release(Range range) {
    for (const Move& move : in(range)) {
      for (const Vertex v : move.removed) {
        if (--holds_[v] == 0 && set_->contains(v)) closure_.seed(v);
      }
      for (const Vertex v : move.added) {
        if (set_->contains(v)) closure_.seed(v);
      }
    }
  }

  // Whether the closure is feasible, and with it every move of the range. Once the seeds held out are all active,
  // it contains the feasible set, and the rest of the cascade need not be run.
  bool spread(Range range) {
    std::size_t move = range.first;
    std::size_t vertex = 0;
    std::size_t least_pending = SIZE_MAX / 2;
    return closure_.spread_until([&] {
      if (presumes_) {
        least_pending = std::min<std::size_t>(least_pending, closure_.pending());
        if (closure_.pending() > 2 * least_pending + way_) return presume();
      }
      for (; move < range.end; ++move, vertex = 0) {
        for (const auto removed = moves_[move].removed; vertex < removed.size(); ++vertex) {
          if (!closure_.active(removed[vertex])) return closure_.size() >= problem_.required;
        }
      }
      return true;
    });
  }

  bool presume() {
    if (!std::exchange(presumed_, true)) {
      common_.assign(closure_.order().begin(), closure_.order().end());
    } else {
      std::erase_if(common_, [&](Vertex v) { return !closure_.active(v); });
    }
    return true;
  }

  bool confirm() {
    if (!std::exchange(presumed_, false)) return true;
    closure_.checkpoint();
    for (const Vertex v : std::exchange(common_, {})) closure_.seed(v);
    const bool feasible = closure_.spread_to(problem_.required);
    closure_.rollback();
    return feasible;
  }

  // The closure has been seeded with the set, less what the moves of `range` remove.
  void decide(Range range, bool within_block) {
    if (range.size() == 1) {
      for (const Vertex v : moves_[range.first].added) closure_.seed(v);
    }
    const bool feasible = spread(range);
    if (range.first == 0 && !within_block) setup_work_ = work() - started_at_;
    if (feasible) {
      for (std::size_t i = range.first; i < range.end && verdicts_->wants(i); ++i) verdicts_->feasible(i);
    } else if (range.size() > kLanes || (within_block && range.size() > 1)) {
      halve(range, within_block);
    } else if (range.size() > 1) {
      decide_block(range);
    }
  }

  void halve(Range range, bool within_block) {
    const std::size_t half = within_block ? range.size() / 2 : (range.size() + kLanes - 1) / kLanes / 2 * kLanes;
    const Range halves[] = {{range.first, range.first + half}, {range.first + half, range.end}};
    if (!verdicts_->wants(range.first)) return;
    closure_.checkpoint();
    release(halves[1]);
    decide(halves[0], within_block);
    closure_.rollback();
    hold(halves[1]);
    decide_rest(halves[0], halves[1], within_block);
  }

  // Needs no checkpoint: the caller rolls it back along with its own work.
  void decide_rest(Range decided, Range rest, bool within_block) {
    if (!verdicts_->wants(rest.first)) return;
    release(decided);
    decide(rest, within_block);
    hold(decided);
  }

  void decide_block(Range range) {
    const bool compared = evaluator_ == Evaluator::kTuned && range.size() == kLanes && !presumes_;
    const bool use_lanes = evaluator_ == Evaluator::kLanes || (compared && method_.second());
    const std::uint64_t before = work();
    if (!use_lanes) {
      halve(range, true);
    } else if (verdicts_->wants(range.first)) {
      // Verdicts that an accepted move has outdated are cheaper to renew by halves.
      const std::size_t outdated = run_lanes(range);
      if (outdated < range.end) decide_rest({range.first, outdated}, {outdated, range.end}, true);
    }
    if (compared) method_.record(use_lanes, work() - before);
  }

  // Judges a block's moves in lanes. Returns the first whose verdict an accepted move has outdated.
  std::size_t run_lanes(Range block) {
    if (!lanes_) lanes_.emplace(problem_.instance, closure_);
    LaneMask awaiting = 0;
    for (std::size_t lane = 0; lane < block.size(); ++lane) {
      const Move& move = moves_[block.first + lane];
      for (const Vertex v : move.added) lanes_->seed(v, 1 << lane);
      for (const Vertex v : move.removed) {
        if (closure_.active(v)) continue;
        lanes_->await(v, static_cast<int>(lane));
        awaiting |= 1 << lane;
      }
    }
    for (const Move& move : in(block)) {
      for (const Vertex v : move.removed) {
        if (set_->contains(v)) lanes_->seed(v, ~lanes_->awaiting(v));
      }
    }
    const LaneMask succeeded = lanes_->run(awaiting, problem_.required);

    const std::uint64_t changes = set_->changes();
    const std::uint64_t additions = set_->additions();
    for (std::size_t i = block.first; i < block.end; ++i) {
      const int bit = 1 << (i - block.first);
      // A move whose removed seeds are active without the block's seeds is feasible whatever the block has done.
      const bool certain = (awaiting & bit) == 0;
      const bool feasible = certain || (succeeded & bit) != 0;
      if (!certain && (feasible ? set_->changes() != changes : set_->additions() != additions)) return i;
      if (!feasible) continue;
      if (!verdicts_->wants(i)) break;
      verdicts_->feasible(i);
    }
    return block.end;
  }

  Problem problem_;
  Evaluator evaluator_;
  Closure<Value> closure_;
  std::optional<LaneCascade<Value>> lanes_;
  std::vector<std::uint32_t> holds_;  // for each vertex, the open moves that remove it
  CheaperMethod method_;
  bool presumes_ = false, presumed_ = false;
  VertexSet common_;  // to the closures that are presumed feasible
  // The growth of the queue that is taken for an avalanche. It doubles after each wrong presumption.
  std::size_t way_ = static_cast<std::size_t>(8 * std::sqrt(holds_.size()));
  std::uint64_t started_at_ = 0;
  std::uint64_t setup_work_ = 0;
  const SeedSet* set_ = nullptr;
  std::span<const Move> moves_;
  Verdicts* verdicts_ = nullptr;
};

}  // namespace

std::unique_ptr<MoveJudge> MoveJudge::make(const Problem& problem, Evaluator evaluator) {
  if (evaluator == Evaluator::kPlain) return std::make_unique<PlainJudge>(problem);
  instruction_set();  // applies TSSLAB_ISA before any lane runs
  return with_weight_type(problem.instance, [&]<class Value>(Value) -> std::unique_ptr<MoveJudge> {
    return std::make_unique<HalvingJudge<Value>>(problem, evaluator);
  });
}

}  // namespace tsslab
