#pragma once

#include "tsslab/algorithms/parameters.hpp"

// The keys of an experiment file, beside the algorithms' own. Validation and the schema are both made from them.
namespace tsslab {

// One `type` of a generator or a scheme.
struct TypedKeys {
  std::string type;
  std::string help;
  std::vector<ParameterSpec> required = {};
  std::vector<ParameterSpec> optional = {};
};

// Of `type: python` and `type: external`.
struct ProgramKeys {
  ParameterSpec file, function, command, input, output, depends, deterministic, grace;
};

struct ExperimentKeys {
  ParameterSpec name, description, seeds, trace_every;
  ParameterSpec file, hint, directed, network_seed, zero_threshold, coverage, activate, target;
  ParameterSpec max_seeds, max_cost, fixed, forbidden, vertex_file;
  std::vector<ParameterSpec> reader_options;  // in the order of read_option_specs()
  std::vector<ParameterSpec> budget;
  std::vector<TypedKeys> generators, weights, thresholds, amounts;
  ParameterSpec range_from, range_to, range_step, range_factor, range_count, range_log;
  ParameterSpec start_from;
  ProgramKeys program;
};

const ExperimentKeys& experiment_keys();

// `python` and `external`, with all their keys but `depends` and `parameters`.
std::vector<TypedKeys> program_types();

// A key of type kChoice takes any text if it has no choices, and a boolean if they are true and false.
bool takes_any_text(const ParameterSpec& spec);
bool takes_boolean(const ParameterSpec& spec);

}  // namespace tsslab
