#include "statespace/representation.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace spherecast::detail {

Representation::Representation(const StructuralModel& model, Index lags)
    : noise_variance_(model.noise_variance),
      damping_(model.damping),
      ar_coefficients_(Vector::Zero(std::max(lags, length_of(model.ar_coefficients)))),
      prior_variances_(Vector::Zero(dynamic_states() + length_of(model.coefficients))),
      disturbance_variances_(prior_variances_) {
  const auto set = [&](Index state, const RandomWalk& walk) {
    prior_variances_[state] = walk.prior_variance;
    disturbance_variances_[state] = walk.step_variance;
  };
  set(kernels::kLevel, model.level);
  set(kernels::kSlope, {model.slope_variance / (1 - damping_ * damping_), model.slope_variance});
  set(kernels::kDrift, {model.drift_variance, 0});
  const double stationary = model.ar_variance * stationary_variance(model.ar_coefficients);
  for (Index lag = 0; lag < length_of(model.ar_coefficients); ++lag) {
    ar_coefficients_[lag] = model.ar_coefficients[lag];
    set(kernels::kFirstLag + lag, {stationary, lag == 0 ? model.ar_variance : 0});
  }
  for (Index k = 0; k < coefficients(); ++k) set(dynamic_states() + k, model.coefficients[k]);
}

double Representation::forecast_variance(const double* covariances, const double* design) const {
  using Values = Eigen::Map<const Point>;
  return noise_variance_ + covariances[kernels::kLevel] + covariances[kernels::kFirstLag] +
         Values(covariances + dynamic_states(), coefficients()).dot(Values(design, coefficients()));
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
