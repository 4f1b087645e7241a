#include "sphere/tangents.hpp"

#include "sphere/geometry.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {

Matrix log_rows(const PointRef& base, const MatrixRef& points, const Execution& execution) {
  Matrix vectors(points.rows(), points.cols());
  for_each_row(points.rows(), points.cols(), execution,
               [&](Index row) { log_into(base, points.row(row), vectors.row(row)); });
  return vectors;
}

Matrix exp_rows(const PointRef& base, Matrix vectors, const Execution& execution) {
  for_each_row(vectors.rows(), vectors.cols(), execution,
               [&](Index row) { exp_into(base, vectors.row(row), vectors.row(row)); });
  return vectors;
}

}  // namespace spherecast::detail
