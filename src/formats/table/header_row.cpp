// Headings are no labels, so they do not come again in the body. Beyond that, a header shows by words above numbers,
// by an empty cell above row numbers, or by names such as "user" and "friend" or "V1" and "V2".
#include "tsslab/formats/table/header_row.hpp"

#include <functional>
#include <set>

#include "tsslab/formats/table/row_splitter.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

// Fewer rows than this show no pattern.
constexpr std::size_t kFewestBodyRows = 3;

// pandas and R leave the cell above their row numbers empty.
bool has_empty_corner(const Cells& row, RowSpan below) {
  return row.front().empty() && !below.front().cells.empty() && !below.front().cells[0].empty();
}

bool names_weights(const Cells& row) {
  return row.size() > 2 && std::any_of(row.begin() + 2, row.end(), is_weight_name);
}

// Whether the row's first two cells come again below. For a pair such as "node1 node2", so does a label like "node3".
bool comes_again(const Cells& row, RowSpan below) {
  const std::optional<EndColumns> paired = paired_ends(row);
  const auto is_like_row = [&](const std::string& cell) {
    if (!paired) return !cell.empty() && (cell == row[0] || cell == row[1]);
    const std::string& name = row[paired->source];
    const std::string_view stem(name.data(), name.size() - 1);
    // "Val" is not like "V1".
    const bool word = cell.size() > 2 && !has_digit(cell);
    return cell.starts_with(stem) && (stem.size() > 1 || !word);
  };
  return std::ranges::any_of(below,
                             [&](const SampleRow& other) { return std::ranges::any_of(other.cells, is_like_row); });
}

// Whether some word of the row stands above a column of which nine tenths are numbers.
bool stands_above_numbers(const Cells& row, RowSpan below) {
  for (std::size_t column = 0; column < row.size(); ++column) {
    const auto numbers = static_cast<std::size_t>(std::ranges::count_if(column_of(below, column), is_number));
    const bool missing_value = is_one_of(name_key(row[column]), {"", "na", "nan", "null", "none", "inf", "infinity"});
    if (!missing_value && 10 * numbers >= 9 * below.size()) return true;
  }
  return false;
}

// "Person A, Person B", or R's "V1, V2" above names without digits.
bool has_paired_names(const Cells& row, RowSpan below) {
  const std::optional<EndColumns> paired = paired_ends(row);
  if (!paired) return false;
  const std::string& name = row[paired->source];
  const auto ends_in_word = [&](const SampleRow& other) {
    return paired->target < other.cells.size() && !has_digit(other.cells[paired->target]);
  };
  return name.size() > 2 || (has_digit(name) && std::ranges::all_of(below, ends_in_word));
}

bool are_distinct_rows(RowSpan rows) {
  std::set<Cells> seen;
  return std::ranges::all_of(rows, [&seen](const SampleRow& row) { return seen.insert(row.cells).second; });
}

// pandas heads unnamed columns 0, 1 and so on, but 0,1 is also the commonest first link.
Fit fit_column_numbers(const SampleRow& row, RowSpan below, char delimiter) {
  const std::size_t width = usual_width(below);
  if (row.cells.size() + 1 == width && row.first == delimiter) return Fit::kGood;
  if (row.cells.size() != width) return Fit::kNone;
  const bool no_vertices = !recurs("0", below) && !recurs("1", below);
  if (no_vertices && std::ranges::none_of(below, starts_with_numbers)) return Fit::kGood;
  if (delimiter == kBlanks || below.size() < kFewestBodyRows) return Fit::kNone;
  // As a weight, the 2 would be the only one without decimals.
  const auto has_decimals = [](std::string_view value) { return contains(value, "."); };
  const bool odd_weight = width > 2 && std::ranges::all_of(column_of(below, 2), has_decimals);
  if (odd_weight && no_vertices) return Fit::kGood;
  const bool link_comes_again = std::ranges::any_of(below, [](const SampleRow& other) {
    return other.cells.size() > 1 && other.cells[0] == "0" && other.cells[1] == "1";
  });
  // Without weights, both readings then give one network.
  if (width == 2 && link_comes_again) return Fit::kNone;
  if (no_vertices || odd_weight || (link_comes_again && are_distinct_rows(below))) return Fit::kFair;
  return width > 2 || !recurs("0", below) ? Fit::kPoor : Fit::kNone;
}

// Above names, headings are words such as "user", or lack the digits that all names below have.
bool heads_names(const Cells& row, RowSpan below) {
  if (row.size() < 2 || std::ranges::any_of(row, is_number) || recurs(row[0], below) || recurs(row[1], below))
    return false;
  if (is_role_name(row[0]) && is_role_name(row[1])) return true;
  for (std::size_t column = 0; column < row.size(); ++column) {
    const Values values = column_of(below, column);
    const bool word = !row[column].empty() && !has_digit(row[column]) && !row[column].starts_with('{');
    if (word && values.size() >= kFewestBodyRows && std::ranges::all_of(values, has_digit)) return true;
  }
  return false;
}

