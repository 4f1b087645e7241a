// Estimating the coefficients of members' autoregressive components.
#pragma once

#include "auto/plan.hpp"
#include "spherecast/execution.hpp"

namespace spherecast::detail {

/// For each of the plan's members that has an AR variance and no coefficients, sets those by
/// Yule-Walker, with the order by AIC. They fit the innovations, in the rows from `first` up to
/// `end`, of the same member with noise in place of its AR component.
void estimate_ar_coefficients(Plan& plan, const Matrix& series, Index first, Index end,
                              const Execution& execution);

}  // namespace spherecast::detail
