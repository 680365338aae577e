#include "tsslab/formats/table/row_splitter.hpp"

#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

// NetworkX's attributes are the third cell, or a later one if the labels have blanks.
bool is_dictionary(std::string_view rest, std::size_t column, char delimiter) {
  return rest.starts_with('{') && (column == 2 || (column > 2 && delimiter == kBlanks)) && trim(rest).ends_with('}');
}

// The length of the tuple that the text starts with, as Python prints it; else 0.
std::size_t tuple_length(std::string_view text) {
  constexpr std::size_t kLongest = 256;
  if (!text.starts_with('(') && !text.starts_with('[')) return 0;
  int depth = 0;
  for (std::size_t at = 0; at < std::min(text.size(), kLongest) && text[at] != '\t'; ++at) {
    depth += text[at] == '(' || text[at] == '[' ? 1 : text[at] == ')' || text[at] == ']' ? -1 : 0;
    if (depth == 0) return contains(text.substr(0, at), ",") ? at + 1 : 0;
  }
  return 0;
}

}  // namespace

RowSplitter::Quotes RowSplitter::split(std::string_view line) {
  cells_.clear();
  Quotes quotes = Quotes::kSound;
  if (!split_plain(line)) {
    cells_.clear();
    record_ = line;
    quotes = split_quoted();
  }
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  return quotes;
}

// Gives up at a cell that opens with a quote or is a tuple.
bool RowSplitter::split_plain(std::string_view line) {
  while (!line.empty() && cells_.size() <= most_cells_) {
    const char* const end = line.data() + line.size();
    std::string_view cell;
    if (delimiter_ == kBlanks) {
      cell = take_word(line);
    } else {
      const auto length = static_cast<std::size_t>(std::find(line.begin(), line.end(), delimiter_) - line.begin());
      cell = trim({line.data(), length});
      line.remove_prefix(std::min(length + 1, line.size()));
    }
    if (cell.starts_with('"') || tuple_length({cell.data(), end}) != 0) return false;
    if (is_dictionary({cell.data(), end}, cells_.size(), delimiter_)) {
      cells_.push_back(trim({cell.data(), end}));
      break;
    }
    cells_.emplace_back(cell.data(), cell.size());
  }
  return true;
}

bool RowSplitter::ends_cell(std::size_t at) const {
  if (delimiter_ == kBlanks) return at >= record_.size() || is_blank(record_[at]);
  while (at < record_.size() && record_[at] != delimiter_ && is_blank(record_[at])) ++at;
  return at >= record_.size() || record_[at] == delimiter_;
}

// Appends the cell's text to `unquoted_`. Returns npos if the file ends first.
std::size_t RowSplitter::closing_quote(std::size_t open) {
  for (std::size_t at = open + 1;; ++at) {
    if (at == record_.size()) {
      std::string_view line;
      if (record_.size() > kMaxLineBytes || !lines_.next(line)) return std::string::npos;
      record_.append("\n").append(line);
    }
    const std::string_view rest = std::string_view(record_).substr(at);
    // R's write.table escapes a quote with a backslash, which elsewhere may be a cell's last character.
    const bool backslashed =
        rest.starts_with("\\\"") && !ends_cell(at + 2) && (!rest.starts_with("\\\"\"") || ends_cell(at + 3));
    if (rest.starts_with("\"\"") || backslashed) {
      ++at;
    } else if (rest.front() == '"') {
      return at;
    }
    unquoted_ += record_[at];
  }
}

RowSplitter::Quotes RowSplitter::split_quoted() {
  Quotes quotes = Quotes::kSound;
  unquoted_.clear();
  cell_ends_.clear();
  const std::string stops = delimiter_ == kBlanks ? " \t" : std::string(1, delimiter_);
  for (std::size_t at = 0; at < record_.size() && cell_ends_.size() <= most_cells_; ++at) {
    while (at < record_.size() && is_blank(record_[at]) && (delimiter_ == kBlanks || record_[at] != delimiter_)) ++at;
    const std::size_t start = unquoted_.size();
    bool literal = true;
    if (at < record_.size() && record_[at] == '"') {
      const std::uint64_t first_line = lines_.number();
      const std::size_t close = closing_quote(at);
      literal = close == std::string::npos || !ends_cell(close + 1);
      if (literal && (close == std::string::npos || lines_.number() != first_line)) return Quotes::kUnclosed;
      // A name such as "Bud" Powell only starts with a quote.
      if (literal) quotes = Quotes::kStray;
      if (literal) unquoted_.resize(start);
      if (!literal) at = close;
    }
    const std::string_view rest = std::string_view(record_).substr(at);
    const bool dictionary = literal && is_dictionary(rest, cell_ends_.size(), delimiter_);
    const std::string_view cell =
        dictionary ? rest : rest.substr(0, rest.find_first_of(stops, literal ? tuple_length(rest) : 0));
    if (literal) unquoted_ += trim(cell);
    cell_ends_.push_back(unquoted_.size());
    at += cell.size();
  }
  std::size_t start = 0;
  for (const std::size_t end : cell_ends_) {
    cells_.emplace_back(unquoted_.data() + start, end - start);
    start = end;
  }
  return quotes;
}

}  // namespace tsslab::formats
