// Estimating a member's AR component from the series.
#pragma once

#include <vector>

#include "auto/ensemble.hpp"

namespace spherecast::detail {

/// Yule-Walker coefficients, of the order that Akaike's criterion picks, for what `member` leaves
/// unexplained from row `first` on when it takes its AR component for noise. Always
/// stationary. Of the plan, it needs the settings and the seasons.
std::vector<double> estimate_ar_coefficients(const Plan& plan, Member member, const Matrix& series,
                                             Index first, const Execution& execution);

}  // namespace spherecast::detail
