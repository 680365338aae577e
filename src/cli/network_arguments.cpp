#include "tsslab/cli/network_arguments.hpp"

#include <fmt/format.h>

#include "tsslab/base/input_error.hpp"
#include "tsslab/formats/text/words.hpp"
#include "tsslab/graph/scheme_text.hpp"

namespace tsslab {

void NetworkArguments::declare(Arguments& arguments) {
  arguments.required("NETWORK", file_, "The network file: plain, compressed or in an archive");
  arguments.flag("--directed", directed_, "Read each link as an arc (default: as the file states, else undirected)");
  arguments.flag("--undirected", undirected_, "Read each link as two arcs");
  arguments.option("--weights", weights_,
                   "file, constant:W, inverse-degree or uniform:MIN:MAX (default: the file's, else 1)", "SCHEME");
  arguments.option(
      "--thresholds", thresholds_,
      "file, majority, constant:T, or a share of the in-weight: fraction:F, fraction:file or uniform:MIN:MAX "
      "(default: the file's, else majority)",
      "SCHEME");
  arguments.option("--zero-threshold", zero_threshold_,
                   "Whether a vertex with threshold 0 starts inactive (default) or active", "RULE");
  arguments.integer("--instance-seed", instance_seed_,
                    "Draws uniform weights, thresholds, costs and values (default: 0)", 0);
  read_options_.resize(read_option_specs().size());
  for (std::size_t i = 0; i < read_options_.size(); ++i) {
    const ReadOptionSpec& spec = read_option_specs()[i];
    std::string choices;
    for (const std::string& choice : spec.choices) choices += (choices.empty() ? ": " : ", ") + choice;
    arguments.option(formats::flag_of(spec.key), read_options_[i], spec.help + choices, spec.is_path ? "FILE" : "TEXT");
  }
}

std::vector<std::string> NetworkArguments::files() const {
  std::vector<std::string> all = {file_};
  for (std::size_t i = 0; i < read_options_.size(); ++i) {
    if (read_option_specs()[i].is_path && read_options_[i]) all.push_back(*read_options_[i]);
  }
  return all;
}

InstanceRecipe NetworkArguments::recipe() const {
  InstanceRecipe recipe{.seed = instance_seed()};
  if (weights_) recipe.weights = read_weight_scheme(*weights_, "--weights");
  if (thresholds_) {
    std::error_code ignored;
    if (*thresholds_ != "file" && *thresholds_ != "majority" &&
        std::filesystem::is_regular_file(*thresholds_, ignored)) {
      throw InputError({}, "--thresholds takes a scheme, not a file", "write --threshold-file " + *thresholds_);
    }
    recipe.thresholds = read_threshold_scheme(*thresholds_, "--thresholds");
  }
  if (zero_threshold_) recipe.zero_threshold = read_zero_threshold(*zero_threshold_, "--zero-threshold");
  return recipe;
}

BuiltInstance NetworkArguments::load(ReadReport* report, std::vector<std::string> vertex_attributes,
                                     bool keep_other_columns) const {
  if (directed_ && undirected_) throw InputError({}, "--directed and --undirected contradict each other", "give one");
  const InstanceRecipe chosen = recipe();
  ReadOptions options{.vertex_attributes = std::move(vertex_attributes), .keep_other_columns = keep_other_columns};
  if (directed_ || undirected_) options.directed = directed_;
  options.ignore_weights = !chosen.wants_weights();
  options.ignore_thresholds = !chosen.wants_thresholds();
  for (std::size_t i = 0; i < read_options_.size(); ++i) {
    options.*read_option_specs()[i].member = read_options_[i].value_or("");
  }
  return build_instance(read_network(file_, options, report), chosen);
}

}  // namespace tsslab
