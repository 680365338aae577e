#include "tsslab/graph/scheme_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "tsslab/graph/input_error.hpp"

namespace tsslab {
namespace {

bool is_decimal(const std::string& word) { return Decimal::parse(word).has_value(); }

std::vector<std::string> scheme_words(const std::string& text) {
  std::vector<std::string> words;
  for (std::size_t at = 0; at < text.size();) {
    std::size_t end = std::min({text.find_first_of(":,=(){}'\" ", at), text.find("..", at), text.size()});
    // A dash between two numbers makes a range; elsewhere it is a sign.
    const std::size_t dash = text.find('-', at + 1);
    if (dash < end && is_decimal(text.substr(at, dash - at))) end = dash;
    if (end > at) words.push_back(text.substr(at, end - at));
    at = end + (text.compare(end, 2, "..") == 0 ? 2 : 1);
  }
  return words;
}

std::vector<std::string> scheme_keys(const std::string& type) {
  if (type == "uniform") return {"min", "max"};
  if (type == "constant" || type == "fraction") return {"value"};
  return {};
}

// Removes the type from the words, with the word "type" if that stands before it.
std::string take_scheme_type(std::vector<std::string>& words) {
  auto type = std::ranges::find(words, "type");
  type = type == words.end() || type + 1 == words.end() ? words.begin() : words.erase(type);
  std::string name = *type;
  words.erase(type);
  return name;
}

template <class Scheme>
Scheme read_scheme(const std::string& text, const std::string& option,
                   const std::map<std::string, typename Scheme::Type>& types) {
  const auto fault = [&](const std::string& cause, const std::string& remedy) {
    return InputError({}, fmt::format("{} {} {}", option, text, cause), remedy);
  };
  std::vector<std::string> words = scheme_words(text);
  if (words.size() == 1 && is_decimal(words[0])) words.insert(words.begin(), "constant");
  if (words.empty() || is_decimal(words[0])) {
    throw InputError({}, fmt::format("{} cannot be '{}'", option, text),
                     "write a type and its values, as in uniform:1:100");
  }
  const std::string type = take_scheme_type(words);
  if (!types.contains(type)) {
    std::vector<std::string> names;
    names.reserve(types.size());
    for (const auto& known : types) names.push_back(known.first);
    throw InputError({}, fmt::format("{} cannot be '{}'", option, type), suggest_name(type, names));
  }

  Scheme scheme{types.at(type)};
  std::vector<std::string> lacking = scheme_keys(type);
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (lacking.empty()) throw fault("has too many values", "write decimals with a point, as in fraction:0.75");
    const std::string key = !is_decimal(words[i]) && i + 1 < words.size() ? words[i++] : lacking.front();
    if (std::erase(lacking, key) == 0) throw fault("has no place for '" + key + "'", suggest_name(key, lacking));
    const std::optional<Decimal> number = Decimal::parse(words[i]);
    if (!number) throw fault(fmt::format("has '{}' for its {}", words[i], key), "give a number");
    (key == "min" ? scheme.min : key == "max" ? scheme.max : scheme.value) = *number;
  }
  if (!lacking.empty()) {
    throw fault("lacks its " + lacking.front(), "write " + type + (type == "uniform" ? ":MIN:MAX" : ":VALUE"));
  }
  check_scheme(scheme);
  return scheme;
}

}  // namespace

WeightScheme read_weight_scheme(const std::string& text, const std::string& option) {
  using Type = WeightScheme::Type;
  return read_scheme<WeightScheme>(text, option,
                                   {{"file", Type::kFile}, {"constant", Type::kConstant}, {"uniform", Type::kUniform}});
}

ThresholdScheme read_threshold_scheme(const std::string& text, const std::string& option) {
  using Type = ThresholdScheme::Type;
  if (const std::optional<Decimal> value = Decimal::parse(text); value && *value > Decimal() && *value <= Decimal(1)) {
    throw InputError({}, fmt::format("{} {} may be a share of the in-weight or an amount", option, text),
                     fmt::format("write fraction:{0} or constant:{0}", text));
  }
  return read_scheme<ThresholdScheme>(text, option,
                                      {{"file", Type::kFile},
                                       {"constant", Type::kConstant},
                                       {"majority", Type::kMajority},
                                       {"fraction", Type::kFraction},
                                       {"uniform", Type::kUniform}});
}

AmountScheme read_amount_scheme(const std::string& text, const std::string& option) {
  using Type = AmountScheme::Type;
  if (text == "constant") return {};
  return read_scheme<AmountScheme>(
      text, option,
      {{"file", Type::kFile}, {"degree", Type::kDegree}, {"constant", Type::kConstant}, {"uniform", Type::kUniform}});
}

ZeroThreshold read_zero_threshold(const std::string& text, const std::string& option) {
  if (text == "active") return ZeroThreshold::kActive;
  if (text == "inactive") return ZeroThreshold::kInactive;
  throw InputError({}, fmt::format("{} cannot be '{}'", option, text), suggest_name(text, {"inactive", "active"}));
}

}  // namespace tsslab
