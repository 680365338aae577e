#pragma once

#include <algorithm>
#include <functional>

#include "tsslab/cascade/move_judge.hpp"

namespace tsslab {

// Hears verdicts that may yet prove wrong. It applies the feasible moves to a copy of the set, and keeps them for the
// true listener.
class Rehearsal final : public Verdicts {
 public:
  // It wants the first move, and further ones for as long as `go_on` says so.
  Rehearsal(const SeedSet& set, std::span<const Move> moves, std::function<bool()> go_on)
      : before_(set), set_(set), moves_(moves), go_on_(std::move(go_on)), end_(moves.size()) {}

  const SeedSet& set() const { return set_; }

  bool wants(std::size_t index) override {
    const auto changed = [&](Vertex v) { return set_.contains(v) != before_.contains(v); };
    for (; checked_ <= index && checked_ < end_; ++checked_) {
      const Move& move = moves_[checked_];
      if (std::ranges::any_of(move.removed, changed) || std::ranges::any_of(move.added, changed) ||
          (checked_ == index && index > 0 && !go_on_()))
        end_ = checked_;
    }
    return index < end_;
  }
  void feasible(std::size_t index) override {
    set_.apply(moves_[index]);
    feasible_.push_back(index);
  }

  // Tells the verdicts to a listener whose list has `offset` more moves at its beginning. Returns how many there are.
  std::size_t perform(Verdicts& verdicts, std::size_t offset) const {
    for (const std::size_t index : feasible_) {
      if (verdicts.wants(offset + index)) verdicts.feasible(offset + index);
    }
    return end_;
  }

 private:
  const SeedSet& before_;
  SeedSet set_;
  std::span<const Move> moves_;
  std::function<bool()> go_on_;
  std::size_t checked_ = 0, end_;
  std::vector<std::size_t> feasible_;
};

}  // namespace tsslab
