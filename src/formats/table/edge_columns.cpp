#include "tsslab/formats/table/edge_columns.hpp"

#include <fmt/format.h>

#include "tsslab/formats/readers.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

using Values = std::vector<std::string_view>;

// Fewer rows than this may ascend by chance.
constexpr std::size_t kTellingRows = 10;

// One bad value does not make a column text: it is an error to report.
bool holds_numbers(const Values& values) {
  const auto numeric = [](std::string_view value) {
    return is_number(value) || is_one_of(name_key(value), {"nan", "inf", "infinity"});
  };
  return std::ranges::any_of(values, numeric);
}

// What a column of numbers seems to be, if not weights.
std::optional<std::string_view> other_than_weights(const Values& values) {
  std::vector<double> numbers;
  for (const std::string_view value : values) {
    const std::optional<Decimal> number = Decimal::parse(value);
    if (!number) return std::nullopt;
    numbers.push_back(number->to_double());
  }
  const auto within = [&numbers](double least, double most) {
    return std::ranges::all_of(numbers, [=](double x) { return x >= least && x <= most; });
  };
  // Unix time from 1979 to 2049, in seconds down to nanoseconds.
  for (const double unit : {1.0, 1e3, 1e6, 1e9}) {
    if (within(3e8 * unit, 2.5e9 * unit)) return "timestamps";
  }
  if (!std::ranges::all_of(values, is_digits)) return std::nullopt;
  if (within(19000101, 20991231) || within(19000101e6, 20991232e6)) return "dates";
  if (within(1900, 2099) && !within(numbers[0], numbers[0])) return "years";
  if (numbers.size() < kTellingRows || !std::ranges::is_sorted(numbers)) return std::nullopt;
  const auto distinct = static_cast<std::size_t>(std::unique(numbers.begin(), numbers.end()) - numbers.begin());
  if (2 * distinct > numbers.size()) return "ids or timestamps, as its values only rise";
  return std::nullopt;
}

void refuse_adjacency_matrix(const Table& table, const LineReader& lines) {
  const Layout& layout = table.layout();
  const std::size_t rows = layout.sample.size();
  const bool labelled = layout.header.size() > 2 && rows >= 2 && table.sampled(0).size() >= 2 &&
                        table.sampled(0)[0] == layout.header[1] && table.sampled(0)[1] == layout.header[2];
  const auto zero_on_diagonal = [&layout, column = std::size_t{0}](const SampleRow& row) mutable {
    return row.cells.size() == layout.width && Decimal::parse(row.cells[column++]) == Decimal();
  };
  const bool square = rows >= 3 && rows == layout.width &&
                      (rows > 5 ? layout.numeric : std::ranges::all_of(layout.sample, zero_on_diagonal));
  const bool wide = layout.header.empty() && layout.numeric && layout.width > 20;
  if (!labelled && !square && !wide) return;
  lines.fail_at(layout.first_line, "the table looks like an adjacency matrix, not a list of links",
                "save one link in each row, or name the columns with " + option_hint("source_column", "1") +
                    " and target_column");
}

EndColumns choose_ends(const Table& table, const LineReader& lines, NetworkBuilder& builder) {
  const Layout& layout = table.layout();
  const ReadOptions& options = builder.options();
  std::optional<EndColumns> known = named_ends(layout.header);
  if (!known && options.source_column.empty()) refuse_adjacency_matrix(table, lines);
  const bool guessed = !known && (options.source_column.empty() || options.target_column.empty());
  if (!known) known = paired_ends(layout.header);
  constexpr std::size_t kNone = SIZE_MAX;
  std::size_t source = known ? known->source : kNone;
  std::size_t target = known ? known->target : kNone;
  if (!options.source_column.empty()) source = table.column(options.source_column, "source_column");
  if (!options.target_column.empty()) target = table.column(options.target_column, "target_column");
  for (const bool choosy : {true, false}) {
    for (std::size_t column = 0; column < layout.width; ++column) {
      const bool unlikely =
          table.sampled(column).empty() || (!layout.header.empty() && is_bookkeeping_name(layout.header[column]));
      if (column == source || column == target || (choosy && (unlikely || layout.width == 2))) continue;
      if (source != kNone && target != kNone) break;
      (source == kNone ? source : target) = column;
    }
  }
  if (source == kNone || target == kNone) {
    lines.fail_at(layout.sample.empty() ? 0 : layout.sample[0].line,
                  "the rows have one cell, but a link needs two vertices",
                  "name what separates them with " + option_hint("delimiter", "CHARACTER"));
  }
  if (guessed && !layout.header.empty() && layout.header[target].size() > 1 && is_weight_name(layout.header[target])) {
    lines.fail_at(0, fmt::format("the table lacks a column of vertices, as {} holds none", table.describe(target)),
                  "add it, or name both with " + option_hint("source_column", "NAME") + " and target_column");
  }
  if (source == target) lines.fail_at(0, "source_column and target_column are the same column", "name both");
  if (guessed && !layout.header.empty()) {
    builder.note(fmt::format("the first row is taken for a header, with links from {} to {}; {} and {} overrule that",
                             table.describe(source), table.describe(target), option_hint("header", "no"),
                             option_hint("source_column", "NAME")));
  } else if (layout.header.empty() && options.header.empty() && !layout.numeric && !layout.sample.empty()) {
    const Cells& first = layout.sample[0].cells;
    const auto cell = [&first](std::size_t column) { return shown(column < first.size() ? first[column] : ""); };
    builder.note(fmt::format("no header is recognised, so line {} links {} and {}; {} skips it", layout.sample[0].line,
                             cell(source), cell(target), option_hint("header", "yes")));
  }
  return {source, target};
}

