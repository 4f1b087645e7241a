#include "spherecast/amounts.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "amounts/joint_embedding.hpp"
#include "auto/combination.hpp"
#include "auto/structural_fit.hpp"
#include "models/replay.hpp"
#include "observations/checks.hpp"
#include "sphere/series.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

using detail::length_of;
using detail::StructuralFit;

constexpr Index kFewestTotals = 4;

/// The totals, with those of partial rows scaled up by the `shares` that completed them.
Vector totals_of(const Observations& past, const Matrix& shares) {
  detail::require_observations(past);
  detail::require(past.totals.size() > 0,
                  "the observations have no totals, and so no amounts; use observe_amounts");
  detail::require(shares.rows() == past.points.rows(), "the model has ", shares.rows(),
                  " rows and the observations ", past.points.rows(),
                  "; give those it was fitted to");
  Vector totals = past.totals;
  for (const PartialRow& partial : past.partial_rows) {
    const auto row = shares.row(partial.row);
    const double known = partial.point.array().isNaN().select(0, row).sum();
    if (known > 0) totals[partial.row] = partial.total * row.sum() / known;
  }
  const Index count = totals.size() - totals.array().isNaN().count();
  detail::require(count >= kFewestTotals, "too few rows: amounts need ", kFewestTotals,
                  " whose total is known, and there are ", count, "; give a longer series");
  return totals;
}

/// A value that belongs to one part is an ordinary predictor of anything but shares.
detail::Covariates covariates_of_amounts(const Observations& past) {
  detail::Covariates known = detail::Covariates::of(past);
  known.flat = true;
  for (Predictor& column : known.columns) column = {column.name, column.type, -1, ""};
  return known;
}

}  // namespace

struct Amounts::State {
  State(const FittedModel& model, const Observations& past, Composition given_units,
        const std::vector<StructuralFit::Tuning>& tunings, const Execution& execution)
      : shares(model),
        units(std::move(given_units)),
        totals(totals_of(past, units.from_sphere(model.series()))),
        embedding(totals) {
    detail::require(tunings.size() == 1 || tunings.size() == 2, "there are ", tunings.size(),
                    " plans of amounts; give those that plans() returned");
    const Matrix parts = units.from_sphere(model.series());
    series = Matrix::Constant(parts.rows(), parts.cols() + 2, detail::kNaN);
    Matrix square_roots = series.leftCols(parts.cols());
    Index latest = detail::present_rows(parts).front();  // A total of 0 borrows its shares.
    for (Index row = 0; row < parts.rows(); ++row) {
      if (!is_gap(parts, row)) latest = row;
      if (std::isnan(totals[row]) || (latest != row && totals[row] > 0)) continue;
      series.row(row) = embedding.point_of(parts.row(latest), totals[row]);
      square_roots.row(row) = roots_of(parts.row(latest), totals[row]);
    }
    const Matrix logs = totals.unaryExpr([&](double value) { return embedding.log_of(value); });
    total =
        std::make_unique<StructuralFit>(logs, covariates_of_amounts(past), tunings[0], execution);
    if (tunings.size() == 1 || length_of(detail::present_rows(series)) < kFewestTotals) return;
    roots = std::make_unique<StructuralFit>(std::move(square_roots), covariates_of_amounts(past),
                                            tunings[1], execution);
  }

  [[nodiscard]] Point roots_of(const PointRef& parts, double sum) const {
    return (parts / parts.sum() * (sum / embedding.usual())).cwiseSqrt();
  }

  /// From forecasts of the shares' points, the total's log, and the square roots if there are any.
  [[nodiscard]] Matrix joined(const Matrix& points, const Matrix& logs,
                              const Matrix& direct) const {
    const Matrix parts = units.from_sphere(points);
    Matrix joint = Matrix::Constant(parts.rows(), parts.cols() + 2, detail::kNaN);
    for (Index row = 0; row < parts.rows(); ++row) {
      if (is_gap(parts, row) || is_gap(logs, row)) continue;
      const double sum = embedding.total_of(logs(row, 0));
      joint.row(row) = embedding.point_of(parts.row(row), sum);
      if (direct.size() == 0 || is_gap(direct, row)) continue;
      const Point mean = (roots_of(parts.row(row), sum) + direct.row(row).cwiseMax(0)) / 2;
      // A part that has ended stays at 0.
      const Point amounts = (parts.row(row).array() > 0).select(mean.cwiseAbs2(), 0);
      if (amounts.sum() > 0) {
        joint.row(row) = embedding.point_of(amounts, embedding.usual() * amounts.sum());
      }
    }
    return joint;
  }

