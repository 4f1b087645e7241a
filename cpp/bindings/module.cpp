// The module, its exceptions, Ctrl-C and cancellation.
#include <atomic>
#include <chrono>
#include <memory>
#include <optional>
#include <stdexcept>
#include <utility>

#include "bindings.hpp"
#include "spherecast/errors.hpp"
#include "spherecast/execution.hpp"

namespace spherecast::bindings {
namespace {

class CancelledError : public std::runtime_error {
 public:
  CancelledError() : std::runtime_error("the call was cancelled") {}
};

/// Sets the Python error `module`.`name`(message). Its class may run Python code.
void set_error(const char* module, const char* name, const char* message,
               const CellError* cell = nullptr) {
  call_or_hang([&] {
    try {
      const py::object type = py::module_::import(module).attr(name);
      const py::object instance = type(message);
      if (cell != nullptr) {
        instance.attr("_cell") = py::make_tuple(cell->row(), cell->column(), cell->problem());
      }
      py::set_error(type, instance);
    } catch (py::error_already_set& failure) {
      failure.restore();
    } catch (const std::exception& failure) {
      py::set_error(PyExc_RuntimeError, failure.what());
    }
  });
}

void translate(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param)
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const CellError& error) {
    set_error("spherecast", "InputError", error.what(), &error);
  } catch (const InputError& error) {
    set_error("spherecast", "InputError", error.what());
  } catch (const ConvergenceError& error) {
    set_error("spherecast", "ConvergenceError", error.what());
  } catch (const CancelledError& error) {
    set_error("concurrent.futures", "CancelledError", error.what());
  }
}

/// Stops calls on threads that signals do not reach. Copies share one flag.
class Cancellation {
 public:
  void cancel() { *flag_ = true; }
  [[nodiscard]] bool cancelled() const { return *flag_; }

 private:
  std::shared_ptr<std::atomic<bool>> flag_ = std::make_shared<std::atomic<bool>>(false);
};

class Poll {
 public:
  explicit Poll(std::optional<Cancellation> cancellation)
      : cancellation_(std::move(cancellation)) {}

  void operator()() {
    if (cancellation_ && cancellation_->cancelled()) throw CancelledError();
    if (Clock::now() < due_) return;
    check_signals();
    due_ = Clock::now() + kSignalInterval;
  }

 private:
  using Clock = std::chrono::steady_clock;

  // Taking the GIL can mean waiting for another thread. This delay still feels immediate.
  static constexpr std::chrono::milliseconds kSignalInterval{100};

  std::optional<Cancellation> cancellation_;
  Clock::time_point due_ = Clock::now() + kSignalInterval;
};

void bind_execution(py::module_& module) {
  py::enum_<Kernels>(module, "Kernels")
      .value("portable", Kernels::kPortable)
      .value("avx2", Kernels::kAvx2)
      .value("avx512", Kernels::kAvx512);
  py::class_<Cancellation>(module, "Cancellation")
      .def(py::init())
      .def("cancel", &Cancellation::cancel)
      .def_property_readonly("cancelled", &Cancellation::cancelled);
  py::class_<Execution>(module, "Execution")
      .def(py::init([](int threads, Kernels widest, std::optional<Cancellation> cancellation) {
             return Execution{threads, widest, Poll(std::move(cancellation))};
           }),
           py::arg("threads"), py::arg("widest"), py::arg("cancellation") = py::none());
  module.def("kernel_name", &kernel_name);
}

}  // namespace
}  // namespace spherecast::bindings

PYBIND11_MODULE(_core, module) {
  using namespace spherecast::bindings;
  module.attr("__version__") = SPHERECAST_VERSION;
  py::register_local_exception_translator(translate);
  // pybind11 looks NumPy up on first use, under its own GIL guard: not a job for a daemon thread.
  py::dtype::of<double>();
  bind_execution(module);
  bind_geometry(module);
  bind_observations(module);
  bind_decomposition(module);
  bind_models(module);
  bind_rcompat(module);
  bind_trials(module);
}
