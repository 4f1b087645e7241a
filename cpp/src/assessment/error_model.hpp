// The size of a model's errors at each lead, learnt from its rolling-origin errors.
#pragma once

#include <utility>
#include <vector>

#include "assessment/rolling_origin.hpp"

namespace spherecast::detail {

/// Keeps the errors of an exactly predictable series positive, and so their ratios defined.
inline constexpr double kLeastError = 1e-15;

/// What to ask of a sample from few origins so that it covers a level of new outcomes: a higher
/// quantile, and past the sample's edge a factor as well.
struct AdjustedLevel {
  double quantile;
  double inflation;
};

/// A lead counts the steps after the last row that is not a gap. A level is a percentage.
class ErrorModel {
 public:
  ErrorModel(const FittedModel& model, const Execution& execution);

  [[nodiscard]] const RollingErrors& rolling() const { return rolling_; }

  /// The last point that was settled. Errors of several coordinates are compared there.
  [[nodiscard]] const Point& anchor() const { return anchor_; }

  /// The shortest period of the model's seasons, or 1.
  [[nodiscard]] double period() const { return period_; }

  /// The position among the rolling steps of the first that is at least `lead`, or else the last.
  [[nodiscard]] Index position_of(Index lead) const;

  /// The first and the end of the cases at `position` and near it, which have much the same shape.
  [[nodiscard]] std::pair<Index, Index> pool(Index position) const;

  /// The typical error at the step of the case `i`, when it was made.
  [[nodiscard]] double past_scale(Index i) const { return scales_[rolling_.cases[i].step]; }

  /// The first so many cases have short leads, and tell how large errors are at present.
  [[nodiscard]] Index short_cases() const { return recency_.size(); }

  /// The factor on errors to come, from the `sizes` of those of the short cases.
  [[nodiscard]] double recent_factor(const VectorRef& sizes) const;

  /// What `recent_factor` gave the distances.
  [[nodiscard]] double joint_recent_factor() const { return recent_factor_; }

  /// The correlation of errors one step apart, up to `lead`.
  [[nodiscard]] double persistence(Index lead) const { return persistence_[position_of(lead)]; }

  /// One over the number of independent errors at `position`.
  [[nodiscard]] double overlap(Index position) const { return overlap_[position]; }

  /// Throws InputError for a level outside (0, 100).
  [[nodiscard]] AdjustedLevel adjusted(double level) const;

  /// At each rolling step, what turns a quantile of errors over their `past_scale` into one to
  /// come.
  [[nodiscard]] Vector scales(double level) const;

  /// A row for each of the `levels`, and a column for each rolling step.
  [[nodiscard]] Matrix radii(const Vector& levels) const;

  /// At `lead`, the curve that has the positive `values` at the rolling steps.
  [[nodiscard]] double interpolate(const VectorRef& values, Index lead) const;

  /// The cases up to `end` as vectors tangent at the anchor, each over its `past_scale`.
  [[nodiscard]] Matrix tangents(Index end) const;

  /// Turns `error`, tangent at the anchor, into the point that it reaches from `mean`.
  void displace(const PointRef& mean, Eigen::Ref<Point> error) const;

 private:
  RollingErrors rolling_;
  Point anchor_;
  double period_ = 1;
  Vector scales_;
  Vector recency_;          ///< How much each short case says of the errors to come.
  double recent_outcomes_;  ///< How many equal, independent ones would say as much.
  double recent_factor_ = 1;
  double trend_factor_ = 1;
  double growth_ = 0;  ///< The power of the lead by which errors grow past the rolling steps.
  Vector persistence_;
  Vector overlap_;
  Vector lengths_;  ///< The distances over their `past_scale`.
};

/// The last row before `end` that is not a gap.
Index last_present(const Matrix& series, Index end);

}  // namespace spherecast::detail
