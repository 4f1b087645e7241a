// Runs descents: one on all threads, or many in batches.
#pragma once

#include <functional>

#include "mean/descent.hpp"

namespace spherecast::detail {

/// Runs a descent whose weights are set, over the `packed` points.
void descend(Descent& descent, const PackedPoints& packed, const Execution& execution);

/// Several means of one set of points, numbered from 0. Those with near numbers should weigh much
/// the same points. Both functions may be called from several threads at once.
struct Means {
  Index count;
  Estimator estimator;

  /// Roughly how many points each mean weighs.
  double window;

  /// Sets the weights of mean i. False gives a row of NaN.
  std::function<bool(Index, Weights&)> weigh;

  /// Sees where the descent of mean i ended, and may move it. False gives a row of NaN.
  std::function<bool(Index, Descent&)> accept;
};

/// count x d: the means, a row for each.
Matrix solve_means(const PackedPoints& packed, const Means& means, const Execution& execution);

}  // namespace spherecast::detail
