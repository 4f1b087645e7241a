// Points laid out for the vector kernels, and the fast solvers of their weighted means.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/kernels.hpp"
#include "spherecast/mean.hpp"

namespace spherecast::detail {

/// One row for each coordinate, so that a vector register holds several points.
class Cloud {
 public:
  /// The given `rows` of `points`, in that order.
  Cloud(const MatrixRef& points, const std::vector<Index>& rows, const Execution& execution);

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] Index dimension() const { return coordinates_.rows(); }

  /// d x count: the points from `first` on.
  [[nodiscard]] MatrixRef slice(Index first, Index count) const {
    return coordinates_.middleCols(margin_ + first, count);
  }

 private:
  // Rows are padded to start on cache lines, since loads that straddle two are slower.
  Index size_;
  Matrix coordinates_;
  Index margin_;
};

/// The gradient norm at which a mean has converged, for weights whose magnitudes sum to `mass`.
double gradient_tolerance(double mass);

/// What is known of the point that a descent reached.
enum class Reach : std::uint8_t {
  kNothing,
  kLocalMinimum,
  kUniqueMinimum,
};

/// Solves means one after another without allocating. Each thread needs its own.
///
/// `points` is d x n, as Cloud::slice gives it, and `weights` sum to 1.
class MeanSolver {
 public:
  /// A global search polls `execution`, so inside a parallel loop give it `serial(execution)`.
  /// Unless `measured`, a last step that is sure to reach the tolerance is taken on trust, and the
  /// gradient norm is an estimate.
  MeanSolver(Index dimension, Execution execution, bool measured = false);

  /// The extrinsic mean, which is unique unless the weighted average vanishes; or the intrinsic
  /// minimum that lies downhill from it.
  Reach descend(const MatrixRef& points, const VectorRef& weights, Estimator estimator);

  /// The unique mean, by a global search if the descent proves nothing. Throws ConvergenceError.
  void solve(const MatrixRef& points, const VectorRef& weights, Estimator estimator);

  /// As `descend`, but always leaves a usable point: the extrinsic mean, or failing that the point
  /// with the most weight. Returns false if it had to.
  bool settle(const MatrixRef& points, const VectorRef& weights, Estimator estimator);

  /// As `solve`, but where that would throw it settles on the extrinsic mean, and returns false.
  bool insist(const MatrixRef& points, const VectorRef& weights, Estimator estimator);

  /// The result of the last call.
  [[nodiscard]] const Mean& mean() const { return mean_; }

 private:
  Reach refine(const MatrixRef& points, const VectorRef& weights, double mass);

  Execution execution_;
  bool measured_;
  const kernels::Table& kernels_;
  Mean mean_;
  Point gradient_;
  Point previous_gradient_;
};

}  // namespace spherecast::detail
