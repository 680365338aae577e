// Random networks in linear time, after Batagelj and Brandes, "Efficient generation of large random networks" (2005).

#include "tsslab/graph/generators.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "tsslab/graph/input_error.hpp"
#include "tsslab/graph/random.hpp"

namespace tsslab {
namespace {

constexpr std::uint64_t kGeneratorStream = 100;

std::uint64_t pair_count(std::uint64_t n) { return n * (n - 1) / 2; }

// Pairs are numbered (1,0), (2,0), (2,1), (3,0) and so on.
std::uint64_t pair_number(Vertex u, Vertex v) { return pair_count(std::max(u, v)) + std::min(u, v); }

Link numbered_pair(std::uint64_t number) {
  auto larger = static_cast<std::uint64_t>(std::sqrt(2.0 * static_cast<double>(number)));
  while (pair_count(larger + 1) <= number) ++larger;
  while (pair_count(larger) > number) --larger;
  return {static_cast<Vertex>(number - pair_count(larger)), static_cast<Vertex>(larger)};
}

// A flat table of pair numbers: std::unordered_set would take several times the network's memory.
class PairTable {
 public:
  explicit PairTable(std::uint64_t capacity) : slots_(std::bit_ceil(capacity + capacity / 2 + 2), kFree) {}

  // Returns false if the pair was there already.
  bool insert(std::uint64_t pair) {
    std::size_t at = (pair * 0x9e3779b97f4a7c15) >> (64 - std::countr_zero(slots_.size()));
    while (slots_[at] != kFree && slots_[at] != pair) at = (at + 1) & (slots_.size() - 1);
    return std::exchange(slots_[at], pair) == kFree;
  }

 private:
  static constexpr std::uint64_t kFree = ~std::uint64_t{0};
  std::vector<std::uint64_t> slots_;
};

void check_range(bool holds, std::string_view name, auto value, const std::string& accepted) {
  if (!holds) throw InputError({}, fmt::format("'{}' cannot be {}", name, value), "give " + accepted);
}

void check_probability(double p) { check_range(p >= 0 && p <= 1, "p", p, "a number from 0 to 1"); }

// Each returns the number of edges to expect.
double check_model(const WattsStrogatz& model) {
  check_range(model.k >= 2 && model.k % 2 == 0 && model.k < model.n, "k", model.k,
              fmt::format("an even number of at least 2, below n = {}", model.n));
  check_probability(model.p);
  return static_cast<double>(model.n * model.k) / 2;
}

double check_model(const BarabasiAlbert& model) {
  check_range(model.m >= 1 && model.m < model.n, "m", model.m,
              fmt::format("at least 1, and less than n = {}", model.n));
  return static_cast<double>((model.n - model.m) * model.m);
}

double check_model(const ErdosRenyiByProbability& model) {
  check_probability(model.p);
  return model.p * static_cast<double>(pair_count(model.n));
}

double check_model(const ErdosRenyiByCount& model) {
  check_range(model.m <= pair_count(model.n), "m", model.m,
              fmt::format("at most {}, the pairs of {} vertices", pair_count(model.n), model.n));
  return static_cast<double>(model.m);
}

std::vector<Link> draw_edges(const WattsStrogatz& model, Random& random) {
  const auto n = static_cast<Vertex>(model.n);
  std::vector<Link> edges;
  edges.reserve(model.n * model.k / 2);
  for (Vertex step = 1; step <= model.k / 2; ++step) {
    for (Vertex u = 0; u < n; ++u) edges.push_back({u, (u + step) % n});
  }
  // The ring's own edges are found by position, so the table holds only the new ones and never loses one.
  const auto on_ring = [&](Vertex u, Vertex v) {
    const std::uint64_t step = (v + n - u) % n;
    return step <= model.k / 2 && edges[(step - 1) * n + u].to == v;
  };
  PairTable rewired(edges.size());
  std::vector<std::uint64_t> degree(n, model.k);
  for (Link& edge : edges) {
    if (random.unit() >= model.p || degree[edge.from] == n - 1) continue;
    const Vertex u = edge.from;
    Vertex v = u;
    while (v == u || on_ring(u, v) || on_ring(v, u) || !rewired.insert(pair_number(u, v))) v = random.below(n);
    --degree[edge.to];
    ++degree[v];
    edge.to = v;
  }
  return edges;
}

std::vector<Link> draw_edges(const BarabasiAlbert& model, Random& random) {
  std::vector<Link> edges;
  edges.reserve((model.n - model.m) * model.m);
  for (Vertex leaf = 1; leaf <= model.m; ++leaf) edges.push_back({0, leaf});
  VertexSet joined_by(model.n);
  for (auto v = static_cast<Vertex>(model.m + 1); v < model.n; ++v) {
    // A random end of a random edge is a vertex drawn by degree.
    const std::size_t earlier = edges.size();
    while (edges.size() < earlier + model.m) {
      const std::size_t end = random.below(2 * earlier);
      const Vertex u = end % 2 == 0 ? edges[end / 2].from : edges[end / 2].to;
      if (std::exchange(joined_by[u], v) != v) edges.push_back({u, v});
    }
  }
  return edges;
}

std::vector<Link> draw_edges(const ErdosRenyiByProbability& model, Random& random) {
  std::vector<Link> edges;
  if (model.p == 0) return edges;
  const GeometricSkip skip(model.p);
  for (std::uint64_t pair = skip(random); pair < pair_count(model.n); pair += 1 + skip(random)) {
    edges.push_back(numbered_pair(pair));
  }
  return edges;
}

// Floyd's sampling makes one draw for each edge, however dense the network.
std::vector<Link> draw_edges(const ErdosRenyiByCount& model, Random& random) {
  std::vector<Link> edges;
  edges.reserve(model.m);
  PairTable taken(model.m);
  for (std::uint64_t last = pair_count(model.n) - model.m; last < pair_count(model.n); ++last) {
    std::uint64_t pair = random.below(last + 1);
    if (!taken.insert(pair)) taken.insert(pair = last);
    edges.push_back(numbered_pair(pair));
  }
  return edges;
}

}  // namespace

void check_generator(const Generator& generator) {
  std::visit(
      [](const auto& model) {
        check_range(model.n >= 1 && model.n <= kMaxVertices, "n", model.n, fmt::format("1 to {}", kMaxVertices));
        const double arcs = 2 * check_model(model);
        if (arcs > kMaxArcs) {
          throw InputError({}, fmt::format("the network would have {:.3g} arcs, and the limit is {}", arcs, kMaxArcs),
                           "make it smaller or sparser");
        }
      },
      generator);
}

Network generate(const Generator& generator, std::uint64_t seed) {
  check_generator(generator);
  Random random(seed, kGeneratorStream);
  return std::visit(
      [&](const auto& model) {
        return Network{.source = "generated network",
                       .labels = Labels::numbered(static_cast<Vertex>(model.n)),
                       .links = draw_edges(model, random)};
      },
      generator);
}

}  // namespace tsslab
