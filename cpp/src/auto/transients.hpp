// Estimating a member's autoregression from the series.
#pragma once

#include <vector>

#include "auto/ensemble.hpp"

namespace spherecast::detail {

/// Yule-Walker coefficients, of the order that Akaike's criterion picks, for what `dynamics` leaves
/// unexplained from row `first` on when it takes its transient for noise. Always stationary.
std::vector<double> estimate_autoregression(const Matrix& series, Index first,
                                            const std::vector<Season>& seasons, Dynamics dynamics,
                                            const Execution& execution);

}  // namespace spherecast::detail
