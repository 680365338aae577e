#include "tsslab/algorithms/goal.hpp"

#include <fmt/format.h>

#include "tsslab/graph/decimal.hpp"
#include "tsslab/graph/input_error.hpp"

namespace tsslab {
namespace {

Vertex required_by_number(Vertex vertex_count, const std::string& text, const std::string& prefix) {
  const std::int64_t count = Decimal::parse(text).value_or(Decimal(-1)).integer().value_or(-1);
  if (count < 0)
    throw InputError({}, fmt::format("{}activate cannot be '{}'", prefix, text), "give a whole number >= 0");
  if (count > vertex_count) {
    throw InputError({},
                     fmt::format("{}activate {} is more than the network's {} vertices", prefix, count, vertex_count),
                     fmt::format("lower it, or use {}coverage", prefix));
  }
  return static_cast<Vertex>(count);
}

Vertex required_by_share(Vertex vertex_count, const std::string& text, const std::string& prefix) {
  const std::optional<Decimal> share = Decimal::parse(text);
  if (!share || *share <= Decimal(0) || *share > Decimal(1)) {
    throw InputError({}, fmt::format("{}coverage cannot be '{}'", prefix, text),
                     "give a share in (0, 1], such as 0.75");
  }
  return static_cast<Vertex>(share->share_of(vertex_count));
}

}  // namespace

std::vector<ParameterSpec> goal_parameters() {
  using Type = ParameterSpec::Type;
  return {{"coverage", Type::kReal, "1", "share of the vertices to activate, rounded up (default 1)", {0, 1, true}},
          {"activate", Type::kInteger, "", "number of vertices to activate"}};
}

Vertex required_count(Vertex vertex_count, const std::map<std::string, std::string>& options,
                      const std::string& prefix) {
  if (options.contains("coverage") && options.contains("activate")) {
    throw InputError({}, fmt::format("{0}coverage and {0}activate are both given", prefix), "keep one");
  }
  if (options.contains("activate")) return required_by_number(vertex_count, options.at("activate"), prefix);
  return options.contains("coverage") ? required_by_share(vertex_count, options.at("coverage"), prefix) : vertex_count;
}

}  // namespace tsslab
