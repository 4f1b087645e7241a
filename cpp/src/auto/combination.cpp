#include "auto/combination.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sphere/geometry.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {
namespace {

/// Adds `vector` to `sum`, each direction's part of it times that direction's weight.
void add_weighted(const PointRef& vector, const Matrix& directions, const PointRef& weights,
                  PointOut sum) {
  const double rest = weights[directions.rows()];
  sum += rest * vector;
  for (Index k = 0; k < directions.rows(); ++k) {
    sum += (weights[k] - rest) * directions.row(k).dot(vector) * directions.row(k);
  }
}

/// The members' weighted states at one lead: the `dynamic` states of each in turn, then their
/// summed coefficients. Forecasts are linear in the states, so weighting these once serves every
/// horizon.
Matrix weighted_states(const Plan& plan, const Ensemble& ensemble, Index lead, Index dynamic,
                       Index coefficients) {
  Matrix states = Matrix::Zero(dynamic + coefficients, plan.directions.cols());
  Index next = 0;
  for (Index member = 0; member < length_of(ensemble.filters); ++member) {
    const auto add = [&](const auto& rows, Index first) {
      for (Index i = 0; i < rows.rows(); ++i) {
        add_weighted(rows.row(i), plan.directions, plan.weights[member].row(lead),
                     states.row(first + i));
      }
    };
    const KalmanFilter& filter = ensemble.filters[member];
    add(filter.dynamic_states(), next);
    add(filter.coefficients(), dynamic);
    next += filter.dynamic_states().rows();
  }
  return states;
}

}  // namespace

double interpolation_weight(const std::vector<Index>& leads, Index lead, Index step) {
  const Index own = leads[lead];
  if (step == own || (step > own && lead == length_of(leads) - 1)) return 1;
  const Index neighbour = leads[step < own ? lead - 1 : lead + 1];
  return std::max(0.0,
                  1 - std::log(real(step) / real(own)) / std::log(real(neighbour) / real(own)));
}

Matrix combined_forecast(const Plan& plan, const Ensemble& ensemble, Index horizon,
                         const Execution& execution) {
  const std::vector<Index>& leads = plan.settings.leads;
  Index dynamic = 0;
  for (const KalmanFilter& filter : ensemble.filters) dynamic += filter.dynamic_states().rows();
  const Matrix design = plan.clock.fourier_terms(plan.seasons, ensemble.position, horizon);
  const double straight_steps =
      plan.settings.straight_share * real(ensemble.position - ensemble.start);
  Matrix loadings(horizon, dynamic + design.cols());
  Index next = 0;
  for (const KalmanFilter& filter : ensemble.filters) {
    loadings.middleCols(next, filter.dynamic_states().rows()) =
        filter.representation().forecast_loadings(horizon, straight_steps);
    next += filter.dynamic_states().rows();
  }
  loadings.rightCols(design.cols()) = design;

  Matrix forecast = Matrix::Zero(horizon, plan.directions.cols());
  for (Index lead = 0; lead < length_of(leads); ++lead) {
    const Index first = lead == 0 ? 0 : leads[lead - 1];
    const Index end =
        lead == length_of(leads) - 1 ? horizon : std::min(horizon, leads[lead + 1] - 1);
    if (first >= end) break;
    const Matrix states = weighted_states(plan, ensemble, lead, dynamic, design.cols());
    // Row by row, so that a step's value does not depend on how many follow it.
    parallel_for(end - first, real(states.size()) / 2, execution, [&](Index from, Index to) {
      for (Index h = first + from; h < first + to; ++h) {
        forecast.row(h).noalias() +=
            interpolation_weight(leads, lead, h + 1) * loadings.row(h) * states;
      }
    });
  }
  return forecast;
}

void predict_rows(const Plan& plan, const Matrix& series, Index first, Index end,
                  Matrix& predictions, const Execution& execution) {
  Ensemble ensemble = Ensemble::at(plan, series, first);
  std::vector<Matrix> loadings;
  loadings.reserve(ensemble.filters.size());
  for (const KalmanFilter& filter : ensemble.filters) {
    loadings.push_back(filter.representation().forecast_loadings(1, 1));
  }
  predictions.middleRows(first + 1, end - first - 1).setZero();

  // Members add to the same rows, so they take turns.
  Execution in_turn = execution;
  in_turn.threads = 1;
  Point forecast(series.cols());
  ensemble.run(series, end - 1, in_turn, [&](Index member, Index row, const MatrixRef& design) {
    ensemble.filters[member].forecast(loadings[member].row(0), design.row(1), forecast);
    add_weighted(forecast, plan.directions, plan.weights[member].row(0), predictions.row(row + 1));
  });
}

}  // namespace spherecast::detail
