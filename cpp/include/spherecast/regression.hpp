// Fréchet regression (Petersen and Müller, 2019): a weighted mean for each output point.
//
// `points` is n x d unit vectors, and the result is k x d. Bad input throws InputError; a mean that
// is not unique or does not converge throws ConvergenceError.
#pragma once

#include <cstdint>

#include "spherecast/execution.hpp"
#include "spherecast/mean.hpp"
#include "spherecast/types.hpp"

namespace spherecast {

/// Named as in R's frechet. The shapes are given up to a constant, for z = (x - xout) / bandwidth.
enum class Kernel : std::uint8_t {
  kGauss,    ///< exp(-z^2 / 2)
  kRect,     ///< 1 on [-1, 1]
  kEpan,     ///< 1 - z^2 on [-1, 1]
  kGausvar,  ///< exp(-z^2 / 2) (5 - z^2)
  kQuar,     ///< (1 - z^2)^2 on [-1, 1]
};

struct Smoothing {
  Kernel kernel = Kernel::kGauss;
  Estimator estimator = Estimator::kIntrinsic;

  /// Where outputs are dense, a Gaussian fit is solved at Chebyshev nodes and interpolated, within
  /// 1e-11 rad. False solves at every output.
  bool interpolate = true;
};

/// Local linear regression on `x` (n, in any order and spacing) at `xout` (k, anywhere).
///
/// Throws InputError for values that are not finite, sizes that differ, a bandwidth that is not
/// positive, or an output at which fewer than two distinct x have weight.
Matrix local_frechet(const VectorRef& x, const MatrixRef& points, const VectorRef& xout,
                     double bandwidth, const Smoothing& smoothing = {},
                     const Execution& execution = {});

/// Linear regression on `x` (n x p) at `xout` (k x p).
///
/// Throws InputError for values that are not finite, sizes that differ, n <= p, or predictors that
/// are constant or collinear.
Matrix global_frechet(const MatrixRef& x, const MatrixRef& points, const MatrixRef& xout,
                      Estimator estimator = Estimator::kIntrinsic, const Execution& execution = {});

}  // namespace spherecast
