// Checks on what public functions are told about the past and the future.
#pragma once

#include "spherecast/observations.hpp"

namespace spherecast::detail {

/// Throws InputError unless all that is known of the rows suits the shape of the points. The
/// points themselves are for `unit_series` to check.
void require_observations(const Observations& past);

/// Throws InputError unless `future` has a value for each of `columns` at each step, and its dates
/// are sound. It may have no dates unless it has events, or the fit `needs_dates`.
void require_future(const Future& future, const std::vector<Predictor>& columns, bool needs_dates);

}  // namespace spherecast::detail
