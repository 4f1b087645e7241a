#include <numeric>

#include "spherecast/embedding.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

// Eigen's sum rounds by the row's alignment, and a row must give the same result wherever it lies.
double sum_in_order(const PointRef& row) { return std::accumulate(row.begin(), row.end(), 0.0); }

Point trapezoid_weights(const VectorRef& grid) {
  const Index cells = grid.size() - 1;
  detail::require(cells >= 1, "the grid needs at least 2 points, not ", grid.size());
  Point weights = Point::Zero(grid.size());
  for (Index i = 0; i < cells; ++i) {
    const double width = grid[i + 1] - grid[i];
    detail::require(width > detail::kSmallestSquarable && width < detail::kLargestSquarable,
                    "the grid goes from ", grid[i], " to ", grid[i + 1], " at column ", i + 1,
                    "; give finite, increasing values");
    weights.segment(i, 2).array() += width / 2;
  }
  return weights;
}

}  // namespace

Density::Density(const VectorRef& grid) : Composition(trapezoid_weights(grid)) {}

std::optional<Range> Composition::range(Index column) const {
  return Range{0, weights_.size() > 0 ? 1 / weights_[column] : 1};
}

void Composition::require_columns(Index columns) const {
  detail::require(columns >= 2, "shares need at least 2 columns, not ", columns,
                  "; add the other parts of the whole");
  detail::require(weights_.size() == 0 || weights_.size() == columns, "the grid has ",
                  weights_.size(), " points for ", columns, " columns; give one for each");
}

void Composition::lift(const PointRef& values, Index row, RowOut point) const {
  for (Index column = 0; column < values.size(); ++column) {
    if (values[column] >= 0) continue;
    throw CellError(
        row, column,
        detail::text(values[column], " is negative, and a share cannot be; correct it, ",
                     "set it to 0, or leave the column out"));
  }
  const double largest = values.maxCoeff();
  if (largest == 0) {
    throw CellError(row, CellError::kWholeRow,
                    "all values are zero, so there are no shares; mark the row missing with NaN");
  }
  // Dividing by the largest first keeps the sum from overflowing.
  point = values / largest;
  if (weights_.size() > 0) point.array() *= weights_.array();
  point = (point / sum_in_order(point)).cwiseSqrt();
}

void Composition::lower(const PointRef& point, RowOut values) const {
  values = point.cwiseMax(0).cwiseAbs2();
  if (values.sum() == 0) {
    // No coordinate is positive, so the nearest shares are a corner.
    Index nearest = 0;
    point.maxCoeff(&nearest);
    values[nearest] = 1;
  }
  values /= sum_in_order(values);
  if (weights_.size() > 0) values.array() /= weights_.array();
}

Proportion::Proportion(double whole) : whole_(whole) {
  detail::require(whole > 0 && std::isfinite(whole), "the whole is ", whole, "; give 1 or 100");
}

std::optional<Range> Proportion::range(Index /*column*/) const { return Range{0, whole_}; }

void Proportion::require_columns(Index columns) const {
  detail::require(columns == 1, "a proportion is exactly one column, not ", columns,
                  "; select one");
}

void Proportion::lift(const PointRef& values, Index row, RowOut point) const {
  if (values[0] < 0 || values[0] > whole_) {
    throw CellError(
        row, 0,
        detail::text("a proportion of ", values[0], " lies outside 0 to ", whole_, "; correct it"));
  }
  point[0] = std::sqrt(values[0] / whole_);
  point[1] = std::sqrt((whole_ - values[0]) / whole_);
}

void Proportion::lower(const PointRef& point, RowOut values) const {
  const Point squares = point.cwiseMax(0).cwiseAbs2();
  const double corner = point[0] > point[1] ? 1 : 0;
  values[0] = whole_ * (squares.sum() > 0 ? squares[0] / squares.sum() : corner);
}

}  // namespace spherecast
