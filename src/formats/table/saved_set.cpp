#include "tsslab/formats/table/saved_set.hpp"

#include <fmt/format.h>

#include <sstream>

#include "tsslab/formats/table/row_splitter.hpp"
#include "tsslab/formats/table/sample.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

bool is_blank_or_comment(std::string_view line) { return trim(line).empty() || line.starts_with("# "); }

// The rows, split at the delimiter that the first has. None if it has no delimiter.
SampleRows rows_of(const std::string& text, const std::string& file) {
  std::istringstream stream(text);
  ByteSource bytes(stream, file);
  std::vector<std::string> notes;
  LineReader lines(bytes, "UTF-8", notes);
  std::string_view line;
  while (lines.next(line) && is_blank_or_comment(line)) line = {};
  const std::size_t gap = line.find_first_of("\t;,");
  if (gap == std::string_view::npos && !line.starts_with(' ')) return {};
  const char delimiter = gap == std::string_view::npos ? kBlanks : line[gap];
  RowSplitter splitter(lines, delimiter);
  SampleRows rows;
  do {
    if (is_blank_or_comment(line)) continue;
    const char first = line.front();
    splitter.split(line);
    Cells cells(splitter.cells().begin(), splitter.cells().end());
    // Between blanks, the empty heading of the index gives no cell.
    if (rows.empty() && delimiter == kBlanks) cells.insert(cells.begin(), "");
    if (!cells.empty()) rows.push_back({.line = lines.number(), .cells = std::move(cells), .first = first});
  } while (lines.next(line));
  return rows;
}

// Whether the values are the numbers from 0 or from 1 on, in any order.
bool are_row_numbers(Values values) {
  std::ranges::sort(values, {}, parse_count);
  return counts_from(values, 0) || counts_from(values, 1);
}

// True and False, or more zeros and ones than a set can have.
bool is_mask(const Values& values) {
  const auto all_are = [&values](std::string_view words) {
    return std::ranges::all_of(values, [words](std::string_view value) { return is_listed(lower(value), words); });
  };
  return all_are("true false") || (all_are("0 1 0.0 1.0") && count_distinct(values) < values.size());
}

// Whether the second of two columns holds the set, and not something about the vertices in the index.
bool is_set_beside_index(const Values& index, const Values& values) {
  if (count_distinct(values) < values.size()) return false;
  const bool names_beside_numbers = std::ranges::all_of(index, is_digits) && std::ranges::none_of(values, is_number);
  return index == values || are_row_numbers(index) || names_beside_numbers;
}

}  // namespace

bool is_set_heading(std::string_view name) {
  return is_vertex_name(name) || is_listed(name_key(name), "ids labels nodes seed seeds set targetset vertices");
}

std::optional<Cells> labels_in_saved_set(const std::string& text, const std::string& file) {
  const SampleRows rows = rows_of(text, file);
  if (rows.empty() || rows[0].cells.size() < 2) return std::nullopt;
  const Cells& header = rows[0].cells;
  const RowSpan body = RowSpan(rows).subspan(1);
  // The table of --per-seed lists only seeds, though its costs may all be 1 and it may repeat a column such as `name`.
  if (header.size() > 2 && header[1] == "cost" && header[2] == "loss" && is_set_heading(header[0])) {
    const Values seeds = column_of(body, 0);
    return Cells(seeds.begin(), seeds.end());
  }
  const auto is_full = [&header](const SampleRow& row) {
    return row.cells.size() == header.size() && !row.cells[0].empty();
  };
  const bool even = std::ranges::all_of(body, is_full);
  // An indented list of labels has an empty first cell too.
  const bool surely_indexed = is_index_name(header[0]) && !is_blank(rows[0].first);
  const bool headed_table = even && !body.empty() && (is_index_name(header[0]) || is_vertex_name(header[0]));
  if (!surely_indexed && !headed_table) return std::nullopt;
  if (body.empty()) return Cells();
  const auto refuse = [&](std::string_view cause) {
    throw InputError(
        {file, rows[0].line}, cause,
        "save only the set's labels, one on each line, as pandas does with to_csv(index=False, header=False)");
  };
  if (!even) refuse("a row of the table has more or fewer cells than this header");
  for (std::size_t column = 1; column < header.size(); ++column) {
    if (is_mask(column_of(body, column)))
      refuse(fmt::format("column {} is a mask, not a list of vertices", column + 1));
  }
  const auto headed = std::ranges::count_if(header, is_set_heading);
  const bool series = headed == 0 && header.size() == 2 && is_set_beside_index(column_of(body, 0), column_of(body, 1));
  if (headed != 1 && !series) refuse("the table has several columns, and it is not clear which holds the set");
  const Values labels = column_of(body, series ? 1 : std::ranges::find_if(header, is_set_heading) - header.begin());
  return Cells(labels.begin(), labels.end());
}

bool have_row_numbers(const std::vector<std::string>& lines) {
  Values numbers;
  for (const std::string& line : lines) {
    const std::string_view row = trim(line);
    if (row.empty()) continue;
    const std::size_t gap = row.find_first_of(",;\t ");
    if (gap == std::string_view::npos || gap + 1 == row.size()) return false;
    numbers.push_back(row.substr(0, gap));
  }
  return numbers.size() > 1 && are_row_numbers(numbers);
}

}  // namespace tsslab::formats
