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
#include "support/prefix.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// A convention: the members are still learning in the first 1 / kBurnInParts of a window.
constexpr Index kBurnInParts = 4;

// Conventions: a replay, or a rehearsal, estimates the regression again once its rows have grown by
// these factors.
constexpr double kRefitGrowth = 1.05;
constexpr double kRehearsalGrowth = 1.5;

// A convention: with this many rows for each coefficient, a regression flatters its own rows by at
// most a few per cent, and a rehearsal keeps it.
constexpr Index kRowsPerCoefficient = 20;

// A convention, and part of algorithm 2: see Auto::settled_rows.
constexpr Index kSettlingParts = 64;

// Likewise. Provisional rows that are rarer than one in so many, and older than so many, hardly
// move a forecast, and are not worth running the filters again.
constexpr Index kRecentRevisions = 100;

/// The plan's first member alone, which is its heaviest.
Plan heaviest_member_of(Plan plan) {
  plan.directions.resize(0, Eigen::NoChange);
  plan.members.resize(1);
  plan.weights = {Matrix::Ones(plan.settings.lead_count(), 1)};
  return plan;
}

}  // namespace

StructuralFit::StructuralFit(Matrix series, Covariates known, const Tuning& tuning,
                             const Execution& execution, const StructuralFit* earlier,
                             const std::vector<Index>& provisional, const Revision& revise)
    : series_(std::move(series)),
      known_(std::move(known)),
      present_(present_rows(series_, execution)) {
  if (const auto* search = std::get_if<PlanSearch>(&tuning)) {
    AdjustedSelection selection = select_plan(series_, present_, known_, *search, execution);
    saved_ = std::move(selection.plan);
    coefficients_ = std::move(selection.coefficients);
    effect_ = std::move(selection.effect);
    ensemble_ = std::move(selection.ensemble);
  } else {
    saved_ = std::get<AutoPlan>(tuning);
  }
  read_plan();
  revised_ = worth_revising(provisional);
  unrevised_ = series_(revised_, Eigen::indexing::all);
  is_continued_ = earlier != nullptr && follows_on_from(*earlier);
  if (is_continued_) {
    take_over(*earlier, revise);
  } else {
    if (effect_.size() == 0) regress(execution);
    if (regresses()) adjusted_ = series_ - effect_;
    if (ensemble_.banks.empty() || !revised_.empty()) {
      ensemble_ = Ensemble::at(plan_, filtered(), start_for(series_.rows()), execution);
      ensemble_.mark = rehearsal_mark(ensemble_.start, settled_rows());
      revise_rows(revise, execution);
    }
  }
  ensemble_.run(filtered(), series_.rows(), execution);
}

void StructuralFit::read_plan() {
  plan_ = parse_plan(saved_, series_.cols());
  regression_ = RegressionPlan::of(saved_);
  if (!plan_.settings.covariates) {
    require(!known_.is_asked() && !regresses(),
            "a plan of algorithm 1 has no predictors or events; fit again");
    known_ = {};
  }
  plan_.clock = known_.clock();
  plan_.details = known_.details;
}

Index StructuralFit::settled_rows() const {
  const Index tuned = plan_.end_held_out;
  const Index added = series_.rows() - tuned;
  if (tuned == 0 || added <= 0) return series_.rows();
  return series_.rows() - added % std::max<Index>(1, tuned / kSettlingParts);
}

bool StructuralFit::follows_on_from(const StructuralFit& earlier) const {
  const auto begins_as_given = [&] {
    if (revised_.empty()) return begins_with(series_, earlier.series_);
    Matrix given = earlier.series_;
    given(revised_, Eigen::indexing::all) = earlier.unrevised_;
    return begins_with(series_, given);
  };
  return settled_rows() == earlier.settled_rows() && revised_ == earlier.revised_ &&
         begins_as_given() && start_for(series_.rows()) == earlier.ensemble_.start &&
         known_.extend(earlier.known_, earlier.series_.rows());
}

void StructuralFit::take_over(const StructuralFit& earlier, const Revision& revise) {
  ensemble_ = earlier.ensemble_;
  ensemble_.clock = plan_.clock;
  ensemble_.details = plan_.details;
  if (regresses()) {
    coefficients_ = earlier.coefficients_;
    const Index old = earlier.series_.rows();
    effect_.resize(series_.rows(), series_.cols());
    effect_.topRows(old) = earlier.effect_;
    effect_.bottomRows(series_.rows() - old) = effect_at(known_, old, series_.rows() - old);
  }
  guesses_ = earlier.guesses_;
  for (Index i = 0; i < length_of(revised_); ++i) {
    series_.row(revised_[i]) = revise(revised_[i], guesses_.row(i));
  }
  if (regresses()) adjusted_ = series_ - effect_;
}

Matrix StructuralFit::effect_at(const Covariates& known, Index first, Index count) const {
  return regression_effect(design_of(adjustment(known).sources(settled_rows())), coefficients_,
                           first, count, series_.cols());
}

