// Combining the members' forecasts into one.
#pragma once

#include "auto/ensemble.hpp"
#include "auto/plan.hpp"

namespace spherecast::detail {

/// One unit vector for each row of `effect`, after the rows of `series` that `ensemble` has taken
/// in: the members' weighted extrinsic mean, plus `effect`. Where that has no direction, the last
/// row stands in, with a note.
Forecast combined_forecast(const Plan& plan, const Ensemble& ensemble, const Matrix& series,
                           const Matrix& effect, const Execution& execution);

/// Writes into `predictions` the forecast one step ahead of each row after `first`, up to `end`.
/// `effect` is what was taken off each row of `series`, or empty.
void predict_rows(const Plan& plan, const Matrix& series, const Matrix& effect, Index first,
                  Index end, Matrix& predictions, const Execution& execution);

}  // namespace spherecast::detail
