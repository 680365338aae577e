#include <fmt/format.h>

#include <memory>
#include <nlohmann/json.hpp>

#include "tsslab/algorithms/core/set_details.hpp"
#include "tsslab/cascade/instruction_set.hpp"
#include "tsslab/cli/goal_arguments.hpp"
#include "tsslab/cli/network_arguments.hpp"
#include "tsslab/cli/set_arguments.hpp"
#include "tsslab/experiment/set_file.hpp"
#include "tsslab/parallel/thread_limit.hpp"
#include "tsslab/parallel/thread_pool.hpp"
#include "tsslab/problem/verdict.hpp"

namespace tsslab {
namespace {

class EvaluateCommand : public Command {
 public:
  std::string name() const override { return "evaluate"; }
  std::string summary() const override { return "Judge a set of seeds on one network; status 1 if it is infeasible"; }

  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    arguments.required("SET", set_, "A label on each line, or the output of solve; - for the standard input");
    goal_.declare(arguments);
    details_.declare(arguments, "Also judge the set when each threshold is off by up to this share");
    arguments.integer("--threads", threads_, "For the draws; default: OMP_NUM_THREADS, or the cores given", 1, 4096);
    arguments.flag("--json", json_, "Print one JSON object");
  }

  ExitStatus run() override {
    std::vector<std::string> inputs = network_.files();
    inputs.push_back(set_);
    details_.check(inputs);
    const int threads = details_.noise() ? static_cast<int>(threads_.value_or(default_threads())) : 1;
    if (details_.noise()) instruction_set();  // refuses a bad TSSLAB_ISA before any work
    require_threads(threads);
    const NamedSet named = read_set_file(set_);
    NetworkDetails network_details;
    const Problem problem = goal_.load(network_, details_.writes_files() ? &network_details : nullptr);
    const Instance& instance = problem.instance;
    const VertexSet seeds = named.on(instance);

    const Verdict verdict = judge(problem, seeds);
    const Vertex rounds = count_rounds(problem, seeds);
    std::vector<std::string_view> needless;
    for (const Vertex v : verdict.feasible() ? needless_seeds(problem, seeds) : VertexSet()) {
      needless.push_back(instance.label(v));
    }
    const std::optional<Robustness> robustness = details_.robustness(problem, seeds, threads);
    if (json_) {
      nlohmann::ordered_json object = {{"size", seeds.size()},
                                       {"activated", verdict.activated},
                                       {"required", problem.required},
                                       {"feasible", verdict.feasible()},
                                       {"rounds", rounds},
                                       {"needless", needless},
                                       {"objective", Objective(problem.goal, instance.vertex_count()).name()},
                                       {"cost", json_number(verdict.cost)},
                                       {"value", json_number(verdict.value)},
                                       {"fault", verdict.fault},
                                       {"nominal_activated", verdict.nominal_activated}};
      if (robustness) object["robustness"] = robustness_json(*robustness);
      fmt::print("{}\n", object.dump());
    } else {
      const Goal& goal = problem.goal;
      fmt::print("size       {}\n", seeds.size());
      if (!goal.costs.empty()) fmt::print("cost       {}\n", verdict.cost.text());
      fmt::print("activated  {} of {}\n", verdict.activated, instance.vertex_count());
      if (!instance.nominal_thresholds().empty())
        fmt::print("nominal    {} without the margin\n", verdict.nominal_activated);
      if (!goal.values.empty()) fmt::print("value      {}\n", verdict.value.text());
      if (!goal.max_cost) fmt::print("required   {}\n", problem.required);
      if (robustness) fmt::print("noise      {}\n", robustness_text(problem, *robustness));
      const std::string no = goal == Goal{} ? "no" : "no: " + verdict.fault;
      fmt::print("feasible   {}\nrounds     {}\nneedless   {}\n", verdict.feasible() ? "yes" : no, rounds,
                 needless.size());
      for (const std::string_view label : needless) fmt::print("{}\n", set_file_line(label));
    }
    details_.write_files(problem, seeds, network_details, threads);
    return verdict.feasible() ? ExitStatus::kDone : ExitStatus::kFailed;
  }

 private:
  NetworkArguments network_;
  GoalArguments goal_;
  SetArguments details_;
  std::string set_;
  std::optional<std::int64_t> threads_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> evaluate_command() { return std::make_unique<EvaluateCommand>(); }

}  // namespace tsslab
