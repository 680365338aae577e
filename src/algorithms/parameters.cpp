#include "tsslab/algorithms/parameters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "tsslab/algorithms/registry.hpp"
#include "tsslab/graph/decimal.hpp"
#include "tsslab/graph/input_error.hpp"

namespace tsslab {
namespace {

bool in_range(const Range& range, double value) {
  return std::isfinite(value) && (range.min_excluded ? value > range.min : value >= range.min) &&
         (range.max_excluded ? value < range.max : value <= range.max);
}

std::string describe_range(const Range& range) {
  if (std::isinf(range.max)) return fmt::format("{} {}", range.min_excluded ? ">" : ">=", range.min);
  return fmt::format("in {}{}, {}{}", range.min_excluded ? '(' : '[', range.min, range.max,
                     range.max_excluded ? ')' : ']');
}

}  // namespace

std::vector<std::string> ParameterSpec::words() const {
  if (type == Type::kBoolean) return {"true", "false"};
  if (type != Type::kStart) return choices;
  std::vector<std::string> starts = {"all"};
  for (const Algorithm& algorithm : algorithms()) {
    if (algorithm.constructive) starts.push_back(algorithm.name);
  }
  return starts;
}

std::string ParameterSpec::accepted() const {
  if (type == Type::kInteger) return "a whole number " + describe_range(range);
  if (type == Type::kReal) return "a number " + describe_range(range);
  const std::vector<std::string> all = words();
  std::string phrase;
  for (const std::string& word : all) phrase += (phrase.empty() ? "" : &word == &all.back() ? " or " : ", ") + word;
  return phrase;
}

std::string ParameterSpec::canonical(const std::string& text) const {
  const std::string cause = fmt::format("'{}' cannot be '{}'", name, text);
  if (type == Type::kInteger || type == Type::kReal) {
    std::string digits = text;
    std::erase(digits, '_');
    const std::optional<Decimal> number = Decimal::parse(digits);
    if (number && (type == Type::kReal || number->integer()) && in_range(range, number->to_double())) {
      return number->text();
    }
    throw InputError({}, cause, "give " + accepted());
  }
  const std::vector<std::string> all = words();
  if (std::ranges::find(all, text) == all.end()) throw InputError({}, cause, suggest_name(text, all));
  return text;
}

std::int64_t Parameters::integer(const std::string& name) const { return std::stoll(text(name)); }

double Parameters::real(const std::string& name) const { return Decimal::parse(text(name)).value().to_double(); }

}  // namespace tsslab
