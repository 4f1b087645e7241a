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

  /// Replaces `count` vectors of states by T times each. State s of vector i is at
  /// `states[s * state_stride + i * stride]`, and only the dynamic states are needed.
  void apply_transition(double* states, Index state_stride, Index count, Index stride) const;

  /// Adds the row of the AR component to `sum`. `rows` has `width` values for each state.
  void add_ar(const double* rows, Index width, double* sum) const;

  /// Likewise adds `steps` times the rows of the slope and the drift, for a row observed late.
  void add_slope(const double* rows, Index width, double steps, double* sum) const;

  /// The slope plus the drift, among the values of the `states`.
  [[nodiscard]] double slope_of(const double* states) const {
    return (slope_ != kAbsent ? states[slope_] : 0) + (drift_ != kAbsent ? states[drift_] : 0);
  }

  /// What one step adds to the variance of an observation, but for the coefficients.
  [[nodiscard]] double row_variance() const {
    return noise_variance_ + disturbance_variances_.head(dynamic_states_).sum();
  }

  /// The forecast variance Z P Z' + H, from the n `covariances` Z P.
  [[nodiscard]] double forecast_variance(const double* covariances, const double* design) const;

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

// Inline, so that a stride of 1 is known, and its loops are vectorised.
inline void Representation::apply_transition(double* states, Index state_stride, Index count,
                                             Index stride) const {
  const Index end = count * stride;
  if (slope_ != kAbsent) {
    double* const slope = states + slope_ * state_stride;
    const double damping = damping_;
    for (Index i = 0; i < end; i += stride) states[i] += slope[i] *= damping;
  }
  if (drift_ != kAbsent) {
    const double* const drift = states + drift_ * state_stride;
    for (Index i = 0; i < end; i += stride) states[i] += drift[i];
  }
  if (ar_ == kAbsent) return;
  double* const ar = states + ar_ * state_stride;
  const double first = ar_coefficients_[0];
  if (ar_coefficients_.size() == 1) {
    for (Index i = 0; i < end; i += stride) ar[i] *= first;
    return;
  }
  for (Index i = 0; i < end; i += stride) {
    double next = 0;
    for (Index lag = dynamic_states_ - ar_ - 1; lag > 0; --lag) {
      next += ar_coefficients_[lag] * ar[lag * state_stride + i];
      ar[lag * state_stride + i] = ar[(lag - 1) * state_stride + i];
    }
    ar[i] = next + first * ar[i];
  }
}

}  // namespace spherecast::detail
