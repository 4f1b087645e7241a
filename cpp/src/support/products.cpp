#include "support/products.hpp"

#include <algorithm>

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

void add_gram(const MatrixRef& a, Eigen::Ref<Matrix> out, const Execution& execution) {
  constexpr Index kBlock = 24;  // A multiple of every tile's sides.
  for (Index first = 0; first < a.rows(); first += kBlock) {
    const Index count = std::min(kBlock, a.rows() - first);
    add_products(a.topRows(first + count), a.middleRows(first, count),
                 out.block(0, first, first + count, count), execution);
    out.block(first, 0, count, first) = out.block(0, first, first, count).transpose();
  }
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
