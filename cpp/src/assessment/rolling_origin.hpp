// Rolling-origin errors: those of a model's forecasts from earlier rows of its own series.
#pragma once

#include <vector>

#include "spherecast/model.hpp"

namespace spherecast::detail {

/// `predicted` to `actual` as a tangent vector, carried to `anchor` so that errors can be compared.
Point error_at(const Point& anchor, const PointRef& predicted, const PointRef& actual);

/// Keeps the errors of an exactly predictable series positive, and so their ratios defined.
inline constexpr double kLeastError = 1e-15;

/// `sizes` at `steps`, raised where needed so that each exceeds the last, if only slightly.
Vector strictly_increasing(Vector sizes, const std::vector<Index>& steps);

struct RollingErrors {
  /// Ascending from 1, ever farther apart.
  std::vector<Index> steps;

  /// For each of `steps`, origins x d errors tangent at the anchor; NaN where the outcome is not
  /// known. Each step has at least one.
  std::vector<Matrix> errors;

  Notes notes;
};

/// If the series is too short to replay the model, the errors are those of repeating the last row,
/// and a note says so.
RollingErrors rolling_origin_errors(const FittedModel& model, const Point& anchor,
                                    const Execution& execution);

}  // namespace spherecast::detail
