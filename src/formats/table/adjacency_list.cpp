// A line for each vertex and its neighbours: "a b c" as NetworkX writes it, "a: b c", "a -> b, c", "a 2 b c" with their
// count, "1 2:0.5 3:2" with weights, or a table's row with all of them in its second cell.
// And NetworkX's multiline form, in which "a 2" is followed by a line for each neighbour.
#include <fmt/format.h>

#include <set>

#include "tsslab/formats/readers.hpp"
#include "tsslab/formats/table/dictionary.hpp"
#include "tsslab/formats/table/rows.hpp"
#include "tsslab/formats/text/amounts.hpp"

namespace tsslab::formats {
namespace {

// Where the vertex ends in "a: b c", "a:", "1:2,3" or "a -> b, c"; npos if the line is none of them.
std::size_t colon_of(std::string_view line) {
  if (const std::size_t arrow = line.find(" ->"); arrow != std::string_view::npos) return arrow;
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
    // Arrows without commas are those of SIF.
    ragged |= line[colon] != ':' ? contains(line, ",")
                                 : colon + 1 == line.size() || is_blank(line[colon + 1]) ||
                                       row.cells.size() != layout.rows[0].cells.size();
  }
  return ragged && (plain || named);
}

std::string_view without_quotes(std::string_view text) {
  text = trim(text);
  const bool quoted = text.size() >= 2 && text.front() == text.back() && contains("'\"", text.substr(0, 1));
  return quoted ? text.substr(1, text.size() - 2) : text;
}

bool has_degrees(RowSpan rows) {
  const auto has_degree = [](const SampleRow& row) {
    return row.cells.size() >= 2 && parse_count(row.cells[1]) == row.cells.size() - 2;
  };
  const auto has_neighbours = [](const SampleRow& row) {
    return row.cells.size() > 3 && std::ranges::all_of(row.cells, is_digits) && row.cells[2] != row.cells[3];
  };
  // In rows of one width, the count may be the centre of a star.
  const auto is_regular = [&] {
    return std::ranges::all_of(rows, has_neighbours) && Overlap(column_of(rows, 0), column_of(rows, 3)).of_smaller == 1;
  };
  return rows.size() >= 4 && std::ranges::all_of(rows, has_degree) && (count_widths(rows) > 1 || is_regular());
}

// The items of "b, c", "['b', 'c']" or "b;c". Blanks separate them if `blanks` and nothing else does.
Words items_of(std::string_view list, bool blanks) {
  if (list.size() >= 2 && is_one_of(std::string{list.front(), list.back()}, {"[]", "{}"}))
    list = trim(list.substr(1, list.size() - 2));
  const char gap = contains(list, ",") || !contains(list, ";") ? ',' : ';';
  Words items = first_words(list, SIZE_MAX);
  if (contains(list, {&gap, 1}) || !(blanks || std::ranges::all_of(items, is_digits)))
    items = split_at(list, gap, SIZE_MAX);
  for (std::string_view& item : items) item = without_quotes(item);
  return items;
}

// Whether each vertex has one row, with a list of other vertices in its second cell.
bool has_lists(const Layout& layout) {
  const RowSpan rows = layout.sample;
  const Values heads = column_of(rows, 0);
  if (rows.size() < 3 || greatest_width(rows) != 2 || count_distinct(heads) != rows.size()) return false;
  const Values cells = column_of(rows, 1);
  Values lists;
  Values items;
  for (const std::string_view cell : cells) {
    const Words own = items_of(cell, false);
    if (own.size() < 2) continue;
    lists.push_back(cell);
    items.insert(items.end(), own.begin(), own.end());
  }
  if (lists.empty() || Overlap(heads, lists).shared != 0) return false;
  // The first rows of a long file seldom name each other.
  const bool alike = (std::ranges::all_of(heads, is_digits) && std::ranges::all_of(items, is_digits)) ||
                     std::ranges::all_of(cells, [](std::string_view cell) { return cell.starts_with('['); });
  return 2 * Overlap(heads, items).shared >= count_distinct(items) || (alike && !layout.whole);
}

// Where the neighbour ends in "3:0.5" or "3,7"; npos if the cell is neither.
std::size_t weight_mark_of(std::string_view cell) {
  const std::size_t mark = cell.find_first_of(":,");
  const bool sound = mark != cell.npos && is_digits(cell.substr(0, mark)) && Decimal::parse(cell.substr(mark + 1));
  return sound ? mark : std::string_view::npos;
}

bool has_weights(RowSpan rows) {
  const auto is_weighted = [](const SampleRow& row) {
    return !row.cells.empty() && is_digits(row.cells[0]) &&
           std::all_of(row.cells.begin() + 1, row.cells.end(),
                       [](const std::string& cell) { return weight_mark_of(cell) != std::string_view::npos; });
  };
  return greatest_width(rows) > 2 && std::ranges::all_of(rows, is_weighted) &&
         count_distinct(column_of(rows, 0)) == rows.size();
}

class AdjacencyListReader {
 public:
  AdjacencyListReader(LineReader& lines, NetworkBuilder& builder)
      : lines_(lines),
        builder_(builder),
        layout_(cell_layout(lines, builder)),
        by_networkx_(is_by_networkx(lines.head())),
        colons_(!by_networkx_ && has_colons(lines.head(), layout_)),
        degrees_(!by_networkx_ && has_degrees(layout_.rows)),
        lists_(!by_networkx_ && !colons_ && has_lists(layout_)),
        weights_(!by_networkx_ && !colons_ && has_weights(layout_.rows)),
        weight_of_(lines, "weight", "point") {}

