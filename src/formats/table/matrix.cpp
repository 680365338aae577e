// Adjacency and two-mode matrices as R, pandas, NumPy and Gephi write them, with or without labels.
#include <fmt/format.h>

#include "tsslab/formats/label_checks.hpp"
#include "tsslab/formats/readers.hpp"
#include "tsslab/formats/table/rows.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

bool is_no_entry(std::string_view cell) {
  return is_one_of(cell, {"", "0", "0.0", "NA", "-", "FALSE", "False"}) || Decimal::parse(cell) == Decimal();
}
bool is_true(std::string_view cell) { return is_one_of(cell, {"TRUE", "True"}); }
bool is_entry(std::string_view cell) { return is_no_entry(cell) || is_true(cell) || is_number(cell); }

// R makes a column's name a valid one of its own, such as "V1", "X1" or "Ann.Lee".
bool names_same_vertex(std::string_view row, std::string_view column) {
  const std::string key = name_key(column);
  const std::string own = name_key(row);
  return row == column || (!own.empty() && (key == own || key == "x" + own || (is_digits(row) && key == "v" + own)));
}

// A name, or the counts of its rows and columns.
bool is_title(const Cells& row, const Cells& next) {
  if (row.size() < 2) return next.size() > 2;
  return row.size() <= 3 && next.size() > row.size() + 1 && std::ranges::all_of(row, is_digits);
}

// Whether numbers are the labels of rows with an empty diagonal, whose entries start at the cell `first`.
bool are_number_labels(const Values& labels, RowSpan rows, std::size_t first) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (first + i >= rows[i].cells.size() || !is_no_entry(rows[i].cells[first + i])) return false;
  }
  return rows.size() > 3 && std::ranges::all_of(labels, is_digits) && count_distinct(labels) == labels.size();
}

// Where a matrix has its labels, and what its sampled entries are like.
struct MatrixShape {
  MatrixShape(const Layout& layout, const std::string& header_option) : whole(layout.whole) {
    rows = layout.rows;
    while (rows.size() > 2 && is_title(rows[0].cells, rows[1].cells)) rows = rows.subspan(1);
    if (rows.empty() || rows[0].cells.empty()) return;
    first_line = rows[0].line;
    const Cells& top = rows[0].cells;
    const RowSpan below = rows.subspan(1);
    const std::size_t width = greatest_width(below);
    const Values side = column_of(below, 0);
    const Values numbers(top.begin(), top.end());
    const bool words = !std::all_of(top.begin() + 1, top.end(), is_entry);
    const bool numbered =
        (counts_from(numbers, 0) || counts_from(numbers, 1) || are_number_labels(numbers, below, 0)) &&
        (whole ? below.size() == top.size() : top.size() > 3);
    const bool side_numbers = !side.empty() && std::ranges::all_of(side, is_digits) &&
                              count_distinct(side) == side.size() &&
                              !(whole && below.size() == top.size() && side[0] == "0");
    const bool cornered = top[0].empty() || (!is_entry(top[0]) && side_numbers);
    const bool shifted = top.size() + 1 == width && !rows[0].open_end;
    const bool header = header_option.empty() ? words || numbered || cornered || shifted : header_option == "yes";
    if (header) rows = below;
    const bool repeated =
        header && top.size() > 2 && !side.empty() && top[1] == side[0] && whole && below.size() + 1 == top.size();
    row_labels = !std::ranges::all_of(column_of(rows, 0), is_entry) || (header && (cornered || shifted || repeated)) ||
                 (!header && (!whole || rows.size() + 1 == width) && are_number_labels(column_of(rows, 0), rows, 1)) ||
                 (!header && whole && rows.size() + 1 == width && width > 4 &&
                  counts_from(column_of(rows, 0), top[0] == "0" ? 0 : 1));
    if (header) column_labels.assign(top.begin() + (row_labels && !shifted ? 1 : 0), top.end());
    columns = header ? column_labels.size() : greatest_width(rows) - (row_labels ? 1 : 0);
  }

  std::string_view cell(std::size_t row, std::size_t column) const {
    column += row_labels ? 1 : 0;
    return column < rows[row].cells.size() ? std::string_view(rows[row].cells[column]) : std::string_view();
  }

