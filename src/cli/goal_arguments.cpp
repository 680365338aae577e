#include "tsslab/cli/goal_arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "tsslab/algorithms/goal.hpp"

namespace tsslab {

void GoalArguments::declare(Arguments& arguments, Offered offered) {
  using Type = ParameterSpec::Type;
  for (const ParameterSpec& spec : goal_parameters()) {
    if (offered == Offered::kCoverageOnly && spec.name != "coverage" && spec.name != "activate") continue;
    const std::string flag = GoalRecipe{.as_flags = true}.spelled(spec.name);
    std::string help = spec.help;
    help[0] = static_cast<char>(std::toupper(help[0]));
    if (spec.name == "fixed" || spec.name == "forbidden") {
      arguments.repeated(flag, labels_[spec.name], help, "LABELS");
    } else {
      arguments.option(flag, options_[spec.name], help,
                       spec.type == Type::kChoice ? "SCHEME"
                       : spec.type == Type::kReal ? "F"
                                                  : "N");
    }
  }
}

Problem GoalArguments::load(const NetworkArguments& network) const {
  std::map<std::string, std::string> given;
  for (const auto& [name, text] : options_) {
    if (text) given[name] = *text;
  }
  for (const auto& [name, lines] : labels_) given[name] = fmt::to_string(fmt::join(lines, "\n"));
  const GoalRecipe recipe = read_goal_options(given, true);
  ReadReport report;
  BuiltInstance built = network.load(&report, recipe.wanted_attributes());
  Problem problem =
      make_problem(built.instance, recipe,
                   unlimited_goal(built.instance, recipe, report.vertices, network.instance_seed(), built.notes));
  for (const std::string& note : built.notes) fmt::print(stderr, "note: {}\n", note);
  return problem;
}

nlohmann::ordered_json json_number(Decimal number) {
  const std::optional<std::int64_t> whole = number.integer();
  return whole ? nlohmann::ordered_json(*whole) : nlohmann::ordered_json(number.to_double());
}

}  // namespace tsslab
