#include "auto/blend.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "regression/harmonics.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// Below this length, rounding would decide the direction of a mean of unit vectors.
constexpr double kShortestMean = 1e-6;

/// Adds `vector` to `sum`, each direction's part of it times that direction's weight.
void add_weighted(const PointRef& vector, const Matrix& directions, const PointRef& weights,
                  PointOut sum) {
  const double rest = weights[directions.rows()];
  sum += rest * vector;
  for (Index k = 0; k < directions.rows(); ++k) {
    sum += (weights[k] - rest) * directions.row(k).dot(vector) * directions.row(k);
  }
}

/// The members' weighted states at one lead: each one's trend in turn, then their summed seasons.
/// Forecasts are linear in the states, so weighting these once serves every horizon.
Matrix weighted_states(const Recipe& recipe, const Ensemble& ensemble, Index lead, Index trends) {
  Matrix states =
      Matrix::Zero(trends + harmonic_terms(recipe.seasons) - 1, recipe.directions.cols());
  Index next = 0;
  for (Index member = 0; member < length_of(ensemble.filters); ++member) {
    const auto add = [&](const auto& rows, Index first) {
      for (Index i = 0; i < rows.rows(); ++i) {
        add_weighted(rows.row(i), recipe.directions, recipe.weights[member].row(lead),
                     states.row(first + i));
      }
    };
    const Filter& filter = ensemble.filters[member];
    add(filter.trend(), next);
    add(filter.season(), trends);
    next += filter.trend().rows();
  }
  return states;
}

/// The say of a lead's weights at `step`: 1 there, and linear in log(step) to 0 at its neighbours.
double share_of(Index lead, Index step) {
  const Index own = kLeads.at(lead);
  if (step == own || (step > own && lead == kLeadCount - 1)) return 1;
  const Index neighbour = kLeads.at(step < own ? lead - 1 : lead + 1);
  return std::max(0.0,
                  1 - std::log(real(step) / real(own)) / std::log(real(neighbour) / real(own)));
}

/// Scales `mean` to length 1, or replaces it by the last row before `origin` and returns false.
bool project(PointOut mean, const Matrix& series, Index origin) {
  const double length = mean.norm();
  if (length >= kShortestMean) {
    mean /= length;
    return true;
  }
  Index last = origin - 1;
  while (is_gap(series, last)) --last;
  mean = series.row(last);
  return false;
}

}  // namespace

Forecast blended_forecast(const Recipe& recipe, const Ensemble& ensemble, const Matrix& series,
                          Index horizon, const Execution& execution) {
  Index trends = 0;
  for (const Filter& filter : ensemble.filters) trends += filter.trend().rows();
  const Index waves = harmonic_terms(recipe.seasons) - 1;
  const double reach = real(ensemble.position - ensemble.start) / 2;
  Matrix loadings(horizon, trends + waves);
  Index next = 0;
  for (const Filter& filter : ensemble.filters) {
    loadings.middleCols(next, filter.trend().rows()) = filter.loadings(horizon, reach);
    next += filter.trend().rows();
  }
  loadings.rightCols(waves) = waves_at(recipe.seasons, ensemble.position, horizon);

  Forecast forecast{Matrix::Zero(horizon, series.cols()), {}};
  for (Index lead = 0; lead < kLeadCount; ++lead) {
    const Index first = lead == 0 ? 0 : kLeads.at(lead - 1);
    const Index end = lead == kLeadCount - 1 ? horizon : std::min(horizon, kLeads.at(lead + 1) - 1);
    if (first >= end) break;
    const Matrix states = weighted_states(recipe, ensemble, lead, trends);
    // Row by row, so that a step's value does not depend on how many follow it.
    parallel_for(end - first, real(states.size()) / 2, execution, [&](Index from, Index to) {
      for (Index h = first + from; h < first + to; ++h) {
        forecast.mean.row(h).noalias() += share_of(lead, h + 1) * loadings.row(h) * states;
      }
    });
  }
  for (Index h = 0; h < horizon; ++h) {
    if (project(forecast.mean.row(h), series, ensemble.position)) continue;
    add_note(forecast.notes,
             "Opposite directions cancel at some steps, so the forecast there is the last row.");
  }
  return forecast;
}

void predict_rows(const Recipe& recipe, const Matrix& series, Index first, Index end,
                  Matrix& predictions, const Execution& execution) {
  Ensemble ensemble = Ensemble::at(series, first, recipe.seasons, recipe.members);
  std::vector<Matrix> loadings;
  loadings.reserve(ensemble.filters.size());
  for (const Filter& filter : ensemble.filters) loadings.push_back(filter.loadings(1, 1));
  predictions.middleRows(first + 1, end - first - 1).setZero();

  // Members add to the same rows, so they take turns.
  Execution in_turn = execution;
  in_turn.threads = 1;
  Point forecast(series.cols());
  ensemble.run(series, end - 1, in_turn, [&](Index member, Index row, const MatrixRef& waves) {
    ensemble.filters[member].predict(loadings[member].row(0), waves.row(1), forecast);
    add_weighted(forecast, recipe.directions, recipe.weights[member].row(0),
                 predictions.row(row + 1));
  });
  for (Index row = first + 1; row < end; ++row) project(predictions.row(row), series, row);
}

}  // namespace spherecast::detail
