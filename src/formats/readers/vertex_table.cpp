// The tables with a row for each vertex: threshold_file and vertex_file. They may add isolated vertices.
#include <fmt/format.h>

#include <functional>

#include "tsslab/formats/readers/readers.hpp"
#include "tsslab/formats/table/table.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

// Of the columns headed "id", "label" or the like, the one that names most vertices: Gephi's tables have both. Without
// such a column, the vertices are in the first. If that is pandas' index, it may only number the rows.
std::size_t choose_vertex_column(const Table& table, NetworkBuilder& builder) {
  const ReadOptions& options = builder.options();
  if (!options.vertex_column.empty()) return table.column(options.vertex_column, "vertex_column");
  const Cells& header = table.layout().header;
  const auto count_known = [&](std::size_t column) {
    Values labels = table.sampled(column);
    std::erase_if(labels, [&](std::string_view label) { return !builder.index().find(label); });
    return count_distinct(labels);
  };
  std::optional<std::size_t> best;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (is_vertex_name(header[column]) && (!best || count_known(column) > count_known(*best))) best = column;
  }
  if (header.size() <= 2 || !is_index_name(header[0])) return best.value_or(0);
  if (!best) {
    const std::string& second = header[1];
    if (is_threshold_name(second) || !goal_attribute(second).empty() ||
        name_key(second) == name_key(options.threshold_column) || builder.goal_columns().wants(second))
      return 0;
    best = 1;
  }
  const Values index = table.sampled(0);
  const bool numbers_rows = counts_from(index, 0) || counts_from(index, 1);
  // Row numbers name vertices by chance, so they count only if the other column plainly holds none.
  const bool other_holds_labels = count_distinct(table.sampled(*best)) == index.size() && count_known(*best) != 0;
  if (count_known(0) <= count_known(*best) || (numbers_rows && other_holds_labels)) return *best;
  if (numbers_rows || count_known(*best) != 0) {
    builder.note(
        fmt::format("warning: the vertices are taken from the table's index, not from {}; {} names their column",
                    table.describe(*best), option_hint("vertex_column", "NAME_OR_NUMBER")));
  }
  return 0;
}

std::size_t choose_threshold_column(const Table& table, std::size_t vertex_column, const LineReader& lines,
                                    NetworkBuilder& builder) {
  const Layout& layout = table.layout();
  if (!builder.options().threshold_column.empty())
    return table.column(builder.options().threshold_column, "threshold_column");
  if (std::ranges::count_if(layout.header, is_threshold_name) == 1) {
    return std::ranges::find_if(layout.header, is_threshold_name) - layout.header.begin();
  }
  if (layout.width < 2) lines.fail_at(0, "the table needs two columns", "put a vertex and its threshold in each row");
  if (layout.width == 3 && vertex_column == 1 && !layout.header.empty() && is_index_name(layout.header[0])) {
    builder.note(table.describe(2) + " is taken as the threshold");
    return 2;
  }
  if (layout.width > 2) {
    lines.fail_at(0, "it is not clear which column holds the thresholds",
                  "name it with " + option_hint("threshold_column", "NAME_OR_NUMBER"));
  }
  if (!layout.header.empty()) builder.note(table.describe(1 - vertex_column) + " is taken as the threshold");
  return 1 - vertex_column;
}

// The options for the layout describe the network file, not this one.
ReadOptions options_for_table(NetworkBuilder& builder) {
  return {.comment = builder.use(&ReadOptions::comment),
          .vertex_column = builder.use(&ReadOptions::vertex_column),
          .threshold_column = builder.options().threshold_column,
          .vertex_file = builder.options().vertex_file,
          .cost_column = builder.options().cost_column,
          .value_column = builder.options().value_column};
}

// Reads the thresholds, if a column has them, and calls `read_rest` at each row.
void read_vertex_rows(Table& table, const LineReader& lines, NetworkBuilder& builder, std::size_t vertex_column,
                      std::optional<std::size_t> threshold_column, const std::function<void(Vertex)>& read_rest) {
  AmountReader threshold_of(lines, "threshold", builder.options().decimal_mark);
  if (threshold_column) {
    builder.forget_thresholds(lines);
    threshold_of.learn_mark(table.sampled(*threshold_column), table.layout().delimiter);
  }
  const Vertex linked = builder.labels().size();
  bool matched = false;
  while (table.next()) {
    if (table[vertex_column].empty())
      lines.fail("the row has no vertex in " + table.describe(vertex_column), "complete or remove it");
    const Vertex v = builder.vertex(table[vertex_column]);
    matched |= v < linked;
    if (threshold_column) builder.set_threshold(v, threshold_of(table[*threshold_column]), lines);
    read_rest(v);
  }
  if (!matched && linked != 0) {
    lines.fail_at(0,
                  fmt::format("{} names none of the network's vertices, such as {}", table.describe(vertex_column),
                              shown(builder.labels()[0])),
                  "choose another with " + option_hint("vertex_column", "NAME_OR_NUMBER"));
  }
  for (std::string& note : table.notes(builder)) {
    constexpr std::string_view kWarning = "warning: ";
    builder.note(note.insert(note.starts_with(kWarning) ? kWarning.size() : 0, fmt::format("in {}: ", lines.name())));
  }
}