// Whether, after distinct first cells, the second and third columns hold links.
bool links_follow_first_column(const Layout& layout, const Cells& header) {
  const Values first = column_of(layout.sample, 0), second = column_of(layout.sample, 1),
               third = column_of(layout.sample, 2);
  if (first.size() <= kFewestBodyRows || second.size() != first.size()) return false;
  const Overlap as_written(first, second), shifted(second, third);
  if (as_written.shared == 0 && shifted.shared != 0) return true;
  // The rows of a subset keep their numbers, with gaps and in any order. Those of a sample are "7", "7.1" and "7.2".
  const bool one_kind = std::ranges::all_of(second, is_digits) == std::ranges::all_of(third, is_digits);
  const bool loopless = std::ranges::equal(second, third, std::not_equal_to());
  if (!std::ranges::all_of(first, is_number) || !one_kind) return false;
  // No further weight follows a column of weights, unless a decimal comma splits it.
  if (is_weight_name(header.back()) && layout.delimiter != ',') return true;
  const bool rises =
      std::ranges::is_sorted(first, {}, [](std::string_view name) { return parse_count(name).value_or(0); });
  return loopless && (shifted.of_both > as_written.of_both || (rises && count_distinct(second) < second.size()));
}

}  // namespace

bool heads(const Cells& row, RowSpan below) {
  if (below.empty() || row.size() < 2) return false;
  if (row.size() > 2 && has_empty_corner(row, below)) return true;
  if (std::ranges::any_of(row, is_number)) return false;
  if (names_weights(row)) return true;
  return !comes_again(row, below) && (stands_above_numbers(row, below) || has_paired_names(row, below));
}

bool heads_series(const Cells& row, RowSpan below) {
  if (row.size() != 2 || below.empty() || heads(below[0].cells, below.subspan(1))) return false;
  return has_empty_corner(row, below) || (is_role_name(row[0]) && row[1] == "0");
}

Fit fit_header(const SampleRow& row, RowSpan below, char delimiter, Rows kind) {
  if (below.empty()) return Fit::kNone;
  if (heads(row.cells, below)) return Fit::kGood;
  if (kind == Rows::kVertices) return heads_series(row.cells, below) ? Fit::kGood : Fit::kNone;
  if (row.cells.size() >= 2 && counts_from({row.cells.begin(), row.cells.end()}, 0))
    return fit_column_numbers(row, below, delimiter);
  return heads_names(row.cells, below) ? Fit::kGood : Fit::kNone;
}

bool is_surely_header(const Cells& header, RowSpan below) {
  const Values third = column_of(below, 2);
  if (header.size() > 2 && !is_number(header[2]) && !third.empty() && std::ranges::all_of(third, is_number))
    return true;
  const auto is_known = [](const std::string& name) {
    return is_role_name(name) || is_bookkeeping_name(name) || is_threshold_name(name);
  };
  return headed_ends(header) || std::ranges::any_of(header, is_known);
}

// R's write.table gives its row names no heading. But a list of links may also have an unnamed column of weights.
bool has_row_names(const Layout& layout, const SampleRow& header) {
  const RowSpan rows = layout.sample;
  const auto has_one_more = [&](const SampleRow& row) {
    return row.cells.size() + row.empty_at_end > header.cells.size();
  };
  const bool wider = layout.width == header.cells.size() + 1 ||
                     (layout.delimiter != kBlanks && !header.open_end && std::ranges::all_of(rows, has_one_more));
  const Values first = column_of(rows, 0);
  const Values second = column_of(rows, 1);
  if (!wider || header.cells.size() < 2 || count_distinct(first) != rows.size() ||
      column_of(rows, 2).size() != rows.size())
    return false;
  if (header.first == layout.delimiter) return true;
  // The links of a path count up too, but they do so in both columns.
  if ((counts_from(first, 0) && !counts_from(second, 1)) || (counts_from(first, 1) && !counts_from(second, 2)))
    return true;
  // R puts quotes around row names, even if they are numbers.
  const auto is_quoted = [](const SampleRow& row) { return row.first == '"'; };
  const bool quoted = is_quoted(header) && std::ranges::all_of(rows, is_quoted);
  if (std::ranges::all_of(first, is_digits) && (quoted || std::ranges::none_of(second, is_number))) return true;
  return links_follow_first_column(layout, header.cells);
}

}  // namespace tsslab::formats
