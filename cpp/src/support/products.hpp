// Where Eigen's matrices meet the vector kernels.
#pragma once

#include "kernels/kernels.hpp"
#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail {

const kernels::KernelSet& kernels_for(const Execution& execution);

/// `matrix` has contiguous rows, and is no temporary that owns them.
template <class Rows>
kernels::Panel panel_of(const Rows& matrix) {
  return {matrix.data(), matrix.rows(), matrix.cols(), matrix.outerStride()};
}

/// Zeros with room for `columns` and their padding, as the kernels of a filter need.
inline Matrix padded_zeros(Index rows, Index columns) {
  return Matrix::Zero(rows, kernels::padded(columns));
}

/// out += a b' on the calling thread: the dot product of each row of `a` with each row of `b`.
void add_products(const MatrixRef& a, const MatrixRef& b, Eigen::Ref<Matrix> out,
                  const Execution& execution);

/// out += a a', likewise, at half the cost. `out` is symmetric.
void add_gram(const MatrixRef& a, Eigen::Ref<Matrix> out, const Execution& execution);

/// a b', likewise.
Matrix products(const MatrixRef& a, const MatrixRef& b, const Execution& execution);

/// out = weights' rows, likewise: a combination of the `rows` for each column of `weights`.
void combine(const MatrixRef& weights, const MatrixRef& rows, Eigen::Ref<Matrix> out,
             const Execution& execution);

}  // namespace spherecast::detail
