#pragma once

#include <map>
#include <nlohmann/json_fwd.hpp>

#include "tsslab/cli/network_arguments.hpp"

namespace tsslab {

// What the files say beside the problem, for the tables that explain a set.
struct NetworkDetails {
  bool directed = false;
  std::vector<TextColumn> descriptions;  // the other columns of the vertex file
};

// The flags that say what a set must achieve.
class GoalArguments {
 public:
  enum class Offered : std::uint8_t { kAll, kCoverageOnly };

  void declare(Arguments& arguments, Offered offered = Offered::kAll);
  // Loads the network, and prints its notes. Throws InputError.
  Problem load(const NetworkArguments& network, NetworkDetails* details = nullptr) const;

 private:
  std::map<std::string, std::optional<std::string>> options_;
  std::map<std::string, std::vector<std::string>> labels_;  // of the flags that may be repeated
};

// Without a decimal point if it is whole.
nlohmann::ordered_json json_number(Decimal number);

}  // namespace tsslab
