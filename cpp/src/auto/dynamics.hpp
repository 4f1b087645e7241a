// One member's beliefs about how a series moves.
#pragma once

#include <vector>

namespace spherecast::detail {

/// A row is level + transient + season + noise. Only ratios of the variances matter, so one
/// Dynamics suits data of any scale. A variance of 0 leaves its component out.
struct Dynamics {
  double noise = 1;          ///< Variance of what one row alone carries.
  double level = 0;          ///< Variance of the level's step.
  double slope = 0;          ///< Variance of the step of the level's local slope.
  double damping = 0;        ///< The part of the slope that survives a step, in [0, 1).
  double drift = 0;          ///< Prior variance of the level's constant slope.
  double transient = 0;      ///< Variance of the shocks to an autoregression around the level.
  double season = 0;         ///< Prior variance of a first harmonic.
  double season_change = 0;  ///< Variance of a first harmonic's change over one cycle.
  double smoothness = 0;     ///< Harmonic k has k^-smoothness of those two variances.
  double outlier = 1;        ///< Errors beyond this many typical errors are cut back to that size.
  std::vector<double> autoregression;  ///< The transient's coefficients, lag 1 first.
};

/// The variance of an autoregression with unit shocks; infinite unless it is stationary.
double stationary_variance(std::vector<double> coefficients);

}  // namespace spherecast::detail
