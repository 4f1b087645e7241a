// Auto's regression on predictors, events and the calendar. docs/regression.md has the equations.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "auto/plan.hpp"
#include "design/design.hpp"
#include "statespace/tied_regression.hpp"

namespace spherecast::detail {

/// The prior variance of each group that is kept, by name.
using Variances = std::map<std::string, double>;

/// What a unit of each column adds to a point, by the column's name. Others add nothing.
using Coefficients = std::map<std::string, Point>;

/// count x d: what the columns add at the rows from `first` on.
Matrix regression_effect(const Design& design, const Coefficients& coefficients, Index first,
                         Index count, Index dimension);

/// The regression of the observed rows of a series on its design, with the errors of one member.
class Regression {
 public:
  /// The arguments must outlive it.
  Regression(const Sources& sources, const Plan& plan, const Member& member,
             const Execution& execution);

  [[nodiscard]] const Design& design() const { return design_; }

  /// The groups that the data support, among those that are `tried`. `guess` says which rows are
  /// outliers.
  [[nodiscard]] Variances select(const Coefficients& guess,
                                 const std::function<bool(const Design::Group&)>& tried) const;

  /// The posterior mean.
  [[nodiscard]] Coefficients estimate(const Variances& variances) const;

  /// For each of the `contrasts` (a row, with a value for each column of the design), the standard
  /// error of each coordinate of its effect.
  [[nodiscard]] Matrix standard_errors(const Variances& variances, const Coefficients& estimates,
                                       const Matrix& contrasts) const;

 private:
  /// The problem for `columns` alone, numbered in that order, and the regressors tied to them.
  [[nodiscard]] TiedRegression filter(const std::vector<Index>& columns, const Coefficients& guess,
                                      bool is_pilot = false) const;

  /// The columns that `variances` give a coefficient.
  [[nodiscard]] std::vector<Index> columns_of(const Variances& variances) const;

  Sources sources_;
  const Plan& plan_;
  const Member& member_;
  const Execution& execution_;
  Design design_;
  Index first_ = 0;
  Matrix basis_;  ///< q x d: the coordinates in which evidence is weighed.
};

}  // namespace spherecast::detail
