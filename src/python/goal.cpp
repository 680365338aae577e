// From Python's options and lists to a goal.

#include "tsslab/algorithms/goal.hpp"

#include "bindings.hpp"
#include "tsslab/graph/codec.hpp"

namespace tsslab::python {
namespace {

// Returns the number required, the goal, and notes.
std::tuple<Vertex, Goal, std::vector<std::string>> pose(const Instance& instance, const Options& options,
                                                        const VertexData& data, std::uint64_t seed) {
  const GoalRecipe recipe = read_goal_options(options);
  std::vector<std::string> notes;
  Problem problem = make_problem(instance, recipe, unlimited_goal(instance, recipe, data, seed, notes));
  return {problem.required, std::move(problem.goal), std::move(notes)};
}

Goal goal_from_bytes(const py::bytes& bytes) { return decode<Goal>(std::string(bytes)); }

}  // namespace

py::object number_of(Decimal number) {
  if (const std::optional<std::int64_t> whole = number.integer()) return py::int_(*whole);
  return py::float_(number.to_double());
}

void bind_goal(py::module_& module) {
  py::class_<VertexData>(module, "VertexData")
      .def(py::init())
      .def_readwrite("fixed", &VertexData::fixed)
      .def_readwrite("forbidden", &VertexData::forbidden)
      .def("set_amounts",
           [](VertexData& self, const std::string& key, const py::iterable& texts, const py::function& name_of) {
             (key == "costs" ? self.costs : self.values) = read_amounts(texts, name_of);
           });
  py::class_<Goal>(module, "Goal")
      .def(py::init())
      .def(py::init(&goal_from_bytes))
      .def(py::pickle([](const Goal& self) { return py::bytes(encode(self)); }, &goal_from_bytes))
      .def_readonly("max_cost", &Goal::max_cost)
      .def_readonly("fixed", &Goal::fixed)
      .def_readonly("forbidden", &Goal::forbidden)
      .def_readonly("cost_decimals", &Goal::cost_decimals)
      .def_readonly("value_decimals", &Goal::value_decimals)
      .def("costs", [](const Goal& self) { return bytes_of(self.costs); })
      .def("values", [](const Goal& self) { return bytes_of(self.values); })
      .def("objective", [](const Goal& self) { return Objective(self, 0).name(); });
  module.def("pose", &pose);
}

}  // namespace tsslab::python
