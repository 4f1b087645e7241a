// The numbers behind spherecast.rcompat.
#include "rcompat/rcompat.hpp"

#include "bindings.hpp"

namespace spherecast::bindings {

void bind_rcompat(py::module_& module) {
  using namespace detail::rcompat;
  module.def_submodule("rcompat")
      .def("bandwidth_range", &bandwidth_range)
      .def("choose_bandwidth", &choose_bandwidth, WithoutGil())
      .def("distance_gradient", &distance_gradient)
      .def("distance_hessian", &distance_hessian)
      .def("polar_frame", &polar_frame)
      .def("from_polar", &from_polar)
      .def("standardised", &standardised);
}

}  // namespace spherecast::bindings
