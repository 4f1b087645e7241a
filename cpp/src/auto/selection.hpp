// Choosing Auto's seasons, members and weights.
#pragma once

#include <vector>

#include "auto/ensemble.hpp"
#include "auto/scorecard.hpp"
#include "design/design.hpp"
#include "spherecast/auto.hpp"

namespace spherecast::detail {

/// The seasons of `series`, whose rows other than gaps are `seen`. They need not have length 1.
std::vector<Season> seasons_for(const Matrix& series, const std::vector<Index>& seen,
                                const Covariates& known, const AutoOptions& options,
                                const Execution& execution);

/// A plan with no members yet: the `seasons`, any faint ones, and the directions of that series.
Plan outline_plan(const Matrix& series, const std::vector<Index>& seen, const Covariates& known,
                  std::vector<Season> seasons, const AutoOptions& options,
                  const Execution& execution);

/// Members that stand ready to be scored, and have no weights yet.
struct Trial {
  Plan plan;
  Ensemble ensemble;
  Scorecard scorecard;
};

/// For the members of `plan`. Autoregressions come from the first `tuned` rows alone, and the
/// scorecard reaches to the end of the series, whose rows other than gaps are `present`.
Trial prepare_trial(Plan plan, const Matrix& series, const std::vector<Index>& present, Index tuned,
                    const Execution& execution);

struct Selection {
  AutoPlan plan;

  /// The plan's members, which have taken in the whole series on the way.
  Ensemble ensemble;
};

/// Completes an `outline`. Errors are lengths if the series is `flat`, and else angles.
Selection select_members(Plan outline, const Matrix& series, const std::vector<Index>& present,
                         bool flat, const AutoOptions& options, const Execution& execution);

}  // namespace spherecast::detail
