#include "support/products.hpp"

namespace spherecast {

const char* kernel_name(const Execution& execution) { return detail::kernels_for(execution).name; }

namespace detail {

const kernels::KernelSet& kernels_for([[maybe_unused]] const Execution& execution) {
#ifdef SPHERECAST_X86
  if (execution.widest >= Kernels::kAvx512 && __builtin_cpu_supports("avx512f")) {
    return kernels::avx512();
  }
  if (execution.widest >= Kernels::kAvx2 && __builtin_cpu_supports("avx2") &&
      __builtin_cpu_supports("fma")) {
    return kernels::avx2();
  }
#endif
  return kernels::portable();
}

void add_products(const MatrixRef& a, const MatrixRef& b, Eigen::Ref<Matrix> out,
                  const Execution& execution) {
  kernels_for(execution).add_products(panel_of(a), panel_of(b), out.data(), out.outerStride());
}

void combine(const MatrixRef& weights, const MatrixRef& rows, Eigen::Ref<Matrix> out,
             const Execution& execution) {
  kernels_for(execution).combine(panel_of(weights), panel_of(rows), out.data(), out.outerStride());
}

Matrix products(const MatrixRef& a, const MatrixRef& b, const Execution& execution) {
  Matrix out = Matrix::Zero(a.rows(), b.rows());
  add_products(a, b, out, execution);
  return out;
}

}  // namespace detail
}  // namespace spherecast
