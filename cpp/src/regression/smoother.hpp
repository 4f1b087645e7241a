// Local linear Fréchet regression on checked data.
#pragma once

#include <functional>

#include "mean/descent.hpp"
#include "mean/packed_points.hpp"
#include "spherecast/regression.hpp"

namespace spherecast::detail {

class Smoother {
 public:
  /// `x` ascends, and has one value for each point of `packed`.
  Smoother(Vector x, PackedPoints packed, const Smoothing& smoothing);

  /// The rows of a series that are not gaps, row t of T at time (t + 1) / T.
  static Smoother of_series(const MatrixRef& series, const Smoothing& smoothing,
                            const Execution& execution);

  /// Each unique mean at the ascending `places`. Throws where there is none.
  [[nodiscard]] Matrix solve(const VectorRef& places, double bandwidth,
                             const Execution& execution) const;

  /// For models, which must answer: if the intrinsic fit fails anywhere, all of it is extrinsic, so
  /// that it stays continuous, and a window without two points is widened. Both leave a note.
  [[nodiscard]] Matrix solve_or_fall_back(const VectorRef& places, double bandwidth, Notes& notes,
                                          const Execution& execution) const;

  /// As `solve_or_fall_back`, point by point, with place i seeing only the x in [from[i], to[i]).
  [[nodiscard]] Matrix solve_within(const VectorRef& from, const VectorRef& to,
                                    const VectorRef& places, double bandwidth,
                                    const Execution& execution) const;

 private:
  /// How to find the mean at a place: as the functions of `Means`, but by x.
  struct Method {
    Estimator estimator;
    std::function<bool(double, Weights&)> weigh;
    std::function<bool(double, Descent&)> accept;
  };

  /// Roughly how many points have weight at a place.
  [[nodiscard]] double window(double bandwidth) const;

  /// Interpolates where `node` gives a smooth curve, and asks `direct` elsewhere.
  [[nodiscard]] Matrix evaluate_curve(const VectorRef& places, double bandwidth, const Method& node,
                                      const Method& direct, const Execution& execution) const;

  Vector x_;
  PackedPoints packed_;
  Smoothing smoothing_;
};

/// The times of `count` rows from row `first` on, in a series of `rows` rows.
Vector row_times(Index first, Index count, Index rows);

}  // namespace spherecast::detail
