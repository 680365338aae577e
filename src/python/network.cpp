// From a file to a network, and from a network to an instance.

#include "fractions.hpp"
#include "tsslab/base/input_error.hpp"
#include "tsslab/formats/read_network.hpp"
#include "tsslab/formats/text/column_names.hpp"
#include "tsslab/graph/scheme_text.hpp"

namespace tsslab::python {
namespace {

using Text = std::optional<std::string>;

InstanceRecipe make_recipe(const Text& weights, const Text& thresholds, const Text& zero_threshold,
                           std::uint64_t seed) {
  InstanceRecipe recipe{.seed = seed};
  if (weights) recipe.weights = read_weight_scheme(*weights, "weights");
  if (thresholds) recipe.thresholds = read_threshold_scheme(*thresholds, "thresholds");
  if (zero_threshold) recipe.zero_threshold = read_zero_threshold(*zero_threshold, "zero_threshold");
  return recipe;
}

// By heading, the cells of the vertex file's other columns.
using Descriptions = std::vector<std::pair<std::string, std::vector<std::string>>>;

Descriptions take_descriptions(VertexData& data) {
  Descriptions descriptions;
  for (TextColumn& column : data.other_columns) descriptions.emplace_back(column.heading, std::move(column.cells));
  return descriptions;
}

// A value for each vertex, under each attribute that the file has.
py::dict as_attributes(const VertexData& data, Vertex vertex_count) {
  py::dict attributes;
  for (const auto& [name, amounts] : {std::pair("cost", &data.costs), std::pair("value", &data.values)}) {
    py::list texts;
    for (const Decimal& amount : *amounts) texts.append(amount.text());
    if (!amounts->empty()) attributes[name] = texts;
  }
  for (const auto& [name, vertices] : {std::pair("fixed", data.fixed), std::pair("forbidden", data.forbidden)}) {
    if (!vertices) continue;
    std::vector<bool> marks(vertex_count);
    for (const Vertex v : *vertices) marks[v] = true;
    attributes[name] = marks;
  }
  return attributes;
}

ReadOptions make_read_options(std::optional<bool> directed, const Options& given, bool wants_weights,
                              bool wants_thresholds, std::vector<std::string> vertex_attributes) {
  ReadOptions options{.directed = directed,
                      .ignore_weights = !wants_weights,
                      .ignore_thresholds = !wants_thresholds,
                      .vertex_attributes = std::move(vertex_attributes),
                      .keep_other_columns = true};
  for (const ReadOptionSpec& spec : read_option_specs()) {
    if (given.contains(spec.key)) options.*spec.member = given.at(spec.key);
  }
  return options;
}

std::tuple<Network, py::dict, Descriptions> read_file(const std::string& path, const ReadOptions& options) {
  Network network;
  ReadReport report;
  {
    const py::gil_scoped_release unlocked;
    network = read_network(std::filesystem::path(path), options, &report);
  }
  py::dict attributes = as_attributes(report.vertices, network.labels.size());
  return {std::move(network), std::move(attributes), take_descriptions(report.vertices)};
}

// The table may add isolated vertices, and gives the network its thresholds or none.
std::pair<py::dict, Descriptions> read_table_of_vertices(Network& network, const ReadOptions& options) {
  VertexData data = read_vertex_file(options, network);
  return {as_attributes(data, network.labels.size()), take_descriptions(data)};
}

void set_each_weight(Network& network, const py::str& text, const py::function& name_of) {
  FractionReader reader;
  network.weights.assign(network.links.size(), reader.read(text, 0, name_of));
  network.weight_denominators = reader.restore(network.weights);
}

void set_thresholds(Network& network, const py::iterable& texts, const py::function& name_of) {
  FractionReader reader;
  network.thresholds = reader.read_all(texts, name_of);
  network.threshold_denominators = reader.restore(network.thresholds);
  if (network.thresholds.size() != network.labels.size()) throw py::value_error("each vertex needs one threshold");
}

std::optional<std::pair<std::size_t, std::size_t>> end_columns(const formats::Cells& header) {
  std::optional<formats::EndColumns> ends = formats::named_ends(header);
  if (!ends) ends = formats::paired_ends(header);
  return ends ? std::optional(std::pair(ends->source, ends->target)) : std::nullopt;
}

// In place, so that the processes of a node can share a mapped file.
Instance from_bytes(const py::buffer& block) {
  const std::shared_ptr<py::buffer_info> info(new py::buffer_info(block.request()), [](py::buffer_info* held) {
    const py::gil_scoped_acquire locked;
    delete held;
  });
  return {items_of<const std::byte>(*info), info};
}

template <class Get>
auto for_each_vertex(Vertex count, Get get) {
  std::vector<decltype(get(0))> values;
  values.reserve(count);
  for (Vertex v = 0; v < count; ++v) values.push_back(get(v));
  return values;
}

// Where the out-arcs lie in the block: the positions of their offsets, their first target and their first weight, and
// the bytes of an arc and of a weight.
py::tuple arc_layout(const Instance& instance) {
  return with_weight_type(instance, [&]<class Value>(Value) -> py::tuple {
    const Adjacency<Value> out = instance.out_adjacency<Value>();
    const auto position = [&](const void* at) { return static_cast<const std::byte*>(at) - instance.bytes().data(); };
    return py::make_tuple(position(out.offsets), position(out.arcs),
                          position(out.arcs) + offsetof(StoredArc<Value>, weight), sizeof(*out.arcs), sizeof(Value));
  });
}

void bind_instance(py::module_& module) {
  py::class_<Instance>(module, "Instance", py::buffer_protocol())
      .def(py::init(&from_bytes))
      .def_buffer([](const Instance& self) {
        return py::buffer_info(reinterpret_cast<const std::uint8_t*>(self.bytes().data()),
                               static_cast<py::ssize_t>(self.bytes().size()));
      })
      .def(py::pickle(
          [](const Instance& self) {
            return py::bytes(reinterpret_cast<const char*>(self.bytes().data()), self.bytes().size());
          },
          [](const py::bytes& block) { return from_bytes(block); }))
      .def_property_readonly("vertex_count", &Instance::vertex_count)
      .def_property_readonly("arc_count", &Instance::arc_count)
      .def_property_readonly("decimals", &Instance::decimals)
      .def_property_readonly("zero_is_active",
                             [](const Instance& self) { return self.zero_threshold() == ZeroThreshold::kActive; })
      .def("labels",
           [](const Instance& self) {
             return for_each_vertex(self.vertex_count(), [&](Vertex v) { return self.label(v); });
           })
      .def("thresholds",
           [](const Instance& self) {
             return bytes_of(for_each_vertex(self.vertex_count(), [&](Vertex v) { return self.threshold(v); }));
           })
      .def("arc_layout", &arc_layout);
}

}  // namespace

Decimal read_amount(py::handle text, std::size_t index, const py::function& name_of) {
  const auto spelled = text.cast<std::string>();
  const std::optional<Decimal> amount = Decimal::parse(spelled);
  if (!amount || amount->digits() < 0) {
    throw InputError({}, name_of(index).cast<std::string>() + " is " + spelled, "give a number of at least 0");
  }
  return *amount;
}

std::vector<Decimal> read_amounts(const py::iterable& texts, const py::function& name_of) {
  std::vector<Decimal> amounts;
  for (const py::handle text : texts) amounts.push_back(read_amount(text, amounts.size(), name_of));
  return amounts;
}

void bind_network(py::module_& module) {
  bind_instance(module);
  py::class_<InstanceRecipe>(module, "Recipe")
      .def(py::init(&make_recipe))
      .def_property_readonly("wants_weights", &InstanceRecipe::wants_weights)
      .def_property_readonly("wants_thresholds", &InstanceRecipe::wants_thresholds);
  py::class_<ReadOptions>(module, "ReadOptions").def(py::init(&make_read_options));
  py::class_<Network>(module, "Network")
      .def_static("read", &read_file)
      .def("labels",
           [](const Network& self) {
             return for_each_vertex(self.labels.size(), [&](Vertex v) { return self.labels[v]; });
           })
      .def("read_vertex_file", &read_table_of_vertices)
      .def("has_thresholds", [](const Network& self) { return !self.thresholds.empty(); })
      .def("set_each_weight", &set_each_weight)
      .def("set_thresholds", &set_thresholds)
      .def("build", [](Network& self, const InstanceRecipe& recipe) {
        const py::gil_scoped_release unlocked;
        BuiltInstance built = build_instance(std::exchange(self, {}), recipe);
        return std::pair(std::move(built.instance), std::move(built.notes));
      });
  module.def("end_columns", &end_columns);
  module.def("is_weight_name", &formats::is_weight_name);
  module.def("is_threshold_name", &formats::is_threshold_name);
  module.def("goal_attribute", &formats::goal_attribute);
}

}  // namespace tsslab::python
