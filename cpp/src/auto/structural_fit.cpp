#include "auto/structural_fit.hpp"

#include <algorithm>
#include <utility>

#include "auto/combination.hpp"
#include "auto/effects.hpp"
#include "design/fourier.hpp"
#include "models/replay.hpp"
#include "observations/checks.hpp"
#include "sphere/series.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// A convention: the members are still learning in the first 1 / kBurnInParts of a window.
constexpr Index kBurnInParts = 4;

// A convention: a replay estimates the regression again once its rows have grown by this factor.
constexpr double kRefitGrowth = 1.05;

/// The plan's first member alone, which is its heaviest.
Plan heaviest_member_of(Plan plan) {
  plan.directions.resize(0, Eigen::NoChange);
  plan.members.resize(1);
  plan.weights = {Matrix::Ones(plan.settings.lead_count(), 1)};
  return plan;
}

}  // namespace

StructuralFit::StructuralFit(Matrix series, Covariates known, const Tuning& tuning,
                             const Execution& execution, const std::vector<Index>& provisional,
                             const Revision& revise)
    : series_(std::move(series)),
      known_(std::move(known)),
      present_(present_rows(series_, execution)) {
  if (const auto* options = std::get_if<AutoOptions>(&tuning)) {
    Selection selection = select_with_regression(series_, present_, known_, *options, execution);
    saved_ = std::move(selection.plan);
    if (provisional.empty()) ensemble_ = std::move(selection.ensemble);
  } else {
    saved_ = std::get<AutoPlan>(tuning);
  }
  follow(execution);
  if (!ensemble_.filters.empty()) return;
  ensemble_ = Ensemble::at(plan_, filtered(), start_for(series_.rows()));
  revise_rows(provisional, revise, execution);
  ensemble_.run(filtered(), series_.rows(), execution);
}

void StructuralFit::follow(const Execution& execution) {
  plan_ = parse_plan(saved_, series_.cols());
  regression_ = RegressionPlan::of(saved_);
  if (!plan_.settings.covariates) {
    require(known_.columns.empty() && known_.events.empty() && !regresses(),
            "a plan of algorithm 1 has no predictors or events; fit again");
    known_ = {};
  }
  plan_.clock = known_.clock();
  plan_.details = known_.details;
  if (!regresses()) return;
  const Regression estimator = adjustment(known_).on(series_.rows(), execution);
  coefficients_ = estimator.estimate(regression_.variances);
  adjusted_ = series_ - regression_effect(estimator.design(), coefficients_, 0, series_.rows(),
                                          series_.cols());
}

void StructuralFit::revise_rows(const std::vector<Index>& rows, const Revision& revise,
                                const Execution& execution) {
  const Index learnt = std::max(
      earliest_origin(), ensemble_.start + (series_.rows() - ensemble_.start) / kBurnInParts);
  for (const Index row : rows) {
    if (row < learnt) continue;
    ensemble_.run(filtered(), row, execution);
    const Point effect = series_.row(row) - filtered().row(row);
    series_.row(row) = revise(row, combined_forecast(plan_, ensemble_, 1, execution) + effect);
    if (regresses()) adjusted_.row(row) = series_.row(row) - effect;
  }
}

Matrix StructuralFit::forecast(const Future& future, const Execution& execution) const {
  require_future(future, known_.columns, known_.dated() && (regresses() || !known_.events.empty()));
  const Covariates all = known_.followed_by(future);
  Plan plan = plan_;
  if (all.dated()) plan.clock = all.clock();
  Matrix mean = combined_forecast(plan, ensemble_, future.horizon, execution);
  if (!regresses()) return mean;
  const Design design = design_of(adjustment(all).sources(series_.rows()));
  return mean + regression_effect(design, coefficients_, series_.rows(), mean.rows(), mean.cols());
}

Matrix StructuralFit::in_sample(const Execution& execution) const {
  const Index rows = series_.rows();
  const Index start = ensemble_.start;
  Matrix mean = Matrix::Constant(rows, series_.cols(), kNaN);
  predict_rows(plan_, filtered(), start, rows, mean, execution);
  if (start > present_.front()) {
    // One member covers the rows before the window, and those where the others are still learning.
    predict_rows(heaviest_member_of(plan_), filtered(), present_.front(),
                 start + (rows - start) / kBurnInParts, mean, execution);
  }
  if (!regresses()) return mean;
  const Design design = design_of(adjustment(known_).sources(rows));
  return mean + regression_effect(design, coefficients_, 0, rows, mean.cols());
}

std::vector<Effect> StructuralFit::effects() const {
  if (!regresses() && known_.columns.empty() && known_.events.empty()) return {};
  return effects_of(adjustment(known_), coefficients_);
}

Index StructuralFit::earliest_origin() const {
  const Index rows = rounded_up(std::min(longest_period(plan_.seasons), real(series_.rows())));
  return origin_with(series_, present_.front() + rows, 2);
}

void StructuralFit::replay(const std::vector<Index>& origins, Index horizon,
                           const FittedModel::Receiver& receive, const Execution& execution) const {
  const Index rows = series_.rows();
  Ensemble ensemble;
  Matrix effect;  // Past the last row the covariates are unknown, and have none.
  Matrix adjusted;
  const Matrix& taken_in = regresses() ? adjusted : series_;
  Index estimated = 0;
  for (Index i = 0; i < length_of(origins); ++i) {
    const Index origin = origins[i];
    const bool stale = regresses() && real(origin) > kRefitGrowth * real(estimated);
    if (stale) {
      estimated = origin;
      const Regression regression = adjustment(known_).on(origin, execution);
      effect = regression_effect(regression.design(), regression.estimate(regression_.variances), 0,
                                 rows, series_.cols());
      adjusted = series_ - effect;
    }
    if (i == 0 || stale || ensemble.start != start_for(origin)) {
      ensemble = Ensemble::at(plan_, taken_in, start_for(origin));
    }
    ensemble.run(taken_in, origin, execution);
    Matrix mean = combined_forecast(plan_, ensemble, horizon, execution);
    const Index known = std::min(horizon, rows - origin);
    if (regresses()) mean.topRows(known) += effect.middleRows(origin, known);
    receive(i, mean);
  }
}

}  // namespace spherecast::detail
