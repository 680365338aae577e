#include <fmt/format.h>
#include <fmt/ranges.h>

#include <atomic>
#include <csignal>
#include <memory>
#include <nlohmann/json.hpp>

#include "tsslab/algorithms/core/goal_support.hpp"
#include "tsslab/algorithms/core/solve.hpp"
#include "tsslab/algorithms/robust/solve_under_noise.hpp"
#include "tsslab/base/input_error.hpp"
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

std::atomic<bool> solve_interrupted = false;

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = [](int) { solve_interrupted = true; };
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) sigaction(signal, &action, nullptr);
}

class SolveCommand : public Command {
 public:
  std::string name() const override { return "solve"; }
  std::string summary() const override {
    return "Find a small or cheap target set, or the best seeds within a limit, for one network";
  }

  void declare(Arguments& arguments) override {
    network_.declare(arguments);
    goal_.declare(arguments);
    details_.declare(arguments, "Search for the set that does best when each threshold is off by up to this share");
    arguments.option("--algorithm", algorithm_, "See 'tsslab algorithms' (default auto)", "TYPE");
    arguments.repeated("--set", settings_, "A parameter of the algorithm", "KEY=VALUE");
    arguments.option("--start-from", start_from_, "A set file; an infeasible set is completed first", "SET");
    for (const ParameterSpec& limit : budget_parameters()) {
      std::string help = limit.help;
      help[0] = static_cast<char>(std::toupper(help[0]));
      arguments.option("--" + limit.name, limits_[limit.name], help,
                       limit.type == ParameterSpec::Type::kReal ? "S" : "N");
    }
    arguments.integer("--seed", seed_, "Seed of the search (default 1)", 0);
    arguments.integer("--threads", threads_, "Default: OMP_NUM_THREADS, or the cores given", 1, 4096);
    arguments.flag("--json", json_, "Print one JSON object");
  }

  ExitStatus run() override {
    std::vector<std::string> inputs = network_.files();
    inputs.push_back(start_from_.value_or(""));
    details_.check(inputs);
    const AlgorithmConfig config = configured();
    RunOptions options{.budget = budget(),
                       .seed = static_cast<std::uint64_t>(seed_.value_or(1)),
                       .threads = static_cast<int>(threads_.value_or(default_threads())),
                       .interrupt = &solve_interrupted};
    instruction_set();  // refuses a bad TSSLAB_ISA before any work
    require_threads(options.threads);
    NetworkDetails network_details;
    const Problem problem = goal_.load(network_, details_.writes_files() ? &network_details : nullptr);
    require_support(config, problem.goal);
    options.start_from = config.start_on(problem.instance);
    catch_interrupts();
    note_budget(config, options.budget);
    if (options.start_from) note_start(problem, *options.start_from);

    const std::optional<Noise>& noise = details_.noise();
    const RunResult result =
        noise ? solve_under_noise(problem, config, options, noise->share) : solve(problem, config, options);
    if (!result.note.empty()) fmt::print(stderr, "note: {}\n", result.note);
    note_end(problem, config, options.budget, result);
    const std::optional<Robustness> robustness = details_.robustness(problem, result.target_set, options.threads);
    (json_ ? print_json : print_text)(problem, config.algorithm->name, result, robustness);
    std::fflush(stdout);
    details_.write_files(problem, result.target_set, network_details, options.threads);
    return result.stop_reason == StopReason::kInterrupted ? ExitStatus::kInterrupted : ExitStatus::kDone;
  }

 private:
  AlgorithmConfig configured() const {
    if (algorithm_ == "python" || algorithm_ == "external") {
      throw InputError({}, fmt::format("an algorithm of type '{}' needs an experiment file", *algorithm_),
                       "write its entry there, and use `tsslab run`");
    }
    const std::map<std::string, std::string> values = settings();
    AlgorithmConfig config = configure(algorithm_.value_or("auto"), values);
    if (!start_from_) return config;
    config.require_use_of_start();
    if (values.contains("start")) throw InputError({}, "--start-from and --set start are both given", "keep one");
    config.start_from = std::make_shared<const NamedSet>(read_set_file(*start_from_));
    return config;
  }

  std::map<std::string, std::string> settings() const {
    std::map<std::string, std::string> values;
    for (const std::string& setting : settings_) {
      const std::size_t equals = setting.find('=');
      if (equals == std::string::npos) throw InputError({}, "--set " + setting + " has no value", "write KEY=VALUE");
      const std::string key = setting.substr(0, equals);
      if (!values.emplace(key, setting.substr(equals + 1)).second) {
        throw InputError({}, "--set gives '" + key + "' twice", "keep one; an experiment file can sweep it");
      }
    }
    return values;
  }

  Budget budget() const {
    Budget budget;
    for (ParameterSpec limit : budget_parameters()) {
      const std::string name = std::exchange(limit.name, "--" + limit.name);
      limit.range.min = 0;  // a flag may ask for the start alone
      if (const auto& text = limits_.at(name)) budget.set(name, limit.canonical(*text));
    }
    return budget;
  }

  static void note_budget(const AlgorithmConfig& config, const Budget& asked) {
    const Budget budget = config.effective_budget(asked);
    if (asked == Budget{} && budget != Budget{}) {
      fmt::print(stderr, "note: no budget given, so it is {{{}}}\n", budget.text());
    } else if (asked != Budget{} && budget != asked) {
      fmt::print(stderr, "note: {} heeds no limit but --seconds\n", config.algorithm->name);
    } else if (budget.target && budget == Budget{.target = budget.target}) {
      fmt::print(stderr, "note: --target alone sets no time limit; add --seconds, or end the run with Ctrl-C\n");
    }
  }