  [[nodiscard]] std::vector<Matrix> replay(const detail::Replay& replay,
                                           const Execution& execution) const {
    std::vector<Matrix> means = total->replay(replay, execution);
    const std::vector<Matrix> direct =
        roots ? roots->replay(replay, execution) : std::vector<Matrix>(means.size());
    const auto join = [&](Index i, const Matrix& points) {
      means[i] = joined(points, means[i], direct[i]);
    };
    if (replay.purpose == detail::Purpose::kRehearsal) {
      shares.rehearse(replay.origins, replay.steps, join, execution);
    } else {
      shares.replay(replay.origins, replay.steps.back(), join, execution);
    }
    return means;
  }

  const FittedModel& shares;
  Composition units;
  Vector totals;
  detail::JointEmbedding embedding;
  Matrix series;
  std::unique_ptr<const StructuralFit> total;
  std::unique_ptr<const StructuralFit> roots;
};

Amounts::Amounts(const FittedModel& shares, const Observations& past, const Composition& units,
                 const AutoOptions& options, const Execution& execution) {
  const std::vector<StructuralFit::Tuning> tunings(
      dynamic_cast<const Auto*>(&shares) != nullptr ? 2 : 1, detail::PlanSearch{options});
  state_ = std::make_shared<State>(shares, past, units, tunings, execution);
}

Amounts::Amounts(const FittedModel& shares, const Observations& past, const Composition& units,
                 const std::vector<AutoPlan>& plans, const Execution& execution) {
  const std::vector<StructuralFit::Tuning> tunings(plans.begin(), plans.end());
  state_ = std::make_shared<State>(shares, past, units, tunings, execution);
}

std::vector<AutoPlan> Amounts::plans() const {
  std::vector<AutoPlan> all{state_->total->plan()};
  if (state_->roots) all.push_back(state_->roots->plan());
  return all;
}

const Embedding& Amounts::embedding() const { return state_->embedding; }

const Matrix& Amounts::series() const { return state_->series; }

InSample Amounts::in_sample(const Execution& execution) const {
  const State& state = *state_;
  return {state.joined(state.shares.in_sample(execution).mean, state.total->in_sample(execution),
                       state.roots ? state.roots->in_sample(execution) : Matrix())};
}

Index Amounts::earliest_origin() const {
  const State& state = *state_;
  return std::max({state.shares.earliest_origin(), state.total->earliest_origin(),
                   state.roots ? state.roots->earliest_origin() : 0});
}

std::vector<double> Amounts::periods() const {
  std::vector<double> all = state_->shares.periods();
  for (const Season& season : state_->total->plan().seasons) all.push_back(season.period);
  return all;
}

void Amounts::replay(const std::vector<Index>& origins, Index horizon, const Receiver& receive,
                     const Execution& execution) const {
  detail::require_replay(*this, origins, horizon);
  const std::vector<Index> steps = detail::steps_to(horizon);
  const auto forecast = [&](const std::vector<Index>& some) {
    return state_->replay({some, steps}, execution);
  };
  detail::replay_in_batches(origins, horizon * series().cols(), forecast, receive);
}

void Amounts::rehearse(const std::vector<Index>& origins, const std::vector<Index>& steps,
                       const Receiver& receive, const Execution& execution) const {
  detail::require_replay(*this, origins, steps);
  const auto forecast = [&](const std::vector<Index>& some) {
    return state_->replay({some, steps, detail::Purpose::kRehearsal}, execution);
  };
  detail::replay_in_batches(origins, length_of(steps) * series().cols(), forecast, receive);
}

Forecast Amounts::extend(Index horizon, const Execution& execution) const {
  return extend_to({horizon, {}, {}, {}}, execution);
}

Forecast Amounts::extend_to(const Future& future, const Execution& execution) const {
  const State& state = *state_;
  Forecast forecast = state.shares.forecast(future, execution);
  forecast.mean = state.joined(forecast.mean, state.total->forecast(future, execution),
                               state.roots ? state.roots->forecast(future, execution) : Matrix());
  return forecast;
}

}  // namespace spherecast
