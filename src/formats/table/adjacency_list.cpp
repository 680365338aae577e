// A line for each vertex and its neighbours: "a b c" as NetworkX writes it, "a: b c", or "a 2 b c" with their count.
// And NetworkX's multiline form, in which "a 2" is followed by a line for each neighbour.
#include <fmt/format.h>

#include <set>

#include "tsslab/formats/readers.hpp"
#include "tsslab/formats/table/dictionary.hpp"
#include "tsslab/formats/table/rows.hpp"

namespace tsslab::formats {
namespace {

// Where the vertex ends in "a: b c", "a:" or "1:2,3"; npos if the line is none of them.
std::size_t colon_of(std::string_view line) {
  const std::size_t colon = line.find(':');
  if (colon == 0 || colon == std::string_view::npos) return std::string_view::npos;
  const std::string_view rest = line.substr(colon + 1);
  const bool numbers = is_digits(line.substr(0, colon)) && rest.find_first_not_of("0123456789, ") == rest.npos;
  return rest.empty() || is_blank(rest.front()) || numbers ? colon : std::string_view::npos;
}

bool has_colons(std::string_view text, const Layout& layout) {
  const Words lines = split_at(text, '\n', layout.rows.empty() ? 0 : layout.rows.back().line);
  std::set<std::string_view> heads;
  bool ragged = false;
  bool plain = true;
  bool named = false;
  for (const SampleRow& row : layout.rows) {
    const std::string_view line = trim(lines[row.line - 1]);
    const std::size_t colon = colon_of(line);
    if (colon == std::string_view::npos || !heads.insert(line.substr(0, colon)).second) return false;
    const std::string_view head = line.substr(0, colon);
    if (head.find_first_of("{,;|\t") != std::string_view::npos) return false;
    // "a b note: c" is a link with a remark, unless its start is also the name of a neighbour.
    plain &= !contains(trim(head), " ");
    named |= heads.size() <= kMostTitles && text.find(head) != text.rfind(head);
    // Without a blank after it, the colon may be that of a time.
    ragged |= colon + 1 == line.size() || is_blank(line[colon + 1]) || row.cells.size() != layout.rows[0].cells.size();
  }
  return ragged && (plain || named);
}

bool has_degrees(RowSpan rows) {
  return rows.size() >= 4 && count_widths(rows) > 1 && std::ranges::all_of(rows, [](const SampleRow& row) {
           return row.cells.size() >= 2 && parse_count(row.cells[1]) == row.cells.size() - 2;
         });
}

class AdjacencyListReader {
 public:
  AdjacencyListReader(LineReader& lines, NetworkBuilder& builder)
      : lines_(lines),
        builder_(builder),
        layout_(cell_layout(lines, builder)),
        by_networkx_(is_by_networkx(lines.head())),
        colons_(!by_networkx_ && has_colons(lines.head(), layout_)),
        degrees_(!by_networkx_ && has_degrees(layout_.rows)) {}

  void read() {
    RowReader rows(lines_, layout_, builder_.options(), layout_.rows_line, SIZE_MAX - 1);
    if (colons_) {
      for (std::string_view line; rows.next_line(line);) read_row(colon_cells(trim(line)));
    } else {
      while (rows.next()) read_row(rows.cells());
    }
    if (degrees_) builder_.note("the second number of each line is read as the count of its neighbours");
    has_line_.resize(builder_.labels().size());
    const auto missing = std::find(has_line_.begin(), has_line_.end(), false);
    if (by_networkx_ && missing != has_line_.end())
      refuse_label(static_cast<Vertex>(missing - has_line_.begin()), "no line");
    judge_first_row();
    std::vector<std::string> notes;
    rows.finish(builder_, notes);
    for (std::string& note : notes) builder_.note(std::move(note));
  }

 private:
  Words colon_cells(std::string_view line) const {
    const std::size_t colon = colon_of(line);
    if (colon == std::string_view::npos) lines_.fail("the line lacks the colon after its vertex", "add it");
    std::string_view rest = trim(line.substr(colon + 1));
    if (rest.ends_with(',') || rest.ends_with(';')) rest.remove_suffix(1);
    if (rest.size() >= 2 && is_one_of(std::string{rest.front(), rest.back()}, {"[]", "{}"}))
      rest = rest.substr(1, rest.size() - 2);
    const bool commas = layout_.delimiter == ',' || contains(rest, ",") || contains(line.substr(0, colon), " ");
    Words cells = commas && contains(rest, ",") ? split_at(rest, ',', SIZE_MAX) : first_words(rest, SIZE_MAX);
    // A name with blanks may be the one neighbour.
    if (commas && !contains(rest, ",") && cells.size() > 1 && !std::ranges::all_of(cells, is_digits)) cells = {rest};
    cells.insert(cells.begin(), line.substr(0, colon));
    for (std::string_view& cell : cells) {
      cell = trim(cell);
      if (cell.size() >= 2 && cell.front() == cell.back() && contains("'\"", cell.substr(0, 1)))
        cell = cell.substr(1, cell.size() - 2);
    }
    return cells;
  }

