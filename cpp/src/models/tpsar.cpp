#include "spherecast/tpsar.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "autoregression/process.hpp"
#include "decomposition/components.hpp"
#include "decomposition/decomposition.hpp"
#include "design/fourier.hpp"
#include "models/replay.hpp"
#include "observations/checks.hpp"
#include "regression/smoother.hpp"
#include "structural_breaks/levelling.hpp"
#include "structural_breaks/shift_test.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

/// `terms` are the rows of the steps ahead for `regression`, if there is one.
Forecast forecast_of(const Decomposition& parts, const detail::Process& process,
                     const detail::PartialRegression* regression, const Matrix& terms,
                     const detail::Smoother& smoother, Index horizon, const Execution& execution) {
  const Index rows = parts.observed.rows();
  Forecast out;
  const Matrix trend = smoother.solve_or_fall_back(detail::row_times(rows, horizon, rows),
                                                   parts.bandwidth, out.notes, execution);
  Matrix rest = process.forecast(horizon, execution);
  if (regression != nullptr) {
    rest = detail::restore_component(regression->at(terms, out.notes, execution), std::move(rest),
                                     parts.detrended_mean, execution);
  }
  out.mean = detail::recombine(parts, trend, detail::seasonal_rows(parts, rows, horizon, execution),
                               std::move(rest), execution);
  return out;
}

std::shared_ptr<const detail::Smoother> smoother_of(const Decomposition& parts,
                                                    const Smoothing& smoothing,
                                                    const Execution& execution) {
  const Matrix& smoothed = parts.adjusted.size() == 0 ? parts.observed : parts.adjusted;
  const auto of = [&](const Matrix& rows) {
    return std::make_shared<detail::Smoother>(
        detail::Smoother::of_series(rows, smoothing, execution));
  };
  return parts.breaks.empty() ? of(smoothed)
                              : of(detail::without_breaks(smoothed, parts.breaks, execution));
}

}  // namespace

Tpsar::Tpsar(const MatrixRef& series, const TpsarOptions& options, const Execution& execution)
    : smoothing_(options.smoothing),
      parts_(decompose(series, options, execution)),
      smoother_(smoother_of(parts_, smoothing_, execution)),
      process_(std::make_shared<detail::Process>(parts_.resid, false, options, execution)) {}

Tpsar::Tpsar(const Observations& past, const TpsarOptions& options, const Execution& execution)
    : smoothing_(options.smoothing) {
  auto [parts, regression] = detail::decompose_with_regression(past, options, execution);
  parts_ = std::move(parts);
  regression_ = std::move(regression);
  smoother_ = smoother_of(parts_, smoothing_, execution);
  process_ = std::make_shared<detail::Process>(parts_.resid, false, options, execution);
  if (regression_) known_ = std::make_shared<detail::Covariates>(detail::Covariates::of(past));
}

const Vector& Tpsar::coefficients() const { return process_->coefficients(); }

TpsarOptions Tpsar::tuned() const {
  TpsarOptions options;
  options.bandwidth = parts_.bandwidth;
  options.period = parts_.seasons;
  options.smoothing = smoothing_;
  options.breaks = parts_.breaks;
  options.order = coefficients().size();
  return options;
}

Notes Tpsar::notes() const {
  Notes notes = parts_.notes;
  for (const std::string& note : process_->notes()) detail::add_note(notes, note);
  return notes;
}

InSample Tpsar::in_sample(const Execution& execution) const {
  Matrix rest = process_->in_sample(execution);
  if (regression_) {
    rest = detail::restore_component(parts_.regression, std::move(rest), parts_.detrended_mean,
                                     execution);
  }
  return {detail::recombine(parts_, parts_.trend, parts_.seasonal, std::move(rest), execution),
          coefficients().size(), detail::phase_count(parts_.seasons)};
}

std::vector<double> Tpsar::periods() const { return detail::periods_of(parts_.seasons); }

Index Tpsar::earliest_origin() const {
  constexpr Index kSpareRows = 3;  // Beyond the lags: `order_of` needs two, and one is to spare.
  const Index cycle = detail::rounded_up(detail::longest_period(parts_.seasons));
  return detail::origin_with(series(), std::max(coefficients().size() + kSpareRows, cycle + 1),
                             kSpareRows);
}

void Tpsar::replay(const std::vector<Index>& origins, Index horizon, const Receiver& receive,
                   const Execution& execution) const {
  const auto refit = [&](Index origin, const Execution& inner) {
    // The bandwidth keeps its width in rows, so that the trend extrapolates as the full fit's does.
    const double bandwidth =
        parts_.bandwidth * detail::real(series().rows()) / detail::real(origin);
    // A break is known once its level has lasted.
    std::vector<Break> breaks = parts_.breaks;
    while (!breaks.empty() && breaks.back().row + detail::breaks::kShortestLevel > origin) {
      breaks.pop_back();
    }
    Decomposition parts;
    std::optional<detail::PartialRegression> regression;
    Matrix terms;
    if (known_) {
      regression.emplace(series().topRows(origin), *known_, bandwidth, parts_.seasons, breaks,
                         smoothing_, inner);
      parts = regression->take_parts();
      // Past the last row the covariates are unknown, and stand at their means.
      const Index known = std::min(horizon, series().rows() - origin);
      terms = Matrix::Zero(horizon, regression->terms().size());
      terms.topRows(known) = regression->terms().rows(*known_, origin, known);
    } else {
      parts = detail::remove_trend(series().topRows(origin), bandwidth, smoothing_, inner, breaks);
      detail::remove_seasons(parts, parts_.seasons, smoothing_.estimator, inner);
    }
    const detail::Process process(parts.resid, false, {coefficients().size()}, inner);
    return forecast_of(parts, process, regression ? &*regression : nullptr, terms,
                       *smoother_of(parts, smoothing_, inner), horizon, inner)
        .mean;
  };
  detail::replay_each(*this, origins, horizon, refit, receive, execution);
}

Forecast Tpsar::extend(Index horizon, const Execution& execution) const {
  return extend_to({horizon, {}, {}, {}}, execution);
}

Forecast Tpsar::extend_to(const Future& future, const Execution& execution) const {
  Matrix terms;
  if (known_) {
    detail::require_future(future, known_->columns, !known_->events.empty());
    detail::Covariates ahead{future.dates, future.predictors, known_->columns, known_->events};
    ahead.events.insert(ahead.events.end(), future.events.begin(), future.events.end());
    terms = regression_->terms().rows(ahead, 0, future.horizon);
  } else {
    detail::require(future.predictors.size() == 0,
                    "the model was fitted without predictors; leave them out, or fit it with them");
  }
  return forecast_of(parts_, *process_, regression_.get(), terms, *smoother_, future.horizon,
                     execution);
}

}  // namespace spherecast
