// Bayesian ridge regression whose prior variances are chosen, group by group, by the marginal
// likelihood (Tipping and Faul, 2003).
//
//   Y = X B + E,  each row of E standard normal,  row j of B normal with variance lambda[j]
#pragma once

#include <Eigen/Cholesky>
#include <vector>

#include "spherecast/types.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {

/// X'X (k x k) and X'Y (k x q).
struct CrossProducts {
  Matrix xx;
  Matrix xy;
};

/// The posterior for given `variances` (k). A column whose variance is 0 costs nothing.
class Ridge {
 public:
  Ridge(const Matrix& xx, const Vector& variances);

  /// k x q: the posterior mean of B, for `xy` = X'Y.
  [[nodiscard]] Matrix mean(const MatrixRef& xy) const;

  /// With K the covariance of Y under the prior, A'K^-1 B = A'B - explained(X'A)' explained(X'B).
  [[nodiscard]] Matrix explained(const MatrixRef& products) const;

  /// The posterior variance of `contrast` B, in each coordinate.
  [[nodiscard]] double variance_of(const Vector& contrast) const;

 private:
  std::vector<Index> active_;
  Vector roots_;
  Eigen::LLT<Eigen::MatrixXd> factor_;
};

struct VarianceGroup {
  std::vector<Index> columns;

  /// The log Bayes factor below which the group's variance is 0.
  double threshold = 0;

  /// If not negative, a simpler group that is tried first whenever this one would be added.
  Index parent = -1;

  double largest_variance = kInfinity;
};

/// Each column's variance (k): the sum of those of the groups that it belongs to.
Vector column_variances(const std::vector<VarianceGroup>& groups, const Vector& variances, Index k);

/// A variance for each group, by forward selection. `dimension` is the expected squared length of
/// a row of E, which is less than q if some of its coordinates are smaller than standard.
Vector select_variances(const CrossProducts& products, double dimension,
                        const std::vector<VarianceGroup>& groups);

}  // namespace spherecast::detail