  static void note_start(const Problem& problem, const VertexSet& start) {
    const Verdict verdict = judge(problem, start);
    if (verdict.feasible()) return;
    if (problem.goal != Goal{})
      return fmt::print(stderr, "note: the given set is mended first, since {}\n", verdict.fault);
    fmt::print(stderr, "note: the given set activates {} vertices of {} required, so it is completed first\n",
               verdict.activated, problem.required);
  }

  static void note_end(const Problem& problem, const AlgorithmConfig& config, const Budget& asked,
                       const RunResult& result) {
    const StopReason reason = result.stop_reason;
    const Objective objective(problem.goal, problem.instance.vertex_count());
    if (asked.target && result.score > objective.score_at(Decimal(*asked.target))) {
      const std::string why =
          reason == StopReason::kOptimal ? fmt::format("no {} set exists", objective.is_size() ? "smaller" : "better")
          : reason == StopReason::kFinished    ? config.algorithm->name + " has finished"
          : reason == StopReason::kInterrupted ? "the run was interrupted"
                                               : fmt::format("the limit on {} ended the run", to_string(reason));
      fmt::print(stderr, "note: the target of {} was not reached: {}\n", *asked.target, why);
    } else if (asked == Budget{} && (reason == StopReason::kSeconds || reason == StopReason::kIterations)) {
      fmt::print(stderr, "note: the default limit ended the run; --{} raises it\n", to_string(reason));
    }
  }

  static void print_json(const Problem& problem, const std::string& algorithm, const RunResult& result,
                         const std::optional<Robustness>& robustness) {
    const Objective objective(problem.goal, problem.instance.vertex_count());
    std::vector<std::string_view> labels;
    labels.reserve(result.target_set.size());
    for (const Vertex v : result.target_set) labels.push_back(problem.instance.label(v));
    nlohmann::ordered_json object = {{"algorithm", algorithm},
                                     {"size", labels.size()},
                                     {"activated", result.activated},
                                     {"required", problem.required},
                                     {"seconds", result.seconds},
                                     {"iterations", result.iterations},
                                     {"evaluations", result.evaluations},
                                     {"stop_reason", to_string(result.stop_reason)},
                                     {"lower_bound", result.lower_bound},
                                     {"optimal", result.optimal},
                                     {"bound_basis", result.bound_basis},
                                     {"objective", objective.name()},
                                     {"cost", json_number(result.cost)},
                                     {"value", json_number(result.value)},
                                     {"bound", json_number(objective.of_score(result.score_bound))},
                                     {"nominal_activated", result.nominal_activated}};
    for (const Decimal margin : kSensitivityMargins) {
      object["if_higher"][margin.text()] = json_number(value_with_margin(problem, result.target_set, margin));
    }
    if (robustness) object["robustness"] = robustness_json(*robustness);
    object["target_set"] = labels;
    fmt::print("{}\n", object.dump());
  }

  static void print_text(const Problem& problem, const std::string& algorithm, const RunResult& result,
                         const std::optional<Robustness>& robustness) {
    const Goal& goal = problem.goal;
    const Objective objective(goal, problem.instance.vertex_count());
    const auto print_figure = [&](std::string_view name, const std::string& figure) {
      fmt::print("{:13}{}{}\n", name, figure, result.optimal && name == objective.name() ? " (optimal)" : "");
    };
    print_figure("size", std::to_string(result.target_set.size()));
    if (!goal.costs.empty()) print_figure("cost", result.cost.text());
    if (goal.max_cost) print_figure(objective.name(), result.value.text());
    print_figure(goal.max_cost ? "upper bound" : "lower bound", objective.of_score(result.score_bound).text());
    fmt::print("activated    {} of {}{}\n", result.activated, problem.instance.vertex_count(),
               goal.max_cost ? "" : fmt::format(", {} required", problem.required));
    if (!problem.instance.nominal_thresholds().empty())
      fmt::print("nominal      {} without the margin\n", result.nominal_activated);
    std::vector<std::string> reached;
    reached.reserve(kSensitivityMargins.size());
    for (const Decimal margin : kSensitivityMargins) {
      reached.push_back(fmt::format("{} with all thresholds {}% higher",
                                    value_with_margin(problem, result.target_set, margin).text(),
                                    Decimal(margin.digits(), margin.exponent() + 2).text()));
    }
    fmt::print("if higher    {} {}\n", reach_name(goal), fmt::join(reached, ", and "));
    if (robustness) fmt::print("noise        {}\n", robustness_text(problem, *robustness));
    fmt::print("algorithm    {}: {} iterations in {:.3f} s; stop reason: {}\n", algorithm, result.iterations,
               result.seconds, to_string(result.stop_reason));
    fmt::print("target set\n");
    for (const Vertex v : result.target_set) fmt::print("{}\n", set_file_line(problem.instance.label(v)));
  }

  NetworkArguments network_;
  GoalArguments goal_;
  SetArguments details_;
  std::optional<std::string> algorithm_, start_from_;
  std::map<std::string, std::optional<std::string>> limits_;
  std::vector<std::string> settings_;
  std::optional<std::int64_t> seed_, threads_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> solve_command() { return std::make_unique<SolveCommand>(); }

}  // namespace tsslab