void StructuralFit::regress(const Execution& execution) {
  if (!regresses()) return;
  const Regression estimator = adjustment(known_).on(settled_rows(), execution);
  coefficients_ = estimator.estimate(regression_.variances);
  effect_ = regression_effect(estimator.design(), coefficients_, 0, series_.rows(), series_.cols());
}

std::vector<Index> StructuralFit::worth_revising(std::vector<Index> rows) const {
  if (rows.empty()) return rows;
  const Index settled = settled_rows();
  const Index start = start_for(series_.rows());
  Index first = std::max(earliest_origin(), start + (settled - start) / kBurnInParts);
  if (length_of(rows) * kRecentRevisions < settled) {
    first = std::max(first, settled - kRecentRevisions);
  }
  rows.erase(rows.begin(), std::lower_bound(rows.begin(), rows.end(), first));
  return rows;
}

void StructuralFit::revise_rows(const Revision& revise, const Execution& execution) {
  if (revised_.empty()) return;
  Combination next(plan_.settings, ensemble_, plan_.weights, {1});
  guesses_.resize(length_of(revised_), series_.cols());
  for (Index i = 0; i < guesses_.rows(); ++i) {
    const Index row = revised_[i];
    ensemble_.run(filtered(), row, execution);
    guesses_.row(i) = next.forecast(ensemble_, plan_.clock, execution);
    if (regresses()) guesses_.row(i) += effect_.row(row);
    series_.row(row) = revise(row, guesses_.row(i));
    if (regresses()) adjusted_.row(row) = series_.row(row) - effect_.row(row);
  }
}

Matrix StructuralFit::forecast(const Future& future, const Execution& execution) const {
  require_future(future, known_.columns, known_.dated() && (regresses() || !known_.events.empty()));
  const Covariates all = known_.followed_by(future);
  Matrix mean = Combination(plan_.settings, ensemble_, plan_.weights, steps_to(future.horizon))
                    .forecast(ensemble_, all.dated() ? all.clock() : plan_.clock, execution);
  if (!regresses()) return mean;
  return mean + effect_at(all, series_.rows(), mean.rows());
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
  return mean + effect_;
}

std::vector<Effect> StructuralFit::effects() const {
  if (!regresses() && !known_.is_asked()) return {};
  return effects_of(adjustment(known_), coefficients_);
}

Index StructuralFit::earliest_origin() const {
  const Index rows = rounded_up(std::min(longest_period(plan_.seasons), real(series_.rows())));
  return origin_with(series_, present_.front() + rows, 2);
}

std::vector<Matrix> StructuralFit::replay(const Replay& replay, const Execution& execution) const {
  const Index rows = series_.rows();
  const bool is_exact = replay.purpose == Purpose::kExact;
  const bool holds_out = replay.purpose == Purpose::kRehearsal && !plan_.earlier_weights.empty();
  Combination usual(plan_.settings, ensemble_, plan_.weights, replay.steps);
  Combination earlier(plan_.settings, ensemble_, holds_out ? plan_.earlier_weights : plan_.weights,
                      replay.steps);
  const double growth = is_exact ? kRefitGrowth : kRehearsalGrowth;

  const bool refits = regresses() && (is_exact || kRowsPerCoefficient * length_of(coefficients_) >
                                                      plan_.end_held_out);
  const bool rewinds = !is_exact && !refits && ensemble_.marked;

  std::vector<Matrix> forecasts;
  forecasts.reserve(replay.origins.size());
  Ensemble ensemble;
  Matrix refitted;
  Matrix adjusted;
  const Matrix& effect = refits ? refitted : effect_;  // There is none past the last row.
  const Matrix& taken_in = refits ? adjusted : filtered();
  Index estimated = 0;
  for (const Index origin : replay.origins) {
    const bool stale = refits && real(origin) > growth * real(estimated);
    if (stale) {
      estimated = origin;
      const Regression regression = adjustment(known_).on(origin, execution);
      refitted = regression_effect(regression.design(), regression.estimate(regression_.variances),
                                   0, rows, series_.cols());
      adjusted = series_ - effect;
    }
    if (rewinds && origin >= ensemble_.mark) {
      if (ensemble.position < ensemble_.mark) ensemble = ensemble_.rewound();
    } else if (forecasts.empty() || stale || ensemble.start != start_for(origin)) {
      ensemble = Ensemble::at(plan_, taken_in, start_for(origin), execution);
    }
    ensemble.run(taken_in, origin, execution);
    const bool is_held_out = origin >= plan_.first_held_out && origin < plan_.end_held_out;
    Matrix& mean = forecasts.emplace_back(
        (is_held_out ? earlier : usual).forecast(ensemble, plan_.clock, execution));
    for (Index i = 0; regresses() && i < mean.rows() && origin + replay.steps[i] <= rows; ++i) {
      mean.row(i) += effect.row(origin + replay.steps[i] - 1);
    }
  }
  return forecasts;
}

}  // namespace spherecast::detail
