#pragma once

#include "tsslab/algorithms/parameters.hpp"
#include "tsslab/graph/instance.hpp"
#include "tsslab/graph/vertex_data.hpp"

// From what the user asks for, in an experiment file, flags or Python, to a Problem. All of it throws InputError,
// without a location.
namespace tsslab {

// The vertices that a file marks, or else those that these lines name, as in a set file.
struct VertexChoice {
  bool from_file = false;
  std::vector<std::string> lines = {};

  bool empty() const { return !from_file && lines.empty(); }
};

struct GoalRecipe {
  // At most one of these four. Without any, every vertex is required.
  std::optional<Decimal> coverage;
  std::optional<std::uint64_t> activate, max_seeds;
  std::optional<Decimal> max_cost;
  std::optional<AmountScheme> costs, values;
  VertexChoice fixed, forbidden;
  bool as_flags = false;  // how messages spell the keys

  bool has_limit() const { return max_seeds || max_cost; }
  // Whether only loading the network can tell if the goal is sound.
  bool needs_vertices() const { return costs || values || !fixed.empty() || !forbidden.empty(); }
  // Those that `file` asks for, among cost, value, fixed and forbidden.
  std::vector<std::string> wanted_attributes() const;
  // A goal with the same parts, for require_support() before there is a network.
  Goal outline() const;
  std::string spelled(std::string key) const;
};

// The options that say what a set must achieve. The flags and Python's arguments are made from them.
std::vector<ParameterSpec> goal_parameters();
// By those options that are given. The result has passed settle_goal_recipe().
GoalRecipe read_goal_options(const std::map<std::string, std::string>& options, bool as_flags = false);
// Refuses keys that do not go together. `max_cost` without `costs` gets those of the file.
void settle_goal_recipe(GoalRecipe& recipe);

// The number of vertices to activate: 0 under a limit.
Vertex required_count(Vertex vertex_count, const GoalRecipe& recipe);
// The costs, values, and fixed and forbidden vertices, which all points of a sweep over limits share. `seed` draws
// uniform amounts.
Goal unlimited_goal(const Instance& instance, const GoalRecipe& recipe, const VertexData& data, std::uint64_t seed,
                    std::vector<std::string>& notes);
// That goal with the recipe's limit.
Goal limited(Goal goal, const GoalRecipe& recipe);
// The same as a problem. It refuses one that is impossible.
Problem make_problem(const Instance& instance, const GoalRecipe& recipe, Goal unlimited);

}  // namespace tsslab