  void read_row(const Words& cells) {
    if (cells[0].empty()) lines_.fail("the line does not start with its vertex", "complete or remove it");
    const Vertex from = builder_.vertex(cells[0]);
    if (from >= has_line_.size()) has_line_.resize(from + 1);
    if (by_networkx_ && has_line_[from]) refuse_label(from, "two lines");
    has_line_[from] = true;
    if (degrees_ && (cells.size() < 2 || parse_count(cells[1]) != cells.size() - 2)) {
      lines_.fail("the line does not have as many neighbours as its second number says", "correct it");
    }
    for (std::size_t i = degrees_ ? 2 : 1; i < cells.size() && cells[i] != "#"; ++i) {
      if (!cells[i].empty()) builder_.add_link(from, builder_.vertex(cells[i]));
    }
    ++rows_;
  }

  [[noreturn]] void refuse_label(Vertex v, std::string_view fault) const {
    lines_.fail_at(0,
                   fmt::format("NetworkX's adjacency list has a line for each vertex, but {} has {}, so labels have "
                               "blanks in them or the file is cut off",
                               shown(builder_.labels()[v]), fault),
                   "write it again with delimiter='\\t', or put the labels in double quotes");
  }

  void judge_first_row() {
    if (by_networkx_ || colons_ || layout_.rows.empty() || !builder_.options().skip_lines.empty()) return;
    const SampleRow& first = layout_.rows[0];
    const bool counts = rows_ > 3 && first.cells.size() <= 2 && std::ranges::all_of(first.cells, is_digits) &&
                        !first.cells.empty() && parse_count(first.cells[0]) == rows_ - 1 &&
                        (builder_.labels().size() > rows_ || !builder_.index().find("0") ||
                         std::ranges::none_of(builder_.links(), [](Link link) { return link.to == 0; }));
    builder_.settle({fmt::format("line {}", first.line),
                     {{Fit::kFair, "a vertex", option_hint("skip_lines", "0")},
                      {counts ? Fit::kFair : Fit::kNone, "the counts of the list",
                       option_hint("skip_lines", std::to_string(first.line))}},
                     first.line});
  }

