// Tells a table's titles, its line of counts and its header from its body.
#include <fmt/format.h>

#include "tsslab/formats/table/layout.hpp"
#include "tsslab/formats/table/row_splitter.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

bool has_digit(std::string_view text) { return std::ranges::any_of(text, is_digit); }
bool is_word(std::string_view text) { return text.size() > 2 && !has_digit(text); }

// Whether a row without known names heads the rows below it.
bool heads(const Cells& row, RowSpan below) {
  if (below.empty()) return false;
  if (row.size() >= 3 && row.front().empty() && !below.front().cells.empty() && !below.front().cells[0].empty()) {
    return true;  // above the row numbers of pandas or R
  }
  if (std::ranges::any_of(row, is_number)) return false;
  if (row.size() > 2 && std::any_of(row.begin() + 2, row.end(), is_weight_name)) return true;
  const auto all_below = [below](const auto& test) { return std::ranges::all_of(below, test); };
  // Its names would come again if they were labels.
  const auto paired = paired_ends(row);
  const auto is_new = [&](const SampleRow& other) {
    return std::ranges::none_of(other.cells, [&](const std::string& cell) {
      if (!paired) return !cell.empty() && (cell == row[0] || cell == row[1]);
      const std::size_t stem = row[paired->source].size() - 1;
      return cell.starts_with(row[paired->source].substr(0, stem)) && (stem > 1 || !is_word(cell));
    });
  };
  if (row.size() < 2 || !all_below(is_new)) return false;
  for (std::size_t column = 0; column < row.size(); ++column) {
    const auto numbers = std::ranges::count_if(below, [column](const SampleRow& other) {
      return column < other.cells.size() && is_number(other.cells[column]);
    });
    const bool missing = is_one_of(name_key(row[column]), {"", "na", "nan", "null", "none", "inf", "infinity"});
    if (!missing && 10 * static_cast<std::size_t>(numbers) >= 9 * below.size()) return true;
  }
  // As R's "V1" above names.
  const auto ends_in_word = [&](const SampleRow& other) {
    return paired->target < other.cells.size() && !has_digit(other.cells[paired->target]);
  };
  return paired && (row[paired->source].size() > 2 || (has_digit(row[paired->source]) && all_below(ends_in_word)));
}

bool is_count_name(std::string_view name) {
  return is_one_of(name_key(name), {"nodes", "vertices", "edges", "links", "arcs"});
}

// Titles are told from data by having no numbers where the body has them, or too few cells.
std::size_t count_titles(RowSpan rows) {
  const std::size_t width = usual_width(lower_rows(rows));
  const bool numeric = std::ranges::all_of(lower_rows(rows), starts_with_numbers);
  const auto is_title = [&](std::size_t i) {
    const Cells& cells = rows[i].cells;
    if (!rows[i].sound || starts_with_numbers(rows[i]) || (filled(cells) == 1 && is_number(cells[0]))) return false;
    if (filled(cells) < 2) return true;
    if (numeric && is_digits(cells[1]) && is_count_name(cells[0])) return true;
    if (cells.size() == width || heads(cells, rows.subspan(i + 1))) {
      const Cells& next = rows[i + 1].cells;
      if (next.size() == width && heads(next, rows.subspan(i + 2)) && !is_number(cells[0])) return true;
      if (cells.size() == width || cells.size() + 1 == width) return false;
    }
    return numeric && !is_number(cells[0]);
  };
  std::size_t titles = 0;
  while (titles + 1 < rows.size() && titles < kMostTitles && is_title(titles)) ++titles;
  return titles;
}

std::size_t count_line_ends(const Cells& cells) {
  std::size_t count = 0;
  for (const std::string& cell : cells) count += std::ranges::count(cell, '\n');
  return count;
}

bool recurs(std::string_view label, RowSpan rows) {
  return std::ranges::any_of(rows, [label](const SampleRow& row) {
    return std::any_of(row.cells.begin(), row.cells.begin() + std::min<std::size_t>(row.cells.size(), 2),
                       [label](const std::string& cell) { return cell == label; });
  });
}