  template <class Test>
  bool all_cells(const Test& test) const {
    for (std::size_t row = 0; row < rows.size(); ++row) {
      for (std::size_t column = 0; column < std::min(columns, rows[row].cells.size()); ++column) {
        if (!test(cell(row, column))) return false;
      }
    }
    return true;
  }

  // Only a labelled row can end early, in empty cells.
  bool is_matrix() const {
    const auto fills = [this](const SampleRow& row) {
      const std::size_t cells = row.cells.size() - (row_labels ? 1 : 0);
      return !row.cells.empty() && (cells == columns || (row_labels && row.open_end && cells < columns));
    };
    return columns >= 2 && rows.size() >= (whole ? 2 : 1) && std::ranges::all_of(rows, fills) && all_cells(is_entry) &&
           (!row_labels || count_distinct(column_of(rows, 0)) == rows.size()) && !named_ends(column_labels);
  }
  bool is_square() const { return whole ? rows.size() == columns : rows.size() <= columns && columns > 20; }
  bool has_both_labels() const { return row_labels && !column_labels.empty(); }
  bool is_binary() const {
    return all_cells([](std::string_view value) {
      return is_no_entry(value) || is_true(value) || Decimal::parse(value) == Decimal(1);
    });
  }
  // With a quarter of its cells empty, in more than half of its columns.
  bool is_sparse() const {
    std::size_t zeros = 0;
    std::size_t columns_with_zero = 0;
    const std::size_t first = std::min<std::size_t>(columns, 100);
    for (std::size_t column = 0; column < first; ++column) {
      const std::size_t before = zeros;
      for (std::size_t row = 0; row < rows.size(); ++row) zeros += is_no_entry(cell(row, column)) ? 1 : 0;
      columns_with_zero += zeros > before ? 1 : 0;
    }
    return 4 * zeros >= first * rows.size() && 2 * columns_with_zero > first;
  }
  bool has_empty_diagonal() const {
    for (std::size_t i = 0; i < std::min(rows.size(), columns); ++i) {
      if (!is_no_entry(cell(i, i))) return false;
    }
    return true;
  }
  bool is_symmetric() const {
    for (std::size_t i = 0; i < std::min(rows.size(), columns); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (cell(i, j) != cell(j, i)) return false;
      }
    }
    return true;
  }
  // Whether each row is labelled as a column is.
  bool has_one_mode() const {
    if (!has_both_labels() || rows.size() > columns) return false;
    bool in_order = true;
    for (std::size_t i = 0; i < rows.size(); ++i) in_order &= names_same_vertex(rows[i].cells[0], column_labels[i]);
    return in_order || Overlap(column_of(rows, 0), {column_labels.begin(), column_labels.end()}).shared == rows.size();
  }
  // Such labels only number the rows and the columns, also of a table of links.
  bool is_numbered() const { return has_both_labels() && std::ranges::all_of(column_of(rows, 0), is_digits); }

  bool whole;
  RowSpan rows;  // without the header
  std::uint64_t first_line = 1;
  Cells column_labels;
  bool row_labels = false;
  std::size_t columns = 0;
};

class MatrixReader {
 public:
  MatrixReader(LineReader& lines, NetworkBuilder& builder)
      : lines_(lines),
        builder_(builder),
        layout_(cell_layout(lines, builder)),
        shape_(layout_, builder.use(&ReadOptions::header)),
        weight_of_(lines, "weight", builder.options().decimal_mark) {
    if (shape_.columns >= kMaxColumns) {
      lines.fail_at(shape_.first_line, fmt::format("the table passes the limit of {} columns", kMaxColumns),
                    "save it as a list of links");
    }
    if (!layout_.rows.empty() && layout_.rows[0].line < shape_.first_line) {
      builder.note(fmt::format("what stands above line {} is taken for a title and skipped", shape_.first_line));
    }
    Values values;
    shape_.all_cells([&values](std::string_view cell) {
      if (!is_no_entry(cell)) values.push_back(cell);
      return values.size() < kSampleRows;
    });
    weight_of_.learn_mark(values, layout_.delimiter);
  }

