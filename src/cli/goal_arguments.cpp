#include "tsslab/cli/goal_arguments.hpp"

#include <fmt/format.h>

#include "tsslab/graph/decimal.hpp"
#include "tsslab/graph/input_error.hpp"

namespace tsslab {

void GoalArguments::declare(Arguments& arguments) {
  arguments.option("--coverage", coverage_, "Share of the vertices to activate, rounded up (default 1)", "F");
  arguments.integer("--activate", activate_, "Number of vertices to activate", 0);
}

Vertex GoalArguments::required(Vertex vertex_count) const {
  if (coverage_ && activate_) throw InputError({}, "--coverage and --activate are both given", "keep one");
  if (activate_ && *activate_ > vertex_count) {
    throw InputError({}, fmt::format("--activate {} is more than the network's {} vertices", *activate_, vertex_count),
                     "lower it, or use --coverage");
  }
  if (activate_) return static_cast<Vertex>(*activate_);
  const std::optional<Decimal> share = Decimal::parse(coverage_.value_or("1"));
  if (!share || *share <= Decimal(0) || *share > Decimal(1)) {
    throw InputError({}, fmt::format("--coverage cannot be '{}'", *coverage_), "give a share in (0, 1], such as 0.75");
  }
  return static_cast<Vertex>(share->share_of(vertex_count));
}

}  // namespace tsslab
