#include "tsslab/graph/scheme_kinds.hpp"

#include <fmt/format.h>

#include "tsslab/base/input_error.hpp"

namespace tsslab {
namespace {

std::vector<SchemeKind<WeightScheme>> kinds_of(const WeightScheme&) {
  using Type = WeightScheme::Type;
  return {
      {.name = "file", .type = Type::kFile, .help = "the network file's weights"},
      {.name = "constant",
       .type = Type::kConstant,
       .help = "one weight for all arcs",
       .numbers = {{.name = "value", .help = "the weight", .range = {.min_excluded = true}, .default_value = "1"}}},
      {.name = "uniform",
       .type = Type::kUniform,
       .help = "drawn for each arc",
       .numbers = {{.name = "min", .help = "least weight"}, {.name = "max", .help = "greatest weight"}}},
      {.name = "inverse-degree",
       .type = Type::kInverseDegree,
       .help = "each arc into a vertex weighs exactly 1 / its in-degree"},
  };
}

std::vector<SchemeKind<ThresholdScheme>> kinds_of(const ThresholdScheme&) {
  using Type = ThresholdScheme::Type;
  constexpr Range kShare = {.max = 1};
  return {
      {.name = "file", .type = Type::kFile, .help = "the network file's thresholds"},
      {.name = "constant",
       .type = Type::kConstant,
       .help = "one threshold for all vertices",
       .numbers = {{.name = "value", .help = "the threshold"}}},
      {.name = "majority", .type = Type::kMajority, .help = "half of the in-weight"},
      {.name = "fraction",
       .type = Type::kFraction,
       .help = "one share of the in-weight",
       .numbers = {{.name = "value",
                    .help = "the share, or file for the file's thresholds as shares",
                    .range = kShare}},
       .type_from_file = Type::kFractionFromFile},
      {.name = "uniform",
       .type = Type::kUniform,
       .help = "a share of the in-weight, drawn for each vertex",
       .numbers = {{.name = "min", .help = "least share", .range = kShare},
                   {.name = "max", .help = "greatest share", .range = kShare}}},
  };
}

std::vector<SchemeKind<AmountScheme>> kinds_of(const AmountScheme&) {
  using Type = AmountScheme::Type;
  return {
      {.name = "file",
       .type = Type::kFile,
       .help = "the column of vertex_file, or else the network file's vertex attribute"},
      {.name = "degree", .type = Type::kDegree, .help = "the out-degree"},
      {.name = "constant",
       .type = Type::kConstant,
       .help = "one amount for all vertices",
       .numbers = {{.name = "value", .help = "the amount", .default_value = "1"}}},
      {.name = "uniform",
       .type = Type::kUniform,
       .help = "drawn for each vertex",
       .numbers = {{.name = "min", .help = "least amount"}, {.name = "max", .help = "greatest amount"}}},
  };
}

// "--costs" has "--cost-column", and "costs" has "cost_column".
std::string column_option_of(std::string option) {
  if (option.ends_with('s')) option.pop_back();
  return option + (option.starts_with("--") ? "-column" : "_column");
}

}  // namespace

template <class Scheme>
const std::vector<SchemeKind<Scheme>>& scheme_kinds() {
  static const std::vector<SchemeKind<Scheme>> kinds = kinds_of(Scheme());
  return kinds;
}

template <class Scheme>
const SchemeKind<Scheme>& find_scheme_kind(const std::string& name, const std::string& option) {
  std::vector<std::string> names;
  for (const SchemeKind<Scheme>& kind : scheme_kinds<Scheme>()) {
    if (kind.name == name) return kind;
    names.push_back(kind.name);
  }
  throw InputError({}, fmt::format("{} cannot be '{}'", option, name),
                   fmt::format("{} (if it is a column, write file here, and name it with {})",
                               suggest_name(name, names), column_option_of(option)));
}

template <class Scheme>
Scheme make_scheme(const SchemeKind<Scheme>& kind, const std::map<std::string, std::string>& numbers) {
  if (kind.type_from_file && numbers.at("value") == "file") return {.type = *kind.type_from_file};
  Scheme scheme{.type = kind.type};
  const std::map<std::string, Decimal*> members = {
      {"value", &scheme.value}, {"min", &scheme.min}, {"max", &scheme.max}};
  for (const SchemeNumber& number : kind.numbers) {
    *members.at(number.name) = read_number("'" + number.name + "'", numbers.at(number.name), number.range, false);
  }
  check_scheme(scheme);
  return scheme;
}

template const std::vector<SchemeKind<WeightScheme>>& scheme_kinds();
template const std::vector<SchemeKind<ThresholdScheme>>& scheme_kinds();
template const std::vector<SchemeKind<AmountScheme>>& scheme_kinds();
template const SchemeKind<WeightScheme>& find_scheme_kind(const std::string&, const std::string&);
template const SchemeKind<ThresholdScheme>& find_scheme_kind(const std::string&, const std::string&);
template const SchemeKind<AmountScheme>& find_scheme_kind(const std::string&, const std::string&);
template WeightScheme make_scheme(const SchemeKind<WeightScheme>&, const std::map<std::string, std::string>&);
template ThresholdScheme make_scheme(const SchemeKind<ThresholdScheme>&, const std::map<std::string, std::string>&);
template AmountScheme make_scheme(const SchemeKind<AmountScheme>&, const std::map<std::string, std::string>&);

}  // namespace tsslab
