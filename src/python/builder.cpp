// The way in for graphs and tables that are in memory. They pass through the builder and the choice of columns that
// files pass through, and so get the same checks, notes and warnings.

#include <sstream>

#include "fractions.hpp"
#include "tsslab/formats/builder/label_checks.hpp"
#include "tsslab/formats/builder/network_builder.hpp"
#include "tsslab/formats/table/edge_columns.hpp"

namespace tsslab::python {
namespace {

using formats::Direction;

// Takes the vertices, then the links. Python keeps the nodes that the labels stand for.
class MemoryBuilder {
 public:
  MemoryBuilder(const std::string& name, ReadOptions options) : input_(name), options_(std::move(options)) {
    const std::string& rule = options_.duplicates;
    const auto& rules =
        std::ranges::find(formats::text_options(), &ReadOptions::duplicates, &ReadOptionSpec::member)->choices;
    if (!rule.empty() && std::ranges::find(rules, rule) == rules.end()) {
      input_.fail("duplicates cannot be '" + rule + "'", suggest_name(rule, rules));
    }
    builder_.set_format("a list of links");
  }

  void add_vertices(const py::iterable& labels) {
    for (const py::handle label : labels) {
      const Vertex next = builder_.labels().size();
      if (builder_.vertex(label.cast<std::string_view>()) != next) throw py::value_error("two vertices have one label");
    }
  }

  // In a table, a stray word or a second spelling of a number becomes a vertex unnoticed.
  void check_labels_of_table() {
    for (std::string& doubt : formats::doubts_about(builder_.index())) builder_.note(std::move(doubt));
  }

  // `ends` has two vertices for each link. `directed` is what the graph says of itself. The other lists are empty, or
  // have an item for each link: a word such as "Directed", and a weight that may be None.
  void add_links(const py::buffer& ends, std::optional<bool> directed, const std::vector<std::string>& directions,
                 const py::list& weights, const py::function& name_of) {
    const py::buffer_info info = ends.request();
    const auto vertices = items_of<const Vertex>(info);
    const std::size_t count = vertices.size() / 2;
    builder_.set_direction(!directed ? Direction::kUnstated : *directed ? Direction::kDirected : Direction::kSymmetric);
    builder_.expect_links(count, !weights.empty());
    for (std::size_t i = 0; i < count; ++i) {
      const Vertex from = vertices[2 * i];
      const Vertex to = vertices[2 * i + 1];
      if (std::max(from, to) >= builder_.labels().size()) throw py::index_error("a link names no vertex");
      if (!directions.empty()) builder_.set_direction(direction_of(directions.at(i)));
      const bool weighted = !weights.empty() && !weights[i].is_none();
      builder_.add_link(from, to, weighted ? std::optional(weights_.read(weights[i], i, name_of)) : std::nullopt);
    }
  }

  void note_unused(const std::vector<std::string>& link_attributes) { builder_.note_unused("edge", link_attributes); }

  Network finish() {
    const py::gil_scoped_release unlocked;
    ReadReport report;
    Network network = std::move(builder_).finish(report);
    network.weight_denominators = weights_.restore(network.weights);
    if (weights_.found_fractions() && options_.duplicates == "sum" && report.duplicates != 0) {
      network.notes.emplace_back("warning: the sums of duplicates' fractions are rounded; add them up beforehand");
    }
    return network;
  }

 private:
  Direction direction_of(const std::string& word) const {
    const Direction direction = formats::stated_direction(word);
    if (direction == Direction::kUnstated && !options_.directed) {
      input_.fail("a link is '" + word + "', not Directed or Undirected", "correct it, or give directed=True or False");
    }
    return direction;
  }

  formats::InputPosition input_;
  ReadOptions options_;
  std::vector<std::string> notes_;
  formats::NetworkBuilder builder_{input_, options_, notes_};
  FractionReader weights_;
};

// What the reader of tables makes of a table's first rows, given as CSV: its columns, and the notes on that choice.
std::pair<formats::EdgeColumns, std::vector<std::string>> choose_columns(const std::string& csv,
                                                                         const ReadOptions& options) {
  std::istringstream stream(csv);
  formats::ByteSource bytes(stream, "the table");
  std::vector<std::string> notes;
  formats::LineReader lines(bytes, options.encoding, notes);
  formats::NetworkBuilder builder(lines, options, notes);
  const formats::Table table(lines, options, formats::Rows::kLinks);
  const formats::EdgeColumns columns = formats::choose_edge_columns(table, formats::Preamble{}, lines, builder);
  return {columns, std::move(notes)};
}

}  // namespace

void bind_builder(py::module_& module) {
  py::class_<MemoryBuilder>(module, "Builder")
      .def(py::init<const std::string&, ReadOptions>())
      .def("add_vertices", &MemoryBuilder::add_vertices)
      .def("check_labels_of_table", &MemoryBuilder::check_labels_of_table)
      .def("add_links", &MemoryBuilder::add_links)
      .def("note_unused", &MemoryBuilder::note_unused)
      .def("finish", &MemoryBuilder::finish);
  py::class_<formats::EdgeColumns>(module, "EdgeColumns")
      .def_readonly("source", &formats::EdgeColumns::source)
      .def_readonly("target", &formats::EdgeColumns::target)
      .def_readonly("weight", &formats::EdgeColumns::weight)
      .def_readonly("direction", &formats::EdgeColumns::direction)
      .def_readonly("dictionaries", &formats::EdgeColumns::dictionaries);
  module.def("choose_columns", &choose_columns);
  module.def("sample_rows", [] { return formats::kSampleRows; });
}

}  // namespace tsslab::python
