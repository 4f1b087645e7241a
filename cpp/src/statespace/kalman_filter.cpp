#include "statespace/kalman_filter.hpp"

#include <algorithm>
#include <cmath>

namespace spherecast::detail {

KalmanFilter::KalmanFilter(const StructuralModel& model, const PointRef& level,
                           const HuberOptions& huber, const Execution& execution)
    : representation_(model),
      huber_(huber),
      kernels_(&kernels_for(execution)),
      dimension_(level.size()),
      gain_(Point::Zero(kernels::padded(width()))),
      moments_(representation_.states() * gain_.size()) {
  Eigen::Map<Matrix> moments(moments_.data(), representation_.states(), gain_.size());
  moments.setZero();
  moments.diagonal(dimension_).head(moments.rows()) = representation_.prior_variances();
  moments.row(kernels::kLevel).head(dimension_) = level;
}

void KalmanFilter::predict() {
  const Index states = representation_.states();
  const Index stride = gain_.size();
  double* const covariance = moments_.data() + dimension_;
  representation_.apply_transition(moments_.data(), stride, width(), 1);
  representation_.apply_transition(covariance, 1, states, stride);
  for (Index state = 0; state < states; ++state) {
    covariance[state * (stride + 1)] += representation_.disturbance_variances()[state];
  }
}

void KalmanFilter::update(const double* observation, const double* design,
                          const RowDetail& detail) {
  const Index stride = gain_.size();
  const Index count = representation_.coefficients();
  double* const gain = gain_.data();
  const double* const covariances = gain + dimension_;
  if (detail.is_break) {
    moments_.data()[dimension_] += representation_.prior_variances()[kernels::kLevel];
  }

  const auto state = [&](Index s) {
    return Eigen::Map<const Point>(moments_.data() + s * stride, stride);
  };

  // Taking the observation from the level first keeps the digits of a small difference.
  gain_ = state(kernels::kLevel);
  for (Index j = 0; j < dimension_; ++j) gain[j] -= observation[j];
  gain_ += state(kernels::kFirstLag);
  kernels_->add_mixtures({design, 1, count, count},
                         {state(representation_.dynamic_states()).data(), count, width(), stride},
                         gain, stride);

  double variance =
      detail.extra_noise > 0 ? detail.extra_noise * representation_.row_variance() : 0;
  if (detail.offset != 0) {
    gain_ += detail.offset * (state(kernels::kSlope) + state(kernels::kDrift));
    variance += detail.offset * (covariances[kernels::kSlope] + covariances[kernels::kDrift]);
  }
  variance += representation_.forecast_variance(covariances, design);
  const Index watched = huber_.options().watched > 0 ? huber_.options().watched : dimension_;
  const double size = gain_.head(watched).norm();
  const double precision = 1 / std::sqrt(variance);
  double weight = huber_.next(size * precision, variance);
  if (weight * size < detail.tolerance) weight = std::min(1.0, detail.tolerance / size);
  variance_ = variance;

  // Scaling both factors alike keeps the covariance exactly symmetric.
  gain_ *= weight < 1 ? std::sqrt(weight) * precision : precision;
  kernels_->subtract_outer(covariances, gain, moments_.data(), representation_.states(), width(),
                           stride);
}

}  // namespace spherecast::detail