// pandas heads unnamed columns 0, 1 and so on, and 0,1 is also the commonest first link.
Fit fit_column_numbers(const SampleRow& row, RowSpan below, char delimiter) {
  const std::size_t width = usual_width(below);
  if (row.cells.size() + 1 == width && row.first == delimiter) return Fit::kGood;
  if (row.cells.size() != width) return Fit::kNone;
  const bool foreign = !recurs("0", below) && !recurs("1", below);
  if (foreign && std::ranges::none_of(below, starts_with_numbers)) return Fit::kGood;
  if (delimiter == kBlanks || below.size() < 3) return Fit::kNone;
  const auto with_point = [](std::string_view value) { return contains(value, "."); };
  const auto same_link = [](const SampleRow& other) {
    return other.cells.size() > 1 && other.cells[0] == "0" && other.cells[1] == "1";
  };
  const bool odd_weight = width > 2 && std::ranges::all_of(column_of(below, 2), with_point);
  if (odd_weight && foreign) return Fit::kGood;
  // Without weights, a link that comes again changes nothing.
  if (width == 2 && std::ranges::any_of(below, same_link)) return Fit::kNone;
  // A list in which only this link comes twice has a header.
  Cells keys;
  for (const SampleRow& other : below) keys.push_back(fmt::format("{}", fmt::join(other.cells, "\n")));
  const bool sole_repeat =
      std::ranges::any_of(below, same_link) && count_distinct({keys.begin(), keys.end()}) == keys.size();
  if (foreign || sole_repeat || odd_weight) return Fit::kFair;
  return width > 2 || !recurs("0", below) ? Fit::kPoor : Fit::kNone;
}

// Headings are no labels, so they do not come again. They are words such as "user", or lack the body's digits.
Fit fit_unknown_headings(const Cells& cells, RowSpan below) {
  if (cells.size() < 2 || std::ranges::any_of(cells, is_number) || recurs(cells[0], below) || recurs(cells[1], below)) {
    return Fit::kNone;
  }
  if (is_role_name(cells[0]) && is_role_name(cells[1])) return Fit::kGood;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    const Values values = column_of(below, column);
    const bool wordy = !cells[column].empty() && !has_digit(cells[column]) && !cells[column].starts_with('{');
    if (wordy && values.size() >= 3 && std::ranges::all_of(values, has_digit)) return Fit::kGood;
  }
  return Fit::kNone;
}

Fit fit_header(const SampleRow& row, RowSpan below, char delimiter, Rows kind) {
  if (heads(row.cells, below)) return Fit::kGood;
  if (below.empty() || kind != Rows::kLinks) return Fit::kNone;
  if (row.cells.size() >= 2 && counts_from({row.cells.begin(), row.cells.end()}, 0)) {
    return fit_column_numbers(row, below, delimiter);
  }
  return fit_unknown_headings(row.cells, below);
}

// The row's numbers, if it holds one to three and nothing else.
Cells numbers_of(const SampleRow& row) {
  const std::string text = fmt::format("{}", fmt::join(row.cells, " "));
  const auto words = first_words(text, 4);
  return words.size() <= 3 && std::ranges::all_of(words, is_digits) ? Cells(words.begin(), words.end()) : Cells();
}

// Returns how many rows hold the counts. Those with the body's width are judged when all links are known.
std::size_t take_counts(Layout& layout, RowSpan rows, const ReadOptions& options) {
  const bool stated = options.header == "counts";
  if (rows.size() < (stated ? 1 : 2) || (!stated && !options.header.empty())) return 0;
  Cells numbers = numbers_of(rows[0]);
  const bool two_lines = numbers.size() == 1 && rows.size() > 2 && numbers_of(rows[1]).size() == 1;
  if (two_lines) numbers.push_back(numbers_of(rows[1])[0]);
  const RowSpan below = rows.subspan(two_lines ? 2 : 1);
  if (numbers.empty()) return 0;
  if (!stated) {
    const std::size_t width = usual_width(below);
    const std::uint64_t vertices = parse_count(numbers[0]).value_or(0);
    const auto within = [vertices](std::string_view label) { return parse_count(label).value_or(0) <= vertices; };
    const bool no_link = filled(rows[0].cells) == 1;
    const bool bounds = numbers.size() > 1 && options.missing_weight.empty() && vertices > 1 &&
                        parse_count(numbers[1]) >= below.size() / 2 && rows[0].cells.size() != width &&
                        count_widths(below) == 1 && std::ranges::all_of(column_of(below, 0), within) &&
                        std::ranges::all_of(column_of(below, 1), within);
    if (width < 2 || !(no_link || bounds)) return 0;
  }
  layout.counts = {rows[0].line, numbers};
  return two_lines ? 2 : 1;
}

