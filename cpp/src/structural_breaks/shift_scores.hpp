// What a structural time series model makes of a shift of level at each row.
#pragma once

#include <vector>

#include "spherecast/types.hpp"

namespace spherecast::detail::breaks {

/// A level with a slope, an AR(1) component and white noise. Variances are relative.
struct NoiseModel {
  double white = 0;
  double level = 0;
  double slope = 0;
  double ar = 0;
  double coefficient = 0;

  /// The AR component moves the level, and is not added to it.
  bool integrated = false;

  double log_prior = 0;  // Up to a constant.
};

/// The models that a break must beat, for a stretch of `rows` rows.
std::vector<NoiseModel> noise_models(Index rows);

/// For n rows and k columns. The generalised least squares estimate of a shift from row t on is
/// scores.row(t) / information[t], with variance squares / freedom / information[t].
struct ShiftScores {
  Matrix scores;
  Vector information;
  Eigen::Array<double, 1, Eigen::Dynamic> squares;  // Of the standardised innovations.
  double log_determinant = 0;
  double freedom = 0;
};

/// By one pass of the Kalman filter and smoother (de Jong and Penzer, 1998). `values` may have
/// gaps, and its level is free to jump at the rows that are `known`.
ShiftScores shift_scores(const Matrix& values, const std::vector<Index>& known,
                         const NoiseModel& model);

}  // namespace spherecast::detail::breaks
