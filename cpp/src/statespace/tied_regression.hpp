// Regression of vectors on free columns, which have a coefficient for each coordinate, and on tied
// regressors, which have one coefficient and known directions.
//
//   y[t] = x[t] (B + sum over a of c[a] L[a]) + e[t],  e[t] ~ N(0, Sigma)
//   B[j] ~ N(0, lambda[j] Sigma),  c[a] ~ N(0, tau[a])
#pragma once

#include <vector>

#include "statespace/augmented_filter.hpp"

namespace spherecast::detail {

/// A row of some L[a] that is not 0.
struct TiedRow {
  Index regressor;
  Index column;
  Point direction;
};

class TiedRegression {
 public:
  /// `basis` is that of `products.yy`. It begins with every variance 0.
  TiedRegression(InnovationProducts products, Matrix basis, std::vector<TiedRow> tied,
                 Index regressors);

  /// Takes lambda (k) and tau, and estimates c and Sigma again.
  void set_variances(const Vector& free, Vector tied);

  /// The evidence for the free columns given c, and for the tied regressors given lambda.
  [[nodiscard]] CrossProducts free_products() const;
  [[nodiscard]] CrossProducts tied_products() const;

  /// The expected squared length of a whitened error.
  [[nodiscard]] double dimension() const { return dimension_; }

  /// k x d: the posterior mean of B + sum c L.
  [[nodiscard]] Matrix coefficients() const;

  /// The posterior variance of each coordinate of `contrast` (k) times the coefficients.
  [[nodiscard]] Point variance_of(const Vector& contrast) const;

 private:
  /// k x d: sum c L.
  [[nodiscard]] Matrix tied_part() const;
  void estimate_covariance();

  InnovationProducts products_;
  Matrix basis_;
  std::vector<TiedRow> tied_;
  Vector tied_variances_;
  Ridge free_;
  Vector tied_coefficients_;
  Matrix covariance_;  ///< Sigma, q x q.
  Matrix whitener_;    ///< d x q.
  double dimension_ = 0;
};

}  // namespace spherecast::detail