// R's write.table and pandas give their row names no heading, and a list may have an unnamed column of weights.
bool has_row_names(const Layout& layout, const SampleRow& header) {
  const RowSpan rows = layout.sample;
  const auto one_more = [&](const SampleRow& row) { return row.cells.size() > header.cells.size() || row.open_end; };
  const bool wider = layout.width == header.cells.size() + 1 ||
                     (layout.delimiter != kBlanks && !header.open_end && std::ranges::all_of(rows, one_more));
  const Values first = column_of(rows, 0);
  const Values second = column_of(rows, 1);
  if (!wider || header.cells.size() < 2 || count_distinct(first) != rows.size() ||
      column_of(rows, 2).size() != rows.size()) {
    return false;
  }
  const auto quoted = [](const SampleRow& row) { return row.first == '"'; };
  const Values third = column_of(rows, 2);
  const bool numbers = std::ranges::all_of(first, is_digits);
  // The links of a path count up too, but they do so in both columns.
  const bool counting =
      (counts_from(first, 0) && !counts_from(second, 1)) || (counts_from(first, 1) && !counts_from(second, 2));
  const double as_ends = Overlap(first, second).of_both;
  return counting || header.first == layout.delimiter || (numbers && std::ranges::none_of(second, is_number)) ||
         (numbers && quoted(header) && std::ranges::all_of(rows, quoted)) ||
         (rows.size() >= 4 && as_ends == 0 && Overlap(second, third).shared != 0);
}

}  // namespace

void separate_body(Layout& layout, const ReadOptions& options, Rows kind) {
  RowSpan rows = layout.rows;
  if (rows.empty()) return;
  const auto pass = [&](std::size_t count) {
    // Between the header and the first sampled row may lie labels that start like comments.
    if (count != 0) layout.first_line = rows[count - 1].line + 1 + count_line_ends(rows[count - 1].cells);
    rows = rows.subspan(count);
  };
  const std::size_t counts = kind == Rows::kLinks ? take_counts(layout, rows, options) : 0;
  pass(counts);
  if (rows.empty()) return;
  const std::optional<std::size_t> named =
      options.header == "no" ? std::nullopt : named_header(rows, layout.delimiter, options);
  const std::size_t titles = named ? *named : count_titles(rows);
  layout.titles.assign(rows.begin(), rows.begin() + titles);
  pass(titles);
  if (counts == 0 && titles != 0 && !named && kind == Rows::kLinks) pass(take_counts(layout, rows, options));
  if (rows.empty()) return;

  const SampleRow& first = rows.front();
  const Fit header = named || options.header == "yes" ? Fit::kDeclared
                     : options.header == "no"         ? Fit::kNone
                                                      : fit_header(first, rows.subspan(1), layout.delimiter, kind);
  layout.header_choice = {
      fmt::format("line {}", first.line),
      {{Fit::kFair, "a link", option_hint("header", "no")}, {header, "a header", option_hint("header", "yes")}},
      first.line};
  if (layout.header_choice.best() == 1) {
    layout.header = first.cells;
    pass(1);
  }
  layout.sample.assign(rows.begin(), rows.end());
  const auto numeric_rows = static_cast<std::size_t>(std::ranges::count_if(rows, starts_with_numbers));
  layout.numeric = 2 * numeric_rows > rows.size() && starts_with_numbers(rows.front());
  layout.width = options.missing_weight.empty() ? usual_width(rows) : greatest_width(rows);
  if (layout.header.empty()) return;
  layout.row_names = !rows.empty() && has_row_names(layout, first);
  if (layout.row_names) layout.header.insert(layout.header.begin(), "");
  layout.width = layout.header.size();
}

}  // namespace tsslab::formats
