#include "spherecast/auto.hpp"

#include <algorithm>
#include <utility>

#include "auto/adjustment.hpp"
#include "auto/combination.hpp"
#include "auto/effects.hpp"
#include "auto/plan.hpp"
#include "auto/selection.hpp"
#include "design/fourier.hpp"
#include "models/replay.hpp"
#include "observations/checks.hpp"
#include "sphere/series.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast {

using detail::Ensemble;
using detail::Plan;

namespace {

// Two rows to start the filters, and two to score them on.
constexpr Index kFewestAutoRows = 4;

// Rows whose mean is shorter than this lie, on average, some 50 degrees or more from their centre.
// A convention, which decides only a note.
constexpr double kWidelySpread = 0.6;

double mean_length_of(const Matrix& series, const std::vector<Index>& rows,
                      const Execution& execution) {
  const auto part = [&](Index begin, Index end) {
    Matrix sum = Matrix::Zero(1, series.cols());
    for (Index i = begin; i < end; ++i) sum += series.row(rows[i]);
    return sum;
  };
  const Index count = detail::length_of(rows);
  const double cost = detail::kFetchCost + detail::real(series.cols());
  return detail::parallel_sum(count, cost, execution, part).norm() / detail::real(count);
}

// A convention: the members are still learning in the first 1 / kBurnInParts of a window.
constexpr Index kBurnInParts = 4;

/// The plan's first member alone, which is its heaviest.
Plan heaviest_member_of(const Plan& plan) {
  return {plan.settings,
          plan.seasons,
          Matrix(0, plan.directions.cols()),
          {plan.members.front()},
          {Matrix::Ones(plan.settings.lead_count(), 1)},
          plan.clock};
}

// A convention: a replay estimates the regression again once its rows have grown by this factor.
constexpr double kRefitGrowth = 1.05;

// The cost of a row grows with the square of this.
constexpr Index kMostPredictors = 2000;

detail::Covariates covariates_of(const Observations& past) {
  detail::require_observations(past);
  detail::require(past.predictors.cols() <= kMostPredictors, "there are ", past.predictors.cols(),
                  " predictors, past the limit of ", kMostPredictors, "; give fewer");
  return detail::Covariates::of(past);
}

}  // namespace

struct Auto::State {
  State(const MatrixRef& rows, detail::Covariates covariates, const Execution& execution)
      : series(detail::unit_series(rows, execution, kFewestAutoRows)),
        known(std::move(covariates)),
        present(detail::present_rows(series, execution)),
        mean_length(mean_length_of(series, present, execution)) {}

  void tune(const AutoOptions& options, const Execution& execution) {
    detail::Selection selection =
        detail::select_with_regression(series, present, known, options, execution);
    ensemble = std::move(selection.ensemble);
    follow(selection.plan, execution);
  }

  void follow(const AutoPlan& tuning, const Execution& execution) {
    saved = tuning;
    plan = detail::parse_plan(saved, series.cols());
    regression = detail::RegressionPlan::of(saved);
    if (!plan.settings.covariates) {
      detail::require(known.columns.empty() && known.events.empty() && !regresses(),
                      "a plan of algorithm 1 has no predictors or events; fit again");
      known = {};
    }
    plan.clock = detail::Clock(known.dates);
    if (regresses()) {
      const detail::Regression estimator = adjustment(known).on(series.rows(), execution);
      coefficients = estimator.estimate(regression.variances);
      adjusted = series - effect(estimator.design(), coefficients, 0, series.rows());
    }
    if (!ensemble.filters.empty()) return;
    ensemble = Ensemble::at(plan, filtered(), start_for(series.rows()));
    ensemble.run(filtered(), series.rows(), execution);
  }

  [[nodiscard]] bool regresses() const { return !regression.variances.empty(); }

  /// What the members take in.
  [[nodiscard]] const Matrix& filtered() const { return regresses() ? adjusted : series; }

  [[nodiscard]] detail::Adjustment adjustment(const detail::Covariates& covariates) const {
    return {series, covariates, plan, regression};
  }

  [[nodiscard]] Matrix effect(const detail::Design& design, const detail::Coefficients& estimates,
                              Index first, Index count) const {
    return detail::regression_effect(design, estimates, first, count, series.cols());
  }

  [[nodiscard]] Index start_for(Index origin) const {
    return detail::window_start(plan, present, origin);
  }

  Matrix series;
  detail::Covariates known;
  std::vector<Index> present;
  double mean_length;
  AutoPlan saved;
  Plan plan;
  detail::RegressionPlan regression;
  detail::Coefficients coefficients;
  Matrix adjusted;    ///< The series less the regression, if there is one.
  Ensemble ensemble;  ///< At the end of the series.
};

Auto::Auto(const MatrixRef& series, const AutoOptions& options, const Execution& execution) {
  auto state = std::make_shared<State>(series, detail::Covariates{}, execution);
  state->tune(options, execution);
  state_ = std::move(state);
}

