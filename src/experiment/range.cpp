#include "tsslab/experiment/range.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tsslab/experiment/section.hpp"

namespace tsslab {
namespace {

void check_range_length(std::uint64_t length, std::size_t limit) {
  if (length <= limit) return;
  throw InputError({}, fmt::format("this range passes the limit of {} values", limit), "narrow it, or widen its step");
}

std::vector<Decimal> values_by_step(Decimal from, Decimal to, Decimal step, std::size_t limit) {
  const int decimals = std::max({from.decimals(), to.decimals(), step.decimals()});
  const auto first = from.scaled(decimals), last = to.scaled(decimals), stride = step.scaled(decimals);
  if (!first || !last || !stride) throw InputError({}, "this range needs more than 18 digits", "use fewer");
  const std::int64_t steps = (*last - *first) / *stride;
  check_range_length(static_cast<std::uint64_t>(steps) + 1, limit);
  std::vector<Decimal> values;
  values.reserve(steps + 1);
  for (std::int64_t i = 0; i <= steps; ++i) values.emplace_back(*first + i * *stride, -decimals);
  return values;
}

// Exact up to 18 significant digits.
Decimal decimal_product(Decimal a, Decimal b) {
  __int128_t digits = static_cast<__int128_t>(a.digits()) * b.digits();
  int exponent = a.exponent() + b.exponent();
  for (; digits >= 1'000'000'000'000'000'000; digits /= 10) ++exponent;
  return Decimal(static_cast<std::int64_t>(digits), exponent);
}

std::vector<Decimal> values_by_factor(Decimal from, Decimal to, Decimal factor, std::size_t limit) {
  std::vector<Decimal> values;
  for (Decimal value = from; value <= to; value = decimal_product(value, factor)) {
    values.push_back(value);
    check_range_length(values.size(), limit);
  }
  return values;
}

std::vector<Decimal> values_by_count(Decimal from, Decimal to, std::uint64_t count, bool log, std::size_t limit) {
  check_range_length(count, limit);
  const double first = from.to_double(), last = to.to_double();
  std::vector<Decimal> values = {from};
  for (std::uint64_t i = 1; i + 1 < count; ++i) {
    const double part = static_cast<double>(i) / static_cast<double>(count - 1);
    const double value = log ? std::pow(first, 1 - part) * std::pow(last, part) : first + part * (last - first);
    // The rounding also hides the last bits of pow(), which differ between machines.
    values.push_back(Decimal::parse(fmt::format("{:.5e}", value)).value_or(to));
  }
  values.push_back(to);
  return values;
}

}  // namespace

bool is_range(const YamlNode& node) { return node.find("from") != nullptr || node.find("to") != nullptr; }

RangeValues range_values(const YamlRef& node, std::size_t limit, Faults& faults) {
  const ExperimentKeys& keys = experiment_keys();
  const std::size_t faults_before = faults.count();
  Section range(node, "the range", faults);
  range.require(keys.range_from);
  range.require(keys.range_to);
  const auto from = range.number(keys.range_from), to = range.number(keys.range_to);
  const auto step = range.number(keys.range_step), factor = range.number(keys.range_factor);
  const auto count = range.whole(keys.range_count);
  const bool log = range.text(keys.range_log) == "true";
  range.exclude("step", "factor");
  range.exclude("step", "count");
  range.exclude("factor", "count");
  range.reject_unknown_keys();

  RangeValues result{.rounded = count.has_value()};
  if (!from || !to || faults.count() != faults_before) return result;
  faults.attempt(node->where, [&] {
    if (*from > *to) throw InputError({}, "this range is empty, as 'from' is above 'to'", "swap them");
    if (log && !count && !factor) {
      throw InputError({}, "a logarithmic range has no 'step'", "give 'count' (how many values) or 'factor'");
    }
    if ((log || factor) && *from == Decimal()) {
      throw InputError({}, "a logarithmic range cannot start at 0", "give a positive 'from'");
    }
    result.values = count    ? values_by_count(*from, *to, *count, log, limit)
                    : factor ? values_by_factor(*from, *to, *factor, limit)
                             : values_by_step(*from, *to, step.value_or(Decimal(1)), limit);
  });
  return result;
}

}  // namespace tsslab
