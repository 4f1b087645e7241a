// Choosing Auto's seasons, members and weights.
#pragma once

#include <vector>

#include "auto/ensemble.hpp"
#include "auto/validation.hpp"
#include "design/design.hpp"
#include "spherecast/auto.hpp"

namespace spherecast::detail {

/// Members that have run over a series, and have no weights yet.
struct Trial {
  Plan plan;
  Ensemble ensemble;
  Validation validation;
  Index scored_rows = 0;
};

/// The first half of `select_plan`, for any `members`.
Trial try_members(const Matrix& series, const std::vector<Index>& present, const Covariates& known,
                  const AutoOptions& options, std::vector<Member> members,
                  const Execution& execution);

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
