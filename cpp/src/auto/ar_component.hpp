// Estimating a member's AR component from the series.
#pragma once

#include <vector>

#include "auto/ensemble.hpp"

namespace spherecast::detail {

/// Yule-Walker coefficients, of the order that Akaike's criterion picks, for what `member` leaves
/// unexplained in the rows from `first` up to `end` when it takes its AR component for noise.
/// Always stationary. Of the plan, it needs no members or weights.
std::vector<double> estimate_ar_coefficients(Plan plan, Member member, const Matrix& series,
                                             Index first, Index end, const Execution& execution);

}  // namespace spherecast::detail