// Whether a column is the user's own, and neither a frame's index nor something that the model could have read.
bool is_description(std::string_view heading) {
  return !is_index_name(heading) && !is_threshold_name(heading) && goal_attribute(heading).empty();
}

void note_added_vertices(NetworkBuilder& builder, Vertex linked, std::string_view table) {
  if (builder.labels().size() == linked) return;
  builder.note(fmt::format("{} adds {} without links, such as {}", table,
                           counted(builder.labels().size() - linked, "vertex"), shown(builder.labels()[linked])));
}

}  // namespace

void read_threshold_table(LineReader& lines, NetworkBuilder& builder) {
  const ReadOptions own = options_for_table(builder);
  Table table(lines, own, Rows::kVertices);
  const std::size_t vertex_column = choose_vertex_column(table, builder);
  std::optional<std::size_t> threshold_column;
  if (!builder.options().ignore_thresholds && own.threshold_column != "none")
    threshold_column = choose_threshold_column(table, vertex_column, lines, builder);
  const Vertex linked = builder.labels().size();
  read_vertex_rows(table, lines, builder, vertex_column, threshold_column, [](Vertex) {});
  NameList unused;
  for (std::size_t column = 0; column < table.layout().header.size(); ++column) {
    if (column != vertex_column && column != threshold_column) unused.add(table.layout().header[column]);
  }
  builder.note_unused("vertex", unused.names());
  note_added_vertices(builder, linked, "the table of thresholds");
}

void read_vertex_table(LineReader& lines, NetworkBuilder& builder) {
  builder.use(&ReadOptions::vertex_file);
  const ReadOptions own = options_for_table(builder);
  Table table(lines, own, Rows::kVertices);
  const Cells& header = table.layout().header;
  if (header.empty()) {
    lines.fail_at(0, "the table does not name its columns",
                  "begin it with a line such as vertex,cost; the others are threshold, value, fixed and forbidden");
  }
  if (header.size() == 2 && header[1] == "0" && own.threshold_column.empty()) {
    lines.fail_at(0, fmt::format("the heading {} does not say what the column holds", shown(header[1])),
                  "call it threshold, cost, value, fixed or forbidden, as pandas does after series.rename('cost')");
  }
  const std::size_t vertex_column = choose_vertex_column(table, builder);
  GoalColumns cells(builder.options());
  std::optional<std::size_t> threshold_column;
  std::vector<std::size_t> wanted, kept;
  NameList unused;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (column == vertex_column) continue;
    if (!threshold_column && names_thresholds(header[column], builder)) {
      threshold_column = column;
    } else if (cells.wants(header[column])) {
      wanted.push_back(column);
    } else {
      unused.add(header[column]);
      if (builder.options().keep_other_columns && is_description(header[column])) kept.push_back(column);
    }
  }
  std::vector<TextColumn>& others = builder.vertex_data().other_columns;
  for (const std::size_t column : kept) others.push_back({.heading = header[column], .cells = {}});

  const Vertex linked = builder.labels().size();
  std::vector<bool> listed(linked);
  std::uint64_t first_unknown_line = 0;
  read_vertex_rows(table, lines, builder, vertex_column, threshold_column, [&](Vertex v) {
    if (v < linked) listed[v] = true;
    if (v == linked && first_unknown_line == 0) first_unknown_line = lines.number();
    for (const std::size_t column : wanted) cells.add(header[column], v, table[column], lines.number());
    for (std::size_t i = 0; i < kept.size(); ++i) {
      others[i].cells.resize(builder.labels().size());
      others[i].cells[v] = table[kept[i]];
    }
  });
  // In a table of only some vertices, an unknown label is far more likely a slip than an isolated vertex.
  if (first_unknown_line != 0 && std::ranges::count(listed, false) > 0) {
    lines.fail_at(first_unknown_line, "the network has no vertex " + shown(builder.labels()[linked]),
                  "correct the label; only a table that lists all the network's vertices may add isolated ones");
  }
  cells.read_into(builder.vertex_data(), builder.labels(), lines, table.layout().delimiter);
  const bool may_serve =
      std::ranges::any_of(unused.names(), [](const auto& name) { return !goal_attribute(name).empty(); });
  std::string_view remark = kept.empty() ? "" : "they are only copied to the tables that explain a set";
  if (may_serve) remark = "costs, values, fixed and forbidden each read their column when set to 'file'";
  builder.note_unused("vertex", unused.names(), remark);
  note_added_vertices(builder, linked, "warning: the table of vertices");
}

}  // namespace tsslab::formats
