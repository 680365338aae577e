// Drops a cluster's dearest members one by one, until what is left needs more seeds than the point gives it.

#include <algorithm>
#include <bit>

#include "tsslab/algorithms/bounds/cluster.hpp"
#include "tsslab/algorithms/bounds/separators.hpp"

namespace tsslab {

void find_rank_cut(Separation& separation) {
  using Members = Cluster::Members;
  constexpr std::uint64_t kSteps = 500;
  constexpr double kMargin = 0.1;  // by which the cut is to be missed
  const Subgraph& ball = separation.ball;
  const Cluster cluster(ball);
  std::vector<std::pair<double, Vertex>> order;
  const double noise = separation.random.unit() / 2;
  for (Vertex v = 0; v < ball.size(); ++v)
    order.emplace_back(-separation.either(v) - noise * separation.random.unit(), v);
  std::ranges::sort(order);
  const auto seeds_given = [&](Members members) {
    double sum = kMargin;
    for (; members != 0; members &= members - 1) sum += separation.either(std::countr_zero(members));
    return static_cast<Vertex>(sum);
  };

  Members members = cluster.remainder(cluster.all());
  Vertex seeds = seeds_given(members);
  bool found = members != 0 && cluster.too_few(members, seeds, kSteps);
  for (const auto& [key, v] : order) {
    if ((members >> v & 1) == 0) continue;
    const Members fewer = cluster.remainder(members & ~(Members{1} << v));
    if (!found) seeds = seeds_given(members = fewer);
    if (fewer == 0 || !cluster.too_few(fewer, seeds, kSteps)) continue;
    found = true;
    members = fewer;
  }
  separation.work += 200 * ball.size() + cluster.work();
  if (!found) return;
  Cut& cut = separation.cuts.emplace_back(Cut{Cut::Kind::kRank, seeds + 1});
  for (; members != 0; members &= members - 1) cut.vertices.push_back(ball.vertex(std::countr_zero(members)));
}

}  // namespace tsslab
