// The Kalman filter, for vectors whose coordinates all follow one model.
#pragma once

#include "spherecast/types.hpp"
#include "statespace/huber.hpp"
#include "statespace/representation.hpp"
#include "statespace/row_details.hpp"

namespace spherecast::detail {

/// The d coordinates share one covariance and one Huber weight. So a row costs O(n (n + d)) for n
/// states, and rotating the observations rotates the states.
class KalmanFilter {
 public:
  /// Stands one step before the first row. The prior mean is `level` (d), and 0 for other states.
  KalmanFilter(const StructuralModel& model, const PointRef& level, const HuberOptions& huber = {});

  /// The prediction step: a = T a and P = T P T' + Q. For a missing row that is all.
  void predict();

  /// The update step, for the current row's `observation` (d) and `design` row. With innovation v,
  /// its variance F and Huber weight w: a += w P Z' v / F and P -= w P Z' Z P / F.
  void update(const PointRef& observation, const PointRef& design, const RowDetail& detail = {});

  /// w v / sqrt(F) of the last update.
  [[nodiscard]] auto weighted_innovation() const { return -root_weight_ * gain_.tail(dimension()); }

  /// sqrt(w) v / sqrt(F) of the last update, whose squares are those of weighted least squares.
  [[nodiscard]] auto standardised_innovation() const { return -gain_.tail(dimension()); }

  /// Whether the prior still ruled at the last update.
  [[nodiscard]] bool is_diffuse() const { return variance_ > huber_.options().diffuse_variance; }

  [[nodiscard]] const Representation& representation() const { return representation_; }

  /// n x n.
  [[nodiscard]] auto covariance() const { return moments_.leftCols(moments_.rows()); }

  /// The means of the level, slope, drift and AR lags that the model has, a row for each.
  [[nodiscard]] auto dynamic_states() const {
    return moments_.topRightCorner(representation_.dynamic_states(), dimension());
  }

  /// k x d: the mean coefficient of each column of the design.
  [[nodiscard]] auto coefficients() const {
    return moments_.bottomRightCorner(representation_.coefficients(), dimension());
  }

  /// Writes the forecast (d) for a row of `forecast_loadings`, and the `design` row at that step.
  void forecast(const PointRef& loadings, const PointRef& design, Eigen::Ref<Point> mean) const;

 private:
  [[nodiscard]] Index dimension() const { return moments_.cols() - moments_.rows(); }

  Representation representation_;
  HuberWeights huber_;
  Matrix moments_;  // n x (n + d): P beside a, so that one pass updates both.
  Point gain_;      // Z P beside -v, times sqrt(w / F).
  double root_weight_ = 0;
  double variance_ = 0;
};

}  // namespace spherecast::detail
