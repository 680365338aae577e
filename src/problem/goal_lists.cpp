// The lists of a goal on one instance: the amounts of its vertices, and those that are named.

#include <fmt/format.h>

#include "tsslab/base/input_error.hpp"
#include "tsslab/base/random.hpp"
#include "tsslab/problem/named_set.hpp"
#include "tsslab/problem/pose.hpp"

namespace tsslab {
namespace {

std::vector<Decimal> drawn_amounts(const AmountScheme& scheme, Vertex count, Random random) {
  constexpr int kDrawnDecimals = 6;
  if (scheme.max.scaled(0).value_or(kMostAmount) >= kMostAmount) {
    throw InputError({}, "a cost or value cannot be as large as " + scheme.max.text(), "keep their sum below 1.1e18");
  }
  int decimals = std::max(scheme.min.decimals(), scheme.max.decimals());
  if (decimals > 0) decimals = std::max(decimals, kDrawnDecimals);
  while (scheme.max.scaled(decimals).value_or(kMostAmount) >= kMostAmount) --decimals;
  const Amount least = scheme.min.scaled(decimals).value(), most = scheme.max.scaled(decimals).value();
  std::vector<Decimal> amounts(count);
  for (Decimal& amount : amounts) amount = Decimal(least + random.below(most - least + 1), -decimals);
  return amounts;
}

std::vector<Decimal> amounts_by(const AmountScheme& scheme, const Instance& instance,
                                const std::vector<Decimal>& stated, Random random) {
  using Type = AmountScheme::Type;
  if (scheme.type == Type::kFile) return stated;
  if (scheme.type == Type::kUniform) return drawn_amounts(scheme, instance.vertex_count(), random);
  std::vector<Decimal> amounts(instance.vertex_count(), scheme.value);
  for (Vertex v = 0; v < amounts.size() && scheme.type == Type::kDegree; ++v)
    amounts[v] = Decimal(instance.out(v).size());
  return amounts;
}

// In the finest unit that holds their sum. Returns its decimals.
int to_whole_units(const std::vector<Decimal>& amounts, const std::string& what, std::vector<Amount>& units,
                   std::vector<std::string>& notes) {
  int exact = 0;
  for (const Decimal& amount : amounts) exact = std::max(exact, amount.decimals());
  for (int decimals = exact; decimals >= 0; --decimals) {
    units.clear();
    for (Amount left = kMostAmount; units.size() < amounts.size(); left -= units.back()) {
      const Amount scaled = amounts[units.size()].scaled(decimals).value_or(kMostAmount);
      if (scaled >= left) break;
      units.push_back(scaled);
    }
    if (units.size() < amounts.size()) continue;
    if (decimals < exact) {
      notes.push_back(fmt::format("{} are rounded half up from {} to {} decimals, the most that can be added exactly",
                                  what, exact, decimals));
    }
    return decimals;
  }
  throw InputError({}, fmt::format("the {} add up to more than 1.1e18", what), "divide them by a common factor");
}

[[noreturn]] void refuse_missing_attribute(const ProblemOption& option, const ProblemOptions& options,
                                           const VertexData& data) {
  const bool is_amounts = std::holds_alternative<AmountsOption>(option.kind);
  const std::string other_heading =
      is_amounts ? fmt::format(", name another column with {}", options.spelled(option.attribute + "_column")) : "";
  throw InputError({.file = data.source},
                   fmt::format("{} are to come from the file, but its vertices have no '{}'",
                               is_amounts ? option.name : "the " + option.name + " vertices", option.attribute),
                   fmt::format("give a {} with the columns 'vertex' and '{}'{}, or set {} to {}",
                               options.spelled("vertex_file"), option.attribute, other_heading,
                               options.spelled(option.name), is_amounts ? "degree, constant or uniform" : "labels"));
}

}  // namespace

Goal goal_lists(const Instance& instance, const ProblemOptions& options, const VertexData& data, std::uint64_t seed,
                std::vector<std::string>& notes) {
  Goal goal;
  const OptionNames given = options.names();
  for (const ProblemOption& option : problem_options()) {
    if (!given.contains(option.name)) continue;
    if (const auto* kind = std::get_if<AmountsOption>(&option.kind)) {
      const std::vector<Decimal> amounts = amounts_by(*options.find<AmountScheme>(option.name), instance,
                                                      data.*kind->stated, Random(seed, kind->random_stream));
      if (amounts.empty()) refuse_missing_attribute(option, options, data);
      goal.*kind->decimals = to_whole_units(amounts, option.name, goal.*kind->units, notes);
    }
    if (const auto* kind = std::get_if<VerticesOption>(&option.kind)) {
      const VertexChoice& choice = *options.find<VertexChoice>(option.name);
      const std::optional<VertexSet>& stated = data.*kind->stated;
      if (choice.from_file && !stated) refuse_missing_attribute(option, options, data);
      const NamedSet named{.file = options.spelled(option.name), .lines = choice.lines, .from_json = true};
      goal.*kind->vertices = choice.from_file ? *stated : named.on(instance);
    }
  }
  return goal;
}

}  // namespace tsslab
