// One member of Auto: a structural model whose design is the seasons' Fourier terms.
#pragma once

#include <vector>

#include "auto/settings.hpp"
#include "spherecast/seasons.hpp"
#include "statespace/representation.hpp"

namespace spherecast::detail {

/// Only ratios of the variances matter, so one member suits data of any scale. A variance of 0
/// leaves its component out. statespace/representation.hpp has the equations.
struct Member {
  double noise = 1;                     ///< Variance of the observation noise.
  double level = 0;                     ///< Variance of the level's disturbance.
  double slope = 0;                     ///< Variance of the slope's disturbance.
  double damping = 0;                   ///< The part of the slope that survives a step, in [0, 1).
  double drift = 0;                     ///< Prior variance of the level's constant slope.
  double ar_variance = 0;               ///< Variance of the AR component's disturbance.
  double season = 0;                    ///< Prior variance of a first harmonic.
  double season_change = 0;             ///< Variance of a first harmonic's change over one cycle.
  double smoothness = 0;                ///< Harmonic k has k^-smoothness of those two variances.
  double huber_threshold = 1;           ///< In multiples of the mean recent innovation.
  std::vector<double> ar_coefficients;  ///< Lag 1 first.
  double faint = 0;                     ///< A faint season has this part of a season's variances.
};

/// It has a coefficient, if only an unused one, for each Fourier term of the seasons.
StructuralModel model_of(const Member& member, const std::vector<Season>& seasons,
                         const std::vector<Season>& faint_seasons, const Settings& settings);

}  // namespace spherecast::detail
