// What each predictor and event of a decomposition does.
#pragma once

#include <vector>

#include "decomposition/partial_regression.hpp"

namespace spherecast::detail {

/// Each at the recent level of `parts`, which is the decomposition of `regression`.
std::vector<Effect> regression_effects(const PartialRegression& regression,
                                       const Decomposition& parts, const Covariates& known,
                                       const Execution& execution);

}  // namespace spherecast::detail
