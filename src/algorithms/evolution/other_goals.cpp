#include "tsslab/algorithms/evolution/other_goals.hpp"

#include "tsslab/algorithms/cover.hpp"
#include "tsslab/algorithms/evolution/offspring_batch.hpp"
#include "tsslab/algorithms/resumed_start.hpp"
#include "tsslab/graph/state_codec.hpp"

namespace tsslab {
namespace {

// The value that a set reaches, up to the one required.
using ValueReached = std::function<Amount(std::span<const Vertex>)>;

ValueReached value_reached(const Cover& cover) {
  return with_weight_type(cover.instance, [&]<class Value>(Value) -> ValueReached {
    return [required = cover.required, closure = cover.closure<Value>()](std::span<const Vertex> seeds) mutable {
      closure.checkpoint();
      for (const Vertex v : seeds) closure.seed(v);
      closure.spread_to(required);
      const Amount value = std::min(closure.value(), required);
      closure.rollback();
      return value;
    };
  });
}

bool is_free(const Cover& cover, Vertex v) {
  return cover.allows(v) && !std::ranges::binary_search(cover.goal.fixed, v);
}

}  // namespace

VertexSet flip_for_goal(Search& search, const Parameters& parameters, const Mutation& mutation) {
  constexpr int kMostDraws = 1000;  // at a rate of 1, redrawing might never end
  const Cover cover = search.problem();
  const Goal& goal = cover.goal;
  const int draws = parameters.boolean("redraw") ? kMostDraws : 1;
  const ValueReached reached = value_reached(cover);
  VertexSet parent = first_parent(search, parameters), flips, child;
  std::ranges::sort(parent);
  Amount cost = goal.cost(parent);
  for (; search.running(); search.poll()) {
    const Amount limit = goal.max_cost.value_or(cost);
    Random random = mutation.random_for(search.seed(), search.iterations());
    Amount child_cost = limit + 1;
    for (int draw = 0; draw < draws && child_cost > limit; ++draw) {
      flips.clear();
      mutation.draw(random, flips);
      std::erase_if(flips, [&](Vertex v) { return !is_free(cover, v); });
      child_cost = cost;
      for (const Vertex v : flips) child_cost += std::ranges::binary_search(parent, v) ? -goal.cost(v) : goal.cost(v);
    }
    const bool evaluates = !flips.empty() && child_cost <= limit;
    search.count_evaluations(evaluates ? 1 : 0);
    search.count_iterations();
    if (!evaluates) continue;
    child.clear();
    std::ranges::set_symmetric_difference(parent, flips, std::back_inserter(child));
    const Amount missing = cover.required - reached(child);
    if (missing > (goal.max_cost ? search.best_score() : 0)) continue;
    parent.swap(child);
    cost = child_cost;
    search.offer(parent, goal.max_cost ? missing : cost);
  }
  return parent;
}

VertexSet exchange_for_goal(Search& search, const Parameters& parameters, const std::vector<Vertex>& strengths) {
  const Cover cover = search.problem();
  const Goal& goal = cover.goal;
  const ValueReached reached = value_reached(cover);
  VertexSet seeds = start_unless_resumed(search, parameters.text("start")), others;  // the free ones
  std::ranges::sort(seeds);
  for (Vertex v = 0; v < strengths.size(); ++v) {
    if (is_free(cover, v) && !std::ranges::binary_search(seeds, v)) others.push_back(v);
  }
  std::erase_if(seeds, [&](Vertex v) { return !is_free(cover, v); });
  Amount value = reached(seeds);
  const AlgorithmState state = [&](StateCodec& codec) { codec(seeds, others, value); };
  search.resume(state);

  const Amount fixed_cost = goal.cost(goal.fixed);
  const auto offer = [&](Amount score) {
    VertexSet all = goal.fixed;
    all.insert(all.end(), seeds.begin(), seeds.end());
    search.offer(all, score);
  };
  while (search.running(state)) {
    Random random(search.seed(), 0, search.iterations());
    const bool drops = !goal.max_cost && value == cover.required && !seeds.empty();
    std::vector<std::pair<std::size_t, std::size_t>> exchanges;
    if (drops) {
      const auto weakest =
          std::ranges::min_element(seeds, {}, [&](Vertex v) { return goal.per_cost(strengths[v] + 1.0, v); });
      others.push_back(*weakest);
      seeds.erase(weakest);
    } else if (!seeds.empty() && !others.empty()) {
      const GeometricSkip skip(1.0 / static_cast<double>(seeds.size()));
      for (std::uint64_t at = skip(random); at < seeds.size(); at += 1 + skip(random)) {
        exchanges.emplace_back(at, random.below(others.size()));
      }
    }
    for (const auto& [seed, other] : exchanges) std::swap(seeds[seed], others[other]);
    const Amount cost = fixed_cost + goal.cost(seeds);
    const bool evaluates = drops || (!exchanges.empty() && cost <= goal.max_cost.value_or(search.best_score() - 1));
    search.count_evaluations(evaluates ? 1 : 0);
    search.count_iterations();
    if (const Amount next = evaluates ? reached(seeds) : value; drops || next > value) {
      value = next;
      if (goal.max_cost || value == cover.required) offer(goal.max_cost ? cover.required - value : cost);
      continue;
    }
    for (auto undo = exchanges.rbegin(); undo != exchanges.rend(); ++undo) {
      std::swap(seeds[undo->first], others[undo->second]);
    }
  }
  return search.best_set().value();
}

}  // namespace tsslab
