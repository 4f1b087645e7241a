// The Kalman filter, for vectors whose coordinates all follow one model.
#pragma once

#include "spherecast/types.hpp"
#include "statespace/huber.hpp"
#include "statespace/representation.hpp"
#include "statespace/row_details.hpp"
#include "support/aligned.hpp"
#include "support/products.hpp"

namespace spherecast::detail {

/// The d coordinates share one covariance and one Huber weight. So a row costs O(n (n + d)) for n
/// states, and rotating the observations rotates the states. The vector lanes run along the
/// coordinates, which suits one model of many columns; FilterBank suits several models.
class KalmanFilter {
 public:
  /// Stands one step before the first row. The prior mean is `level` (d), and 0 for other states.
  KalmanFilter(const StructuralModel& model, const PointRef& level, const HuberOptions& huber = {},
               const Execution& execution = {});

  /// The prediction step: a = T a and P = T P T' + Q. For a missing row that is all.
  void predict();

  /// The update step, for the current row's `observation` (d) and `design` row. With innovation v,
  /// its variance F and Huber weight w: a += w P Z' v / F and P -= w P Z' Z P / F.
  void update(const double* observation, const double* design, const RowDetail& detail = {});

  /// sqrt(w) v / sqrt(F) of the last update, whose squares are those of weighted least squares.
  [[nodiscard]] auto standardised_innovation() const { return -gain_.head(dimension_); }

  /// Whether the prior still ruled at the last update.
  [[nodiscard]] bool is_diffuse() const { return variance_ > huber_.options().diffuse_variance; }

  /// n x (d + n): the states' means beside their covariance.
  [[nodiscard]] Eigen::Map<const Matrix, 0, Eigen::OuterStride<>> moments() const {
    return {moments_.data(), representation_.states(), width(), Eigen::OuterStride<>(gain_.size())};
  }

 private:
  [[nodiscard]] Index width() const { return dimension_ + representation_.states(); }

  Representation representation_;
  HuberWeights huber_;
  const kernels::KernelSet* kernels_;
  Index dimension_;
  Point gain_;       // -v beside Z P, times sqrt(w / F), and padded.
  Aligned moments_;  // a beside P, so that one pass updates both. A row is as long as `gain_`.
  double variance_ = 0;
};

}  // namespace spherecast::detail
