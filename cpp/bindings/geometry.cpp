// The sphere, embeddings, means and regressions.
#include "bindings.hpp"
#include "spherecast/embedding.hpp"
#include "spherecast/regression.hpp"
#include "spherecast/sphere.hpp"

namespace spherecast::bindings {
namespace {

void bind_embeddings(py::module_& module) {
  py::class_<Embedding>(module, "Embedding")
      .def("to_sphere", &Embedding::to_sphere, WithoutGil())
      .def("from_sphere", &Embedding::from_sphere)
      .def("turn", &Embedding::turn);
  py::class_<Composition, Embedding>(module, "Composition").def(py::init());
  py::class_<Density, Composition>(module, "Density").def(py::init<const VectorRef&>());
  py::class_<Proportion, Embedding>(module, "Proportion").def(py::init<double>());
  py::class_<Angle, Embedding>(module, "Angle").def(py::init<bool>());
  py::class_<LatLon, Embedding>(module, "LatLon")
      .def(py::init([](bool radians, bool longitude_first, bool eastward) {
        return LatLon({radians, longitude_first, eastward});
      }));
  py::class_<UnitVectors, Embedding>(module, "UnitVectors").def(py::init());
}

void bind_regression(py::module_& module) {
  py::enum_<Estimator>(module, "Estimator")
      .value("intrinsic", Estimator::kIntrinsic)
      .value("extrinsic", Estimator::kExtrinsic);
  py::enum_<Kernel>(module, "Kernel")
      .value("gauss", Kernel::kGauss)
      .value("rect", Kernel::kRect)
      .value("epan", Kernel::kEpan)
      .value("gausvar", Kernel::kGausvar)
      .value("quar", Kernel::kQuar);
  py::class_<Smoothing>(module, "Smoothing").def(py::init<Kernel, Estimator, bool>());
  py::class_<Mean>(module, "Mean")
      .def_readonly("point", &Mean::point)
      .def_readonly("iterations", &Mean::iterations)
      .def_readonly("gradient_norm", &Mean::gradient_norm);
  module.def("frechet_mean", &frechet_mean, WithoutGil());
  module.def("local_frechet", &local_frechet, WithoutGil());
  module.def("global_frechet", &global_frechet, WithoutGil());
}

}  // namespace

void bind_geometry(py::module_& module) {
  module.def("distance", &sphere::distance, WithoutGil());
  module.def("exp", &sphere::exp, WithoutGil());
  module.def("log", &sphere::log, WithoutGil());
  module.def("rotate", &sphere::rotate, WithoutGil());
  bind_embeddings(module);
  bind_regression(module);
}

}  // namespace spherecast::bindings
