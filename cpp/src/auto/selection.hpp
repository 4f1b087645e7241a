// Choosing Auto's seasons, members and weights.
#pragma once

#include <vector>

#include "auto/ensemble.hpp"
#include "auto/scorecard.hpp"
#include "design/design.hpp"
#include "spherecast/auto.hpp"

namespace spherecast::detail {

/// Members that stand ready to be scored, and have no weights yet.
struct Trial {
  Plan plan;
  Ensemble ensemble;
  Scorecard scorecard;
};

/// The first half of `select_plan`, for any `members`. Seasons, directions and autoregressions come
/// from the first `tuned` rows alone, and the scorecard reaches to the end of the series.
Trial prepare_trial(const Matrix& series, const std::vector<Index>& present, Index tuned,
                    const Covariates& known, const AutoOptions& options,
                    std::vector<Member> members, const Execution& execution);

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
