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

void Representation::apply_observation(const Matrix& states, const PointRef& design,
                                       const PointRef& offset, Point& result) const {
  result = states.row(kLevel);
  result.tail(offset.size()) -= offset;
  if (ar_ != kAbsent) result += states.row(ar_);
  if (coefficients() > 0) {
    result.noalias() += design.head(coefficients()) * states.bottomRows(coefficients());
  }
}

double Representation::delay_observation(const Matrix& states, double steps, Point& result) const {
  if (slope_ != kAbsent) result += steps * states.row(slope_);
  if (drift_ != kAbsent) result += steps * states.row(drift_);
  return steps *
         ((slope_ != kAbsent ? result[slope_] : 0) + (drift_ != kAbsent ? result[drift_] : 0));
}

double Representation::forecast_variance(const Point& covariances, const PointRef& design) const {
  return noise_variance_ + covariances[kLevel] + (ar_ != kAbsent ? covariances[ar_] : 0) +
         covariances.segment(dynamic_states_, coefficients()).dot(design.head(coefficients()));
}

Matrix Representation::forecast_loadings(Index horizon, double straight_steps) const {
  Matrix loadings = Matrix::Zero(horizon, dynamic_states_);
  Matrix power = Matrix::Identity(dynamic_states_, dynamic_states_);
  Point level = power.row(kLevel);
  for (Index h = 0; h < horizon; ++h) {
    power.row(kLevel).setZero();  // So that the step leaves the level's increment there.
    apply_transition(power);
    level += std::exp(std::min(0.0, 1 - real(h + 1) / straight_steps)) * power.row(kLevel);
    loadings.row(h) = level;
    if (ar_ != kAbsent) loadings.row(h) += power.row(ar_);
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
