// The season of one whole period: a mean for each phase.
#pragma once

#include "spherecast/mean.hpp"

namespace spherecast::detail {

/// period x d. Row k is the mean of rows k, k + period, ...; NaN if they are all gaps.
Matrix phase_means(const MatrixRef& series, Index period, Estimator estimator, Notes& notes,
                   const Execution& execution);

}  // namespace spherecast::detail
