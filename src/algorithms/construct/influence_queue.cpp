// As the closure grows, a vertex's influence can rise only if its cascade comes to activate a vertex that it used
// to leave short. Until then its last score is an upper bound, and is renewed only when it tops the queue. To catch
// the exception, each vertex keeps the most input that any trial, or any one arc, gave it; when its residual falls to
// that, the trials that reach it are found through its in-arcs, and those that now suffice are measured again.

#include "tsslab/algorithms/construct/influence_queue.hpp"

#include <algorithm>

namespace tsslab {

template <class Value>
InfluenceQueue<Value>::InfluenceQueue(const Cover& cover, const Closure<Value>& closure, double partial,
                                      std::function<bool()> late, ThreadPool& pool)
    : cover_(cover),
      out_of_time_(std::move(late)),
      instance_(cover.instance),
      closure_(closure),
      pool_(pool),
      terms_(instance_, cover.goal.values, partial),
      measured_(instance_.vertex_count()),
      listed_(instance_.vertex_count()),
      outdone_(instance_.vertex_count()),
      reach_(instance_.vertex_count()),
      activators_(huge_vector<std::vector<Trial>>(instance_.vertex_count())),
      seen_active_(closure.size()) {
  for (int thread = 0; thread < pool.threads(); ++thread) {
    workers_.push_back({InfluenceProbe<Value>(instance_, terms_), std::vector<Value>(instance_.vertex_count())});
  }
  for (Vertex v = 0; v < instance_.vertex_count(); ++v) {
    Value heaviest = 0;
    for (const auto& arc : instance_.in_adjacency<Value>()[v]) heaviest = std::max(heaviest, arc.weight);
    reach_[v].store(heaviest, std::memory_order_relaxed);
    if (!closure.active(v)) due_.push_back(v);
  }
}

template <class Value>
std::optional<Vertex> InfluenceQueue<Value>::pop(Amount left) {
  if (left == 0 && cover_.goal.costs.empty()) return std::nullopt;
  left_ = left;
  ++round_;
  late_ = late_ || out_of_time_();
  if (!late_) find_grown();
  for (Worker& worker : workers_) {
    due_.insert(due_.end(), worker.grown.begin(), worker.grown.end());
    worker.grown.clear();
  }
  // Their order is kept. In the first round it ascends, so that a vertex can spare the trials of those that it outdoes.
  // Later, trials that have grown by the same vertex come together, and find its cascade in the cache.
  std::erase_if(due_, [&](Vertex v) { return std::exchange(measured_[v], round_) == round_; });
  // Threads renew several outdated bounds at a time, in case the first does not hold.
  for (std::size_t batch = 1;; batch += pool_.threads() > 1 ? batch : 0) {
    measure_due();
    for (; due_.size() < batch && !bounds_.empty(); bounds_.pop()) {
      const Trial top = bounds_.top().trial;
      if (!current(top)) continue;
      if (top.round == round_ || late_) break;
      due_.push_back(top.vertex);
    }
    // The winner stays queued: once seeded, it is no longer current.
    if (due_.empty()) return bounds_.empty() ? std::nullopt : std::optional(bounds_.top().trial.vertex);
  }
}

template <class Value>
template <class Step>
void InfluenceQueue<Value>::share_out(const VertexSet& vertices, Step step) {
  const std::size_t chunk = 4 + vertices.size() / (workers_.size() * 16);
  pool_.for_each((vertices.size() + chunk - 1) / chunk, [&](std::size_t part, int thread) {
    const std::size_t end = std::min(vertices.size(), (part + 1) * chunk);
    for (std::size_t i = part * chunk; i < end; ++i) step(vertices[i], workers_[thread]);
  });
}

template <class Value>
void InfluenceQueue<Value>::measure_due() {
  share_out(due_, [this](Vertex v, Worker& worker) { measure(v, worker); });
  due_.clear();
  constexpr std::size_t kWorthSharing = 64;
  const std::size_t parts = workers_.front().activations.size() > kWorthSharing ? workers_.size() : 1;
  pool_.for_each(parts, [&](std::size_t part, int) { file_activations(part, parts); });
  for (Worker& worker : workers_) {
    for (const Entry& entry : worker.entries) bounds_.push(entry);
    worker.entries.clear();
    worker.activations.clear();
  }
}

template <class Value>
void InfluenceQueue<Value>::find_grown() {
  close_.clear();
  for (const Vertex u : closure_.order().subspan(seen_active_)) {
    activators_[u] = std::vector<Trial>();
    for (const auto& arc : instance_.out_adjacency<Value>()[u]) {
      const Vertex w = arc.vertex;
      if (!crosses(closure_.residual(w), reach_[w].load(std::memory_order_relaxed))) continue;
      if (std::exchange(listed_[w], round_) != round_) close_.push_back(w);
    }
  }
  seen_active_ = closure_.size();
  share_out(close_, [this](Vertex w, Worker& worker) { examine(w, worker); });
}

template <class Value>
void InfluenceQueue<Value>::examine(Vertex w, Worker& worker) {
  if (late_.load(std::memory_order_relaxed)) return;
  const auto give = [&](Vertex giver, Value weight) {
    if (worker.input[giver] == 0) worker.givers.push_back(giver);
    worker.input[giver] += weight;
  };
  for (const auto [u, weight] : instance_.in_adjacency<Value>()[w]) {
    if (closure_.active(u)) continue;
    give(u, weight);
    count_work(worker, activators_[u].size());
    for (const Trial trial : activators_[u]) {
      if (current(trial)) give(trial.vertex, weight);
    }
  }
  // These activate w already.
  worker.input[w] = 0;
  for (const Trial trial : activators_[w]) {
    if (current(trial)) worker.input[trial.vertex] = 0;
  }
  Value reach = 0;
  for (const Vertex giver : worker.givers) {
    const Value input = std::exchange(worker.input[giver], 0);
    if (input >= closure_.residual(w)) {
      worker.grown.push_back(giver);
    } else {
      reach = std::max(reach, input);
    }
  }
  worker.givers.clear();
  reach_[w].store(reach, std::memory_order_relaxed);
}

template <class Value>
void InfluenceQueue<Value>::measure(Vertex v, Worker& worker) {
  if (!open(v) || !cover_.allows(v)) return;
  measured_[v] = round_;
  if (late_.load(std::memory_order_relaxed)) {
    worker.entries.push_back({terms_.for_cost(instance_.out(v).size(), v, cover_.goal), {v, round_}});
    return;
  }
  const Influence influence = worker.probe.measure(closure_, v, [&](Vertex w, Value input) {
    Value reach = reach_[w].load(std::memory_order_relaxed);
    while (reach < input && !reach_[w].compare_exchange_weak(reach, input, std::memory_order_relaxed)) {
    }
  });
  worker.entries.push_back({terms_.for_cost(influence, v, cover_.goal), {v, round_}});
  std::size_t arcs = instance_.out(v).size();
  for (const Vertex w : worker.probe.activated()) {
    arcs += instance_.out(w).size();
    worker.activations.emplace_back(w, v);
    // What v activates never again has more influence than v, and loses a tie if its number is higher.
    if (w > v && cover_.goal.cost(w) >= cover_.goal.cost(v)) outdone_[w].store(true, std::memory_order_relaxed);
  }
  count_work(worker, arcs);
}

template <class Value>
void InfluenceQueue<Value>::count_work(Worker& worker, std::size_t arcs) {
  constexpr std::size_t kArcsPerPoll = 10'000;
  worker.arcs_since_poll += arcs + 1;
  if (worker.arcs_since_poll < kArcsPerPoll) return;
  worker.arcs_since_poll = 0;
  if (out_of_time_()) late_ = true;
}

template <class Value>
void InfluenceQueue<Value>::file_activations(std::size_t part, std::size_t parts) {
  for (const Worker& worker : workers_) {
    for (const auto& [activated, by] : worker.activations) {
      count_work(workers_[part], 0);
      if (late_.load(std::memory_order_relaxed)) return;  // no trial will be looked up again
      if (parts > 1 && activated % parts != part) continue;
      std::vector<Trial>& trials = activators_[activated];
      if (trials.size() == trials.capacity()) {
        std::erase_if(trials, [&](Trial trial) { return !current(trial); });
        trials.reserve(2 * trials.size() + 3);
      }
      trials.push_back({by, round_});
    }
  }
}

template class InfluenceQueue<std::int32_t>;
template class InfluenceQueue<Weight>;

}  // namespace tsslab
