// A goal's costs, values and lists of vertices on one instance.

#include <fmt/format.h>

#include "tsslab/algorithms/goal.hpp"
#include "tsslab/algorithms/named_set.hpp"
#include "tsslab/cascade/verdict.hpp"
#include "tsslab/graph/input_error.hpp"
#include "tsslab/graph/random.hpp"

namespace tsslab {
namespace {

// Leaves searches room to multiply a score.
constexpr Amount kMostInAll = kForbidden / 2;

[[noreturn]] void refuse_lack(const GoalRecipe& recipe, const VertexData& data, const std::string& key,
                              const std::string& attribute) {
  const bool has_schemes = key != attribute;
  throw InputError(
      {data.source},
      fmt::format("{} are to come from the file, but its vertices have no '{}'",
                  has_schemes ? key : "the " + key + " vertices", attribute),
      fmt::format("give a {} with the columns 'vertex' and '{}', or set {} to {}", recipe.spelled("vertex_file"),
                  attribute, recipe.spelled(key), has_schemes ? "degree, constant or uniform" : "labels"));
}

std::vector<Decimal> drawn_amounts(const AmountScheme& scheme, Vertex count, Random random) {
  constexpr int kDrawnDecimals = 6;
  if (scheme.max.scaled(0).value_or(kMostInAll) >= kMostInAll) {
    throw InputError({}, "a cost or value cannot be as large as " + scheme.max.text(), "keep their sum below 1.1e18");
  }
  int decimals = std::max(scheme.min.decimals(), scheme.max.decimals());
  if (decimals > 0) decimals = std::max(decimals, kDrawnDecimals);
  while (scheme.max.scaled(decimals).value_or(kMostInAll) >= kMostInAll) --decimals;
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
    for (Amount left = kMostInAll; units.size() < amounts.size(); left -= units.back()) {
      const Amount scaled = amounts[units.size()].scaled(decimals).value_or(kMostInAll);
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

VertexSet listed_vertices(const Instance& instance, const GoalRecipe& recipe, const VertexData& data,
                          const std::string& key) {
  const VertexChoice& choice = key == "fixed" ? recipe.fixed : recipe.forbidden;
  if (choice.empty()) return {};
  if (!choice.from_file) return NamedSet{recipe.spelled(key), choice.lines, true}.on(instance);
  const std::optional<VertexSet>& stated = key == "fixed" ? data.fixed : data.forbidden;
  if (stated) return *stated;
  refuse_lack(recipe, data, key, key);
}

}  // namespace

Goal unlimited_goal(const Instance& instance, const GoalRecipe& recipe, const VertexData& data, std::uint64_t seed,
                    std::vector<std::string>& notes) {
  constexpr std::uint64_t kCostStream = 103, kValueStream = 104;  // after those of weights and thresholds
  Goal goal{.fixed = listed_vertices(instance, recipe, data, "fixed"),
            .forbidden = listed_vertices(instance, recipe, data, "forbidden")};
  if (recipe.costs) {
    const std::vector<Decimal> costs = amounts_by(*recipe.costs, instance, data.costs, Random(seed, kCostStream));
    if (costs.empty()) refuse_lack(recipe, data, "costs", "cost");
    goal.cost_decimals = to_whole_units(costs, "costs", goal.costs, notes);
  }
  if (recipe.values) {
    const std::vector<Decimal> values = amounts_by(*recipe.values, instance, data.values, Random(seed, kValueStream));
    if (values.empty()) refuse_lack(recipe, data, "values", "value");
    goal.value_decimals = to_whole_units(values, "values", goal.values, notes);
  }
  return goal;
}

Goal limited(Goal goal, const GoalRecipe& recipe) {
  if (recipe.max_seeds) goal.max_cost = static_cast<Amount>(std::min<std::uint64_t>(*recipe.max_seeds, kMostInAll));
  if (!recipe.max_cost) return goal;
  // Rounded down to the costs' unit, which allows the same sets.
  const Amount limit = std::min(recipe.max_cost->scaled(goal.cost_decimals).value_or(kMostInAll), kMostInAll);
  goal.max_cost = limit - (Decimal(limit, -goal.cost_decimals) > *recipe.max_cost ? 1 : 0);
  return goal;
}

Problem make_problem(const Instance& instance, const GoalRecipe& recipe, Goal unlimited) {
  Problem problem{instance, required_count(instance.vertex_count(), recipe), limited(std::move(unlimited), recipe)};
  require_possible(problem);
  return problem;
}

}  // namespace tsslab
