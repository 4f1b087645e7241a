#include "spherecast/auto.hpp"

#include <algorithm>
#include <utility>

#include "auto/blend.hpp"
#include "auto/recipe.hpp"
#include "auto/tuning.hpp"
#include "models/replay.hpp"
#include "regression/harmonics.hpp"
#include "sphere/series.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast {

using detail::Ensemble;
using detail::Recipe;

namespace {

constexpr Index kFewestAutoRows = 4;

// Rows whose mean is shorter than this lie, on average, some 50 degrees or more from their centre.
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

/// The recipe's first member alone, which is its heaviest.
Recipe leader_of(const Recipe& recipe) {
  return {recipe.seasons,
          Matrix(0, recipe.directions.cols()),
          {recipe.members.front()},
          {Matrix::Ones(detail::kLeadCount, 1)}};
}

}  // namespace

struct Auto::State {
  State(const MatrixRef& rows, const Execution& execution)
      : series(detail::unit_series(rows, execution, kFewestAutoRows)),
        present(detail::present_rows(series, execution)),
        mean_length(mean_length_of(series, present, execution)) {}

  [[nodiscard]] Index start_for(Index origin) const {
    return detail::window_start(present, origin, recipe.seasons);
  }

  [[nodiscard]] Ensemble ensemble_for(Index origin) const {
    return Ensemble::at(series, start_for(origin), recipe.seasons, recipe.members);
  }

  Matrix series;
  std::vector<Index> present;
  double mean_length;
  AutoPlan plan;
  Recipe recipe;
  Ensemble ensemble;  ///< At the end of the series.
};

Auto::Auto(const MatrixRef& series, const AutoOptions& options, const Execution& execution) {
  auto state = std::make_shared<State>(series, execution);
  detail::Tuning tuning = detail::tune(state->series, state->present, options, execution);
  state->plan = std::move(tuning.plan);
  state->recipe = detail::recipe_of(state->plan, series.cols());
  state->ensemble = std::move(tuning.ensemble);
  state_ = std::move(state);
}

Auto::Auto(const MatrixRef& series, const AutoPlan& plan, const Execution& execution) {
  auto state = std::make_shared<State>(series, execution);
  state->plan = plan;
  state->recipe = detail::recipe_of(plan, series.cols());
  state->ensemble = state->ensemble_for(series.rows());
  state->ensemble.run(state->series, series.rows(), execution);
  state_ = std::move(state);
}

const AutoPlan& Auto::plan() const { return state_->plan; }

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
  detail::predict_rows(state.recipe, series(), start, series().rows(), result.mean, execution);
  if (start > state.present.front()) {
    // One member covers the rows before the window, and those where the others are still learning.
    const Index end = start + (series().rows() - start) / 4;
    detail::predict_rows(leader_of(state.recipe), series(), state.present.front(), end, result.mean,
                         execution);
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
    receive(i, detail::blended_forecast(state.recipe, ensemble, series(), horizon, execution).mean);
  }
}

Forecast Auto::extend(Index horizon, const Execution& execution) const {
  return detail::blended_forecast(state_->recipe, state_->ensemble, series(), horizon, execution);
}

}  // namespace spherecast
