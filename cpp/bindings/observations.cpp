// What is known of the past and the future, and the effects that a model finds in it.
#include "spherecast/observations.hpp"

#include "bindings.hpp"
#include "spherecast/rows.hpp"

namespace spherecast::bindings {

void bind_observations(py::module_& module) {
  py::class_<Predictor> predictor(module, "Predictor");
  py::enum_<Predictor::Type>(predictor, "Type")
      .value("number", Predictor::Type::kNumber)
      .value("category", Predictor::Type::kCategory);
  predictor.def(py::init<std::string, Predictor::Type, Index, std::string>());
  py::class_<Event>(module, "Event").def(py::init<std::string, std::int64_t>());
  py::class_<Dates>(module, "Dates").def(py::init()).def(py::init<Vector, Vector>());
  py::class_<PartialRow>(module, "PartialRow")
      .def(py::init<Index, Point, double>())
      .def_readonly("row", &PartialRow::row)
      .def_readonly("point", &PartialRow::point)
      .def_readonly("total", &PartialRow::total);

  // Filled member by member, so that a new member changes no caller.
  py::class_<Observations>(module, "Observations")
      .def(py::init())
      .def_readwrite("points", &Observations::points)
      .def_readwrite("dates", &Observations::dates)
      .def_readwrite("predictors", &Observations::predictors)
      .def_readwrite("columns", &Observations::columns)
      .def_readwrite("events", &Observations::events)
      .def_readwrite("are_shares", &Observations::are_shares)
      .def_readwrite("totals", &Observations::totals)
      .def_readwrite("sample_sizes", &Observations::sample_sizes)
      .def_readwrite("partial_rows", &Observations::partial_rows)
      .def_readwrite("offsets", &Observations::offsets)
      .def_readwrite("replicates", &Observations::replicates);
  py::class_<Absence>(module, "Absence")
      .def_readonly("part", &Absence::part)
      .def_readonly("begin", &Absence::begin)
      .def_readonly("end", &Absence::end);
  module.def("observe_amounts", &observe_amounts, WithoutGil());
  module.def("settle_absences", &settle_absences);
  module.def("complete_rows", &complete_rows);
  module.def("pool_rows", &pool_rows);
  py::class_<Future>(module, "Future")
      .def(py::init())
      .def_readwrite("horizon", &Future::horizon)
      .def_readwrite("dates", &Future::dates)
      .def_readwrite("predictors", &Future::predictors)
      .def_readwrite("events", &Future::events);

  py::class_<Effect> effect(module, "Effect");
  py::enum_<Effect::Source>(effect, "Source")
      .value("predictor", Effect::Source::kPredictor)
      .value("event", Effect::Source::kEvent)
      .value("calendar", Effect::Source::kCalendar);
  effect.def_readonly("source", &Effect::source)
      .def_readonly("name", &Effect::name)
      .def_readonly("column", &Effect::column)
      .def_readonly("from_", &Effect::from)
      .def_readonly("to", &Effect::to)
      .def_readonly("baseline", &Effect::baseline)
      .def_readonly("change", &Effect::change)
      .def_readonly("standard_error", &Effect::standard_error);
}

}  // namespace spherecast::bindings
