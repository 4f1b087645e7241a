// The augmented Kalman filter (de Jong, 1991), for regression with structural errors.
//
//   y[t] = x[t] B + u[t],  where u follows a structural model
//
// The same gains turn y and each column of x into innovations. These are uncorrelated, so least
// squares on them is generalised least squares: B is estimated together with level and season.
#pragma once

#include "statespace/kalman_filter.hpp"
#include "statespace/shrinkage.hpp"

namespace spherecast::detail {

/// Sums of products of the standardised innovations.
struct InnovationProducts : CrossProducts {
  /// q x q, in the coordinates of the filter's `basis`.
  Matrix yy;
  double rows = 0;
};

class AugmentedFilter {
 public:
  /// `first` is the first row's y (d) beside its x (k). `guess` (k x d) is an earlier estimate of
  /// B: Huber weights go by the errors that it leaves. `basis` is q x d, and must outlive the
  /// filter.
  AugmentedFilter(const StructuralModel& model, HuberOptions huber, const PointRef& first,
                  Matrix guess, const Matrix& basis, Execution execution = {});

  /// Takes in a row for each row of the arguments. A gap in `y` is NaN. Their `details` start at
  /// the row `first`.
  void run(const MatrixRef& y, const MatrixRef& x, const MatrixRef& seasonal_design,
           const RowDetails& details = {}, Index first = 0);

  [[nodiscard]] const InnovationProducts& products() const { return sums_; }

 private:
  Matrix guess_;
  const Matrix* basis_;
  Execution execution_;
  KalmanFilter filter_;
  InnovationProducts sums_;
};

}  // namespace spherecast::detail
