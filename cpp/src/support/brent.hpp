// Brent's bounded minimiser (Algorithms for Minimization without Derivatives, 1973, chapter 5).
#pragma once

#include <functional>

namespace spherecast::detail {

/// A local minimum of `loss` on [lower, upper]. With the default tolerance it visits the same
/// points as R's `optimize`, which matters where a loss has several minima.
double brent_minimum(const std::function<double(double)>& loss, double lower, double upper,
                     double tolerance = 0x1p-13);

}  // namespace spherecast::detail
