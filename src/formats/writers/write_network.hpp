#pragma once

#include <functional>
#include <ostream>
#include <string>
#include <vector>

#include "tsslab/graph/instance.hpp"
#include "tsslab/graph/vertex_data.hpp"

namespace tsslab {

// A number or a truth value for each vertex, as text.
struct VertexColumn {
  std::string name;
  std::string type;  // as GraphML and GEXF both call it: boolean, long or double
  std::function<std::string(Vertex)> cell;
};
// The goal must outlive them.
VertexColumn cost_column(const Goal& goal);
VertexColumn value_column(const Goal& goal);

// dltm, edgelist, metis, mtx, pace and graphml.
const std::vector<std::string>& written_formats();

// What a written file calls each vertex, without quotes: its label, or in metis, mtx and pace its number from 1.
// Throws InputError if the format is none of written_formats().
Labels written_names(const Instance& instance, std::string_view format);

// Returns a sentence for each part of the instance that the format cannot hold. Throws as above.
// Where every arc has a reverse of the same weight, the two are written as one edge, unless `as_arcs` is set.
std::vector<std::string> write_network(const Instance& instance, std::string_view format, std::ostream& out,
                                       bool as_arcs = false);

// The network with these attributes of its vertices, for Gephi and the like.
void write_graphml(const Instance& instance, std::span<const VertexColumn> columns, std::ostream& out, bool as_arcs);
void write_gexf(const Instance& instance, std::span<const VertexColumn> columns, std::ostream& out, bool as_arcs);

// The CSV that `vertex_file` reads, with the columns vertex, cost, value, fixed and forbidden, and any further ones.
void write_vertex_table(const Labels& names, const Goal& goal, std::ostream& out,
                        std::span<const VertexColumn> further = {});

// A CSV for people to open, with a row for each of `vertices`. An apostrophe keeps a text from being a formula.
// Those of `descriptions` whose headings are still free come last.
void write_spreadsheet(const Instance& instance, std::span<const Vertex> vertices,
                       std::span<const VertexColumn> columns, std::ostream& out,
                       std::span<const TextColumn> descriptions = {});

}  // namespace tsslab
