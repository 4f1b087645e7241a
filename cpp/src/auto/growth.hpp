// Logistic growth: candidates in which each part's log share has a level and a slope, so that a
// takeover follows an S-curve. The counts' own likelihood is used, and so a share may be 0.
//
//   count[j] ~ Poisson(n exp(level[j] + noise)),  level[j] += slope[j],  slope[j] += disturbance
#pragma once

#include <vector>

#include "spherecast/types.hpp"

namespace spherecast::detail {

/// Standard deviations, on the scale of log shares.
struct GrowthModel {
  double noise;
  double slope_change;
  double new_slope;  ///< Of a part that has just appeared.
  double damping;
};

/// Part of algorithm 2: saved plans weight these by position.
std::vector<GrowthModel> growth_models();

/// An extended Kalman filter for each part.
class GrowthFilter {
 public:
  /// `series` (square roots of shares) and `sizes` (one a row, or none) must outlive it. It reads
  /// from the row `first`.
  GrowthFilter(const GrowthModel& model, const Matrix& series, const Vector& sizes, Index first);

  /// Takes in the rows before `origin`, which never decreases and has a row before it that is no
  /// gap.
  void run(Index origin);

  /// Unit vectors, at these ascending `steps` after the origin.
  [[nodiscard]] Matrix forecast(const std::vector<Index>& steps) const;

 private:
  void predict();
  void update(Index row);

  GrowthModel model_;
  const Matrix* series_;
  const Vector* sizes_;
  Index position_;
  Index rows_read_ = 0;
  double usual_size_ = 0;  ///< So that one thin row does not make the small parts start afresh.

  // For each part, the means and the three entries of their covariance.
  Eigen::ArrayXd level_;
  Eigen::ArrayXd slope_;
  Eigen::ArrayXd level_variance_;
  Eigen::ArrayXd covariance_;
  Eigen::ArrayXd slope_variance_;
};

}  // namespace spherecast::detail
