// The intrinsic mean of widely spread points, where the objective can have several minima.
#pragma once

#include <algorithm>

#include "spherecast/mean.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {

/// A weighted sum below this part of its weights' magnitudes, some 500 epsilon, is rounding error.
inline constexpr double kCancelled = 1e-13;

/// The floor of a secant's relative curvature. By convention a step grows tenfold at most.
inline constexpr double kLeastSecant = 0.1;

/// The gradient norm at which a mean has converged, for weights whose magnitudes sum to
/// `weight_norm`.
inline double gradient_tolerance(double weight_norm) {
  constexpr double kTolerance = 4e-13;  // Leaves room for rounding under the promised 1e-12.
  constexpr double kSumRounding = 8 * kEpsilon;
  return std::max(kTolerance, kSumRounding * weight_norm);
}

/// The global minimiser for `points` (n x d) and `weights` that sum to 1: exactly on the circle,
/// and as the best of many descents elsewhere. Throws ConvergenceError if two minima tie, or if the
/// lowest is a cusp, as the antipode of a point with negative weight can be.
Mean search_mean(const MatrixRef& points, const VectorRef& weights, const Execution& execution);

}  // namespace spherecast::detail
