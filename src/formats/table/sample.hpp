#pragma once

#include <span>

#include "tsslab/formats/read_options.hpp"
#include "tsslab/formats/text/column_names.hpp"
#include "tsslab/formats/text/line_reader.hpp"

// A table's first rows, and what can be measured on them.
namespace tsslab::formats {

inline constexpr std::size_t kSampleRows = 1000;
inline constexpr std::size_t kMostTitles = 20;

struct SampleRow {
  std::uint64_t line;
  Cells cells;
  bool sound = true;             // its quotes are
  bool marked = false;           // it starts like a comment
  char first = 0;                // of the line's characters
  bool open_end = false;         // it ends with the delimiter
  std::size_t empty_at_end = 0;  // the cells that those delimiters leave empty, which `cells` lacks
};
using SampleRows = std::vector<SampleRow>;
using RowSpan = std::span<const SampleRow>;
using Values = std::vector<std::string_view>;

std::size_t filled(const Cells& cells);
bool starts_with_numbers(const SampleRow& row);
// The rows that are unlikely to be titles.
RowSpan lower_rows(RowSpan rows);
std::size_t usual_width(RowSpan rows);
std::size_t greatest_width(RowSpan rows);
std::size_t count_widths(RowSpan rows);
// Without the empty cells.
Values column_of(RowSpan rows, std::size_t column);
std::size_t count_distinct(Values values);
// Whether a label stands in one of the first two columns.
bool recurs(std::string_view label, RowSpan rows);
// Whether the cells are `first`, `first` + 1 and so on.
bool counts_from(const Values& values, std::uint64_t first);

// The two ends of links name the same vertices, so their columns overlap, as other columns seldom do.
struct Overlap {
  Overlap(Values a, Values b);

  std::size_t shared = 0;  // distinct values
  double of_smaller = 0;   // as a share of the column that has fewer
  double of_both = 0;      // as a share of those in either
};

// Whether the cells are headings that tsslab or the options know.
bool names_its_columns(const Cells& cells, const ReadOptions& options);
// The first such row, among those that may be titles.
std::optional<std::size_t> named_header(RowSpan rows, char delimiter, const ReadOptions& options);

// NetworkX opens its adjacency lists with three comments: the script's name, the time and the graph's name.
bool is_by_networkx(std::string_view text);
// Whether a line that starts like a comment may be a row of names: "#metoo,#news" links two hashtags.
bool may_be_data(std::string_view text, char delimiter);
// As "|---|---|" below the header of a table that Markdown or a database has drawn.
bool is_ruler(std::string_view text);
// As "#metoo" alone, which in an adjacency list may be a vertex.
bool is_lone_tag(std::string_view text);
// Where blanks separate the cells, a comment may follow the first two. Among `tags`, its mark must stand alone.
std::size_t cells_before_comment(const Values& cells, std::string_view marks, bool tags);

}  // namespace tsslab::formats
