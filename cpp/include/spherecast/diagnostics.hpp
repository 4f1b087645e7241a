// How much a decomposition or a model explains, and what it leaves.
#pragma once

#include <vector>

#include "spherecast/decomposition.hpp"
#include "spherecast/model.hpp"

namespace spherecast {

/// A portmanteau test on tangent errors, which allows for any covariance between coordinates.
struct Whiteness {
  Vector autocorrelation;  ///< At lags 1 to K.
  Vector threshold;        ///< White noise stays within -+ this at each lag, 95% of the time.
  double statistic = 0;
  Index freedom = 0;  ///< Of its chi-squared distribution; 0 if there was nothing to test.
  double p_value = 1;
};

struct Diagnostics {
  /// 1 - the residuals' Fréchet variance over that with the component put back; in [0, 1].
  double trend_strength = 0;
  double season_strength = 0;

  /// For each row, the distance from trend and season combined; NaN at gaps.
  Vector distances;

  /// Up to five rows with the largest `distances`, largest first.
  std::vector<Index> unusual;

  Whiteness whiteness;
};

/// `parts` must be a result of `decompose`, and is not checked. `distances` has T values, and the
/// whiteness is that of the residuals, at up to 24 lags and no more than T / 4.
Diagnostics diagnose(const Decomposition& parts, const Execution& execution = {});

/// As above, but the whiteness is that of the model's one-step errors. Throws InputError unless
/// `parts` has the shape of the model's series.
Diagnostics diagnose(const Decomposition& parts, const FittedModel& model,
                     const Execution& execution = {});

}  // namespace spherecast
