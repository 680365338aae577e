// The options of a goal, and the checks that need no network. goal_amounts.cpp has the rest of goal.hpp.

#include "tsslab/algorithms/goal.hpp"

#include <fmt/format.h>

#include <sstream>

#include "tsslab/graph/input_error.hpp"
#include "tsslab/graph/scheme_text.hpp"

namespace tsslab {
namespace {

VertexChoice read_vertex_choice(const std::string& text) {
  VertexChoice choice{.from_file = text == "file"};
  std::istringstream lines(choice.from_file ? "" : text);
  for (std::string line; std::getline(lines, line);) choice.lines.push_back(line);
  return choice;
}

}  // namespace

std::vector<std::string> GoalRecipe::wanted_attributes() const {
  std::vector<std::string> names;
  if (costs && costs->type == AmountScheme::Type::kFile) names.emplace_back("cost");
  if (values && values->type == AmountScheme::Type::kFile) names.emplace_back("value");
  if (fixed.from_file) names.emplace_back("fixed");
  if (forbidden.from_file) names.emplace_back("forbidden");
  return names;
}

Goal GoalRecipe::outline() const {
  return {.max_cost = has_limit() ? std::optional<Amount>(1) : std::nullopt,
          .costs = std::vector<Amount>(costs ? 1 : 0),
          .values = std::vector<Amount>(values ? 1 : 0),
          .fixed = VertexSet(fixed.empty() ? 0 : 1),
          .forbidden = VertexSet(forbidden.empty() ? 0 : 1)};
}

std::string GoalRecipe::spelled(std::string key) const {
  if (!as_flags) return key;
  std::ranges::replace(key, '_', '-');
  return "--" + key;
}

std::vector<ParameterSpec> goal_parameters() {
  using Type = ParameterSpec::Type;
  return {{"coverage", Type::kReal, "1", "share of the vertices to activate, rounded up (default 1)", {0, 1, true}},
          {"activate", Type::kInteger, "", "number of vertices to activate"},
          {"max_seeds", Type::kInteger, "", "in place of a coverage: activate the most with this many seeds"},
          {"max_cost", Type::kReal, "", "in place of a coverage: activate the most with seeds that cost this much"},
          {"costs", Type::kChoice, "", "what each seed costs: file, degree, constant:C or uniform:MIN:MAX"},
          {"values", Type::kChoice, "", "what each active vertex is worth, by the same schemes"},
          {"fixed", Type::kChoice, "", "vertices that must be seeds: labels, or file"},
          {"forbidden", Type::kChoice, "", "vertices that must not be seeds: labels, or file"}};
}

GoalRecipe read_goal_options(const std::map<std::string, std::string>& options, bool as_flags) {
  GoalRecipe recipe{.as_flags = as_flags};
  for (const auto& option : options) {
    const std::string &key = option.first, &text = option.second, name = recipe.spelled(key);
    std::string digits = text;
    std::erase(digits, '_');
    const Decimal number = Decimal::parse(digits).value_or(Decimal(-1));
    const auto require = [&](bool holds, const char* wanted) {
      if (!holds) throw InputError({}, fmt::format("{} cannot be '{}'", name, text), fmt::format("give {}", wanted));
    };
    if (key == "coverage") {
      require(number > Decimal(0) && number <= Decimal(1), "a share in (0, 1], such as 0.75");
      recipe.coverage = number;
    } else if (key == "activate" || key == "max_seeds") {
      require(number.integer().value_or(-1) >= 0, "a whole number >= 0");
      (key == "activate" ? recipe.activate : recipe.max_seeds) = number.integer().value_or(0);
    } else if (key == "max_cost") {
      require(number >= Decimal(0), "a number >= 0");
      recipe.max_cost = number;
    } else if (key == "costs" || key == "values") {
      (key == "costs" ? recipe.costs : recipe.values) = read_amount_scheme(text, name);
    } else {
      (key == "fixed" ? recipe.fixed : recipe.forbidden) = read_vertex_choice(text);
    }
  }
  settle_goal_recipe(recipe);
  return recipe;
}

void settle_goal_recipe(GoalRecipe& recipe) {
  std::vector<std::string> given;
  if (recipe.coverage) given.push_back(recipe.spelled("coverage"));
  if (recipe.activate) given.push_back(recipe.spelled("activate"));
  if (recipe.max_seeds) given.push_back(recipe.spelled("max_seeds"));
  if (recipe.max_cost) given.push_back(recipe.spelled("max_cost"));
  if (given.size() > 1) throw InputError({}, fmt::format("{} and {} are both given", given[0], given[1]), "keep one");
  const std::string costs = recipe.spelled("costs"), max_seeds = recipe.spelled("max_seeds"),
                    max_cost = recipe.spelled("max_cost");
  if (recipe.max_cost && !recipe.costs) recipe.costs = AmountScheme{AmountScheme::Type::kFile};
  if (recipe.max_seeds && recipe.costs) {
    throw InputError({}, fmt::format("{} have no effect under {}", costs, max_seeds),
                     fmt::format("limit them with {}, or leave them out", max_cost));
  }
  if (recipe.values && !recipe.has_limit()) {
    throw InputError({}, recipe.spelled("values") + " have no effect on a coverage, which counts vertices",
                     fmt::format("give {} or {}, or leave them out", max_seeds, max_cost));
  }
}

Vertex required_count(Vertex vertex_count, const GoalRecipe& recipe) {
  if (recipe.has_limit()) return 0;
  if (!recipe.activate) return static_cast<Vertex>(recipe.coverage.value_or(Decimal(1)).share_of(vertex_count));
  if (*recipe.activate > vertex_count) {
    throw InputError({},
                     fmt::format("{} {} is more than the network's {} vertices", recipe.spelled("activate"),
                                 *recipe.activate, vertex_count),
                     "lower it, or use " + recipe.spelled("coverage"));
  }
  return static_cast<Vertex>(*recipe.activate);
}

}  // namespace tsslab
