#include "evaluator.hpp"

#include "tsslab/cascade/instruction_set.hpp"
#include "tsslab/graph/input_error.hpp"

namespace tsslab::python {
namespace {

[[noreturn]] void refuse_vertex(py::handle item, Vertex vertex_count) {
  throw InputError({}, py::repr(item).cast<std::string>() + " is no vertex",
                   "give numbers from 0 to " + std::to_string(vertex_count - 1) +
                       "; problem.vertices(labels) gives those of the graph's own nodes");
}

}  // namespace

SetEvaluator::SetEvaluator(Instance instance) : instance_(std::move(instance)) {
  instruction_set();  // refuses a bad TSSLAB_ISA before any work
}

VertexSet SetEvaluator::vertices(const py::iterable& numbers) const {
  const Vertex n = instance_.vertex_count();
  VertexSet seeds;
  seeds.reserve(std::min<std::size_t>(py::len_hint(numbers), n));
  for (const py::handle item : numbers) {
    py::ssize_t v = -1;
    if (PyLong_CheckExact(item.ptr())) {
      v = PyLong_AsSsize_t(item.ptr());
    } else if (!PyBool_Check(item.ptr())) {  // a list of truth values is a mask, not the vertices 0 and 1
      v = PyNumber_AsSsize_t(item.ptr(), nullptr);
    }
    if (v < 0 || v >= n) {
      PyErr_Clear();
      refuse_vertex(item, n);
    }
    seeds.push_back(static_cast<Vertex>(v));
  }
  return seeds;
}

template <class Use>
void SetEvaluator::with_counter(Use use) {
  std::unique_ptr<SpreadCounter> counter;
  if (!idle_.empty()) {
    counter = std::move(idle_.back());
    idle_.pop_back();
  }
  {
    const py::gil_scoped_release unlocked;
    if (!counter) counter = SpreadCounter::make(instance_);
    use(*counter);
  }
  idle_.push_back(std::move(counter));
}

Vertex SetEvaluator::uncounted_spread(const VertexSet& seeds) {
  Vertex count = 0;
  with_counter([&](SpreadCounter& counter) { count = counter.spread(seeds); });
  return count;
}

Vertex SetEvaluator::spread(const py::iterable& numbers) {
  const Vertex count = uncounted_spread(vertices(numbers));
  ++evaluations_;
  return count;
}

void SetEvaluator::spreads(const py::buffer& members, const py::buffer& counts) {
  const py::buffer_info members_info = members.request();
  const py::buffer_info counts_info = counts.request(true);
  const auto rows = items_of<const std::uint8_t>(members_info);
  const auto results = items_of<std::int64_t>(counts_info);
  if (rows.size() != results.size() * instance_.vertex_count()) throw py::value_error("each count needs one row");
  with_counter([&](SpreadCounter& counter) { counter.spreads(rows, results); });
  evaluations_ += results.size();
}

py::bytearray SetEvaluator::rounds(const py::iterable& numbers) {
  const VertexSet seeds = vertices(numbers);
  std::vector<std::int64_t> result;
  {
    const py::gil_scoped_release unlocked;
    result = activation_rounds(instance_, seeds);
  }
  ++evaluations_;
  return bytes_of(result);
}

void bind_evaluator(py::module_& module) {
  py::class_<SetEvaluator>(module, "Evaluator")
      .def(py::init<Instance>())
      .def_property_readonly("evaluations", &SetEvaluator::evaluations)
      .def("vertices", &SetEvaluator::vertices)
      .def("spread", &SetEvaluator::spread)
      .def("spreads", &SetEvaluator::spreads)
      .def("rounds", &SetEvaluator::rounds);
}

}  // namespace tsslab::python
