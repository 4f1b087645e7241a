// The decomposition, its tuning, and the simulation that it is tested on.
#include "spherecast/decomposition.hpp"

#include "bindings.hpp"
#include "spherecast/bandwidth.hpp"
#include "spherecast/period.hpp"
#include "spherecast/simulate.hpp"

namespace spherecast::bindings {
namespace {

void bind_tuning(py::module_& module) {
  py::enum_<Select>(module, "Select").value("auto", Select::kAuto).value("paper", Select::kPaper);
  py::class_<Season>(module, "Season")
      .def(py::init<double, Index>())
      .def_readonly("period", &Season::period)
      .def_readonly("harmonics", &Season::harmonics);
  py::class_<SeasonSearch>(module, "SeasonSearch").def(py::init<Index, std::vector<double>>());
  py::class_<Break>(module, "Break")
      .def(py::init<Index, Point, Point, Point>())
      .def_readonly("row", &Break::row)
      .def_readonly("before", &Break::before)
      .def_readonly("after", &Break::after)
      .def_readonly("standard_error", &Break::standard_error);
  module.def("find_breaks", &find_breaks, WithoutGil());
  py::class_<PeriodChoice>(module, "PeriodChoice")
      .def_readonly("period", &PeriodChoice::period)
      .def_readonly("penalty", &PeriodChoice::penalty);
  module.def("rolling_loss", &rolling_loss, WithoutGil());
  module.def("period_rss", &period_rss, WithoutGil());
  module.def("choose_period", &choose_period);
  module.def("default_max_period", &default_max_period);
}

void bind_simulation(py::module_& module) {
  py::class_<SimulationOptions>(module, "SimulationOptions")
      .def(py::init<Index, Index, std::vector<double>, double, double, double,
                    std::optional<double>, std::uint64_t>());
  py::class_<Simulation>(module, "Simulation")
      .def_readonly("observed", &Simulation::observed)
      .def_readonly("trend", &Simulation::trend)
      .def_readonly("seasonal", &Simulation::seasonal)
      .def_readonly("resid", &Simulation::resid);
  module.def("simulate", &simulate, WithoutGil());
}

}  // namespace

void bind_decomposition(py::module_& module) {
  bind_tuning(module);
  py::class_<DecompositionOptions>(module, "DecompositionOptions")
      .def(py::init<decltype(DecompositionOptions::bandwidth),
                    decltype(DecompositionOptions::period), SeasonSearch, double, Smoothing,
                    std::vector<Break>>());
  py::class_<Decomposition>(module, "Decomposition")
      .def_readonly("observed", &Decomposition::observed)
      .def_readonly("trend", &Decomposition::trend)
      .def_readonly("seasonal", &Decomposition::seasonal)
      .def_readonly("detrended", &Decomposition::detrended)
      .def_readonly("resid", &Decomposition::resid)
      .def_readonly("regression", &Decomposition::regression)
      .def_readonly("effects", &Decomposition::effects, py::return_value_policy::copy)
      .def_readonly("observed_mean", &Decomposition::observed_mean)
      .def_readonly("detrended_mean", &Decomposition::detrended_mean)
      .def_readonly("bandwidth", &Decomposition::bandwidth)
      .def_readonly("seasons", &Decomposition::seasons)
      .def_readonly("adjusted", &Decomposition::adjusted)
      .def_readonly("breaks", &Decomposition::breaks, py::return_value_policy::copy)
      .def_readonly("notes", &Decomposition::notes);
  module.def("decompose",
             py::overload_cast<const MatrixRef&, const DecompositionOptions&, const Execution&>(
                 &decompose),
             WithoutGil());
  module.def("decompose",
             py::overload_cast<const Observations&, const DecompositionOptions&, const Execution&>(
                 &decompose),
             WithoutGil());
  bind_simulation(module);
}

}  // namespace spherecast::bindings
