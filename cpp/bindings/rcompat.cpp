// The numbers behind spherecast.rcompat.
#include "bindings.hpp"

namespace spherecast::bindings {

void bind_rcompat(py::module_& module) { module.def_submodule("rcompat"); }

}  // namespace spherecast::bindings
