#include "tsslab/cli/set_arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <nlohmann/json.hpp>
#include <numeric>

#include "tsslab/algorithms/external/cascade_state.hpp"
#include "tsslab/base/input_error.hpp"
#include "tsslab/cascade/reference.hpp"
#include "tsslab/cli/output_file.hpp"
#include "tsslab/formats/text/words.hpp"
#include "tsslab/formats/writers/write_network.hpp"

namespace tsslab {
namespace {

void require_extension(const std::string& file, const std::vector<std::string>& known) {
  if (std::ranges::find(known, extension_of(file)) != known.end()) return;
  throw InputError({file}, "the name does not tell which format to write",
                   fmt::format("end it in {}", fmt::join(known, " or ")));
}

// A table is written after a search that may take long, so what would prevent that is found before.
void require_writable(const std::string& file, const std::vector<std::string>& others) {
  std::error_code absent;
  const std::filesystem::path path = std::filesystem::weakly_canonical(std::filesystem::absolute(file), absent);
  for (const std::string& other : others) {
    if (other.empty() || std::filesystem::weakly_canonical(std::filesystem::absolute(other), absent) != path) continue;
    throw InputError({file}, "this command also uses that file, which would be overwritten", "give another name");
  }
  std::filesystem::path folder = std::filesystem::absolute(file).parent_path();
  while (!exists(folder, absent) && folder.has_relative_path()) folder = folder.parent_path();
  if (is_directory(path, absent) || !is_directory(folder, absent) || access(folder.c_str(), W_OK) != 0) {
    throw InputError({file}, "this file cannot be written", "name one in a folder that you may write to");
  }
}

void write_per_seed(const Problem& problem, VertexSet seeds, const std::optional<NoiseJudge>& judge,
                    const NetworkDetails& details, std::ostream& out) {
  struct Loss {
    Amount alone = 0;
    double mean = 0;
  };
  const std::unique_ptr<CascadeState> cascade = CascadeState::make(problem);
  cascade->add(seeds);
  const std::vector<Amount> losses = cascade->losses(seeds, [] {});
  const std::vector<double> means = judge ? judge->mean_losses(seeds) : std::vector<double>(seeds.size());
  std::map<Vertex, Loss> loss_of;
  for (std::size_t i = 0; i < seeds.size(); ++i) loss_of[seeds[i]] = {losses[i], means[i]};
  std::ranges::sort(seeds, {}, [&](Vertex v) { return std::tuple(-loss_of[v].mean, -loss_of[v].alone, v); });

  const Goal& goal = problem.goal;
  std::vector<VertexColumn> columns = {
      cost_column(goal),
      {"loss", "double", [&](Vertex v) { return Decimal(loss_of[v].alone, -goal.value_decimals).text(); }}};
  if (judge)
    columns.push_back({"mean_loss", "double", [&](Vertex v) { return fmt::format("{:.10g}", loss_of[v].mean); }});
  write_spreadsheet(problem.instance, seeds, columns, out, details.descriptions);
}

void write_per_vertex(const Problem& problem, const VertexSet& seeds, const std::string& extension,
                      const NetworkDetails& details, std::ostream& out) {
  const Instance& instance = problem.instance;
  const std::vector<std::int64_t> rounds = activation_rounds(problem, seeds);
  const std::vector<VertexColumn> columns = {
      {"seed", "boolean", [&](Vertex v) { return rounds[v] == 0 ? "true" : "false"; }},
      {"round", "long", [&](Vertex v) { return std::to_string(rounds[v]); }},
      {"threshold", "double", [&](Vertex v) { return Decimal(instance.threshold(v), -instance.decimals()).text(); }},
      cost_column(problem.goal),
      value_column(problem.goal)};
  if (extension == ".graphml") return write_graphml(instance, columns, out, details.directed);
  if (extension == ".gexf") return write_gexf(instance, columns, out, details.directed);
  VertexSet all(instance.vertex_count());
  std::iota(all.begin(), all.end(), 0);
  write_spreadsheet(instance, all, columns, out, details.descriptions);
}

}  // namespace

void SetArguments::declare(Arguments& arguments, const std::string& noise_help) {
  arguments.option("--noise", noise_texts_["noise"], noise_help, "F");
  arguments.option("--draws", noise_texts_["draws"], "The draws of the noise that judge the set (default 200)", "N");
  arguments.option("--noise-seed", noise_texts_["noise_seed"], "Seed of those draws (default 0)", "N");
  arguments.option("--per-seed", per_seed_, "Write each seed's cost, and what is lost without it, as .csv", "FILE");
  arguments.option("--per-vertex", per_vertex_,
                   "Write the round in which each vertex becomes active, as .csv, .graphml or .gexf", "FILE");
}

void SetArguments::check(const std::vector<std::string>& inputs) {
  std::map<std::string, std::string> given;
  for (const auto& [name, text] : noise_texts_) {
    if (text) given[name] = *text;
  }
  noise_ = read_noise(given, formats::flag_of);
  std::vector<std::string> used = inputs;
  if (per_seed_) {
    require_extension(*per_seed_, {".csv"});
    require_writable(*per_seed_, used);
    used.push_back(*per_seed_);
  }
  if (per_vertex_) {
    require_extension(*per_vertex_, {".csv", ".graphml", ".gexf"});
    require_writable(*per_vertex_, used);
  }
}

std::optional<Robustness> SetArguments::robustness(const Problem& problem, const VertexSet& seeds, int threads) const {
  if (!noise_) return std::nullopt;
  return NoiseJudge(problem, *noise_, threads).robustness(seeds);
}

void SetArguments::write_files(const Problem& problem, const VertexSet& seeds, const NetworkDetails& details,
                               int threads) const {
  if (per_seed_) {
    std::optional<NoiseJudge> judge;
    if (noise_) judge.emplace(problem, *noise_, threads);
    write_whole_file(*per_seed_, [&](std::ostream& out) { write_per_seed(problem, seeds, judge, details, out); });
  }
  if (per_vertex_) {
    write_whole_file(*per_vertex_, [&](std::ostream& out) {
      write_per_vertex(problem, seeds, extension_of(*per_vertex_), details, out);
    });
  }
}

std::string_view reach_name(const Goal& goal) { return goal.values.empty() ? "spread" : "value"; }

std::string robustness_text(const Problem& problem, const Robustness& robustness) {
  const auto& [noise, draws, mean, median, q05, min, max, feasible_share] = robustness;
  std::string text =
      fmt::format("{}, in {} draws: mean {} {:.7g}, median {:.7g}, 5% below {:.7g}, from {:.7g} to {:.7g}", noise,
                  draws, reach_name(problem.goal), mean, median, q05, min, max);
  if (!problem.goal.max_cost) text += fmt::format("; feasible in {:.7g}%", 100 * feasible_share);
  return text;
}

nlohmann::ordered_json robustness_json(const Robustness& robustness) {
  nlohmann::ordered_json object;
  Robustness::fields(robustness, [&](const char* name, auto figure) { object[name] = figure; });
  return object;
}

}  // namespace tsslab
