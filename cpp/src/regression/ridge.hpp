// Ridge regression of vectors, with the penalty chosen by marginal likelihood.
#pragma once

#include "spherecast/types.hpp"

namespace spherecast::detail {

/// For any number of columns, collinear or not.
class TunedRidge {
 public:
  TunedRidge() = default;

  /// `x` (n x p, standardised before anything was partialled out) and `y` (n x d) have columns that
  /// sum to 0. `freedom` is n less the degrees of freedom that were spent on them.
  TunedRidge(const Matrix& x, const Matrix& y, double freedom);

  /// p x d.
  [[nodiscard]] const Matrix& slopes() const { return slopes_; }

  /// Those of other responses, n x any, under the same penalty.
  [[nodiscard]] Matrix slopes_of(const Matrix& y) const;

  /// n values, x (x'x + penalty)^-1 at', with which the rows of y add up to the fit `at` a row.
  [[nodiscard]] Vector weights(const PointRef& at) const { return weights(at, penalty_); }

  /// The posterior variance of each coordinate of `contrast` times the slopes, where row k of
  /// `autocovariances` is that of the residuals at lag k. `rows` are the times of the n rows.
  [[nodiscard]] Point variance(const PointRef& contrast, const Matrix& autocovariances,
                               const std::vector<Index>& rows) const;

  /// The degrees of freedom that are left to the residuals.
  [[nodiscard]] double residual_freedom() const { return freedom_ - spent(penalty_); }

 private:
  [[nodiscard]] Vector weights(const PointRef& at, double penalty) const;
  [[nodiscard]] double spent(double penalty) const;
  [[nodiscard]] double likeliest_penalty(const Vector& explained, double total) const;

  // The principal components of x that are not rounding error.
  Matrix axes_;    // p x r, orthonormal.
  Matrix scores_;  // n x r: x times the axes.
  Eigen::ArrayXd spectrum_;

  double freedom_ = 0;
  double penalty_ = 0;
  Matrix slopes_;
};

}  // namespace spherecast::detail
