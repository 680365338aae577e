#pragma once

#include <map>
#include <nlohmann/json_fwd.hpp>

#include "tsslab/cli/command.hpp"
#include "tsslab/cli/goal_arguments.hpp"
#include "tsslab/problem/robustness.hpp"

namespace tsslab {

// The flags of `solve` and `evaluate` that judge a set under noise, and that explain it in files.
class SetArguments {
 public:
  void declare(Arguments& arguments, const std::string& noise_help);
  // Before any work. Throws InputError at a bad setting, or at a file that cannot be written or is one of `inputs`.
  void check(const std::vector<std::string>& inputs);

  const std::optional<Noise>& noise() const { return noise_; }
  // Nothing without noise.
  std::optional<Robustness> robustness(const Problem& problem, const VertexSet& seeds, int threads) const;
  bool writes_files() const { return per_seed_ || per_vertex_; }
  void write_files(const Problem& problem, const VertexSet& seeds, const NetworkDetails& details, int threads) const;

 private:
  std::map<std::string, std::optional<std::string>> noise_texts_;
  std::optional<Noise> noise_;
  std::optional<std::string> per_seed_, per_vertex_;
};

// "spread" or "value": what noise and margins change of a set.
std::string_view reach_name(const Goal& goal);
std::string robustness_text(const Problem& problem, const Robustness& robustness);
nlohmann::ordered_json robustness_json(const Robustness& robustness);

}  // namespace tsslab
