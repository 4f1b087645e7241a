// Combining the members' forecasts into one.
#pragma once

#include "auto/ensemble.hpp"
#include "auto/plan.hpp"

namespace spherecast::detail {

/// The part of a lead's weights at `step`: 1 there, and linear in log(step) to 0 at its neighbours.
double interpolation_weight(const std::vector<Index>& leads, Index lead, Index step);

/// The members' weighted mean, for the `horizon` steps after the rows that `ensemble` has taken in.
Matrix combined_forecast(const Plan& plan, const Ensemble& ensemble, Index horizon,
                         const Execution& execution);

/// Writes into `predictions` the forecast one step ahead of each row after `first`, up to `end`.
void predict_rows(const Plan& plan, const Matrix& series, Index first, Index end,
                  Matrix& predictions, const Execution& execution);

}  // namespace spherecast::detail
