// The greedy of Smirnov, Kochemazov and Semenov as their text has it: at each fixed point, seed the inactive
// vertex of greatest influence.

#include <optional>

#include "tsslab/algorithms/algorithm.hpp"
#include "tsslab/algorithms/construct/influence_order.hpp"
#include "tsslab/algorithms/construct/influence_queue.hpp"
#include "tsslab/algorithms/construct/seeding.hpp"

namespace tsslab {
namespace {

template <class Value>
void seed_by_rescoring_all(Search& search, Closure<Value>& closure, VertexSet& seeds) {
  const Instance& instance = search.instance();
  const std::vector<double> shares = InfluenceProbe<Value>::unit_shares(instance);
  InfluenceProbe<Value> probe(instance, shares);
  while (closure.size() < search.required() && !search.out_of_time()) {
    std::optional<Influence> most;
    Vertex best = 0;
    for (Vertex v = 0; v < instance.vertex_count(); ++v) {
      if (closure.active(v)) continue;
      const Influence influence = probe.measure(closure, v);
      if (most && influence <= *most) continue;
      most = influence;
      best = v;
    }
    seeds.push_back(best);
    closure.seed(best);
    closure.spread();
  }
  if (closure.size() < search.required())
    seed_in_order(closure, influence_order(search, true), search.required(), seeds);
}

template <class Value>
void seed_from_queue(Search& search, Closure<Value>& closure, VertexSet& seeds) {
  // The steps are short until the network outgrows the cache.
  ThreadPool::run(threads_for(search.instance().arc_count() / 10, search.threads()), [&](ThreadPool& pool) {
    InfluenceQueue<Value> queue(search, closure, pool);
    while (closure.size() < search.required()) {
      seeds.push_back(queue.pop());
      closure.seed(seeds.back());
      closure.spread_to(search.required());
    }
  });
}

VertexSet run_greedy(Search& search, const Parameters& parameters) {
  VertexSet seeds;
  with_weight_type(search.instance(), [&]<class Value>(Value) {
    Closure<Value> closure(search.instance());
    (parameters.text("evaluator") == "plain" ? seed_by_rescoring_all<Value> : seed_from_queue<Value>)(search, closure,
                                                                                                      seeds);
  });
  return seeds;
}

}  // namespace

Algorithm greedy_algorithm() {
  return {.name = "greedy",
          .summary = "At each fixed point adds the inactive vertex of greatest influence",
          .deterministic = true,
          .constructive = true,
          .parameters = {{"evaluator",
                          ParameterSpec::Type::kChoice,
                          "tuned",
                          "plain rescores every vertex at each step, with the same result",
                          {},
                          {"tuned", "plain"}}},
          .run = run_greedy};
}

}  // namespace tsslab
