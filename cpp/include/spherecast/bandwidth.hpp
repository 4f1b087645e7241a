// The paper's choice of the trend's bandwidth. Row t of T stands at time t / T, counting from 1.
//
// `series` is T x d unit vectors, of which at least 6, and half, are not gaps. Both functions throw
// InputError for another series, or if the last 30% of its rows are all gaps.
#pragma once

#include "spherecast/execution.hpp"
#include "spherecast/regression.hpp"
#include "spherecast/types.hpp"

namespace spherecast {

/// The mean squared distance from each row to its prediction by the ceil(0.7 T) rows before it.
/// Throws InputError unless `bandwidth` is positive and finite.
double rolling_loss(const MatrixRef& series, double bandwidth, const Smoothing& smoothing = {},
                    const Execution& execution = {});

/// The local minimum of `rolling_loss` that Brent's method finds in [1.1 / 3T, (1 - 1 / T) / 3].
double cross_validate_bandwidth(const MatrixRef& series, const Smoothing& smoothing = {},
                                const Execution& execution = {});

}  // namespace spherecast