  LineReader& lines_;
  NetworkBuilder& builder_;
  Layout layout_;
  bool by_networkx_;
  bool colons_;
  bool degrees_;
  std::vector<bool> has_line_;
  std::uint64_t rows_ = 0;
};

// "a 2" and "b {...}": a label, which may have blanks, and what follows its last delimiter or starts the dictionary.
std::pair<std::string_view, std::string_view> split_multiline(std::string_view line) {
  line = trim(line);
  const std::size_t gap = line.ends_with('}') ? line.find('{', 1) - 1 : line.find_last_of(" \t,;|");
  if (gap >= line.size()) return {line, ""};
  return {trim(line.substr(0, gap)), line.substr(gap + 1)};
}

}  // namespace

Fit fit_adjacency_list(const Opening& opening) {
  const Layout& layout = opening.layout();
  const RowSpan rows = layout.rows;
  const bool by_extension = is_one_of(extension_of(opening.name()), {".adjlist", ".adj"});
  // Its multiline lists open alike, but their fit is asked first.
  if (is_by_networkx(opening.text())) return Fit::kDeclared;
  if (rows.empty() || named_ends(layout.header)) return Fit::kNone;
  if (has_colons(opening.text(), layout)) return Fit::kGood;
  const std::size_t widths = count_widths(rows);
  const std::size_t widest = greatest_width(rows);
  // Below its counts, titles or header, a table has rows of one width. And only a table has empty cells.
  const bool table = !by_extension && layout.sample.size() > 1 && count_widths(layout.sample) == 1;
  const auto has_gap = [](const SampleRow& row) { return filled(row.cells) < row.cells.size(); };
  if ((table && (!layout.whole || (layout.width < 3 && widest < 3))) || std::ranges::any_of(rows, has_gap))
    return Fit::kNone;
  if (!by_extension && widths == 1 && widest < 3) return Fit::kNone;
  const Values heads = column_of(rows, 0);
  const bool distinct = count_distinct(heads) + (filled(rows[0].cells) <= 2 && widths > 2 ? 1 : 0) >= rows.size();
  if (!distinct) return by_extension ? Fit::kFair : widths > 2 && layout.numeric && !table ? Fit::kPoor : Fit::kNone;
  if (has_degrees(rows)) return Fit::kGood;

  Values neighbours;
  std::set<std::pair<std::string_view, std::string_view>> arcs;
  for (const SampleRow& row : rows) {
    for (std::size_t i = 1; i < row.cells.size(); ++i) {
      neighbours.emplace_back(row.cells[i]);
      arcs.emplace(row.cells[0], row.cells[i]);
    }
  }
  const std::size_t known = Overlap(heads, neighbours).shared;
  const std::size_t named = count_distinct(neighbours);
  // Each neighbour has a line of its own.
  const bool closed = known == named && named != 0;
  const bool simple = arcs.size() == neighbours.size() &&
                      std::ranges::none_of(arcs, [](const auto& arc) { return arc.first == arc.second; });
  const bool mutual = std::ranges::all_of(arcs, [&arcs](const auto& arc) {
    return arcs.contains({arc.second, arc.first});
  });
  const bool square = widths == 1 && widest == rows.size() && !simple;
  if (by_extension && !square) return closed || widths > 1 ? Fit::kGood : Fit::kFair;
  if (widths == 1) return !closed || !simple || rows.size() < 5 ? Fit::kNone : mutual ? Fit::kGood : Fit::kFair;
  const bool lone = std::ranges::any_of(rows, [](const SampleRow& row) { return row.cells.size() == 1; });
  // Rows of two and three numbers may also be links of which some lack a weight.
  if (closed) return lone || mutual || widest > 3 || !layout.numeric ? Fit::kGood : Fit::kPoor;
  const bool pairs = std::ranges::all_of(rows, [](const SampleRow& row) { return row.cells.size() % 2 == 1; });
  const bool amounts =
      std::ranges::any_of(neighbours, [](std::string_view cell) { return is_number(cell) && contains(cell, "."); });
  if (pairs || amounts || table || !layout.header.empty()) return Fit::kNone;
  const bool mostly = widths > 2 && (layout.whole ? 2 * known >= named : layout.numeric || known != 0);
  return !mostly ? Fit::kPoor : layout.numeric ? Fit::kFair : Fit::kGood;
}

void read_adjacency_list(LineReader& lines, NetworkBuilder& builder) { AdjacencyListReader(lines, builder).read(); }

Fit fit_multiline_list(const Opening& opening) {
  std::uint64_t left = 0;
  std::size_t neighbours = 0;
  std::size_t vertices = 0;
  for (const std::string_view line : split_at(opening.text(), '\n', kSampleRows)) {
    if (trim(line).empty() || (line.starts_with('#') && vertices == 0)) continue;
    const std::string_view rest = split_multiline(line).second;
    if (left == 0 ? !is_digits(rest) : !rest.starts_with('{')) return Fit::kNone;
    ++(left == 0 ? vertices : neighbours);
    left = left == 0 ? parse_count(rest).value_or(0) : left - 1;
  }
  if (is_by_networkx(opening.text()) && (neighbours != 0 || (left == 0 && vertices > 1))) return Fit::kDeclared;
  return neighbours != 0 ? Fit::kGood : Fit::kNone;
}

void read_multiline_list(LineReader& lines, NetworkBuilder& builder) {
  DictionaryWeights weight_of(lines, builder);
  const std::uint64_t comments = is_by_networkx(lines.head()) ? 3 : 0;
  std::uint64_t left = 0;
  Vertex from = 0;
  for (std::string_view line; lines.next(line);) {
    if (trim(line).empty() || lines.number() <= comments || (comments == 0 && line.starts_with("# "))) continue;
    const auto [label, rest] = split_multiline(line);
    if (left != 0) {
      builder.add_link(from, builder.vertex(label), weight_of(rest));
      --left;
    } else if (is_digits(rest)) {
      from = builder.vertex(label);
      left = parse_count(rest).value_or(0);
    } else {
      lines.fail(shown(line) + " is not a vertex and its count of neighbours", "correct the line, or the count above");
    }
  }
  builder.use(&ReadOptions::count_mismatch);
  const std::uint64_t claimed = builder.records() + std::min(left, UINT64_MAX - builder.records());
  if (left != 0) builder.count_mismatch(lines.number(), claimed, builder.records(), "link", true);
  weight_of.finish();
}

}  // namespace tsslab::formats
