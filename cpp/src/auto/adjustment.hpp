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

  /// Which of a few fixed members is the model of its errors.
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

struct AdjustedSelection : Selection {
  /// Both are empty if there is no regression.
  Coefficients coefficients = {};
  Matrix effect = {};
};

/// What a plan is chosen by.
struct PlanSearch {
  AutoOptions options;

  /// The plan of the same rows on another scale, or null. Its seasons are taken over, and only its
  /// terms and those of families are tried.
  const AutoPlan* precedent = nullptr;
};

/// Chooses a plan, with a regression if the data support one. `present` are the rows of `series`
/// that are not gaps.
AdjustedSelection select_plan(const Matrix& series, const std::vector<Index>& present,
                              const Covariates& known, const PlanSearch& search,
                              const Execution& execution);

}  // namespace spherecast::detail
