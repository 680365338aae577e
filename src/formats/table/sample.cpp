#include "tsslab/formats/table/sample.hpp"

#include <map>
#include <set>

#include "tsslab/formats/table/row_splitter.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

Values sorted_distinct(Values values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

}  // namespace

std::size_t filled(const Cells& cells) { return cells.size() - std::ranges::count(cells, ""); }

bool starts_with_numbers(const SampleRow& row) {
  return row.cells.size() >= 2 && is_number(row.cells[0]) && is_number(row.cells[1]);
}

RowSpan lower_rows(RowSpan rows) { return rows.subspan(std::min(rows.size() / 2, kMostTitles)); }

std::size_t usual_width(RowSpan rows) {
  std::map<std::size_t, std::size_t> counts = {{0, 0}};
  for (const SampleRow& row : rows) ++counts[row.cells.size()];
  return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
}

std::size_t greatest_width(RowSpan rows) {
  std::size_t width = 0;
  for (const SampleRow& row : rows) width = std::max(width, row.cells.size());
  return width;
}

std::size_t count_widths(RowSpan rows) {
  std::set<std::size_t> widths;
  for (const SampleRow& row : rows) widths.insert(row.cells.size());
  return widths.size();
}

Values column_of(RowSpan rows, std::size_t column) {
  Values values;
  for (const SampleRow& row : rows) {
    if (column < row.cells.size() && !row.cells[column].empty()) values.emplace_back(row.cells[column]);
  }
  return values;
}

std::size_t count_distinct(Values values) { return sorted_distinct(std::move(values)).size(); }

bool recurs(std::string_view label, RowSpan rows) {
  return std::ranges::any_of(rows, [label](const SampleRow& row) {
    return std::any_of(row.cells.begin(), row.cells.begin() + std::min<std::size_t>(row.cells.size(), 2),
                       [label](const std::string& cell) { return cell == label; });
  });
}

bool counts_from(const Values& values, std::uint64_t first) {
  for (const std::string_view value : values) {
    if (parse_count(value) != first++) return false;
  }
  return !values.empty();
}

Overlap::Overlap(Values a, Values b) {
  a = sorted_distinct(std::move(a));
  b = sorted_distinct(std::move(b));
  for (const std::string_view value : a) shared += std::ranges::binary_search(b, value) ? 1 : 0;
  if (shared == 0) return;
  of_smaller = static_cast<double>(shared) / static_cast<double>(std::min(a.size(), b.size()));
  of_both = static_cast<double>(shared) / static_cast<double>(a.size() + b.size() - shared);
}

bool names_its_columns(const Cells& cells, const ReadOptions& options) {
  const auto has = [&cells](const std::string& name) {
    const std::string key = name_key(name);
    return !key.empty() && !is_digits(name) && name != "none" &&
           std::ranges::any_of(cells, [&key](const std::string& cell) { return name_key(cell) == key; });
  };
  const auto describes_vertices = [&](const std::string& cell) {
    return is_threshold_name(cell) || (!options.vertex_file.empty() && !goal_attribute(cell).empty());
  };
  return named_ends(cells) || cytoscape_columns(cells) || has(options.source_column) || has(options.target_column) ||
         has(options.vertex_column) || has(options.weight_column) || has(options.threshold_column) ||
         has(options.cost_column) || has(options.value_column) ||
         (std::ranges::any_of(cells, describes_vertices) &&
          (is_index_name(cells[0]) || std::ranges::any_of(cells, is_vertex_name)));
}

std::optional<std::size_t> named_header(RowSpan rows, char delimiter, const ReadOptions& options) {
  for (std::size_t i = 0; i < std::min(rows.size(), kMostTitles) && !starts_with_numbers(rows[i]); ++i) {
    if (!names_its_columns(rows[i].cells, options)) continue;
    // Split at its blanks, a title such as "Links from sender to receiver" has the names too, but not the width.
    const std::size_t width = usual_width(rows.subspan(i + 1));
    const std::size_t names = rows[i].cells.size();
    if (delimiter != kBlanks || width == 0 || names == width || names + 1 == width) return i;
  }
  return std::nullopt;
}

bool is_by_networkx(std::string_view text) {
  const Values lines = split_at(text, '\n', 3);
  return lines.size() == 3 && lines[0].starts_with('#') && lines[1].starts_with("# GMT ") && lines[2].starts_with('#');
}

bool may_be_data(std::string_view text, char delimiter) {
  if (text.size() < 2 || is_blank(text[1]) || text[1] == text[0]) return false;
  return delimiter == kBlanks ? first_words(text, 2).size() == 2 : contains(text, {&delimiter, 1});
}

bool is_ruler(std::string_view text) {
  return text.find_first_not_of("-=+:| \t") == std::string_view::npos &&
         (contains(text, "---") || contains(text, "==="));
}

bool is_lone_tag(std::string_view text) {
  return text.size() > 1 && text[1] != text[0] && text.find_first_of(" \t,;|-=*") == std::string_view::npos;
}

std::size_t cells_before_comment(const Values& cells, std::string_view marks, bool tags) {
  for (std::size_t i = 2; i < cells.size(); ++i) {
    if ((tags ? cells[i].size() == 1 : !cells[i].empty()) && marks.find(cells[i].front()) != std::string_view::npos)
      return i;
  }
  return cells.size();
}

}  // namespace tsslab::formats
