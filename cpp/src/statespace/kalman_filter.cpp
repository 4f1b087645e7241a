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
  moments.row(Representation::kLevel).head(dimension_) = level;
}

kernels::Panel KalmanFilter::dynamic_rows(Index columns) const {
  return {moments_.data(), representation_.dynamic_states(), columns, gain_.size()};
}

kernels::Panel KalmanFilter::coefficient_rows(Index columns) const {
  return {moments_.data() + representation_.dynamic_states() * gain_.size(),
          representation_.coefficients(), columns, gain_.size()};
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
  double* const covariances = gain + dimension_;
  if (detail.is_break) {
    moments_.data()[dimension_] += representation_.prior_variances()[Representation::kLevel];
  }

  // Taking the observation from the level first keeps the digits of a small difference.
  std::copy_n(moments_.data(), stride, gain);
  for (Index j = 0; j < dimension_; ++j) gain[j] -= observation[j];
  representation_.add_ar(moments_.data(), stride, gain);
  kernels_->add_mixtures({design, 1, count, count}, coefficient_rows(width()), gain, stride);

  double variance =
      detail.extra_noise > 0 ? detail.extra_noise * representation_.row_variance() : 0;
  if (detail.offset != 0) {
    representation_.add_slope(moments_.data(), stride, detail.offset, gain);
    variance += detail.offset * representation_.slope_of(covariances);
  }
  variance += representation_.forecast_variance(covariances, design);
  const Index watched = huber_.options().watched > 0 ? huber_.options().watched : dimension_;
  const double size = gain_.head(watched).norm();
  const double precision = 1 / std::sqrt(variance);
  double weight = huber_.next(size * precision, variance);
  if (weight * size < detail.tolerance) weight = std::min(1.0, detail.tolerance / size);
  root_weight_ = weight < 1 ? std::sqrt(weight) : 1;
  variance_ = variance;

  // Scaling both factors alike keeps the covariance exactly symmetric.
  gain_ *= root_weight_ * precision;
  kernels_->subtract_outer(covariances, gain, moments_.data(), representation_.states(), width(),
                           stride);
}

void KalmanFilter::add_forecasts(kernels::Panel loadings, kernels::Panel design,
                                 Matrix& padded) const {
  kernels_->add_mixtures(loadings, dynamic_rows(dimension_), padded.data(), padded.cols());
  if (representation_.coefficients() == 0) return;
  kernels_->add_mixtures(design, coefficient_rows(dimension_), padded.data(), padded.cols());
}

Matrix KalmanFilter::forecasts(const MatrixRef& loadings, const MatrixRef& design) const {
  Matrix means = padded_zeros(loadings.rows(), dimension_);
  add_forecasts(panel_of(loadings), panel_of(design), means);
  return means.leftCols(dimension_);
}

}  // namespace spherecast::detail
