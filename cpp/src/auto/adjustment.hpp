// Auto's series less its regression, which is what the members forecast.
#pragma once

#include <vector>

#include "auto/regression.hpp"
#include "auto/selection.hpp"

namespace spherecast::detail {

/// The part of a plan that belongs to the regression.
struct RegressionPlan {
  Variances variances;

  /// The rows that it was tuned on.
  Index rows = 0;

  /// The member that is the model of its errors.
  Index member = 0;

  /// Throws InputError unless `saved` has a sound one, or none.
  static RegressionPlan of(const AutoPlan& saved);
};

/// A series, what else is known of its rows, and how it is to be fitted.
struct Adjustment {
  const Matrix& series;
  const Covariates& known;
  const Plan& plan;
  const RegressionPlan& regression;

  /// What the design is made from, when the first `observed` rows are known.
  [[nodiscard]] Sources sources(Index observed) const;

  [[nodiscard]] Regression on(Index observed, const Execution& execution) const;
};

/// As `select_plan`, with a regression if the data support one. The ensemble is then left empty.
Selection select_with_regression(const Matrix& series, const std::vector<Index>& present,
                                 const Covariates& known, const AutoOptions& options,
                                 const Execution& execution);

}  // namespace spherecast::detail