std::optional<std::size_t> weight_by_name(const Table& table, const EdgeColumns& columns, const LineReader& lines,
                                          NetworkBuilder& builder) {
  const Cells& header = table.layout().header;
  std::optional<std::size_t> found;
  for (const bool plainly : {true, false}) {
    for (std::size_t column = 0; column < header.size(); ++column) {
      const std::string key = name_key(header[column]);
      const Values values = table.sampled(column);
      if (column == columns.source || column == columns.target || values.empty()) continue;
      const bool like_weight = (is_weight_name(key) || key.starts_with("weight")) && holds_numbers(values);
      if (plainly ? key != "weight" : !like_weight) continue;
      if (found) {
        lines.fail_at(0,
                      fmt::format("both {} and {} may be the weight", table.describe(*found), table.describe(column)),
                      "choose with " + option_hint("weight_column", "NUMBER"));
      }
      found = column;
    }
    if (found && !plainly) {
      builder.note(fmt::format("{} is taken as the weight; {} ignores it", table.describe(*found),
                               option_hint("weight_column", "none")));
    }
    if (found) break;
  }
  return found;
}

std::optional<std::size_t> weight_by_position(const Table& table, const EdgeColumns& columns, const Preamble& preamble,
                                              NetworkBuilder& builder) {
  const std::size_t column = std::max(columns.source, columns.target) + 1;
  const Values values = table.sampled(column);
  if (column >= table.layout().width || preamble.weighted == false || !holds_numbers(values)) return std::nullopt;
  if (preamble.weighted == true) return column;
  if (const auto kind = other_than_weights(values)) {
    builder.note(
        fmt::format("warning: {} seems to hold {}, so it is not taken as the weight", table.describe(column), *kind));
    return std::nullopt;
  }
  builder.note(fmt::format("{} has no heading and is taken as the weight; if it is a timestamp or an id, give {}",
                           table.describe(column), option_hint("weight_column", "none")));
  return column;
}

void note_unused(const Table& table, const EdgeColumns& columns, NetworkBuilder& builder) {
  const Cells& header = table.layout().header;
  std::string names;
  std::size_t count = 0;
  for (std::size_t column = 0; column < table.layout().width && count < 10; ++column) {
    if (column == columns.source || column == columns.target || column == columns.weight ||
        column == columns.direction ||
        (table.sampled(column).empty() && !(column < header.size() && is_weight_name(header[column])))) {
      continue;
    }
    names += (count++ == 0 ? "" : ", ") + table.describe(column);
  }
  if (count == 0) return;
  builder.note(
      fmt::format("ignored: {}; {} takes weights from one", names, option_hint("weight_column", "NAME_OR_NUMBER")));
}

}  // namespace

EdgeColumns choose_edge_columns(const Table& table, const Preamble& preamble, const LineReader& lines,
                                NetworkBuilder& builder) {
  const Layout& layout = table.layout();
  const EndColumns ends = choose_ends(table, lines, builder);
  EdgeColumns columns{ends.source, ends.target};
  const Values third = table.sampled(2);
  columns.dictionaries = layout.width == 3 && !third.empty() && third[0].starts_with('{');
  if (columns.dictionaries) return columns;
  for (std::size_t column = 0; column < layout.width; ++column) {
    if (column == ends.source || column == ends.target) continue;
    const bool named = !layout.header.empty() && name_key(layout.header[column]) == "directed";
    const auto tells = [named](std::string_view cell) {
      return named ? stated_direction(cell) != Direction::kUnstated
                   : is_one_of(lower(cell), {"directed", "undirected"});
    };
    const Values values = table.sampled(column);
    if (!values.empty() && tells(values[0])) columns.direction = column;
  }
  if (!builder.wants_weights()) return columns;
  if (const std::string& chosen = builder.options().weight_column; !chosen.empty()) {
    columns.weight = table.column(chosen, "weight_column");
    return columns;
  }
  columns.weight = layout.header.empty() ? weight_by_position(table, columns, preamble, builder)
                                         : weight_by_name(table, columns, lines, builder);
  note_unused(table, columns, builder);
  return columns;
}

}  // namespace tsslab::formats
