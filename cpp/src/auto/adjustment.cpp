#include "auto/adjustment.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "design/fourier.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// A convention: fewer rows than these cannot tell an effect from chance.
constexpr Index kFewestRegressionRows = 8;

/// Part of algorithm 2: saved plans name these by position. They are conventions that range from a
/// steady level under noise to a smooth trend.
const std::vector<Member>& error_models() {
  // clang-format off
  static const std::vector<Member> kModels{
      // noise, level, slope, damping, drift, AR, season, its change, smoothness, Huber, AR lags
      {1, 0.01, 1e-4, 0.98, 0, 0.1, 30, 0.01, 2, 2, {0.2}},
      {0.3, 0.01, 1e-4, 0.98, 0, 1, 3, 0.03, 2, 2, {0.6}},
      {0.1, 0.01, 0.003, 0.9, 0, 1, 3, 0.3, 2, 2, {0.9}},
      {0.03, 1, 0.1, 0.95, 0, 0, 30, 0.03, 1, 2, {}},
  };
  // clang-format on
  return kModels;
}

/// The model with the least one-step error has the whitest innovations.
Index whitest_model(Plan plan, const Matrix& series, const std::vector<Index>& present,
                    const Execution& execution) {
  plan.members = error_models();
  plan.seasons = pilot_seasons(plan.seasons);
  plan.settings.window_rows = real(kValidationRows);
  plan.settings.window_cycles = 2;
  plan.settings.leads = {1};
  plan.directions.resize(0, Eigen::NoChange);
  Trial trial = prepare_trial(std::move(plan), series, present, series.rows(), execution);
  trial.scorecard.run(trial.ensemble, series, series.rows(), execution);
  Index best = 0;
  trial.scorecard.errors(true).minCoeff(&best);
  return best;
}

}  // namespace

RegressionPlan RegressionPlan::of(const AutoPlan& saved) {
  if (saved.variances.empty()) return {};
  for (const auto& [name, variance] : saved.variances) {
    require(variance > 0 && variance < kLargestSquarable,
            "Auto's plan is malformed: the variance of '", name, "' is ", variance);
  }
  require(saved.regression_rows > 0 && saved.regression_member >= 0 &&
              saved.regression_member < length_of(error_models()),
          "Auto's plan is malformed: its regression has no rows, or no member");
  return {saved.variances, saved.regression_rows, saved.regression_member};
}

Sources Adjustment::sources(Index observed) const {
  const Index tuned = regression.rows > 0 ? std::min(regression.rows, observed) : observed;
  return {known, series, plan.seasons, observed, tuned};
}

Regression Adjustment::on(Index observed, const Execution& execution) const {
  return {sources(observed), plan, error_models()[regression.member], execution};
}

AdjustedSelection select_plan(const Matrix& series, const std::vector<Index>& present,
                              const Covariates& known, const PlanSearch& search,
                              const Execution& execution) {
  const AutoOptions& options = search.options;
  const AutoPlan* const precedent = search.precedent;
  const auto outline_of = [&](const Matrix& rows) {
    return outline_plan(rows, present, known,
                        precedent != nullptr
                            ? precedent->seasons
                            : seasons_for(rows, present, known, options, execution),
                        options, execution);
  };
  const Index rows = series.rows();
  const Plan plain = outline_of(series);
  const auto without_regression = [&]() -> AdjustedSelection {
    return {select_members(plain, series, present, known.flat, options, execution)};
  };
  if (length_of(present) < kFewestRegressionRows ||
      design_of({known, series, plain.seasons, rows, rows}).columns.empty()) {
    return without_regression();
  }

  Plan outline = plain;
  RegressionPlan regression{{}, rows};
  Coefficients coefficients;
  Matrix effect;
  Matrix adjusted = series;
  const auto regress = [&](const std::function<bool(const Design::Group&)>& tried) {
    regression.member = whitest_model(outline, adjusted, present, execution);
    const Regression estimator = Adjustment{series, known, outline, regression}.on(rows, execution);
    if (precedent != nullptr) coefficients = estimator.estimate(precedent->variances);
    regression.variances = estimator.select(coefficients, tried);
    coefficients = estimator.estimate(regression.variances);
    effect = regression_effect(estimator.design(), coefficients, 0, rows, series.cols());
    adjusted = series - effect;
  };
  if (precedent != nullptr) {
    regress([&](const Design::Group& group) {
      return group.threshold == kFamilyThreshold || precedent->variances.count(group.name) > 0;
    });
    if (!coefficients.empty()) outline = outline_of(adjusted);
  } else {
    // A user's effects can hide a season or pose as one, so the plain ones are taken out first.
    if (known.is_asked()) regress([](const Design::Group& group) { return !group.is_detail; });
    if (!coefficients.empty()) outline = outline_of(adjusted);
    regress([](const Design::Group& /*group*/) { return true; });
  }
  if (coefficients.empty()) return without_regression();
  Selection selection =
      select_members(std::move(outline), adjusted, present, known.flat, options, execution);
  selection.plan.variances = std::move(regression.variances);
  selection.plan.regression_rows = rows;
  selection.plan.regression_member = regression.member;
  return {std::move(selection), std::move(coefficients), std::move(effect)};
}

}  // namespace spherecast::detail
