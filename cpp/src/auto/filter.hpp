// One member of Auto: an outlier-resistant Kalman filter on the unit vectors themselves.
#pragma once

#include <vector>

#include "auto/dynamics.hpp"
#include "sphere/geometry.hpp"
#include "spherecast/seasons.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail {

/// The cosines and sines in which filters write `seasons`, at `count` rows from `first` on.
Matrix waves_at(const std::vector<Season>& seasons, Index first, Index count);

/// Every state is a d-vector and all coordinates share one covariance, so a step costs
/// O(n (n + d)) for n states and rotating the rows rotates the states.
class Filter {
 public:
  /// Starts level at `first`, which is then the first row to `observe`.
  Filter(Dynamics dynamics, const std::vector<Season>& seasons, const PointRef& first);

  /// Moves one row on in time. For a gap that is all.
  void step();

  /// Corrects the states by the current row. `waves` are their values there.
  void observe(const PointRef& row, const PointRef& waves);

  /// The last row observed less its forecast: standardised, and cut back if it was an outlier.
  [[nodiscard]] auto surprise() const { return -root_trust_ * work_.tail(columns()); }

  /// The level, then the slope, drift and transient where there are any.
  [[nodiscard]] auto trend() const { return table_.topRightCorner(trend_size_, columns()); }

  /// A coefficient for each wave; no rows if this member has no season.
  [[nodiscard]] auto season() const {
    return table_.bottomRightCorner(table_.rows() - trend_size_, columns());
  }

  /// Row h - 1 times `trend()` is the forecast h steps on, less its season. Slopes run straight
  /// for `reach` steps, and add no more than as much again however long the horizon.
  [[nodiscard]] Matrix loadings(Index horizon, double reach) const;

  /// Writes the forecast that a row of `loadings` and the waves at its target give.
  void predict(const PointRef& loadings, const PointRef& waves, PointOut forecast) const;

 private:
  [[nodiscard]] Index columns() const { return table_.cols() - table_.rows(); }
  [[nodiscard]] double trust(double error, double variance);

  template <typename States>
  void advance(States&& states) const;

  Dynamics dynamics_;
  Index slope_ = 0;  ///< Positions among the states; 0, the level's, stands for none.
  Index drift_ = 0;
  Index transient_ = 0;
  Index trend_size_ = 1;

  Matrix table_;   ///< n x (n + d): covariance beside states, so that one pass updates both.
  Vector shocks_;  ///< The variance that a step adds to each state.
  Point work_;
  double root_trust_ = 0;
  double typical_error_ = 0;
  Index errors_seen_ = 0;
};

}  // namespace spherecast::detail
