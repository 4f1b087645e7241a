// A structural time series model, and its state-space form.
//
//   y[t]     = level[t] + ar[t] + design[t] * coefficients[t] + noise
//   level[t] = level[t-1] + damping * slope[t-1] + drift + disturbance
//   slope[t] = damping * slope[t-1] + disturbance
//   ar[t]    = phi[1] * ar[t-1] + ... + phi[p] * ar[t-p] + disturbance
//
// Each coefficient is a random walk. An observation y is a d-vector, and so is every state.
#pragma once

#include <vector>

#include "spherecast/types.hpp"

namespace spherecast::detail {

/// A state that starts with one variance and gains another at each step.
struct RandomWalk {
  double prior_variance = 0;
  double step_variance = 0;
};

/// The variances hold for each coordinate. A slope or drift whose variance is 0 has no state, nor
/// has an AR component without coefficients.
struct StructuralModel {
  double noise_variance = 1;
  RandomWalk level;
  double slope_variance = 0;
  double damping = 0;         ///< In [0, 1).
  double drift_variance = 0;  ///< Of the prior; the drift is constant.
  double ar_variance = 0;
  std::vector<double> ar_coefficients;   ///< Stationary; lag 1 first.
  std::vector<RandomWalk> coefficients;  ///< One for each column of the design.
};

/// The system matrices of a StructuralModel, which are sparse and so are applied, never formed.
///
/// The n states are the *dynamic* ones (level, slope, drift, AR lags), then the k coefficients. A
/// design row needs k values; any beyond them are not read, so that models can share one design.
class Representation {
 public:
  static constexpr Index kLevel = 0;

  explicit Representation(const StructuralModel& model);

  [[nodiscard]] Index states() const { return prior_variances_.size(); }
  [[nodiscard]] Index dynamic_states() const { return dynamic_states_; }
  [[nodiscard]] Index coefficients() const { return states() - dynamic_states_; }

  /// The states start independent. The slope and the AR lags have their stationary variances.
  [[nodiscard]] const Vector& prior_variances() const { return prior_variances_; }

  /// The diagonal of Q, which each step adds to the states' covariance.
  [[nodiscard]] const Vector& disturbance_variances() const { return disturbance_variances_; }

  /// Replaces `states`, a row for each state, by T states. Only the dynamic rows are needed.
  template <class States>
  void apply_transition(States&& states) const;

  /// Writes Z `states` - `offset`, where the offset applies to the last columns alone. Taking it
  /// from the level first keeps the digits of a small difference.
  void apply_observation(const Matrix& states, const PointRef& design, const PointRef& offset,
                         Point& result) const;

  /// Turns the `result` of `apply_observation` into that for a row observed so many `steps` late,
  /// when the level has moved on by its slope. Returns what that adds to the forecast variance.
  double delay_observation(const Matrix& states, double steps, Point& result) const;

  /// What one step adds to the variance of an observation, but for the coefficients.
  [[nodiscard]] double row_variance() const {
    return noise_variance_ + disturbance_variances_.head(dynamic_states_).sum();
  }

  /// The forecast variance Z P Z' + H, from the n values of Z P at the start of `covariances`.
  [[nodiscard]] double forecast_variance(const Point& covariances, const PointRef& design) const;

  /// horizon x dynamic_states: row h - 1 is Z T^h, the weight of each state h steps on. Past
  /// `straight_steps` the level's increments die away, and add no more than as much again.
  [[nodiscard]] Matrix forecast_loadings(Index horizon, double straight_steps) const;

 private:
  static constexpr Index kAbsent = -1;

  double noise_variance_;
  double damping_;
  std::vector<double> ar_coefficients_;

  Index slope_ = kAbsent;  // Positions among the states.
  Index drift_ = kAbsent;
  Index ar_ = kAbsent;
  Index dynamic_states_ = 1;

  Vector prior_variances_;
  Vector disturbance_variances_;
};

/// The variance of an autoregression with unit disturbances; infinite unless it is stationary.
double stationary_variance(std::vector<double> coefficients);

template <class States>
void Representation::apply_transition(States&& states) const {
  if (slope_ != kAbsent) {
    states.row(slope_) *= damping_;
    states.row(kLevel) += states.row(slope_);
  }
  if (drift_ != kAbsent) states.row(kLevel) += states.row(drift_);
  if (ar_ == kAbsent) return;
  if (ar_coefficients_.size() == 1) {
    states.row(ar_) *= ar_coefficients_[0];
    return;
  }
  for (Index column = 0; column < states.cols(); ++column) {
    double next = 0;
    for (Index state = dynamic_states_ - 1; state >= ar_; --state) {
      next += ar_coefficients_[state - ar_] * states(state, column);
      states(state, column) = state > ar_ ? states(state - 1, column) : next;
    }
  }
}

}  // namespace spherecast::detail
