// Choosing Auto's seasons, members and weights.
#pragma once

#include <vector>

#include "auto/ensemble.hpp"
#include "design/design.hpp"
#include "spherecast/auto.hpp"

namespace spherecast::detail {

struct Selection {
  AutoPlan plan;

  /// The plan's members, which have taken in the whole series on the way.
  Ensemble ensemble;
};

/// `present` are the rows of `series` that are not gaps. They need not have length 1.
Selection select_plan(const Matrix& series, const std::vector<Index>& present,
                      const Covariates& known, const AutoOptions& options,
                      const Execution& execution);

}  // namespace spherecast::detail
