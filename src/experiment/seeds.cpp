#include "tsslab/experiment/seeds.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tsslab/experiment/limits.hpp"
#include "tsslab/experiment/range.hpp"
#include "tsslab/experiment/section.hpp"

namespace tsslab {
namespace {

void gather_seeds(const YamlRef& node, std::vector<std::uint64_t>& seeds, Faults& faults) {
  if (node->kind == YamlNode::Kind::kList) {
    if (node->items.empty()) faults.add(node->where, "the list of seeds is empty", "give at least one");
    for (const YamlRef& item : node->items) gather_seeds(item, seeds, faults);
  } else if (node->kind == YamlNode::Kind::kMapping) {
    for (const Decimal& value : range_values(node, kMaxJobs - std::min(kMaxJobs, seeds.size()), faults).values) {
      const std::optional<std::int64_t> seed = value.integer();
      if (!seed) return faults.add(node->where, fmt::format("a seed cannot be {}", value.text()), "give whole numbers");
      seeds.push_back(*seed);
    }
  } else if (const auto seed = canonical_value(*node, experiment_keys().seeds, faults)) {
    seeds.push_back(std::stoull(*seed));
  }
}

}  // namespace

std::vector<std::uint64_t> read_seeds(const YamlRef& node, Faults& faults) {
  std::vector<std::uint64_t> seeds;
  gather_seeds(node, seeds, faults);
  std::vector<std::uint64_t> sorted = seeds;
  std::ranges::sort(sorted);
  if (const auto repeated = std::ranges::adjacent_find(sorted); repeated != sorted.end()) {
    faults.add(node->where, fmt::format("the seed {} is given twice", *repeated), "its runs would be equal; keep one");
  }
  return seeds;
}

}  // namespace tsslab
