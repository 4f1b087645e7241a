// The intrinsic mean of widely spread points, where the objective can have several minima.
#pragma once

#include <algorithm>

#include "spherecast/mean.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {

/// The gradient norm at which a mean has converged, for weights whose magnitudes sum to `mass`.
inline double gradient_tolerance(double mass) { return std::max(4e-13, 8 * kEpsilon * mass); }

/// The global minimiser for `points` (n x d) and `weights` that sum to 1: exactly on the circle,
/// and as the best of many descents elsewhere. Throws ConvergenceError if two minima tie, or if the
/// lowest is a cusp, as the antipode of a point with negative weight can be.
Mean search_mean(const MatrixRef& points, const VectorRef& weights, const Execution& execution);

}  // namespace spherecast::detail