  void read_one_mode() {
    read_entries();
    if (row_labels_.size() != shape_.columns) {
      lines_.fail_at(0,
                     fmt::format("the adjacency matrix has {} for {}{}", counted(row_labels_.size(), "row"),
                                 counted(shape_.columns, "column"),
                                 row_labels_.size() < shape_.columns ? ", so it may be cut off" : ""),
                     "download it again, or if its rows and columns are different vertices, give " +
                         option_hint("format", "two-mode"));
    }
    const Cells& labels = shape_.row_labels || shape_.column_labels.empty() ? row_labels_ : shape_.column_labels;
    for (Vertex v = 0; v < labels.size(); ++v) {
      if (builder_.vertex(labels[v].empty() ? std::to_string(v + 1) : labels[v]) == v) continue;
      lines_.fail_at(0, "two rows or columns are called " + shown(labels[v]), "give each its own label");
    }
    const std::vector<Vertex> vertex_of = column_vertices();
    std::size_t above = 0;
    std::size_t below = 0;
    builder_.set_direction(Direction::kByEntries);
    for (const Entry& entry : entries_) {
      above += entry.row < vertex_of[entry.column] ? 1 : 0;
      below += entry.row > vertex_of[entry.column] ? 1 : 0;
      builder_.add_link(entry.row, vertex_of[entry.column], weight_in(entry));
    }
    if (builder_.options().directed || (above == 0) == (below == 0)) return;
    builder_.settle({"a matrix with entries on one side of its diagonal",
                     {{Fit::kFair, "directed", "--directed (directed: true)"},
                      {Fit::kFair, "half of an undirected one", "--undirected (directed: false)"}}});
  }

  void read_two_modes() {
    read_entries();
    add_two_modes(row_labels_, shape_.column_labels.empty() ? Cells(shape_.columns) : shape_.column_labels, lines_,
                  builder_);
    builder_.set_direction(Direction::kUndirected);
    const auto first_column = static_cast<Vertex>(row_labels_.size());
    for (const Entry& entry : entries_) builder_.add_link(entry.row, first_column + entry.column, weight_in(entry));
  }

 private:
  struct Entry {
    Vertex row;
    Vertex column;
    Decimal weight;
  };

  std::optional<Decimal> weight_in(const Entry& entry) const {
    return weighted_ ? std::optional(entry.weight) : std::nullopt;
  }

  void read_entries() {
    RowReader rows(lines_, layout_, builder_.options(), shape_.first_line);
    if (!shape_.column_labels.empty()) rows.next();
    const std::size_t first = shape_.row_labels ? 1 : 0;
    const bool may_end_early =
        shape_.row_labels && layout_.delimiter != kBlanks && std::ranges::any_of(shape_.rows, &SampleRow::open_end);
    bool unknown = false;
    while (rows.next()) {
      const Words& cells = rows.cells();
      if (cells.size() - first > shape_.columns || (cells.size() - first < shape_.columns && !may_end_early)) {
        lines_.fail(fmt::format("the row has {}, but the matrix has {}", counted(cells.size() - first, "value"),
                                counted(shape_.columns, "column")),
                    "correct it, or download the file again if it is cut off");
      }
      const auto row = static_cast<Vertex>(row_labels_.size());
      row_labels_.emplace_back(shape_.row_labels ? cells[0] : "");
      for (Vertex column = 0; first + column < cells.size(); ++column) {
        const std::string_view cell = cells[first + column];
        unknown |= cell == "NA" && row != column;
        if (is_no_entry(cell)) continue;
        if (!is_entry(cell) && !builder_.wants_weights()) lines_.fail(shown(cell) + " is not a number", "correct it");
        const Decimal weight = is_true(cell) || !builder_.wants_weights() ? Decimal(1) : weight_of_(cell);
        weighted_ |= weight != Decimal(1);
        if (weight != Decimal()) entries_.push_back({row, column, weight});
      }
    }
    if (unknown) builder_.note("warning: entries that are NA are read as no link");
  }

  // By label where the columns have those of the rows, and else in their order.
  std::vector<Vertex> column_vertices() {
    std::vector<Vertex> in_order;
    std::vector<Vertex> by_label;
    bool renamed = false;
    for (Vertex column = 0; column < shape_.columns; ++column) {
      in_order.push_back(column);
      if (!shape_.has_both_labels()) continue;
      if (const auto v = builder_.index().find(shape_.column_labels[column])) by_label.push_back(*v);
      renamed |= !names_same_vertex(row_labels_[column], shape_.column_labels[column]);
    }
    if (by_label.size() == in_order.size() &&
        count_distinct({shape_.column_labels.begin(), shape_.column_labels.end()}) == by_label.size())
      return by_label;
    if (renamed)
      builder_.note("warning: the columns are not labelled as the rows are, and are taken to have their order");
    return in_order;
  }

