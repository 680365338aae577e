// From a file or from arrays to an instance.

#include "bindings.hpp"
#include "tsslab/formats/duplicates.hpp"
#include "tsslab/formats/read_network.hpp"
#include "tsslab/formats/table/column_names.hpp"
#include "tsslab/graph/input_error.hpp"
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

std::pair<Network, py::dict> read_file(const std::string& path, std::optional<bool> directed, const Options& given,
                                       bool wants_weights, bool wants_thresholds,
                                       std::vector<std::string> vertex_attributes) {
  ReadOptions options{.directed = directed,
                      .ignore_weights = !wants_weights,
                      .ignore_thresholds = !wants_thresholds,
                      .vertex_attributes = std::move(vertex_attributes)};
  for (const ReadOptionSpec& spec : read_option_specs()) {
    if (given.contains(spec.key)) options.*spec.member = given.at(spec.key);
  }
  Network network;
  ReadReport report;
  {
    const py::gil_scoped_release unlocked;
    network = read_network(std::filesystem::path(path), options, &report);
  }
  py::dict attributes = as_attributes(report.vertices, network.labels.size());
  return {std::move(network), std::move(attributes)};
}

// The links have no loops. Their ends are numbers; Python keeps the nodes that they stand for.
Network from_links(std::string source, Vertex vertex_count, bool directed, const py::buffer& ends) {
  const py::buffer_info info = ends.request();
  const auto numbers = items_of<const Vertex>(info);
  Network network{.source = std::move(source), .labels = Labels::numbered(vertex_count), .directed = directed};
  network.links.reserve(numbers.size() / 2);
  for (std::size_t i = 0; i + 1 < numbers.size(); i += 2) {
    if (std::max(numbers[i], numbers[i + 1]) >= vertex_count) throw py::index_error("a link names no vertex");
    network.links.push_back({numbers[i], numbers[i + 1]});
  }
  return network;
}

// Returns how many links were dropped, and how many of those had another weight.
std::pair<std::size_t, std::uint64_t> merge_links(Network& network, const Text& rule) {
  const auto& choices =
      std::ranges::find(read_option_specs(), &ReadOptions::duplicates, &ReadOptionSpec::member)->choices;
  if (rule && std::ranges::find(choices, *rule) == choices.end()) {
    throw InputError({}, "duplicates cannot be '" + *rule + "'", suggest_name(*rule, choices));
  }
  const py::gil_scoped_release unlocked;
  const std::size_t listed = network.links.size();
  const std::uint64_t conflicting = formats::merge_duplicates(network, rule.value_or("")).conflicting;
  return {listed - network.links.size(), conflicting};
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

std::vector<Decimal> read_amounts(const py::iterable& texts, const py::function& name_of) {
  std::vector<Decimal> amounts;
  for (const py::handle item : texts) {
    const auto text = item.cast<std::string>();
    const std::optional<Decimal> amount = Decimal::parse(text);
    if (!amount || amount->digits() < 0) {
      throw InputError({}, name_of(amounts.size()).cast<std::string>() + " is " + text, "give a number of at least 0");
    }
    amounts.push_back(*amount);
  }
  return amounts;
}

void bind_network(py::module_& module) {
  bind_instance(module);
  py::class_<InstanceRecipe>(module, "Recipe")
      .def(py::init(&make_recipe))
      .def_property_readonly(
          "wants_weights",
          [](const InstanceRecipe& self) { return !self.weights || self.weights->type == WeightScheme::Type::kFile; })
      .def_property_readonly("wants_thresholds", [](const InstanceRecipe& self) {
        return !self.thresholds || self.thresholds->type == ThresholdScheme::Type::kFile;
      });
  py::class_<Network>(module, "Network")
      .def(py::init(&from_links))
      .def_static("read", &read_file)
      .def("labels",
           [](const Network& self) {
             return for_each_vertex(self.labels.size(), [&](Vertex v) { return self.labels[v]; });
           })
      .def("set_weights",
           [](Network& self, const py::iterable& texts, const py::function& name_of) {
             self.weights = read_amounts(texts, name_of);
             if (self.weights.size() != self.links.size()) throw py::value_error("each link needs one weight");
           })
      .def("set_thresholds",
           [](Network& self, const py::iterable& texts, const py::function& name_of) {
             self.thresholds = read_amounts(texts, name_of);
             if (self.thresholds.size() != self.labels.size()) throw py::value_error("each vertex needs one threshold");
           })
      .def("merge_duplicates", &merge_links)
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
