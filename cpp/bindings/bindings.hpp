// The parts of the extension module. They convert and release the GIL, and hold no logic.
#pragma once

#include <pybind11/eigen.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "gil.hpp"

namespace spherecast::bindings {

namespace py = pybind11;

using WithoutGil = py::call_guard<ReleasedGil>;

void bind_geometry(py::module_& module);
void bind_observations(py::module_& module);
void bind_decomposition(py::module_& module);
void bind_models(py::module_& module);
void bind_trials(py::module_& module);
void bind_rcompat(py::module_& module);

}  // namespace spherecast::bindings
