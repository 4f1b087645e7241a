#include "statespace/representation.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace spherecast::detail {

Representation::Representation(const StructuralModel& model)
    : noise_variance_(model.noise_variance),
      damping_(model.damping),
      ar_coefficients_(model.ar_coefficients) {
  std::vector<RandomWalk> variances{model.level};
  if (model.slope_variance > 0) {
    slope_ = length_of(variances);
    variances.push_back({model.slope_variance / (1 - damping_ * damping_), model.slope_variance});
  }
  if (model.drift_variance > 0) {
    drift_ = length_of(variances);
    variances.push_back({model.drift_variance, 0});
  }
  if (!ar_coefficients_.empty()) {
    ar_ = length_of(variances);
    const double stationary = model.ar_variance * stationary_variance(ar_coefficients_);
    variances.insert(variances.end(), ar_coefficients_.size(), {stationary, 0});
    variances[ar_].step_variance = model.ar_variance;
  }
  dynamic_states_ = length_of(variances);
  variances.insert(variances.end(), model.coefficients.begin(), model.coefficients.end());

  prior_variances_.resize(length_of(variances));
  disturbance_variances_.resize(length_of(variances));
  for (Index state = 0; state < states(); ++state) {
    prior_variances_[state] = variances[state].prior_variance;
    disturbance_variances_[state] = variances[state].step_variance;
  }
}

void Representation::add_ar(const double* rows, Index width, double* sum) const {
  if (ar_ == kAbsent) return;
  const double* const ar = rows + ar_ * width;
  for (Index j = 0; j < width; ++j) sum[j] += ar[j];
}

void Representation::add_slope(const double* rows, Index width, double steps, double* sum) const {
  for (const Index state : {slope_, drift_}) {
    for (Index j = 0; state != kAbsent && j < width; ++j) sum[j] += steps * rows[state * width + j];
  }
}

double Representation::forecast_variance(const double* covariances, const double* design) const {
  using Values = Eigen::Map<const Point>;
  return noise_variance_ + covariances[kLevel] + (ar_ != kAbsent ? covariances[ar_] : 0) +
         Values(covariances + dynamic_states_, coefficients()).dot(Values(design, coefficients()));
}

// Row h follows from row h - 1 by the transpose of T, which costs less than a power of T.
Matrix Representation::forecast_loadings(Index horizon, double straight_steps) const {
  Matrix loadings = Matrix::Zero(horizon, dynamic_states_);
  loadings.col(kLevel).setOnes();
  const Index lags = length_of(ar_coefficients_);
  double slope = 1;
  double damped_sum = 0;
  double straight_sum = 0;
  for (Index h = 0; h < horizon; ++h) {
    const double past = real(h + 1) / straight_steps - 1;
    const double taper = past > 0 ? std::exp(-past) : 1;
    slope *= damping_;
    damped_sum += taper * slope;
    straight_sum += taper;
    if (slope_ != kAbsent) loadings(h, slope_) = damped_sum;
    if (drift_ != kAbsent) loadings(h, drift_) = straight_sum;
    for (Index lag = 0; lag < lags; ++lag) {
      const double shifted = h > 0 && lag + 1 < lags ? loadings(h - 1, ar_ + lag + 1) : 0;
      loadings(h, ar_ + lag) = (h > 0 ? loadings(h - 1, ar_) : 1) * ar_coefficients_[lag] + shifted;
    }
  }
  return loadings;
}

// Levinson's recursion, run backwards, gives the partial autocorrelations.
double stationary_variance(std::vector<double> coefficients) {
  double variance = 1;
  while (!coefficients.empty()) {
    const double partial = coefficients.back();
    if (!(std::abs(partial) < 1)) return kInfinity;
    coefficients.pop_back();
    const std::vector<double> reversed(coefficients.rbegin(), coefficients.rend());
    for (Index lag = 0; lag < length_of(coefficients); ++lag) {
      coefficients[lag] = (coefficients[lag] + partial * reversed[lag]) / (1 - partial * partial);
    }
    variance /= 1 - partial * partial;
  }
  return variance;
}

}  // namespace spherecast::detail
