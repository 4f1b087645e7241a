// Taking breaks out of a series, and putting them back.
#pragma once

#include "spherecast/breaks.hpp"

namespace spherecast::detail {

/// Each row turned by the breaks that follow it, so that all lie at the latest level.
Matrix without_breaks(Matrix series, const std::vector<Break>& breaks, const Execution& execution);

/// Its inverse.
Matrix with_breaks(Matrix series, const std::vector<Break>& breaks, const Execution& execution);

/// Throws InputError unless `breaks` lie within `series`, in order, and have its kind of points.
void require_breaks(const std::vector<Break>& breaks, const Matrix& series);

}  // namespace spherecast::detail
