// A smooth curve on the sphere at many places, from solutions at few.
#pragma once

#include <functional>
#include <vector>

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail {

/// The curve at each of the given places, with a row of NaN wherever it is not to be trusted.
using Sampler = std::function<Matrix(const VectorRef&)>;

/// Fills the rows of `out` for the ascending `places` by piecewise Chebyshev interpolation.
///
/// The curve should have no detail much finer than `bandwidth`; a piece is halved until its last
/// coefficients fall below 3e-12.
/// Returns the rows that it left to the caller, because solving them directly is no more work.
std::vector<Index> interpolate_curve(const VectorRef& places, double bandwidth,
                                     const Sampler& sample, Matrix& out,
                                     const Execution& execution);

}  // namespace spherecast::detail
