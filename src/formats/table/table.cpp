#include "tsslab/formats/table/table.hpp"

#include <fmt/format.h>

#include "tsslab/formats/limits.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {

Table::Table(LineReader& lines, const ReadOptions& options)
    : lines_(lines),
      layout_(find_layout(lines, options)),
      splitter_(lines, layout_.delimiter),
      marks_are_stated_(!options.comment.empty()),
      needs_full_rows_(layout_.delimiter == kBlanks && !layout_.numeric && options.missing_weight.empty()) {
  if (layout_.width > kMaxColumns) {
    lines.fail_at(layout_.first_line, fmt::format("the table passes the limit of {} columns", kMaxColumns),
                  "save it with one link in each row");
  }
  lines.start_reading();
  for (std::string_view line; lines.number() + 1 < layout_.first_line && lines.next(line);) continue;
}

std::size_t Table::column(const std::string& name_or_number, std::string_view option) const {
  const Cells& header = layout_.header;
  const std::optional<std::uint64_t> number = parse_count(name_or_number);
  if (number && *number >= 1 && *number <= layout_.width) return *number - 1;
  auto found = std::ranges::find(header, name_or_number);
  if (found == header.end()) found = std::ranges::find(header, name_key(name_or_number), name_key);
  if (found != header.end()) return found - header.begin();
  lines_.fail_at(0, fmt::format("{} names the column {}, which the table lacks", option, shown(name_or_number)),
                 number || header.empty() ? fmt::format("give a number from 1 to {}", layout_.width)
                                          : suggest_name(name_or_number, header));
}

std::string Table::describe(std::size_t column) const {
  const bool named = column < layout_.header.size() && !layout_.header[column].empty();
  return "column " + (named ? shown(layout_.header[column]) : std::to_string(column + 1));
}

std::vector<std::string_view> Table::sampled(std::size_t column) const {
  std::vector<std::string_view> values;
  for (const SampleRow& row : layout_.sample) {
    if (column < row.cells.size() && !row.cells[column].empty()) values.emplace_back(row.cells[column]);
  }
  return values;
}

bool Table::is_comment(std::string_view text) {
  if (std::ranges::find(layout_.comment_marks, text.front()) == layout_.comment_marks.end()) return false;
  if (marks_are_stated_ || layout_.numeric) return true;
  if (may_be_data(text, layout_.delimiter)) {
    ++marked_rows_;
    return false;
  }
  const auto words = first_words(text, layout_.width + 1);
  marked_comments_ += layout_.delimiter == kBlanks && words.size() == layout_.width && words[0].size() > 1 ? 1 : 0;
  return true;
}

bool Table::repeats_header() const {
  const auto& cells = splitter_.cells();
  return std::equal(cells.begin(), cells.begin() + size_, layout_.header.begin(), layout_.header.end()) &&
         !is_digits(cells[0]);
}

void Table::refuse_width() const {
  lines_.fail(
      fmt::format("the row has {}, but the table has {}", counted(size_, "cell"), counted(layout_.width, "column")),
      fmt::format("correct it, put double quotes around a cell that holds the delimiter, or give {} or {}",
                  option_hint("delimiter", "CHARACTER"), option_hint("skip_lines", "N")));
}

bool Table::next() {
  for (std::string_view line; lines_.next(line);) {
    const std::string_view text = !line.empty() && is_digit(line.front()) ? line : trim(line);
    if (text.empty() || is_comment(text)) continue;
    const std::uint64_t number = lines_.number();
    if (splitter_.split(line) == RowSplitter::Quotes::kUnclosed) {
      lines_.fail_at(number, "a quote opens here and is not closed", "close it, and double each quote within a cell");
    }
    size_ = splitter_.cells().size();
    if (size_ == 0) continue;
    if (size_ > layout_.width && layout_.delimiter == kBlanks) {
      size_ = cells_before_comment(splitter_.cells(), layout_.comment_marks);
    }
    if (size_ > layout_.width || (size_ < layout_.width && needs_full_rows_)) refuse_width();
    if (!repeats_header()) return true;
    ++repeated_headers_;
  }
  return false;
}

std::vector<std::string> Table::notes() const {
  std::vector<std::string> notes;
  for (const SampleRow& title : layout_.titles) {
    const auto text = std::ranges::find_if(title.cells, [](const std::string& cell) { return !cell.empty(); });
    notes.push_back(fmt::format("line {} ({}) is taken for a title and skipped", title.line,
                                shown(text == title.cells.end() ? "" : *text)));
  }
  if (layout_.row_names)
    notes.emplace_back("the rows have one cell more than the header, so the first is taken for a row number");
  if (repeated_headers_ != 0) notes.push_back(counted(repeated_headers_, "repeat") + " of the header skipped");
  if (marked_rows_ != 0) {
    notes.push_back(fmt::format("{} starting with # or % read as data; {} skips them", counted(marked_rows_, "row"),
                                option_hint("comment", "'#%'")));
  }
  if (marked_comments_ != 0) {
    notes.push_back(fmt::format("warning: {} in the shape of data skipped; {} reads them",
                                counted(marked_comments_, "comment"), option_hint("comment", "none")));
  }
  return notes;
}

}  // namespace tsslab::formats
