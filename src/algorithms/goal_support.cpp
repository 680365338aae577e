#include "tsslab/algorithms/goal_support.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tsslab/algorithms/external/program.hpp"
#include "tsslab/algorithms/registry.hpp"
#include "tsslab/graph/input_error.hpp"

namespace tsslab {
namespace {

std::string supporters(const Goal& goal, bool of_starts) {
  std::vector<std::string> names;
  for (const Algorithm& other : algorithms()) {
    if (unsupported_key(other.goals, goal).empty() && (other.constructive || !of_starts)) names.push_back(other.name);
  }
  return fmt::format("these support this goal: {}", fmt::join(names, ", "));
}

// A command that takes some kind of aim must take the goal's. One that takes none may know it by other means.
void require_aim(const Program& program, const Goal& goal) {
  const char* const aim = !goal.max_cost ? "required" : goal.costs.empty() ? "max_seeds" : "max_cost";
  if (program.has_placeholder(aim) || (goal.max_cost && program.has_placeholder("max_cost"))) return;
  for (const char* const other : {"required", "max_seeds", "max_cost"}) {
    if (!program.has_placeholder(other)) continue;
    throw InputError({}, fmt::format("the command takes {{{}}}, which this goal does not have", other),
                     fmt::format("add {{{}}} to it; {}", aim, supporters(goal, false)));
  }
}

}  // namespace

std::string_view unsupported_key(const GoalSupport& support, const Goal& goal) {
  if (goal.max_cost && !support.max_cost) return goal.costs.empty() ? "max_seeds" : "max_cost";
  if (!goal.costs.empty() && !support.costs) return "costs";
  if (!goal.values.empty() && !support.values) return "values";
  if (!goal.fixed.empty() && !support.fixed_and_forbidden) return "fixed";
  if (!goal.forbidden.empty() && !support.fixed_and_forbidden) return "forbidden";
  return {};
}

void require_support(const AlgorithmConfig& config, const Goal& goal) {
  const Algorithm& algorithm = *config.algorithm;
  if (const std::string_view key = unsupported_key(algorithm.goals, goal); !key.empty()) {
    throw InputError({}, fmt::format("'{}' does not support a goal with '{}'", algorithm.name, key),
                     supporters(goal, false));
  }
  if (config.program) require_aim(*config.program, goal);
  if (goal == Goal{}) return;
  for (const ParameterSpec& spec : algorithm.parameters) {
    if (spec.type != ParameterSpec::Type::kStart || config.parameters.text(spec.name) == "all") continue;
    const Algorithm& start = find_algorithm(config.parameters.text(spec.name));
    if (const std::string_view key = unsupported_key(start.goals, goal); !key.empty()) {
      throw InputError(
          {},
          fmt::format("'{}', the start of '{}', does not support a goal with '{}'", start.name, algorithm.name, key),
          supporters(goal, true));
    }
  }
}

}  // namespace tsslab
