#include "spherecast/embedding.hpp"

#include "sphere/checks.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast {

Matrix Embedding::to_sphere(const MatrixRef& values, const Execution& execution) const {
  require_columns(values.cols());
  Matrix points(values.rows(), values.cols() + extra_coordinates());
  detail::for_each_row(values.rows(), values.cols(), execution, [&](Index row) {
    if (values.row(row).allFinite()) {
      lift(values.row(row), row, points.row(row));
      return;
    }
    for (Index column = 0; column < values.cols(); ++column) {
      if (!std::isinf(values(row, column))) continue;
      throw CellError(row, column,
                      "the value is infinite; correct it, or mark it missing with NaN");
    }
    points.row(row).setConstant(detail::kNaN);
  });
  return points;
}

Matrix Embedding::from_sphere(const MatrixRef& points) const {
  require_columns(points.cols() - extra_coordinates());
  Matrix values(points.rows(), points.cols() - extra_coordinates());
  for (Index row = 0; row < points.rows(); ++row) {
    if (is_gap(points, row)) {
      values.row(row).setConstant(detail::kNaN);
    } else {
      lower(points.row(row), values.row(row));
    }
  }
  return values;
}

std::optional<Range> UnitVectors::range(Index /*column*/) const { return Range{-1, 1}; }

void UnitVectors::require_columns(Index columns) const {
  detail::require(columns >= 2, "unit vectors need at least 2 columns, not ", columns);
}

void UnitVectors::lift(const PointRef& values, Index row, RowOut point) const {
  point = values;
  detail::normalise(point, row);
}

void UnitVectors::lower(const PointRef& point, RowOut values) const { values = point; }

}  // namespace spherecast
