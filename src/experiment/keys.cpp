#include "tsslab/experiment/keys.hpp"

#include <algorithm>

#include "tsslab/algorithms/goal.hpp"
#include "tsslab/algorithms/registry.hpp"
#include "tsslab/formats/read_network.hpp"
#include "tsslab/formats/write_network.hpp"
#include "tsslab/graph/types.hpp"

namespace tsslab {
namespace {

constexpr Range kPositive = {.min_excluded = true};
constexpr Range kShare = {.max = 1};

ParameterSpec text_key(const char* name, const char* help) { return {name, ParameterSpec::Type::kChoice, "", help}; }

ParameterSpec whole_key(const char* name, const char* help, Range range = {}, const char* default_value = "") {
  return {name, ParameterSpec::Type::kInteger, default_value, help, range};
}

ParameterSpec real_key(const char* name, const char* help, Range range = {}, const char* default_value = "") {
  return {name, ParameterSpec::Type::kReal, default_value, help, range};
}

std::vector<ParameterSpec> reader_option_keys() {
  std::vector<ParameterSpec> keys;
  for (const ReadOptionSpec& option : read_option_specs()) {
    keys.push_back({option.key, ParameterSpec::Type::kChoice, "", option.help, {}, option.choices});
  }
  return keys;
}

std::vector<TypedKeys> generator_keys() {
  const ParameterSpec n = whole_key("n", "vertices", {1, kMaxVertices});
  return {
      {"watts-strogatz",
       "a ring with rewired edges",
       {n, whole_key("k", "neighbours on the ring; even"), real_key("p", "chance that an edge is rewired", kShare)}},
      {"barabasi-albert", "preferential attachment", {n, whole_key("m", "edges of each new vertex", {.min = 1})}},
      {"erdos-renyi",
       "uniformly random edges; give p or m",
       {n},
       {real_key("p", "chance that a pair is joined", kShare), whole_key("m", "edges")}},
  };
}

std::vector<TypedKeys> weight_keys() {
  return {
      {"file", "the network file's weights"},
      {"constant", "one weight for all arcs", {}, {real_key("value", "the weight", kPositive, "1")}},
      {"uniform", "drawn for each arc", {real_key("min", "least weight"), real_key("max", "greatest weight")}},
  };
}

std::vector<TypedKeys> threshold_keys() {
  return {
      {"file", "the network file's thresholds"},
      {"constant", "one threshold for all vertices", {real_key("value", "the threshold")}},
      {"majority", "half of the in-weight"},
      {"fraction", "one share of the in-weight", {real_key("value", "the share", kShare)}},
      {"uniform",
       "a share of the in-weight, drawn for each vertex",
       {real_key("min", "least share", kShare), real_key("max", "greatest share", kShare)}},
  };
}

std::vector<TypedKeys> amount_keys() {
  return {
      {"file", "the column of vertex_file, or else the network file's vertex attribute"},
      {"degree", "the out-degree"},
      {"constant", "one amount for all vertices", {}, {real_key("value", "the amount", {}, "1")}},
      {"uniform", "drawn for each vertex", {real_key("min", "least amount"), real_key("max", "greatest amount")}},
  };
}

ParameterSpec key_among(const std::vector<ParameterSpec>& keys, const char* name) {
  return *std::ranges::find(keys, name, &ParameterSpec::name);
}

ProgramKeys program_keys() {
  using Type = ParameterSpec::Type;
  return {
      .file = text_key("file", "a Python script, relative to the experiment file"),
      .function = {"function", Type::kChoice, "search", "the function in it, which takes a problem and a run"},
      .command = text_key("command", "a program and its arguments, with placeholders; no shell sees it"),
      .input = {"input", Type::kChoice, "dltm", "the format of the instance", {}, written_formats()},
      .output =
          {"output", Type::kChoice, "sets", "each line is a set, or all the output is one", {}, {"sets", "column"}},
      .depends = text_key("depends", "further files whose content is part of a job's id"),
      .deterministic = {"deterministic", Type::kBoolean, "false", "run once for each network, not for each seed"},
      .grace = real_key("grace", "seconds from SIGTERM at the time limit to SIGKILL", kPositive, "5"),
  };
}

}  // namespace

const ExperimentKeys& experiment_keys() {
  using Type = ParameterSpec::Type;
  static const ExperimentKeys keys = {
      .name = text_key("name", "what results and reports call it"),
      .description = text_key("description", "a remark for the reader"),
      .seeds = whole_key("seeds", "the seeds of the runs"),
      .trace_every = whole_key("every", "iterations between trace points; 0 for improvements only", {}, "0"),
      .file = text_key("file", "a network file, relative to the experiment file"),
      .hint = text_key("hint", "how to get the file; shown if it is missing"),
      .directed = {"directed", Type::kBoolean, "", "default: as the file says, else false"},
      .network_seed =
          whole_key("seed", "draws the network and its uniform weights, thresholds, costs and values", {}, "0"),
      .zero_threshold = {"zero_threshold",
                         Type::kChoice,
                         "inactive",
                         "whether a vertex with threshold 0 is active without any input",
                         {},
                         {"inactive", "active"}},
      .coverage = real_key("coverage", "share of the vertices to activate, rounded up", {0, 1, true}),
      .activate = whole_key("activate", "number of vertices to activate", {1, kMaxVertices}),
      .target = whole_key("target", "every algorithm's target on this network", {0, kMaxVertices}),
      .max_seeds = key_among(goal_parameters(), "max_seeds"),
      .max_cost = key_among(goal_parameters(), "max_cost"),
      .fixed = key_among(goal_parameters(), "fixed"),
      .forbidden = key_among(goal_parameters(), "forbidden"),
      .vertex_file = key_among(reader_option_keys(), "vertex_file"),
      .reader_options = reader_option_keys(),
      .budget = budget_parameters(),
      .generators = generator_keys(),
      .weights = weight_keys(),
      .thresholds = threshold_keys(),
      .amounts = amount_keys(),
      .range_from = real_key("from", "the first value"),
      .range_to = real_key("to", "the last value, inclusive"),
      .range_step = real_key("step", "add this each time; default 1", kPositive),
      .range_factor = real_key("factor", "multiply by this each time", {.min = 1, .min_excluded = true}),
      .range_count = whole_key("count", "this many evenly spaced values", {.min = 2}),
      .range_log = {"log", Type::kBoolean, "false", "space the `count` values on a logarithmic scale"},
      .start_from = text_key("start_from", "a set file to start from, relative to the experiment file"),
      .program = program_keys(),
  };
  return keys;
}

std::vector<TypedKeys> program_types() {
  const ProgramKeys& keys = experiment_keys().program;
  Algorithm common{.parameters = {keys.deterministic, keys.grace}};
  add_common_parameters(common);
  std::vector<TypedKeys> types = {{"python", "your own Python function", {keys.file}, {keys.function}},
                                  {"external", "an outside program", {keys.command}, {keys.input, keys.output}}};
  for (TypedKeys& type : types)
    type.optional.insert(type.optional.end(), common.parameters.begin(), common.parameters.end());
  return types;
}

bool takes_any_text(const ParameterSpec& spec) {
  return spec.type == ParameterSpec::Type::kChoice && spec.choices.empty();
}

bool takes_boolean(const ParameterSpec& spec) {
  return spec.type == ParameterSpec::Type::kBoolean || std::ranges::count(spec.choices, "true") > 0;
}

}  // namespace tsslab
