// The C++ side of python_benchmark.py. Prints the sum of the spreads, and the sets for each second of processor time:
// one at a time, and all at once.

#include <fmt/format.h>

#include <ctime>
#include <fstream>
#include <functional>
#include <iterator>
#include <numeric>

#include "tsslab/cascade/spread_counter.hpp"
#include "tsslab/formats/read_network.hpp"
#include "tsslab/graph/recipe.hpp"

namespace {

double best_rate(std::size_t sets, const std::function<void()>& work) {
  double best = 0;
  for (int run = 0; run < 5; ++run) {
    const std::clock_t start = std::clock();
    work();
    best = std::max(best, static_cast<double>(sets) * CLOCKS_PER_SEC / static_cast<double>(std::clock() - start));
  }
  return best;
}

}  // namespace

int main(int argc, char** argv) try {
  using namespace tsslab;
  if (argc != 3) throw std::invalid_argument("usage: spreads_benchmark NETWORK BOOLEAN_MATRIX");
  const Instance instance = build_instance(read_network(argv[1]), {}).instance;
  std::ifstream file(argv[2], std::ios::binary);
  const std::vector<std::uint8_t> members{std::istreambuf_iterator<char>(file), {}};
  const std::size_t n = instance.vertex_count();
  std::vector<VertexSet> sets(members.size() / n);
  for (std::size_t i = 0; i < sets.size() * n; ++i) {
    if (members[i] != 0) sets[i / n].push_back(static_cast<Vertex>(i % n));
  }

  const auto counter = SpreadCounter::make(instance);
  std::vector<std::int64_t> counts(sets.size());
  const double alone = best_rate(sets.size(), [&] {
    for (const VertexSet& set : sets) counter->spread(set);
  });
  const double together = best_rate(sets.size(), [&] { counter->spreads(members, counts); });
  fmt::print("{} {} {}\n", std::accumulate(counts.begin(), counts.end(), std::int64_t{0}), alone, together);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