Auto::Auto(const MatrixRef& series, const AutoPlan& plan, const Execution& execution) {
  auto state = std::make_shared<State>(series, detail::Covariates{}, execution);
  state->follow(plan, execution);
  state_ = std::move(state);
}

Auto::Auto(const Observations& past, const AutoOptions& options, const Execution& execution) {
  auto state = std::make_shared<State>(past.points, covariates_of(past), execution);
  state->tune(options, execution);
  state_ = std::move(state);
}

Auto::Auto(const Observations& past, const AutoPlan& plan, const Execution& execution) {
  auto state = std::make_shared<State>(past.points, covariates_of(past), execution);
  state->follow(plan, execution);
  state_ = std::move(state);
}

std::vector<Effect> Auto::effects() const {
  const State& state = *state_;
  if (!state.regresses() && state.known.columns.empty() && state.known.events.empty()) return {};
  return detail::effects_of(state.adjustment(state.known), state.coefficients);
}

const AutoPlan& Auto::plan() const { return state_->saved; }

const Matrix& Auto::series() const { return state_->series; }

Notes Auto::notes() const {
  const double length = state_->mean_length;
  if (length >= kWidelySpread) return {};
  return {detail::text("The rows are widely spread (their mean has length ",
                       std::round(100 * length) / 100,
                       " of 1). Auto forecasts the mean of the unit vectors, which needs no "
                       "centre, and gives its direction; single rows may fall far from it.")};
}

InSample Auto::in_sample(const Execution& execution) const {
  const State& state = *state_;
  InSample result{Matrix::Constant(series().rows(), series().cols(), detail::kNaN)};
  const Index start = state.ensemble.start;
  Matrix effect;
  if (state.regresses()) {
    const detail::Design design = design_of(state.adjustment(state.known).sources(series().rows()));
    effect = state.effect(design, state.coefficients, 0, series().rows());
  }
  detail::predict_rows(state.plan, state.filtered(), effect, start, series().rows(), result.mean,
                       execution);
  if (start > state.present.front()) {
    // One member covers the rows before the window, and those where the others are still learning.
    const Index end = start + (series().rows() - start) / kBurnInParts;
    detail::predict_rows(heaviest_member_of(state.plan), state.filtered(), effect,
                         state.present.front(), end, result.mean, execution);
  }
  return result;
}

Index Auto::earliest_origin() const {
  const double cycle = detail::longest_period(plan().seasons);
  const Index rows = detail::rounded_up(std::min(cycle, detail::real(series().rows())));
  return detail::origin_with(series(), state_->present.front() + rows, 2);
}

void Auto::replay(const std::vector<Index>& origins, Index horizon, const Receiver& receive,
                  const Execution& execution) const {
  detail::require_replay(*this, origins, horizon);
  const State& state = *state_;
  const Index rows = series().rows();
  Ensemble ensemble;
  Matrix effect;  // Past the last row the covariates are unknown, and have none.
  Matrix adjusted;
  const Matrix& filtered = state.regresses() ? adjusted : series();
  Index estimated = 0;
  for (Index i = 0; i < detail::length_of(origins); ++i) {
    const Index origin = origins[i];
    const bool stale =
        state.regresses() && detail::real(origin) > kRefitGrowth * detail::real(estimated);
    if (stale) {
      estimated = origin;
      const detail::Regression regression = state.adjustment(state.known).on(origin, execution);
      effect = state.effect(regression.design(), regression.estimate(state.regression.variances), 0,
                            rows);
      adjusted = series() - effect;
    }
    if (i == 0 || stale || ensemble.start != state.start_for(origin)) {
      ensemble = Ensemble::at(state.plan, filtered, state.start_for(origin));
    }
    ensemble.run(filtered, origin, execution);
    Matrix ahead = Matrix::Zero(horizon, series().cols());
    const Index known = std::min(horizon, rows - origin);
    if (state.regresses()) ahead.topRows(known) = effect.middleRows(origin, known);
    receive(i, detail::combined_forecast(state.plan, ensemble, filtered, ahead, execution).mean);
  }
}

Forecast Auto::extend(Index horizon, const Execution& execution) const {
  return extend_to({horizon, {}, {}, {}}, execution);
}

Forecast Auto::extend_to(const Future& future, const Execution& execution) const {
  const State& state = *state_;
  const bool needs_dates =
      state.known.dated() && (state.regresses() || !state.known.events.empty());
  detail::require_future(future, state.known.columns, needs_dates);
  const detail::Covariates all = state.known.followed_by(future);
  Plan plan = state.plan;
  if (all.dated()) plan.clock = detail::Clock(all.dates);
  const Index rows = series().rows();
  const Matrix effect = state.effect(
      state.regresses() ? design_of(state.adjustment(all).sources(rows)) : detail::Design(),
      state.coefficients, rows, future.horizon);
  return detail::combined_forecast(plan, state.ensemble, state.filtered(), effect, execution);
}

}  // namespace spherecast
