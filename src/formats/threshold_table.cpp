// The second table, with a vertex and its threshold in each row. It may add isolated vertices.
#include <fmt/format.h>

#include "tsslab/formats/readers.hpp"
#include "tsslab/formats/table/table.hpp"
#include "tsslab/formats/text/amounts.hpp"
#include "tsslab/formats/text/words.hpp"

namespace tsslab::formats {
namespace {

// Gephi's tables have both Id and Label, so the column that names most vertices wins.
std::size_t choose_vertex_column(const Table& table, NetworkBuilder& builder) {
  if (!builder.options().vertex_column.empty()) return table.column(builder.options().vertex_column, "vertex_column");
  const Cells& header = table.layout().header;
  std::optional<std::size_t> best;
  std::ptrdiff_t most = -1;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (!is_vertex_name(header[column])) continue;
    const auto known = std::ranges::count_if(table.sampled(column),
                                             [&](auto label) { return builder.index().find(label).has_value(); });
    if (known > most) best = column;
    most = std::max(most, known);
  }
  return best.value_or(header.size() > 2 && header[0].empty() ? 1 : 0);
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
  if (layout.width > 2) {
    lines.fail_at(0, "it is not clear which column holds the thresholds",
                  "name it with " + option_hint("threshold_column", "NAME_OR_NUMBER"));
  }
  if (!layout.header.empty()) builder.note(table.describe(1 - vertex_column) + " is taken as the threshold");
  return 1 - vertex_column;
}

}  // namespace

void read_threshold_table(LineReader& lines, NetworkBuilder& builder) {
  const ReadOptions& options = builder.options();
  // The options for the layout describe the network file, not this one.
  const ReadOptions own{
      .comment = options.comment, .vertex_column = options.vertex_column, .threshold_column = options.threshold_column};
  Table table(lines, own, Rows::kVertices);
  for (const auto option : {&ReadOptions::comment, &ReadOptions::vertex_column}) builder.use(option);
  const std::size_t vertex_column = choose_vertex_column(table, builder);
  const bool wanted = !options.ignore_thresholds && options.threshold_column != "none";
  const std::size_t threshold_column =
      wanted ? choose_threshold_column(table, vertex_column, lines, builder) : vertex_column;
  AmountReader threshold_of(lines, "threshold", options.decimal_mark);
  threshold_of.learn_mark(table.sampled(threshold_column), table.layout().delimiter);
  const Vertex linked = builder.labels().size();
  bool matched = false;
  while (table.next()) {
    if (table[vertex_column].empty())
      lines.fail("the row has no vertex in " + table.describe(vertex_column), "complete or remove it");
    const Vertex v = builder.vertex(table[vertex_column]);
    matched |= v < linked;
    if (wanted) builder.set_threshold(v, threshold_of(table[threshold_column]), lines);
  }
  if (!matched && linked != 0) {
    lines.fail_at(0,
                  fmt::format("{} names none of the network's vertices, such as {}", table.describe(vertex_column),
                              shown(builder.labels()[0])),
                  "choose another with " + option_hint("vertex_column", "NAME_OR_NUMBER"));
  }
  for (const std::string& note : table.notes(builder)) builder.note(fmt::format("in {}: {}", lines.name(), note));
  NameList unused;
  for (std::size_t column = 0; column < table.layout().header.size(); ++column) {
    if (column != vertex_column && column != threshold_column) unused.add(table.layout().header[column]);
  }
  builder.note_unused("vertex", unused.names());
  if (builder.labels().size() == linked) return;
  builder.note(fmt::format("the table of thresholds adds {} without links, such as {}",
                           counted(builder.labels().size() - linked, "vertex"), shown(builder.labels()[linked])));
}

}  // namespace tsslab::formats
