#include <fmt/format.h>

#include <memory>
#include <nlohmann/json.hpp>

#include "tsslab/algorithms/presolve/components.hpp"
#include "tsslab/algorithms/presolve/presolve.hpp"
#include "tsslab/cli/network_arguments.hpp"

namespace tsslab {
namespace {

struct AmountRange {
  Weight least = kMaxWeightSum;
  Weight most = 0;

  void include(Weight amount) {
    least = std::min(least, amount);
    most = std::max(most, amount);
  }
};

struct InstanceSurvey {
  AmountRange weights;
  AmountRange thresholds;
  Vertex isolated = 0;
  Vertex unreachable = 0;  // even all their in-neighbours together do not activate them
};

InstanceSurvey survey_of(const Instance& instance) {
  InstanceSurvey survey;
  for (Vertex v = 0; v < instance.vertex_count(); ++v) {
    Weight in_weight = 0;
    for (const Arc arc : instance.in(v)) {
      survey.weights.include(arc.weight);
      in_weight += arc.weight;
    }
    survey.thresholds.include(instance.threshold(v));
    survey.isolated += instance.in(v).empty() && instance.out(v).empty() ? 1 : 0;
    survey.unreachable += in_weight < instance.need(v) ? 1 : 0;
  }
  return survey;
}

class InspectCommand : public Command {
 public:
  std::string name() const override { return "inspect"; }
  std::string summary() const override { return "Show what is read from a network file, and what is assumed"; }

  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.flag("--json", json_, "Print one JSON object");
  }

  ExitStatus run() override {
    ReadReport report;
    const BuiltInstance built = network_.load(&report);
    for (const std::string& note : built.notes) fmt::print(stderr, "note: {}\n", note);
    const nlohmann::ordered_json facts = facts_of(built, report);
    if (json_) {
      fmt::print("{}\n", as_text(facts));
      return ExitStatus::kDone;
    }
    for (const auto& fact : facts.items()) {
      if (fact.key() == "notes" || fact.value().is_null()) continue;
      std::string title = fact.key();
      std::ranges::replace(title, '_', ' ');
      fmt::print("{:<22}{}\n", title, for_people(fact.value()));
    }
    return ExitStatus::kDone;
  }

 private:
  // A file's name need not be UTF-8.
  static std::string as_text(const nlohmann::ordered_json& value) {
    return value.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
  }

  static std::string for_people(const nlohmann::ordered_json& value) {
    if (value.is_string()) return value.get<std::string>();
    if (value.is_boolean()) return value.get<bool>() ? "yes" : "no";
    if (value.is_object()) return as_text(value["min"]) + " to " + as_text(value["max"]);
    return as_text(value);
  }

  static nlohmann::ordered_json range_json(const AmountRange& range, int decimals) {
    if (range.least > range.most) return nullptr;
    const auto number = [decimals](Weight units) {
      const Decimal amount(units, -decimals);
      const std::optional<std::int64_t> whole = amount.integer();
      return whole ? nlohmann::ordered_json(*whole) : nlohmann::ordered_json(amount.to_double());
    };
    return {{"min", number(range.least)}, {"max", number(range.most)}};
  }

  // For full coverage, where nearly all of the rules apply.
  static void add_presolve_facts(nlohmann::ordered_json& facts, const Instance& instance) {
    const Presolved presolved = presolve({instance, instance.vertex_count()}, [] { return false; });
    const Instance& kernel = presolved.kernel.problem.instance;
    const std::vector<VertexSet> parts = connected_components(kernel);
    facts["presolve_seeds"] = presolved.offset;
    facts["kernel_vertices"] = kernel.vertex_count();
    facts["kernel_arcs"] = kernel.arc_count();
    facts["kernel_parts"] = parts.size();
    facts["kernel_largest_part"] = parts.empty() ? 0 : std::ranges::max_element(parts, {}, &VertexSet::size)->size();
  }

  nlohmann::ordered_json facts_of(const BuiltInstance& built, const ReadReport& report) const {
    const Instance& instance = built.instance;
    const InstanceSurvey survey = survey_of(instance);
    nlohmann::ordered_json facts;
    facts["file"] = network_.file();
    facts["format"] = report.format;
    facts["directed"] = built.directed;
    facts["vertices"] = instance.vertex_count();
    facts["arcs"] = instance.arc_count();
    facts["edges"] = built.directed ? nlohmann::ordered_json() : nlohmann::ordered_json(instance.arc_count() / 2);
    facts["records"] = report.records;
    facts["self_loops"] = report.self_loops;
    facts["duplicates"] = report.duplicates;
    facts["isolated_vertices"] = survey.isolated;
    facts["unreachable_vertices"] = survey.unreachable;
    facts["weights"] = range_json(survey.weights, instance.decimals());
    facts["thresholds"] = range_json(survey.thresholds, instance.decimals());
    add_presolve_facts(facts, instance);
    facts["first_labels"] = nlohmann::ordered_json::array();
    for (Vertex v = 0; v < std::min<Vertex>(instance.vertex_count(), 5); ++v)
      facts["first_labels"].push_back(instance.label(v));
    facts["instance_hash"] = instance.hash().hex();
    facts["notes"] = built.notes;
    return facts;
  }

  NetworkArguments network_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> inspect_command() { return std::make_unique<InspectCommand>(); }

}  // namespace tsslab
