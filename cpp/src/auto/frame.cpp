#include "auto/frame.hpp"

#include <cmath>

#include "support/products.hpp"

namespace spherecast::detail {
namespace {

Matrix padded_copy(const MatrixRef& matrix) {
  Matrix padded = padded_zeros(matrix.rows(), matrix.cols());
  padded.leftCols(matrix.cols()) = matrix;
  return padded;
}

/// rows (I + left right), for padded factors.
Matrix reflected(const MatrixRef& rows, const Matrix& left, const Matrix& right,
                 const Execution& execution) {
  if (right.rows() == 0) return rows;
  const auto add_mixtures = kernels_for(execution).add_mixtures;
  Matrix along = padded_zeros(rows.rows(), right.rows());
  add_mixtures(panel_of(rows), panel_of(left.leftCols(right.rows())), along.data(), along.cols());
  Matrix sum = padded_copy(rows);
  add_mixtures(panel_of(along.leftCols(right.rows())), panel_of(right.leftCols(rows.cols())),
               sum.data(), sum.cols());
  return sum.leftCols(rows.cols());
}

}  // namespace

Frame::Frame(const Matrix& directions) {
  Matrix normals = directions;
  Matrix mixed(directions.rows(), directions.cols());
  for (Index i = 0; i < directions.rows(); ++i) {
    auto normal = normals.row(i);
    for (Index k = 0; k < i; ++k) normal += directions.row(i).dot(normals.row(k)) * mixed.row(k);
    normal[i] += std::copysign(normal.norm(), normal[i]);
    normal.normalize();
    mixed.row(i) = -2 * normal;
    for (Index k = 0; k < i; ++k) mixed.row(k) += mixed.row(k).dot(normal) * mixed.row(i);
  }
  normals_ = padded_copy(normals);
  mixed_ = padded_copy(mixed);
  normals_transposed_ = padded_copy(normals.transpose());
  mixed_transposed_ = padded_copy(mixed.transpose());
}

Matrix Frame::into(const MatrixRef& rows, const Execution& execution) const {
  return reflected(rows, normals_transposed_, mixed_, execution);
}

Matrix Frame::out_of(const MatrixRef& rows, const Execution& execution) const {
  return reflected(rows, mixed_transposed_, normals_, execution);
}

}  // namespace spherecast::detail
