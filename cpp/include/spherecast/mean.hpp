// The weighted Fréchet mean.
#pragma once

#include <cstdint>

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast {

enum class Estimator : std::uint8_t {
  kIntrinsic,  ///< The minimiser of the weighted sum of squared distances.
  kExtrinsic,  ///< The normalised weighted average, which is what R's frechet returns.
};

struct Mean {
  Point point;
  Index iterations = 0;

  /// |sum of w log(point, y)| for weights that sum to 1; 0 for the extrinsic mean. It is below
  /// 1e-12, unless the weights' magnitudes sum to over 500, when rounding sets the floor.
  double gradient_norm = 0;
};

/// The mean of `points` (n x d unit vectors). `weights` (n, or empty for equal ones) may be
/// negative, and must have a positive sum.
///
/// Throws InputError for bad points or weights, and ConvergenceError if the mean is not unique or
/// the solver does not reach its tolerance. A result that is returned has converged.
Mean frechet_mean(const MatrixRef& points, const VectorRef& weights = Vector(),
                  Estimator estimator = Estimator::kIntrinsic, const Execution& execution = {});

}  // namespace spherecast
