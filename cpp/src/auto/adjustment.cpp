#include "auto/adjustment.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// A convention: fewer rows than these cannot tell an effect from chance.
constexpr Index kFewestRegressionRows = 8;

/// The member with the least one-step error has the whitest innovations.
Index whitest_member(const AutoPlan& saved) {
  const auto less = [](const AutoMember& a, const AutoMember& b) { return a.error < b.error; };
  return std::min_element(saved.members.begin(), saved.members.end(), less) - saved.members.begin();
}

}  // namespace

RegressionPlan RegressionPlan::of(const AutoPlan& saved) {
  if (saved.variances.empty()) return {};
  for (const auto& [name, variance] : saved.variances) {
    require(variance > 0 && variance < kLargestSquarable,
            "Auto's plan is malformed: the variance of '", name, "' is ", variance);
  }
  require(saved.regression_rows > 0 && saved.regression_member >= 0 &&
              saved.regression_member < length_of(saved.members),
          "Auto's plan is malformed: its regression has no rows, or no member");
  return {saved.variances, saved.regression_rows, saved.regression_member};
}

Sources Adjustment::sources(Index observed) const {
  const Index tuned = regression.rows > 0 ? std::min(regression.rows, observed) : observed;
  return {known, series, plan.seasons, observed, tuned};
}

Regression Adjustment::on(Index observed, const Execution& execution) const {
  return {sources(observed), plan, plan.members[regression.member], execution};
}

Selection select_with_regression(const Matrix& series, const std::vector<Index>& present,
                                 const Covariates& known, const AutoOptions& options,
                                 const Execution& execution) {
  const Index rows = series.rows();
  const auto parsed = [&](const AutoPlan& saved) {
    Plan plan = parse_plan(saved, series.cols());
    plan.clock = known.clock();
    plan.details = known.details;
    return plan;
  };
  Selection plain = select_plan(series, present, known, options, execution);
  if (length_of(present) < kFewestRegressionRows || (known.columns.empty() && !known.dated())) {
    return plain;
  }

  // Effects can hide a season or pose as one, so seasons and members are chosen again without them.
  const Plan first_plan = parsed(plain.plan);
  const RegressionPlan pilot{{}, rows, whitest_member(plain.plan)};
  const Regression first = Adjustment{series, known, first_plan, pilot}.on(rows, execution);
  const Coefficients guess = first.estimate(first.select({}));
  if (guess.empty()) return plain;
  const Matrix adjusted = series - regression_effect(first.design(), guess, 0, rows, series.cols());
  AutoPlan saved = select_plan(adjusted, present, known, options, execution).plan;

  const Plan plan = parsed(saved);
  const RegressionPlan final{{}, rows, whitest_member(saved)};
  saved.variances = Adjustment{series, known, plan, final}.on(rows, execution).select(guess);
  if (saved.variances.empty()) return plain;
  saved.regression_rows = rows;
  saved.regression_member = final.member;
  return {std::move(saved), {}};
}

}  // namespace spherecast::detail
