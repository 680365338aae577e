// Decides whether k seeds activate all of a small network, by branching on a vertex: it is a seed, or it is kept from
// being one. A branch ends once the seeds left cannot meet the supply cut of what is still inactive (bounds/cut.cpp).
// It wins where thresholds are high and links mutual, as that bound does for feedback vertex sets (Iwata, 2017).

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <optional>
#include <utility>

#include "tsslab/algorithms/bounds/bit_counting.hpp"
#include "tsslab/algorithms/bounds/subgraph.hpp"
#include "tsslab/algorithms/exact/prover.hpp"

namespace tsslab::exact {
namespace {

class SupplyProver : public Prover {
 public:
  static constexpr Vertex kLargest = 128;

  explicit SupplyProver(const Question& question) : question_(question) {
    const Subgraph graph(question.problem.instance);
    members_.resize(graph.all_slacks().size());
    for (Vertex v = 0; v < members_.size(); ++v) {
      all_ |= only(v);
      members_[v].slack = graph.all_slacks()[v];
      for (const Subgraph::Input& input : graph.all_inputs(v)) {
        add(members_[v].inputs, input.source, input.weight);
        add(members_[v].wasted, input.source, input.wasted);
        members_[input.source].helped |= only(v);
      }
    }
  }

  Answer advance(Vertex size, int effort) override {
    constexpr std::size_t kVerticesPerEffort = 1000;
    if (std::exchange(size_, size) != size) open_ = {{all_, 0, 0, all_, all_}};
    const std::size_t nodes = effort * kVerticesPerEffort / (members_.size() + 1) + 1;
    for (std::size_t done = 0; done < nodes && !open_.empty(); ++done) {
      if (done % 1024 == 0 && question_.out_of_time()) return {};
      Node node = open_.back();
      open_.pop_back();
      if (!expand(node)) continue;
      Answer found{Answer::Verdict::kFound};
      for (; node.seeds != 0; node.seeds &= node.seeds - 1) found.seeds.push_back(lowest(node.seeds));
      size_.reset();
      return found;
    }
    return {open_.empty() ? Answer::Verdict::kImpossible : Answer::Verdict::kOpen};
  }

  // Whether the supply cut rules so many seeds out at once.
  bool rules_out(Vertex seeds) const { return !choose_vertex({peel(all_, all_)}, seeds); }

 private:
  using Set = __uint128_t;

  // The in-neighbours whose arcs have one weight.
  struct Layer {
    Set sources;
    Weight weight;
  };
  struct Member {
    std::vector<Layer> inputs, wasted;
    Weight slack = 0;
    Set helped = 0;
  };
  struct Node {
    Set inactive, kept = 0, seeds = 0;
    Set due = 0;      // may have become active
    Set suspect = 0;  // may have to be seeds
  };

  static Set only(Vertex v) { return Set{1} << v; }
  [[gnu::always_inline]] static Vertex count(Set set) {
    return std::popcount(static_cast<std::uint64_t>(set)) + std::popcount(static_cast<std::uint64_t>(set >> 64));
  }
  static Vertex lowest(Set set) {
    const auto low = static_cast<std::uint64_t>(set);
    return low != 0 ? std::countr_zero(low) : 64 + std::countr_zero(static_cast<std::uint64_t>(set >> 64));
  }
  static void add(std::vector<Layer>& layers, Vertex source, Weight weight) {
    if (layers.empty() || layers.back().weight != weight) layers.push_back({0, weight});
    layers.back().sources |= only(source);
  }
  [[gnu::always_inline]] static Weight weight_from(const std::vector<Layer>& layers, Set set) {
    Weight sum = 0;
    for (const Layer& layer : layers) sum += layer.weight * count(layer.sources & set);
    return sum;
  }

