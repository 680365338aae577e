#pragma once

#include <cstdint>
#include <limits>
#include <memory>

#include "tsslab/algorithms/core/cover.hpp"
#include "tsslab/base/random.hpp"
#include "tsslab/base/state_codec.hpp"

namespace tsslab {

// Work is counted in arcs that a cascade visits, which takes about a nanosecond each.
using Work = std::uint64_t;

inline Work cascade_work(const Instance& instance) { return instance.arc_count() + Work{8} * instance.vertex_count(); }

// A local search that advances in short steps, so that it can be stopped, or weighed against others, at any time.
class LocalSearch {
 public:
  // The score of a search that has no feasible set yet. It must have one after conclude().
  static constexpr Amount kNothingToShow = std::numeric_limits<Amount>::max();

  virtual ~LocalSearch() = default;

  // Does no more than a few cascades' work, and returns how much. `progress` goes from 0 to 1 in the time given.
  virtual Work step(double progress) = 0;
  // Whether more steps would change nothing.
  virtual bool finished() const { return false; }
  // Whether it would waste little to end here. If not, it may overrun its length.
  virtual bool at_rest() const { return true; }
  // Called last, for what the method can still make of its state in one step.
  virtual void conclude() {}

  // The feasible set that it has to show so far, and its score: for a cover without a limit, its cost.
  virtual Amount score() const = 0;
  virtual VertexSet seeds() const = 0;
  // The set for the next search to go on from. One that works on a relaxed task has another than it shows.
  virtual VertexSet handed_on() const { return seeds(); }

  // Lists the members that steps change, for checkpoints. They are restored into a search that was started alike.
  virtual void state(StateCodec& codec) = 0;
};

// For a search that is a template over the weight type.
template <template <class> class Kind, class... Arguments>
std::unique_ptr<LocalSearch> make_local_search(const Cover& cover, Arguments&&... arguments) {
  return with_weight_type(cover.instance, [&]<class Value>(Value) -> std::unique_ptr<LocalSearch> {
    return std::make_unique<Kind<Value>>(cover, std::forward<Arguments>(arguments)...);
  });
}

// For one that is a template over the kind of closure, and takes the cover's.
template <template <class> class Kind, class... Arguments>
std::unique_ptr<LocalSearch> make_closure_search(const Cover& cover, Arguments&&... arguments) {
  return cover.with_closure([&]<class Cascade>(Cascade closure) -> std::unique_ptr<LocalSearch> {
    return std::make_unique<Kind<Cascade>>(cover, std::move(closure), std::forward<Arguments>(arguments)...);
  });
}

}  // namespace tsslab
