// The models, their intervals and their diagnostics.
#include "bindings.hpp"
#include "spherecast/amounts.hpp"
#include "spherecast/auto.hpp"
#include "spherecast/diagnostics.hpp"
#include "spherecast/intervals.hpp"
#include "spherecast/sar.hpp"
#include "spherecast/seasonal_naive.hpp"
#include "spherecast/tpsar.hpp"

namespace spherecast::bindings {
namespace {

// A constructor that fits, as a function: the object is registered only once the GIL is back.
template <class Result, class... Arguments>
Result construct(const Arguments&... arguments) {
  return Result(arguments...);
}

void bind_autoregressions(py::module_& module) {
  module.def("autocovariances", &autocovariances, WithoutGil());
  module.def("yule_walker", &yule_walker);
  py::class_<OrderOptions>(module, "OrderOptions")
      .def(py::init<decltype(OrderOptions::order), Index>());
  py::class_<Autoregression, FittedModel>(module, "Autoregression")
      .def_property_readonly("coefficients", &Autoregression::coefficients);
  py::class_<Sar, Autoregression>(module, "Sar")
      .def_static("fit", &construct<Sar, MatrixRef, OrderOptions, Execution>, WithoutGil());
  py::class_<Dsar, Autoregression>(module, "Dsar")
      .def_static("fit", &construct<Dsar, MatrixRef, OrderOptions, Execution>, WithoutGil());

  py::class_<TpsarOptions>(module, "TpsarOptions")
      .def(py::init<DecompositionOptions, OrderOptions>());
  py::class_<Tpsar, FittedModel>(module, "Tpsar")
      .def_static("fit", &construct<Tpsar, MatrixRef, TpsarOptions, Execution>, WithoutGil())
      .def_static("fit", &construct<Tpsar, Observations, TpsarOptions, Execution>, WithoutGil())
      .def_property_readonly("decomposition", &Tpsar::decomposition)
      .def_property_readonly("coefficients", &Tpsar::coefficients);
}

void bind_seasonal_naive(py::module_& module) {
  py::class_<SeasonalNaiveOptions>(module, "SeasonalNaiveOptions")
      .def(py::init<decltype(SeasonalNaiveOptions::period), SeasonSearch>());
  py::class_<SeasonalNaive, FittedModel>(module, "SeasonalNaive")
      .def_static("fit", &construct<SeasonalNaive, MatrixRef, SeasonalNaiveOptions, Execution>,
                  WithoutGil())
      .def_property_readonly("period", &SeasonalNaive::period);
}

void bind_auto(py::module_& module) {
  using Parameters = decltype(AutoMember::parameters);
  module.attr("AUTO_ALGORITHM") = kAutoAlgorithm;
  py::class_<AutoOptions>(module, "AutoOptions")
      .def(py::init<decltype(AutoOptions::period), SeasonSearch>());
  py::class_<AutoMember>(module, "AutoMember")
      .def(py::init<std::string, double, double, Parameters>())
      .def_readonly("name", &AutoMember::name)
      .def_readonly("weight", &AutoMember::weight)
      .def_readonly("error", &AutoMember::error)
      .def_readonly("parameters", &AutoMember::parameters);
  py::class_<AutoPlan>(module, "AutoPlan")
      .def(py::init())
      .def_readwrite("seasons", &AutoPlan::seasons)
      .def_readwrite("members", &AutoPlan::members)
      .def_readwrite("parameters", &AutoPlan::parameters)
      .def_readwrite("reason", &AutoPlan::reason)
      .def_readwrite("algorithm", &AutoPlan::algorithm)
      .def_readwrite("variances", &AutoPlan::variances)
      .def_readwrite("regression_rows", &AutoPlan::regression_rows)
      .def_readwrite("regression_member", &AutoPlan::regression_member)
      .def_readwrite("log_ratios", &AutoPlan::log_ratios);
  py::class_<Auto, FittedModel>(module, "Auto")
      .def_static("fit", &construct<Auto, MatrixRef, AutoOptions, Execution>, WithoutGil())
      .def_static("follow", &construct<Auto, MatrixRef, AutoPlan, Execution>, WithoutGil())
      .def_static("fit", &construct<Auto, Observations, AutoOptions, Execution>, WithoutGil())
      .def_static("follow", &construct<Auto, Observations, AutoPlan, Execution>, WithoutGil())
      .def("updated", &Auto::updated, WithoutGil())
      .def_property_readonly("keeps_errors", &Auto::keeps_errors)
      .def_property_readonly("plan", &Auto::plan);
}

void bind_amounts(py::module_& module) {
  using KeepShares = py::keep_alive<0, 1>;
  py::class_<Amounts, FittedModel>(module, "Amounts")
      .def_static(
          "fit",
          &construct<Amounts, FittedModel, Observations, Composition, AutoOptions, Execution>,
          KeepShares(), WithoutGil())
      .def_static("follow",
                  &construct<Amounts, FittedModel, Observations, Composition, std::vector<AutoPlan>,
                             Execution>,
                  KeepShares(), WithoutGil())
      .def_property_readonly("plans", &Amounts::plans)
      .def_property_readonly("embedding", &Amounts::embedding);
}

void bind_assessment(py::module_& module) {
  py::class_<Bounds>(module, "Bounds")
      .def_readonly("lower", &Bounds::lower)
      .def_readonly("upper", &Bounds::upper);
  py::class_<Uncertainty>(module, "Uncertainty")
      .def_static("of", &construct<Uncertainty, FittedModel, Execution>, WithoutGil())
      .def("moved_to", &Uncertainty::moved_to)
      .def_property_readonly("notes", &Uncertainty::notes)
      .def("radius", &Uncertainty::radius)
      .def("bounds", &Uncertainty::bounds, WithoutGil())
      .def("paths", &Uncertainty::paths, WithoutGil());

  py::class_<Whiteness>(module, "Whiteness")
      .def_readonly("autocorrelation", &Whiteness::autocorrelation)
      .def_readonly("threshold", &Whiteness::threshold)
      .def_readonly("statistic", &Whiteness::statistic)
      .def_readonly("freedom", &Whiteness::freedom)
      .def_readonly("p_value", &Whiteness::p_value);
  py::class_<Diagnostics>(module, "Diagnostics")
      .def_readonly("trend_strength", &Diagnostics::trend_strength)
      .def_readonly("season_strength", &Diagnostics::season_strength)
      .def_readonly("distances", &Diagnostics::distances)
      .def_readonly("unusual", &Diagnostics::unusual)
      .def_readonly("whiteness", &Diagnostics::whiteness);
  module.def("diagnose_decomposition",
             py::overload_cast<const Decomposition&, const Execution&>(&diagnose), WithoutGil());
  module.def(
      "diagnose_model",
      py::overload_cast<const Decomposition&, const FittedModel&, const Execution&>(&diagnose),
      WithoutGil());
}

}  // namespace

void bind_models(py::module_& module) {
  module.attr("FEWEST_ROWS") = kFewestRows;
  module.attr("MAX_HORIZON") = kMaxHorizon;
  py::class_<Forecast>(module, "Forecast")
      .def_readonly("mean", &Forecast::mean)
      .def_readonly("notes", &Forecast::notes);
  py::class_<FittedModel>(module, "FittedModel")
      .def_property_readonly("series", &FittedModel::series)
      .def_property_readonly("notes", &FittedModel::notes)
      .def("forecast",
           py::overload_cast<const Future&, const Execution&>(&FittedModel::forecast, py::const_),
           WithoutGil())
      .def("forecast",
           py::overload_cast<Index, const Execution&>(&FittedModel::forecast, py::const_),
           WithoutGil())
      .def(
          "in_sample",
          [](const FittedModel& model, const Execution& execution) {
            return model.in_sample(execution).mean;
          },
          WithoutGil())
      .def("effects", &FittedModel::effects, WithoutGil());
  bind_autoregressions(module);
  bind_seasonal_naive(module);
  bind_auto(module);
  bind_amounts(module);
  bind_assessment(module);
}

}  // namespace spherecast::bindings