  LineReader& lines_;
  NetworkBuilder& builder_;
  Layout layout_;
  MatrixShape shape_;
  AmountReader weight_of_;
  Cells row_labels_;
  std::vector<Entry> entries_;
  bool weighted_ = false;
};

// Whether a table is too narrow and too long to be a matrix, which spares the usual file any further look.
bool is_long_list(const Layout& layout) {
  return !layout.whole && layout.header.empty() && layout.numeric && layout.width <= 3 && layout.rows.size() > 3;
}

}  // namespace

Fit fit_adjacency_matrix(const Opening& opening) {
  if (is_long_list(opening.layout())) return Fit::kNone;
  const MatrixShape shape(opening.layout(), opening.options().header);
  if (!shape.is_matrix()) return Fit::kNone;
  const bool empty_diagonal = shape.has_empty_diagonal();
  if (shape.has_one_mode()) {
    if (!shape.is_numbered()) return Fit::kGood;
    // pandas numbers a table of links from 0.
    const bool from_zero = counts_from({shape.column_labels.begin(), shape.column_labels.end()}, 0);
    const bool cut_off = (shape.is_binary() || !from_zero) && shape.columns > 3 && empty_diagonal;
    if (!shape.is_square()) return cut_off ? Fit::kGood : Fit::kNone;
    if (!from_zero) return Fit::kGood;
    return empty_diagonal || shape.is_symmetric() || shape.is_binary() || shape.columns > 4 ? Fit::kGood : Fit::kFair;
  }
  // The first rows of a long edge index have few zeros.
  if (!shape.is_square() || (!shape.whole && shape.rows.size() <= 3 && !shape.is_sparse())) return Fit::kNone;
  if (shape.has_both_labels()) return empty_diagonal && shape.is_symmetric() ? Fit::kGood : Fit::kNone;
  if (shape.columns < 3 && shape.column_labels.empty() && !shape.row_labels) return Fit::kNone;
  if (empty_diagonal || shape.is_binary() || shape.columns > 5) return Fit::kGood;
  return shape.columns > 3 && (shape.is_symmetric() || shape.is_sparse()) ? Fit::kFair : Fit::kNone;
}

void read_adjacency_matrix(LineReader& lines, NetworkBuilder& builder) { MatrixReader(lines, builder).read_one_mode(); }

Fit fit_two_mode_matrix(const Opening& opening) {
  if (is_long_list(opening.layout())) return Fit::kNone;
  const MatrixShape shape(opening.layout(), opening.options().header);
  if (!shape.is_matrix()) return Fit::kNone;
  const bool binary = shape.is_binary();
  if (shape.has_one_mode() && (!shape.is_numbered() || shape.is_square())) return Fit::kNone;
  if (shape.has_both_labels()) {
    const auto heads_list = [](const std::string& name) {
      return is_weight_name(name) || name_key(name) == "unnamed0";
    };
    if (std::ranges::any_of(shape.column_labels, heads_list)) return Fit::kNone;
    if (binary) return shape.rows.size() > 2 || !shape.is_numbered() ? Fit::kGood : Fit::kFair;
    if (shape.columns < 3) return Fit::kNone;
    if (shape.is_numbered()) return shape.is_sparse() ? Fit::kFair : Fit::kNone;
    return shape.is_sparse() || opening.layout().rows[0].cells[0].empty() ? Fit::kGood : Fit::kFair;
  }
  if (shape.is_square() || shape.columns < 3 || (shape.rows.size() < 3 && !binary)) return Fit::kNone;
  return binary || (shape.columns > 20 && shape.column_labels.empty()) || (shape.columns > 4 && shape.is_sparse())
             ? Fit::kFair
             : Fit::kNone;
}

void read_two_mode_matrix(LineReader& lines, NetworkBuilder& builder) {
  if (name_key(lines.head().substr(0, 32)).starts_with("matrixmarket") || extension_of(lines.name()) == ".mtx") {
    read_two_mode_matrix_market(lines, builder);
  } else {
    MatrixReader(lines, builder).read_two_modes();
  }
}

}  // namespace tsslab::formats
