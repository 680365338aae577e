// Tables with a row for each vertex, as CSV.

#include "tsslab/formats/text/words.hpp"
#include "tsslab/formats/writers/write_network.hpp"

namespace tsslab {
namespace {

std::string csv_cell(std::string_view text) {
  if (text.find_first_of(",;\"' \t\r\n#%") == std::string_view::npos) return std::string(text);
  return formats::in_quotes(text);
}

// With an apostrophe wherever a spreadsheet would start a formula. One that splits at semicolons ignores our quotes, so
// a cell may also begin after a semicolon or a line break.
std::string without_formulas(std::string_view label) {
  std::string text;
  for (std::size_t i = 0; i < label.size(); ++i) {
    const bool begins_cell = i == 0 || std::string_view(";\t\r\n").find(label[i - 1]) != std::string_view::npos;
    const std::size_t first = begins_cell ? label.find_first_not_of(" \t\r\n\"", i) : std::string_view::npos;
    if (first != std::string_view::npos && std::string_view("=+-@").find(label[first]) != std::string_view::npos)
      text += '\'';
    text += label[i];
  }
  return text;
}

std::string text_cell(std::string_view text) {
  return Decimal::parse(text) ? std::string(text) : csv_cell(without_formulas(text));
}

void write_header(std::span<const VertexColumn> columns, std::ostream& out) {
  out << "vertex";
  for (const VertexColumn& column : columns) out << ',' << column.name;
  out << '\n';
}

void write_row(std::string_view name, Vertex v, std::span<const VertexColumn> columns, std::ostream& out) {
  out << csv_cell(name);
  for (const VertexColumn& column : columns) out << ',' << column.cell(v);
  out << '\n';
}

}  // namespace

VertexColumn cost_column(const Goal& goal) {
  return {"cost", "double", [&goal](Vertex v) { return Decimal(goal.cost(v), -goal.cost_decimals).text(); }};
}

VertexColumn value_column(const Goal& goal) {
  return {"value", "double", [&goal](Vertex v) { return Decimal(goal.value(v), -goal.value_decimals).text(); }};
}

void write_vertex_table(const Labels& names, const Goal& goal, std::ostream& out,
                        std::span<const VertexColumn> further) {
  const auto marks = [](const char* name, const VertexSet& marked) {
    return VertexColumn{name, "long",
                        [&marked](Vertex v) { return std::ranges::binary_search(marked, v) ? "1" : "0"; }};
  };
  std::vector columns = {cost_column(goal), value_column(goal), marks("fixed", goal.fixed),
                         marks("forbidden", goal.forbidden)};
  columns.insert(columns.end(), further.begin(), further.end());
  write_header(columns, out);
  for (Vertex v = 0; v < names.size(); ++v) write_row(names[v], v, columns, out);
}

void write_spreadsheet(const Instance& instance, std::span<const Vertex> vertices,
                       std::span<const VertexColumn> columns, std::ostream& out,
                       std::span<const TextColumn> descriptions) {
  std::vector<VertexColumn> all(columns.begin(), columns.end());
  for (const TextColumn& column : descriptions) {
    const std::string heading = text_cell(column.heading);
    if (heading == "vertex" || std::ranges::count(all, heading, &VertexColumn::name) > 0) continue;
    all.push_back({heading, "string", [&column](Vertex v) { return text_cell(column.cells[v]); }});
  }
  write_header(all, out);
  for (const Vertex v : vertices) write_row(without_formulas(instance.label(v)), v, all, out);
}

}  // namespace tsslab
