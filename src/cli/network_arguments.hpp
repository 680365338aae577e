#pragma once

#include "tsslab/cli/command.hpp"
#include "tsslab/formats/read_network.hpp"
#include "tsslab/graph/recipe.hpp"

namespace tsslab {

// The arguments that name a network file and make an instance of it.
class NetworkArguments {
 public:
  void declare(Arguments& arguments);
  // Throws InputError. The notes are left for the caller to print.
  BuiltInstance load(ReadReport* report = nullptr, std::vector<std::string> vertex_attributes = {},
                     bool keep_other_columns = false) const;

  const std::string& file() const { return file_; }
  // That, and any other file that load() reads.
  std::vector<std::string> files() const;
  std::uint64_t instance_seed() const { return static_cast<std::uint64_t>(instance_seed_.value_or(0)); }

 private:
  InstanceRecipe recipe() const;

  std::string file_;
  bool directed_ = false;
  bool undirected_ = false;
  std::vector<std::optional<std::string>> read_options_;  // one for each of read_option_specs()
  std::optional<std::string> weights_;
  std::optional<std::string> thresholds_;
  std::optional<std::string> zero_threshold_;
  std::optional<std::int64_t> instance_seed_;
};

}  // namespace tsslab
