#include "statespace/tied_regression.hpp"

#include <algorithm>
#include <utility>

#include "support/eigen.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// A convention. Sigma is shrunk toward its mean eigenvalue by this, and by more with few rows, so
// that directions with next to no noise, such as the one across the sphere, do not decide.
constexpr double kLeastShrinkage = 0.02;

}  // namespace

TiedRegression::TiedRegression(InnovationProducts products, Matrix basis, std::vector<TiedRow> tied,
                               Index regressors)
    : products_(std::move(products)),
      basis_(std::move(basis)),
      tied_(std::move(tied)),
      tied_variances_(Vector::Zero(regressors)),
      free_(products_.xx, Vector::Zero(products_.xx.rows())),
      tied_coefficients_(Vector::Zero(regressors)) {
  estimate_covariance();
}

void TiedRegression::set_variances(const Vector& free, Vector tied) {
  free_ = Ridge(products_.xx, free);
  tied_variances_ = std::move(tied);
  tied_coefficients_.setZero();
  if (tied_variances_.any()) {
    const CrossProducts evidence = tied_products();
    tied_coefficients_ = Ridge(evidence.xx, tied_variances_).mean(evidence.xy);
  }
  estimate_covariance();
}

Matrix TiedRegression::tied_part() const {
  Matrix sum = Matrix::Zero(products_.xy.rows(), products_.xy.cols());
  for (const TiedRow& row : tied_) {
    sum.row(row.column) += tied_coefficients_[row.regressor] * row.direction;
  }
  return sum;
}

void TiedRegression::estimate_covariance() {
  const Matrix tied = tied_part() * basis_.transpose();
  const Matrix xy = products_.xy * basis_.transpose();
  const Matrix left = xy - products_.xx * tied;
  const Matrix explained = free_.explained(left);
  const double rows = std::max(products_.rows, 1.0);
  covariance_ = (products_.yy - tied.transpose() * xy - left.transpose() * tied -
                 explained.transpose() * explained) /
                rows;
  const Eigensystem solver = symmetric_eigensystem(covariance_);
  const Eigen::ArrayXd sizes = solver.values.cwiseMax(0);
  const double rounding = 1e-12 * products_.yy.trace() / rows + kLeastSquaredDistance;
  const Eigen::ArrayXd shrunk =
      sizes + sizes.mean() * (kLeastShrinkage + real(sizes.size()) / rows) + rounding;
  whitener_ = basis_.transpose() * solver.vectors * shrunk.rsqrt().matrix().asDiagonal();
  dimension_ = std::max((sizes / shrunk).sum(), 1.0);
}

CrossProducts TiedRegression::free_products() const {
  return {products_.xx, products_.xy * whitener_ - products_.xx * (tied_part() * whitener_)};
}

CrossProducts TiedRegression::tied_products() const {
  const Index count = tied_variances_.size();
  CrossProducts sums{Matrix::Zero(count, count), Matrix::Zero(count, 1)};
  if (count == 0) return sums;
  const Matrix explained = free_.explained(products_.xx);
  const Matrix xx = products_.xx - explained.transpose() * explained;
  Matrix xy = products_.xy * whitener_;
  xy -= explained.transpose() * free_.explained(xy);
  Matrix directions(length_of(tied_), whitener_.cols());
  for (Index i = 0; i < directions.rows(); ++i) directions.row(i) = tied_[i].direction * whitener_;
  for (Index i = 0; i < directions.rows(); ++i) {
    const TiedRow& row = tied_[i];
    sums.xy(row.regressor, 0) += xy.row(row.column).dot(directions.row(i));
    for (Index j = 0; j < directions.rows(); ++j) {
      sums.xx(row.regressor, tied_[j].regressor) +=
          xx(row.column, tied_[j].column) * directions.row(i).dot(directions.row(j));
    }
  }
  return sums;
}

Matrix TiedRegression::coefficients() const {
  const Matrix tied = tied_part();
  return tied + free_.mean(products_.xy - products_.xx * tied);
}

Point TiedRegression::variance_of(const Vector& contrast) const {
  const Point noise = (basis_.transpose() * covariance_)
                          .cwiseProduct(basis_.transpose())
                          .rowwise()
                          .sum()
                          .transpose();
  Point variance = free_.variance_of(contrast) * noise.cwiseMax(0);
  if (!tied_variances_.any()) return variance;
  // An error in c moves B the other way, so only this much of the contrast passes it on.
  const Vector passed = contrast - products_.xx * free_.mean(Matrix(contrast));
  Matrix slopes = Matrix::Zero(tied_variances_.size(), variance.size());
  for (const TiedRow& row : tied_) slopes.row(row.regressor) += passed[row.column] * row.direction;
  return variance +
         Ridge(tied_products().xx, tied_variances_).explained(slopes).colwise().squaredNorm();
}

}  // namespace spherecast::detail
