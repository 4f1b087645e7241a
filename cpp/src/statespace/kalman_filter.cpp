#include "statespace/kalman_filter.hpp"

#include <algorithm>
#include <cmath>

namespace spherecast::detail {

KalmanFilter::KalmanFilter(const StructuralModel& model, const PointRef& level,
                           const HuberOptions& huber)
    : representation_(model),
      huber_(huber),
      moments_(Matrix::Zero(representation_.states(), representation_.states() + level.size())),
      gain_(Point::Zero(moments_.cols())) {
  moments_.diagonal() = representation_.prior_variances();
  moments_.row(Representation::kLevel).tail(level.size()) = level;
}

void KalmanFilter::predict() {
  representation_.apply_transition(moments_);
  representation_.apply_transition(moments_.leftCols(moments_.rows()).transpose());
  moments_.diagonal() += representation_.disturbance_variances();
}

void KalmanFilter::update(const PointRef& observation, const PointRef& design,
                          const RowDetail& detail) {
  if (detail.is_break) {
    constexpr Index kLevel = Representation::kLevel;
    moments_(kLevel, kLevel) += representation_.prior_variances()[kLevel];
  }
  representation_.apply_observation(moments_, design, observation, gain_);
  double variance = 0;
  if (detail.extra_noise > 0) variance += detail.extra_noise * representation_.row_variance();
  if (detail.offset != 0) {
    variance += representation_.delay_observation(moments_, detail.offset, gain_);
  }
  variance += representation_.forecast_variance(gain_, design);
  const Index watched = huber_.options().watched > 0 ? huber_.options().watched : dimension();
  const double size = gain_.segment(moments_.rows(), watched).norm();
  double weight = huber_.next(size / std::sqrt(variance), variance);
  if (weight * size < detail.tolerance) weight = std::min(1.0, detail.tolerance / size);

  // Scaling both factors alike keeps the covariance exactly symmetric.
  gain_ *= std::sqrt(weight / variance);
  for (Index state = 0; state < moments_.rows(); ++state) {
    moments_.row(state) -= gain_[state] * gain_;
  }
  root_weight_ = std::sqrt(weight);
  variance_ = variance;
}

void KalmanFilter::forecast(const PointRef& loadings, const PointRef& design,
                            Eigen::Ref<Point> mean) const {
  mean = moments_.row(Representation::kLevel).tail(dimension());
  for (Index state = 1; state < representation_.dynamic_states(); ++state) {
    mean += loadings[state] * moments_.row(state).tail(dimension());
  }
  const Index count = representation_.coefficients();
  if (count > 0) mean.noalias() += design.head(count) * coefficients();
}

}  // namespace spherecast::detail
