#include "tsslab/cli/goal_arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "tsslab/formats/text/words.hpp"
#include "tsslab/problem/pose.hpp"

namespace tsslab {

void GoalArguments::declare(Arguments& arguments, Offered offered) {
  for (const ProblemOption& option : problem_options()) {
    if (offered == Offered::kCoverageOnly && option.role != ProblemOption::Role::kCoverage) continue;
    const std::string flag = formats::flag_of(option.name);
    std::string help = option.help;
    help[0] = static_cast<char>(std::toupper(help[0]));
    if (const auto* number = std::get_if<NumberOption>(&option.kind)) {
      arguments.option(flag, options_[option.name], help, number->whole ? "N" : "F");
    } else if (std::holds_alternative<AmountsOption>(option.kind)) {
      arguments.option(flag, options_[option.name], help, "SCHEME");
    } else {
      arguments.repeated(flag, labels_[option.name], help, "LABELS");
    }
  }
}

Problem GoalArguments::load(const NetworkArguments& network, NetworkDetails* details) const {
  std::map<std::string, std::string> given;
  for (const auto& [name, text] : options_) {
    if (text) given[name] = *text;
  }
  for (const auto& [name, lines] : labels_) given[name] = fmt::to_string(fmt::join(lines, "\n"));
  const ProblemOptions options = ProblemOptions::read(given, ProblemOptions::Spelling::kFlag);
  ReadReport report;
  BuiltInstance built = network.load(&report, options.wanted_attributes(), details != nullptr);
  Goal lists = goal_lists(built.instance, options, report.vertices, network.instance_seed(), built.notes);
  Problem problem = make_problem(posed_instance(built.instance, options, built.notes), options, std::move(lists));
  for (const std::string& note : built.notes) fmt::print(stderr, "note: {}\n", note);
  if (details != nullptr) *details = {built.directed, std::move(report.vertices.other_columns)};
  return problem;
}

nlohmann::ordered_json json_number(Decimal number) {
  const std::optional<std::int64_t> whole = number.integer();
  return whole ? nlohmann::ordered_json(*whole) : nlohmann::ordered_json(number.to_double());
}

}  // namespace tsslab
