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

#include "kernels/kernels.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail {

/// A state that starts with one variance and gains another at each step.
struct RandomWalk {
  double prior_variance = 0;
  double step_variance = 0;

  /// Otherwise it is 0 for ever.
  [[nodiscard]] bool is_used() const { return prior_variance > 0 || step_variance > 0; }
};

/// The variances hold for each coordinate. One of 0 leaves its component out.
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
/// The n states are the *dynamic* ones (level, slope, drift, at least one AR lag), then the k
/// coefficients.
class Representation {
 public:
  /// With states for at least so many `lags`.
  explicit Representation(const StructuralModel& model, Index lags = 1);

  [[nodiscard]] Index states() const { return prior_variances_.size(); }
  [[nodiscard]] Index dynamic_states() const {
    return kernels::kFirstLag + ar_coefficients_.size();
  }
  [[nodiscard]] Index coefficients() const { return states() - dynamic_states(); }
  [[nodiscard]] const Vector& ar_coefficients() const { return ar_coefficients_; }

  /// The states start independent. The slope and the AR lags have their stationary variances.
  [[nodiscard]] const Vector& prior_variances() const { return prior_variances_; }

  /// The diagonal of Q, which each step adds to the states' covariance.
  [[nodiscard]] const Vector& disturbance_variances() const { return disturbance_variances_; }

  /// Replaces `count` vectors of states by T times each. State s of vector i is at
  /// `states[s * state_stride + i * stride]`, and only the dynamic states are needed.
  void apply_transition(double* states, Index state_stride, Index count, Index stride) const;

  /// What one step adds to the variance of an observation, but for the coefficients.
  [[nodiscard]] double row_variance() const {
    return noise_variance_ + disturbance_variances_.head(dynamic_states()).sum();
  }

  /// The forecast variance Z P Z' + H, from the n `covariances` Z P.
  [[nodiscard]] double forecast_variance(const double* covariances, const double* design) const;

 private:
  double noise_variance_;
  double damping_;
  Vector ar_coefficients_;
  Vector prior_variances_;
  Vector disturbance_variances_;
};

/// The variance of an autoregression with unit disturbances; infinite unless it is stationary.
double stationary_variance(std::vector<double> coefficients);

// Inline, so that a stride of 1 is known, and its loops are vectorised.
inline void Representation::apply_transition(double* states, Index state_stride, Index count,
                                             Index stride) const {
  const Index end = count * stride;
  double* const slope = states + kernels::kSlope * state_stride;
  const double* const drift = states + kernels::kDrift * state_stride;
  const double damping = damping_;
  for (Index i = 0; i < end; i += stride) states[i] += (slope[i] *= damping) + drift[i];
  double* const ar = states + kernels::kFirstLag * state_stride;
  const double first = ar_coefficients_[0];
  if (ar_coefficients_.size() == 1) {
    for (Index i = 0; i < end; i += stride) ar[i] *= first;
    return;
  }
  for (Index i = 0; i < end; i += stride) {
    double next = 0;
    for (Index lag = ar_coefficients_.size() - 1; lag > 0; --lag) {
      next += ar_coefficients_[lag] * ar[lag * state_stride + i];
      ar[lag * state_stride + i] = ar[(lag - 1) * state_stride + i];
    }
    ar[i] = next + first * ar[i];
  }
}

}  // namespace spherecast::detail
