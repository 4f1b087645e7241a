#include "spherecast/auto.hpp"

#include <algorithm>
#include <utility>

#include "auto/combination.hpp"
#include "auto/plan.hpp"
#include "auto/selection.hpp"
#include "design/fourier.hpp"
#include "models/replay.hpp"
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
          {Matrix::Ones(plan.settings.lead_count(), 1)}};
}

}  // namespace

struct Auto::State {
  State(const MatrixRef& rows, const Execution& execution)
      : series(detail::unit_series(rows, execution, kFewestAutoRows)),
        present(detail::present_rows(series, execution)),
        mean_length(mean_length_of(series, present, execution)) {}

  [[nodiscard]] Index start_for(Index origin) const {
    return detail::window_start(plan, present, origin);
  }

  [[nodiscard]] Ensemble ensemble_for(Index origin) const {
    return Ensemble::at(plan, series, start_for(origin));
  }

  Matrix series;
  std::vector<Index> present;
  double mean_length;
  AutoPlan saved;
  Plan plan;
  Ensemble ensemble;  ///< At the end of the series.
};

Auto::Auto(const MatrixRef& series, const AutoOptions& options, const Execution& execution) {
  auto state = std::make_shared<State>(series, execution);
  detail::Selection selection =
      detail::select_plan(state->series, state->present, options, execution);
  state->saved = std::move(selection.plan);
  state->plan = detail::parse_plan(state->saved, series.cols());
  state->ensemble = std::move(selection.ensemble);
  state_ = std::move(state);
}

Auto::Auto(const MatrixRef& series, const AutoPlan& plan, const Execution& execution) {
  auto state = std::make_shared<State>(series, execution);
  state->saved = plan;
  state->plan = detail::parse_plan(plan, series.cols());
  state->ensemble = state->ensemble_for(series.rows());
  state->ensemble.run(state->series, series.rows(), execution);
  state_ = std::move(state);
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
  detail::predict_rows(state.plan, series(), start, series().rows(), result.mean, execution);
  if (start > state.present.front()) {
    // One member covers the rows before the window, and those where the others are still learning.
    const Index end = start + (series().rows() - start) / kBurnInParts;
    detail::predict_rows(heaviest_member_of(state.plan), series(), state.present.front(), end,
                         result.mean, execution);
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
  Ensemble ensemble;
  for (Index i = 0; i < detail::length_of(origins); ++i) {
    if (i == 0 || ensemble.start != state.start_for(origins[i])) {
      ensemble = state.ensemble_for(origins[i]);
    }
    ensemble.run(series(), origins[i], execution);
    receive(i, detail::combined_forecast(state.plan, ensemble, series(), horizon, execution).mean);
  }
}

Forecast Auto::extend(Index horizon, const Execution& execution) const {
  return detail::combined_forecast(state_->plan, state_->ensemble, series(), horizon, execution);
}

}  // namespace spherecast