  void read() {
    RowReader rows(lines_, layout_, builder_.options(), lists_ ? layout_.first_line : layout_.rows_line, SIZE_MAX - 1);
    if (colons_) {
      for (std::string_view line; rows.next_line(line);) read_row(colon_cells(trim(line)));
    } else {
      while (rows.next()) read_row(lists_ ? list_cells(rows.cells()) : rows.cells());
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
    std::string_view rest = trim(line.substr(colon + (line[colon] == ':' ? 1 : 3)));
    if (rest.ends_with(',') || rest.ends_with(';')) rest.remove_suffix(1);
    const std::string_view head = without_quotes(line.substr(0, colon));
    // A name with blanks may be the one neighbour.
    Words cells = items_of(rest, layout_.delimiter != ',' && !contains(head, " "));
    cells.insert(cells.begin(), head);
    return cells;
  }

  Words list_cells(const Words& row) const {
    if (row.size() > 2) lines_.fail("the row has more than a vertex and its list", "put the list in double quotes");
    Words cells = items_of(row.size() == 2 ? row[1] : "", false);
    cells.insert(cells.begin(), row[0]);
    return cells;
  }

  void add_neighbour(Vertex from, std::string_view cell) {
    const std::size_t mark = weights_ ? weight_mark_of(cell) : cell.size();
    if (mark == std::string_view::npos) lines_.fail(shown(cell) + " is not a neighbour and its weight", "correct it");
    const bool weighted = weights_ && builder_.wants_weights();
    builder_.add_link(from, builder_.vertex(cell.substr(0, mark)),
                      weighted ? std::optional(weight_of_(cell.substr(mark + 1))) : std::nullopt);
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
      if (!cells[i].empty()) add_neighbour(from, cells[i]);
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
  bool lists_;
  bool weights_;
  AmountReader weight_of_;
  std::vector<bool> has_line_;
  std::uint64_t rows_ = 0;
};

// "a 2" and "b {...}": a label, which may have blanks, and what follows its last delimiter or starts the dictionary.
std::pair<std::string_view, std::string_view> split_multiline(std::string_view line) {
  line = trim(line);
  constexpr std::string_view kDelimiters = " \t,;|";
  const std::size_t gap = line.ends_with('}') ? line.find('{', 1) - 1 : line.find_last_of(kDelimiters);
  if (gap >= line.size()) return {line, ""};
  if (kDelimiters.find(line[gap]) == std::string_view::npos) return {line.substr(0, gap + 1), line.substr(gap + 1)};
  return {trim(line.substr(0, gap)), line.substr(gap + 1)};
}

}  // namespace

Fit fit_adjacency_list(const Opening& opening) {
  const Layout& layout = opening.layout();
  const RowSpan rows = layout.rows;
  const bool by_extension = is_one_of(extension_of(opening.name()), {".adjlist", ".adj"});
  // Its multiline lists open alike, but their fit is asked first.
  if (is_by_networkx(opening.text())) return Fit::kDeclared;
  if (has_lists(layout) || has_weights(rows)) return Fit::kGood;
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
