#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tsslab/base/decimal.hpp"
#include "tsslab/graph/types.hpp"

namespace tsslab {

// A column of a table of vertices that means nothing to the model, such as people's names.
struct TextColumn {
  std::string heading;
  std::vector<std::string> cells;  // one for each vertex
};

// What a file says of its vertices for a goal's sake: the attributes `cost`, `value`, `fixed` and `forbidden`.
struct VertexData {
  std::string source;
  std::vector<Decimal> costs, values;          // one for each vertex, or none
  std::optional<VertexSet> fixed, forbidden;   // ascending
  std::vector<TextColumn> other_columns = {};  // only if ReadOptions::keep_other_columns is set
};

// How vertices get their costs or values.
struct AmountScheme {
  enum class Type : std::uint8_t {
    kFile,
    kDegree,    // the out-degree
    kConstant,  // `value`
    kUniform,   // each vertex draws from `min` to `max`: whole numbers if both are, else at least six decimals
  };
  Type type = Type::kConstant;
  Decimal value{1}, min{1}, max{1};
};

// Throws InputError, without a location, if a value is out of range.
void check_scheme(const AmountScheme& scheme);

}  // namespace tsslab
