#include "tsslab/graph/recipe.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tsslab/graph/huge_pages.hpp"
#include "tsslab/graph/input_error.hpp"
#include "tsslab/graph/random.hpp"
#include "tsslab/graph/vertex_data.hpp"

namespace tsslab {
namespace {

using WeightType = WeightScheme::Type;
using ThresholdType = ThresholdScheme::Type;

constexpr std::uint64_t kWeightStream = 101;
constexpr std::uint64_t kThresholdStream = 102;

void check_order(const Decimal& min, const Decimal& max) {
  if (min > max) throw InputError({}, fmt::format("min {} is above max {}", min.text(), max.text()), "swap them");
}

void check_positive_weight(const Decimal& weight) {
  if (weight.digits() <= 0) throw InputError({}, "a weight cannot be " + weight.text(), "give a number above 0");
}

void check_share(const Decimal& share) {
  if (share < Decimal(0) || share > Decimal(1)) {
    throw InputError({}, "a share of the in-weight cannot be " + share.text(), "give a number from 0 to 1");
  }
}

// The values of a scheme that are absolute amounts, and so decide the unit.
std::span<const Decimal> stated_weights(const Network& network, const WeightScheme& scheme) {
  if (scheme.type == WeightType::kFile) return network.weights;
  return {scheme.type == WeightType::kConstant ? &scheme.value : &scheme.max, 1};
}

std::span<const Decimal> stated_thresholds(const Network& network, const ThresholdScheme& scheme) {
  if (scheme.type == ThresholdType::kFile) return network.thresholds;
  return {&scheme.value, scheme.type == ThresholdType::kConstant ? 1U : 0U};
}

int exact_decimals(const Network& network, const WeightScheme& weights, const ThresholdScheme& thresholds) {
  constexpr int kDrawnDecimals = 6;
  int decimals = 0;
  for (const Decimal& weight : stated_weights(network, weights)) decimals = std::max(decimals, weight.decimals());
  if (weights.type == WeightType::kUniform && decimals + weights.min.decimals() > 0) {
    decimals = std::max({decimals, weights.min.decimals(), kDrawnDecimals});
  }
  for (const Decimal& value : stated_thresholds(network, thresholds)) decimals = std::max(decimals, value.decimals());
  return decimals;
}

// A positive value never rounds to zero, so that rounding removes no arc.
std::optional<Weight> to_units(const Decimal& value, int decimals) {
  const std::optional<Weight> units = value.scaled(decimals);
  if (!units || *units > kMaxWeightSum) return std::nullopt;
  return std::max<Weight>(*units, value.digits() > 0 ? 1 : 0);
}

// Fills in the weights and returns the in-weights, or nothing if they overflow in this unit.
std::optional<std::vector<Weight>> assign_weights(InstanceParts& parts, const Network& network,
                                                  const WeightScheme& scheme, std::uint64_t seed) {
  const bool uniform = scheme.type == WeightType::kUniform;
  // Whole numbers stay whole when a threshold has made the unit finer.
  const bool whole = scheme.min.decimals() + scheme.max.decimals() == 0;
  const std::optional<Weight> step = uniform && whole ? Decimal(1).scaled(parts.decimals) : 1;
  const std::optional<Weight> least = to_units(uniform ? scheme.min : scheme.value, parts.decimals);
  const std::optional<Weight> most = uniform ? to_units(scheme.max, parts.decimals) : least;
  if (scheme.type != WeightType::kFile && !(least && most && step)) return std::nullopt;

  Random random(seed, kWeightStream);
  const Weight choices = uniform ? (*most - *least) / *step + 1 : 1;
  auto in_weight = huge_vector<Weight>(parts.labels.size());
  reserve_huge(parts.weights, parts.arcs.size());
  parts.weights.resize(parts.arcs.size());
  for (std::size_t i = 0; i < parts.arcs.size(); ++i) {
    const std::optional<Weight> weight = scheme.type == WeightType::kFile
                                             ? to_units(network.weights[network.directed ? i : i / 2], parts.decimals)
                                             : *least + *step * random.below(choices);
    if (!weight || (in_weight[parts.arcs[i].to] += *weight) > kMaxWeightSum) return std::nullopt;
    parts.weights[i] = *weight;
  }
  return in_weight;
}

Decimal draw_share(const ThresholdScheme& scheme, Random& random) {
  constexpr int kShareDecimals = 15;
  if (scheme.type == ThresholdType::kMajority) return Decimal(5, -1);
  if (scheme.type == ThresholdType::kFraction) return scheme.value;
  const std::int64_t least = scheme.min.scaled(kShareDecimals).value();
  return Decimal(least + random.below(scheme.max.scaled(kShareDecimals).value() - least + 1), -kShareDecimals);
}

// Returns false if a threshold overflows in this unit.
bool assign_thresholds(InstanceParts& parts, const Network& network, const ThresholdScheme& scheme,
                       const std::vector<Weight>& in_weight, std::uint64_t seed) {
  Random random(seed, kThresholdStream);
  parts.thresholds.resize(in_weight.size());
  for (Vertex v = 0; v < in_weight.size(); ++v) {
    const std::optional<Weight> threshold =
        scheme.type == ThresholdType::kFile       ? to_units(network.thresholds[v], parts.decimals)
        : scheme.type == ThresholdType::kConstant ? to_units(scheme.value, parts.decimals)
                                                  : draw_share(scheme, random).share_of(in_weight[v]);
    if (!threshold) return false;
    parts.thresholds[v] = *threshold;
  }
  return true;
}

std::vector<Link> directed_arcs(std::vector<Link> links, bool directed) {
  if (directed) return links;
  std::vector<Link> arcs;
  reserve_huge(arcs, 2 * links.size());
  for (const auto [from, to] : links) arcs.insert(arcs.end(), {{from, to}, {to, from}});
  return arcs;
}

WeightScheme settle_weights(Network& network, const InstanceRecipe& recipe) {
  const bool stated = !network.weights.empty();
  if (!recipe.weights) {
    network.notes.emplace_back(stated ? "weights are taken from the file" : "no weights given: every arc weighs 1");
    return {.type = stated ? WeightType::kFile : WeightType::kConstant};
  }
  check_scheme(*recipe.weights);
  if (recipe.weights->type == WeightType::kFile && !stated && !network.links.empty()) {
    throw InputError({network.source}, "weights are to come from the file, which has none",
                     "choose constant or uniform weights, or name the column that holds them");
  }
  return *recipe.weights;
}

ThresholdScheme settle_thresholds(Network& network, const InstanceRecipe& recipe) {
  const bool stated = !network.thresholds.empty();
  if (!recipe.thresholds) {
    network.notes.emplace_back(stated ? "thresholds are taken from the file"
                                      : "no thresholds given: each vertex needs half of its in-weight (majority)");
    return {.type = stated ? ThresholdType::kFile : ThresholdType::kMajority};
  }
  check_scheme(*recipe.thresholds);
  if (recipe.thresholds->type == ThresholdType::kFile && !stated) {
    throw InputError({network.source}, "thresholds are to come from the file, which has none",
                     "choose majority, fraction, uniform or constant thresholds");
  }
  return *recipe.thresholds;
}

}  // namespace

void check_scheme(const WeightScheme& scheme) {
  if (scheme.type == WeightType::kConstant) check_positive_weight(scheme.value);
  if (scheme.type != WeightType::kUniform) return;
  check_positive_weight(scheme.min);
  check_order(scheme.min, scheme.max);
}

void check_scheme(const ThresholdScheme& scheme) {
  if (scheme.type == ThresholdType::kConstant && scheme.value.digits() < 0) {
    throw InputError({}, "a threshold cannot be " + scheme.value.text(), "give a number of at least 0");
  }
  if (scheme.type == ThresholdType::kFraction) check_share(scheme.value);
  if (scheme.type != ThresholdType::kUniform) return;
  check_share(scheme.min);
  check_share(scheme.max);
  check_order(scheme.min, scheme.max);
}

void check_scheme(const AmountScheme& scheme) {
  for (const Decimal& amount : {scheme.value, scheme.min, scheme.max}) {
    if (amount.digits() >= 0) continue;
    throw InputError({}, "a cost or value cannot be negative, as " + amount.text() + " is",
                     "give a number of at least 0");
  }
  if (scheme.type == AmountScheme::Type::kUniform) check_order(scheme.min, scheme.max);
}

BuiltInstance build_instance(Network network, const InstanceRecipe& recipe) {
  const WeightScheme weights = settle_weights(network, recipe);
  const ThresholdScheme thresholds = settle_thresholds(network, recipe);
  InstanceParts parts{.labels = std::move(network.labels),
                      .arcs = directed_arcs(std::move(network.links), network.directed),
                      .zero_threshold = recipe.zero_threshold};
  const int exact = exact_decimals(network, weights, thresholds);
  for (parts.decimals = exact; parts.decimals >= 0; --parts.decimals) {
    const auto in_weight = assign_weights(parts, network, weights, recipe.seed);
    if (!in_weight || !assign_thresholds(parts, network, thresholds, *in_weight, recipe.seed)) continue;
    if (parts.decimals < exact) {
      network.notes.push_back(fmt::format(
          "weights and thresholds are rounded half up from {} to {} decimals, the most that can be added exactly",
          exact, parts.decimals));
    }
    network.weights = std::vector<Decimal>();  // before the instance's block is allocated
    return {Instance(parts), network.directed, std::move(network.notes)};
  }
  throw InputError({network.source}, "a threshold, or the weights into one vertex, exceed 4.6e18",
                   "divide all weights and thresholds by a common factor");
}

}  // namespace tsslab
