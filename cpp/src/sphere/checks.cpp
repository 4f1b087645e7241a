#include "sphere/checks.hpp"

#include "spherecast/errors.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {

void require_sphere(const MatrixRef& points, const char* name) {
  require(points.cols() >= 2, name, " needs at least 2 coordinates a row, not ", points.cols());
}

void require_finite(const MatrixRef& values, const char* name) {
  if (std::isfinite(values.squaredNorm())) return;
  for (Index row = 0; row < values.rows(); ++row) {
    for (Index column = 0; column < values.cols(); ++column) {
      if (std::isfinite(values(row, column))) continue;
      throw CellError(row, values.cols() == 1 ? CellError::kWholeRow : column,
                      text(name, " holds ", std::isnan(values(row, column)) ? "NaN" : "infinity",
                           "; give a finite number or drop the row"));
    }
  }
}

void normalise(PointOut point, Index row) {
  // Leaving rounding errors alone makes a second call change nothing.
  const double squared_length = point.squaredNorm();
  if (std::abs(squared_length - 1) <= kSquaredRounding) return;
  const double length = std::sqrt(squared_length);
  if (!(std::abs(length - 1) <= kInputTolerance)) {
    throw CellError(row, CellError::kWholeRow,
                    text("not a unit vector (its length is ", length, ", off by ",
                         std::abs(length - 1), "); divide the row by its length"));
  }
  point /= length;
}

Matrix unit_points(const MatrixRef& points, const char* name) {
  require_sphere(points, name);
  require_finite(points, name);
  Matrix units = points;
  for (Index row = 0; row < units.rows(); ++row) normalise(units.row(row), row);
  return units;
}

}  // namespace spherecast::detail
