// A whole series into the tangent space at one point, and back. Gaps stay gaps.
#pragma once

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail {

Matrix log_rows(const PointRef& base, const MatrixRef& points, const Execution& execution);

Matrix exp_rows(const PointRef& base, Matrix vectors, const Execution& execution);

}  // namespace spherecast::detail
