// A (1+1)-EA at fixed weight. It drops the weakest seed of a feasible set, then exchanges each seed with probability
// 1/k for a random other vertex, and keeps exchanges that raise the spread, until the set is feasible again.
// Exchanges are drawn as positions, which no acceptance outdates, so a run of them shares the untouched seeds' cascade.

#include <algorithm>
#include <numeric>

#include "tsslab/algorithms/construct/influence_order.hpp"
#include "tsslab/algorithms/evolution/other_goals.hpp"
#include "tsslab/algorithms/registry.hpp"
#include "tsslab/algorithms/resumed_start.hpp"
#include "tsslab/graph/random.hpp"
#include "tsslab/graph/state_codec.hpp"

namespace tsslab {
namespace {

// Greater is stronger.
std::vector<Vertex> seed_strengths(const Search& search, const std::string& measure) {
  const Vertex n = search.instance().vertex_count();
  std::vector<Vertex> strengths(n);
  if (measure == "degree") {
    for (Vertex v = 0; v < n; ++v) strengths[v] = search.instance().out(v).size();
  } else {
    Vertex rank = n;
    for (const Vertex v : influence_order(search, false)) strengths[v] = rank--;
  }
  return strengths;
}

template <class Value>
class FixedWeightSearch {
 public:
  FixedWeightSearch(Search& search, const Parameters& parameters)
      : search_(search),
        best_(start_unless_resumed(search, parameters.text("start"))),
        strengths_(seed_strengths(search, parameters.text("drop"))),
        closure_(search.instance()),
        size_(best_.size()),
        spread_(search.required()),
        touched_(strengths_.size()) {
    std::ranges::sort(best_);
    VertexSet all(strengths_.size());
    std::iota(all.begin(), all.end(), 0);
    vertices_ = best_;
    std::ranges::set_difference(all, best_, std::back_inserter(vertices_));
  }

  VertexSet run() {
    const AlgorithmState state = [&](StateCodec& codec) { codec(best_, vertices_, size_, spread_); };
    search_.resume(state);
    while (size_ > 0 && search_.running(state)) {
      spread_ < search_.required() ? try_exchanges() : drop_weakest();
      if (spread_ < search_.required()) continue;
      best_.assign(vertices_.begin(), vertices_.begin() + size_);
      search_.offer(best_);
    }
    return best_;
  }

 private:
  using Exchange = std::vector<std::pair<std::size_t, std::size_t>>;  // positions: a seed's and another vertex's

  void drop_weakest() {
    const auto seeds = std::span(vertices_).first(size_--);
    std::swap(*std::ranges::min_element(seeds, {}, [&](Vertex v) { return strengths_[v]; }), seeds.back());
    search_.count_iterations();
    spread_ = spread_with(seeds.first(size_));
  }

  Vertex spread_with(std::span<const Vertex> seeds) {
    search_.count_evaluations();
    closure_.checkpoint();
    for (const Vertex v : seeds) closure_.seed(v);
    closure_.spread_to(search_.required());
    const Vertex spread = closure_.size();
    closure_.rollback();
    return spread;
  }

  Exchange draw(std::uint64_t iteration) const {
    constexpr std::uint64_t kExchangeStream = 3;
    Random random(search_.seed(), kExchangeStream, iteration);
    const GeometricSkip skip(1.0 / static_cast<double>(size_));
    Exchange exchange;
    for (std::uint64_t at = skip(random); at < size_; at += 1 + skip(random)) {
      exchange.emplace_back(at, size_ + random.below(vertices_.size() - size_));
    }
    return exchange;
  }

  void try_exchanges() {
    constexpr std::size_t kSharing = 16;
    std::vector<Exchange> exchanges;
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < kSharing; ++i) {
      exchanges.push_back(draw(search_.iterations() + i));
      for (const auto& [seed, other] : exchanges.back()) {
        if (std::exchange(touched_[seed], 1) == 0) open.push_back(seed);
      }
    }
    closure_.checkpoint();
    for (std::size_t at = 0; at < size_; ++at) {
      if (std::exchange(touched_[at], 0) == 0) closure_.seed(vertices_[at]);
    }
    closure_.spread();
    for (std::size_t i = 0; i < kSharing && spread_ < search_.required() && search_.running(); ++i) {
      search_.count_iterations();
      if (!exchanges[i].empty()) try_exchange(exchanges[i], open);
    }
    closure_.rollback();
  }

  void try_exchange(const Exchange& exchange, const std::vector<std::size_t>& open) {
    for (const auto& [seed, other] : exchange) std::swap(vertices_[seed], vertices_[other]);
    VertexSet seeds(open.size());
    std::ranges::transform(open, seeds.begin(), [&](std::size_t at) { return vertices_[at]; });
    const Vertex spread = spread_with(seeds);
    if (spread > spread_) {
      spread_ = spread;
      return;
    }
    for (auto undo = exchange.rbegin(); undo != exchange.rend(); ++undo) {
      std::swap(vertices_[undo->first], vertices_[undo->second]);
    }
  }

  Search& search_;
  VertexSet best_;
  std::vector<Vertex> strengths_;
  Closure<Value> closure_;
  VertexSet vertices_;  // the first size_ are the seeds
  std::size_t size_;
  Vertex spread_;
  std::vector<std::uint8_t> touched_;
};

VertexSet run_wea(Search& search, const Parameters& parameters) {
  if (search.goal() != Goal{})
    return exchange_for_goal(search, parameters, seed_strengths(search, parameters.text("drop")));
  return with_weight_type(search.instance(),
                          [&]<class Value>(Value) { return FixedWeightSearch<Value>(search, parameters).run(); });
}

}  // namespace

Algorithm wea_algorithm() {
  return {.name = "wea",
          .summary = "Fixed-weight (1+1)-EA: drops the weakest seed, then exchanges seeds until feasible again",
          .parameters = {{"drop",
                          ParameterSpec::Type::kChoice,
                          "degree",
                          "what the dropped seed has least of",
                          {},
                          {"degree", "influence"}},
                         start_parameter("greedy")},
          .run = run_wea,
          .goals = kEveryGoal};
}

}  // namespace tsslab
