#include "tsslab/cli/network_arguments.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tsslab/experiment/schemes.hpp"
#include "tsslab/graph/input_error.hpp"

namespace tsslab {
namespace {

std::vector<std::string> scheme_words(const std::string& text) {
  std::vector<std::string> words;
  for (std::size_t at = 0; at < text.size();) {
    std::size_t end = std::min({text.find_first_of(":,=() ", at), text.find("..", at), text.size()});
    // A dash between two numbers makes a range; elsewhere it is a sign.
    const std::size_t dash = text.find('-', at + 1);
    if (dash < end && Decimal::parse(text.substr(at, dash - at))) end = dash;
    if (end > at) words.push_back(text.substr(at, end - at));
    at = end + (text.compare(end, 2, "..") == 0 ? 2 : 1);
  }
  return words;
}

// Turns "uniform:1:100", "type=uniform,min=1,max=100" and their like into the experiment file's flow form.
std::string scheme_as_yaml(const std::string& text, const std::string& flag) {
  if (text.find('{') != std::string::npos) return text;
  std::vector<std::string> words = scheme_words(text);
  const auto is_number = [](const std::string& word) { return Decimal::parse(word).has_value(); };
  if (words.size() == 1 && is_number(words[0])) {
    const Decimal value = Decimal::parse(words[0]).value_or(Decimal());
    if (flag == "--thresholds" && value > Decimal() && value <= Decimal(1)) {
      throw InputError({}, fmt::format("--thresholds {} may be a share of the in-weight or an amount", text),
                       fmt::format("write fraction:{0} or constant:{0}", text));
    }
    words.insert(words.begin(), "constant");
  }
  if (words.empty() || is_number(words[0])) {
    throw InputError({}, fmt::format("{} cannot be '{}'", flag, text),
                     "write a type and its values, as in uniform:1:100");
  }
  if (std::ranges::find(words, "type") == words.end()) words.insert(words.begin(), "type");
  const bool range = std::ranges::find(words, "uniform") != words.end();
  std::vector<std::string> unnamed = range ? std::vector<std::string>{"max", "min"} : std::vector<std::string>{"value"};
  std::string pairs;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const bool named = !is_number(words[i]) && i + 1 < words.size();
    if (!named && unnamed.empty()) {
      throw InputError({}, fmt::format("{} {} has too many values", flag, text),
                       "write decimals with a point, as in fraction:0.75");
    }
    const std::string key = named ? words[i++] : unnamed.back();
    if (!named) unnamed.pop_back();
    pairs += fmt::format("{}{}: {}", pairs.empty() ? "" : ", ", key, words[i]);
  }
  return "{" + pairs + "}";
}

}  // namespace

void NetworkArguments::declare(Arguments& arguments) {
  arguments.required("NETWORK", file_, "The network file: plain, compressed or in an archive");
  arguments.flag("--directed", directed_, "Read each link as an arc (default: as the file states, else undirected)");
  arguments.flag("--undirected", undirected_, "Read each link as two arcs");
  arguments.option("--weights", weights_, "file, constant:W or uniform:MIN:MAX (default: the file's, else 1)",
                   "SCHEME");
  arguments.option("--thresholds", thresholds_,
                   "file, majority, constant:T, or a share of the in-weight: fraction:F or uniform:MIN:MAX "
                   "(default: the file's, else majority)",
                   "SCHEME");
  arguments.option("--zero-threshold", zero_threshold_,
                   "Whether a vertex with threshold 0 starts inactive (default) or active", "RULE");
  arguments.integer("--instance-seed", instance_seed_,
                    "Draws uniform weights, thresholds, costs and values (default: 0)", 0);
  read_options_.resize(read_option_specs().size());
  for (std::size_t i = 0; i < read_options_.size(); ++i) {
    const ReadOptionSpec& spec = read_option_specs()[i];
    std::string flag = "--" + spec.key;
    std::ranges::replace(flag, '_', '-');
    std::string choices;
    for (const std::string& choice : spec.choices) choices += (choices.empty() ? ": " : ", ") + choice;
    arguments.option(flag, read_options_[i], spec.help + choices, spec.is_path ? "FILE" : "TEXT");
  }
}

InstanceRecipe NetworkArguments::recipe() const {
  InstanceRecipe recipe{.seed = instance_seed()};
  if (weights_) recipe.weights = parse_weight_scheme(scheme_as_yaml(*weights_, "--weights"));
  if (thresholds_) {
    std::error_code ignored;
    if (*thresholds_ != "file" && *thresholds_ != "majority" &&
        std::filesystem::is_regular_file(*thresholds_, ignored)) {
      throw InputError({}, "--thresholds takes a scheme, not a file", "write --threshold-file " + *thresholds_);
    }
    recipe.thresholds = parse_threshold_scheme(scheme_as_yaml(*thresholds_, "--thresholds"));
  }
  if (zero_threshold_ == "active") {
    recipe.zero_threshold = ZeroThreshold::kActive;
  } else if (zero_threshold_ && *zero_threshold_ != "inactive") {
    throw InputError({}, fmt::format("--zero-threshold cannot be '{}'", *zero_threshold_),
                     suggest_name(*zero_threshold_, {"inactive", "active"}));
  }
  return recipe;
}

BuiltInstance NetworkArguments::load(ReadReport* report, std::vector<std::string> vertex_attributes) const {
  if (directed_ && undirected_) throw InputError({}, "--directed and --undirected contradict each other", "give one");
  const InstanceRecipe chosen = recipe();
  ReadOptions options{.vertex_attributes = std::move(vertex_attributes)};
  if (directed_ || undirected_) options.directed = directed_;
  options.ignore_weights = chosen.weights && chosen.weights->type != WeightScheme::Type::kFile;
  options.ignore_thresholds = chosen.thresholds && chosen.thresholds->type != ThresholdScheme::Type::kFile;
  for (std::size_t i = 0; i < read_options_.size(); ++i) {
    options.*read_option_specs()[i].member = read_options_[i].value_or("");
  }
  return build_instance(read_network(file_, options, report), chosen);
}

}  // namespace tsslab
