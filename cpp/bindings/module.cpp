// The module, its exceptions, and Ctrl-C.
#include <chrono>

#include "bindings.hpp"
#include "spherecast/errors.hpp"
#include "spherecast/execution.hpp"

namespace spherecast::bindings {
namespace {

py::object error_class(const char* name) {
  return py::module_::import("spherecast._errors").attr(name);
}

void translate(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param)
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const CellError& error) {
    const py::object type = error_class("InputError");
    const py::object instance = type(error.what());
    instance.attr("_cell") = py::make_tuple(error.row(), error.column(), error.problem());
    py::set_error(type, instance);
  } catch (const InputError& error) {
    py::set_error(error_class("InputError"), error.what());
  } catch (const ConvergenceError& error) {
    py::set_error(error_class("ConvergenceError"), error.what());
  }
}

// Taking the GIL can mean waiting for another thread, so signals are looked for only now and then.
class SignalWatch {
 public:
  void operator()() {
    if (Clock::now() < due_) return;
    const py::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    due_ = Clock::now() + kInterval;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kInterval{100};

  Clock::time_point due_ = Clock::now() + kInterval;
};

void bind_execution(py::module_& module) {
  py::enum_<Kernels>(module, "Kernels")
      .value("portable", Kernels::kPortable)
      .value("avx2", Kernels::kAvx2)
      .value("avx512", Kernels::kAvx512);
  py::class_<Execution>(module, "Execution").def(py::init([](int threads, Kernels widest) {
    return Execution{threads, widest, SignalWatch()};
  }));
  module.def("kernel_name", &kernel_name);
}

}  // namespace
}  // namespace spherecast::bindings

PYBIND11_MODULE(_core, module) {
  using namespace spherecast::bindings;
  module.attr("__version__") = SPHERECAST_VERSION;
  py::register_local_exception_translator(translate);
  bind_execution(module);
  bind_geometry(module);
  bind_decomposition(module);
  bind_models(module);
  bind_rcompat(module);
}
