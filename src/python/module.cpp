#include "bindings.hpp"
#include "tsslab/algorithms/goal.hpp"
#include "tsslab/algorithms/registry.hpp"
#include "tsslab/formats/read_network.hpp"
#include "tsslab/graph/input_error.hpp"
#include "tsslab/parallel/thread_pool.hpp"

namespace tsslab::python {
namespace {

template <class Spec>
std::vector<std::string> names_of(const std::vector<Spec>& specs, std::string Spec::*name) {
  std::vector<std::string> names;
  names.reserve(specs.size());
  for (const Spec& spec : specs) names.push_back(spec.*name);
  return names;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature
void translate_input_error(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    // A path in the message need not be UTF-8.
    const py::object message = py::bytes(error.what()).attr("decode")("utf-8", "backslashreplace");
    PyErr_SetObject(py::module_::import("tsslab.errors").attr("InputError").ptr(), message.ptr());
  }
}

void bind_declarations(py::module_& module) {
  module.def("read_options", [] { return names_of(read_option_specs(), &ReadOptionSpec::key); });
  module.def("goal_options", [] { return names_of(goal_parameters(), &ParameterSpec::name); });
  module.def("budget_options", [] { return names_of(budget_parameters(), &ParameterSpec::name); });
  module.def("algorithm_options", [](const std::optional<std::string>& name) {
    Algorithm function;
    add_common_parameters(function);
    return names_of((name ? find_algorithm(*name) : function).parameters, &ParameterSpec::name);
  });
  module.def("suggest_name", &suggest_name);
  module.def("default_threads", &default_threads);
}

}  // namespace
}  // namespace tsslab::python

PYBIND11_MODULE(_core, module) {
  using namespace tsslab::python;
  py::register_local_exception_translator(translate_input_error);
  bind_declarations(module);
  bind_network(module);
  bind_evaluator(module);
  bind_goal(module);
  bind_job(module);
}
