#include "regression/ridge.hpp"

#include <algorithm>

#include "support/eigen.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// Each relative to the number of rows. The penalties run from no shrinkage to no effect.
constexpr double kLeastEigenvalue = 1e-9;
constexpr double kLargestPenalty = 1e6;
constexpr Index kPenaltyDecades = 14;
constexpr Index kPenaltiesPerDecade = 8;

}  // namespace

TunedRidge::TunedRidge(const Matrix& x, const Matrix& y, double freedom) : freedom_(freedom) {
  const bool wide = x.cols() > x.rows();
  const Matrix transposed = x.transpose();
  const Matrix& shorter = wide ? x : transposed;
  const Eigensystem solver = symmetric_eigensystem(shorter * shorter.transpose());
  const Index rank = (solver.values.array() > kLeastEigenvalue * real(x.rows())).count();
  spectrum_ = solver.values.tail(rank);
  axes_ = solver.vectors.rightCols(rank);
  if (wide) axes_ = Matrix(transposed * axes_) * spectrum_.rsqrt().matrix().asDiagonal();
  scores_ = x * axes_;

  const Matrix moments = scores_.transpose() * y;
  penalty_ = likeliest_penalty(moments.rowwise().squaredNorm(), y.squaredNorm());
  slopes_ = slopes_of(y);
}

Matrix TunedRidge::slopes_of(const Matrix& y) const {
  const Matrix moments = scores_.transpose() * y;
  return axes_ * Matrix((spectrum_ + penalty_).inverse().matrix().asDiagonal() * moments);
}

double TunedRidge::spent(double penalty) const { return (spectrum_ / (spectrum_ + penalty)).sum(); }

// The slopes are N(0, s^2 / penalty) and the errors N(0, s^2), with s profiled out.
double TunedRidge::likeliest_penalty(const Vector& explained, double total) const {
  const double largest = kLargestPenalty * real(scores_.rows());
  double best = largest;
  double least = kInfinity;
  for (Index k = 0; k <= kPenaltyDecades * kPenaltiesPerDecade; ++k) {
    const double penalty = largest * std::pow(10.0, -real(k) / real(kPenaltiesPerDecade));
    // With as many columns as rows, the likelihood can hardly tell noise from effects.
    if (spent(penalty) > freedom_ / 2) break;
    const double left = total - (explained.array() / (spectrum_ + penalty)).sum();
    const double deviance = freedom_ * std::log(std::max(left, kLeastSquaredDistance)) +
                            (spectrum_ / penalty).log1p().sum();
    if (deviance < least) {
      least = deviance;
      best = penalty;
    }
  }
  return best;
}

Vector TunedRidge::weights(const PointRef& at, double penalty) const {
  const Vector along = (at * axes_).transpose();
  return scores_ * Vector(along.array() / (spectrum_ + penalty));
}

Point TunedRidge::variance(const PointRef& contrast, const Matrix& autocovariances,
                           const std::vector<Index>& rows) const {
  // A penalty that finds no effect at all would also claim to be sure of that.
  const double penalty = std::min(penalty_, real(scores_.rows()));

  // What shrinkage may have taken off, which is all of an effect that the rows cannot show.
  const Eigen::ArrayXd along = (contrast * axes_).transpose();
  const double unseen = std::max(0.0, contrast.squaredNorm() - along.square().sum());
  const double shrunk = unseen / penalty + penalty * (along / (spectrum_ + penalty)).square().sum();
  Point sum = shrunk * autocovariances.row(0);

  Vector by_time = Vector::Zero(rows.back() + 1);
  by_time(rows) = weights(contrast, penalty);
  for (Index lag = 0; lag < std::min(autocovariances.rows(), by_time.size()); ++lag) {
    const Index pairs = by_time.size() - lag;
    const double overlap = by_time.head(pairs).dot(by_time.tail(pairs));
    sum += (lag == 0 ? 1 : 2) * overlap * autocovariances.row(lag);
  }
  return sum.cwiseMax(0);
}

}  // namespace spherecast::detail
