#include "tsslab/algorithms/budget.hpp"

#include <fmt/format.h>

namespace tsslab {

std::string Budget::text() const {
  std::string limits;
  const auto add = [&](const char* key, const auto& limit) {
    if (limit) limits += fmt::format("{}{}: {}", limits.empty() ? "" : ", ", key, *limit);
  };
  add("iterations", iterations);
  add("seconds", seconds);
  add("stagnation", stagnation);
  add("target", target);
  return limits;
}

}  // namespace tsslab