  // What stays inactive if everything else is active.
  TSSLAB_COUNTS_BITS Set peel(Set inactive, Set due) const {
    while ((due &= inactive) != 0) {
      const Vertex v = lowest(due);
      due &= due - 1;
      if (weight_from(members_[v].inputs, inactive) > members_[v].slack) continue;
      inactive &= ~only(v);
      due |= members_[v].helped;
    }
    return inactive;
  }

  Node with_seed(const Node& node, Vertex v) const {
    return {node.inactive & ~only(v), node.kept, node.seeds | only(v), node.due | members_[v].helped};
  }

  // Returns whether the node's seeds suffice, and else lists its branches.
  TSSLAB_COUNTS_BITS bool expand(Node& node) {
    for (Set left = node.suspect & node.inactive & ~node.kept; left != 0; left &= left - 1) {
      const Vertex v = lowest(left);
      const Set kept = (node.kept & node.inactive) | only(v);
      if (weight_from(members_[v].inputs, kept) > members_[v].slack && peel(kept, kept) != 0) node = with_seed(node, v);
    }
    if (count(node.seeds) > *size_) return false;
    node.inactive = peel(node.inactive, std::exchange(node.due, 0));
    if (node.inactive == 0) return true;
    const std::optional<Vertex> v = choose_vertex(node, *size_ - count(node.seeds));
    if (!v) return false;
    // Only a vertex that `v` leads to, through kept ones, can now close a fort with them.
    Set reached = 0;
    for (Set front = only(*v); front != 0;) {
      const Set further = members_[lowest(front)].helped & node.inactive & ~reached;
      front = (front & (front - 1)) | (further & node.kept);
      reached |= further;
    }
    open_.push_back({node.inactive, node.kept | only(*v), node.seeds, 0, reached});
    open_.push_back(with_seed(node, *v));
    return false;
  }

  // The undecided vertex that supplies most as a seed; nothing if the best `seeds` supply too little.
  TSSLAB_COUNTS_BITS std::optional<Vertex> choose_vertex(const Node& node, Vertex seeds) const {
    __int128_t twice_wasted = 0, slacks = 0;
    Weight least_slack = kMaxWeightSum;
    std::array<Weight, kLargest> supplies;
    std::size_t undecided = 0;
    std::pair<Weight, Vertex> best = {-1, 0};
    Vertex chosen = 0;
    for (Set left = node.inactive; left != 0; left &= left - 1) {
      const Vertex v = lowest(left);
      const Weight slack = std::max<Weight>(members_[v].slack, 0),
                   wasted = weight_from(members_[v].wasted, node.inactive);
      twice_wasted += wasted;
      slacks += slack;
      least_slack = std::min(least_slack, slack);
      if ((node.kept & only(v)) != 0) continue;
      supplies[undecided] = std::max<Weight>(wasted - slack, 0);
      const std::pair promise(supplies[undecided++], count(members_[v].helped & node.kept));
      if (promise > best) best = promise, chosen = v;
    }
    if (seeds == 0 || undecided == 0) return std::nullopt;
    const auto last = supplies.begin() + std::min<std::size_t>(seeds, undecided);
    std::nth_element(supplies.begin(), last, supplies.begin() + undecided, std::greater());
    const __int128_t needed = twice_wasted / 2 - slacks + std::min<__int128_t>(least_slack, twice_wasted / 2);
    return std::accumulate(supplies.begin(), last, __int128_t{0}) >= needed ? std::optional(chosen) : std::nullopt;
  }

  Question question_;
  std::vector<Member> members_;
  Set all_ = 0;
  std::optional<Vertex> size_;
  std::vector<Node> open_;
};

}  // namespace

std::unique_ptr<Prover> make_supply_prover(const Question& question, Vertex ruled_out) {
  if (!question.problem.requires_all() || question.problem.required > SupplyProver::kLargest) return nullptr;
  auto prover = std::make_unique<SupplyProver>(question);
  return prover->rules_out(ruled_out) ? std::move(prover) : nullptr;
}

}  // namespace tsslab::exact
