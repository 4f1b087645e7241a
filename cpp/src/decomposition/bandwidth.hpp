// The automatic rule for the trend's bandwidth, on a checked series.
#pragma once

#include "spherecast/execution.hpp"
#include "spherecast/types.hpp"

namespace spherecast::detail {

/// The bandwidth in [max(0.05, longest_period / T), 0.5] whose trend best predicts the average of
/// the cycles ahead. A Gaussian that wide passes under 1e-8 of the season, so cannot swallow it.
double choose_bandwidth(const MatrixRef& series, double longest_period, const Execution& execution);

}  // namespace spherecast::detail
