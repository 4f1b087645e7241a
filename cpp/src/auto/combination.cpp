#include "auto/combination.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {

double interpolation_weight(const std::vector<Index>& leads, Index lead, Index step) {
  const Index own = leads[lead];
  if (step == own || (step > own && lead == length_of(leads) - 1)) return 1;
  const Index neighbour = leads[step < own ? lead - 1 : lead + 1];
  if ((step < own) != (step > neighbour)) return 0;
  return 1 - std::log(real(step) / real(own)) / std::log(real(neighbour) / real(own));
}

std::vector<Index> steps_to(Index horizon) {
  std::vector<Index> steps(horizon);
  std::iota(steps.begin(), steps.end(), 1);
  return steps;
}

Combination::Combination(const Plan& plan, const std::vector<Matrix>& weights,
                         std::vector<Index> steps)
    : plan_(&plan),
      steps_(std::move(steps)),
      axes_(padded_zeros(plan.directions.cols(), plan.directions.rows())),
      directions_(padded_zeros(plan.directions.rows(), plan.directions.cols())) {
  const Index count = plan.directions.rows();
  axes_.leftCols(count) = plan.directions.transpose();
  directions_.leftCols(plan.directions.cols()) = plan.directions;

  const std::vector<Index>& leads = plan.settings.leads;
  const Index distinct =
      std::lower_bound(steps_.begin(), steps_.end() - 1, leads.back()) - steps_.begin() + 1;
  weights_.assign(weights.size(), Matrix::Zero(distinct, count + 1));
  for (Index i = 0; i < distinct; ++i) {
    for (Index lead = 0; lead < length_of(leads); ++lead) {
      const double part = interpolation_weight(leads, lead, steps_[i]);
      for (Index member = 0; part > 0 && member < length_of(weights); ++member) {
        weights_[member].row(i) += part * weights[member].row(lead);
      }
    }
    for (Matrix& member : weights_) member.row(i).head(count).array() -= member(i, count);
  }
}

void Combination::load(const Ensemble& ensemble) {
  const double straight_steps =
      std::min(plan_->settings.straight_share * real(ensemble.position - ensemble.start),
               real(steps_.back()));
  if (straight_steps == straight_steps_) return;
  straight_steps_ = straight_steps;
  loadings_.clear();
  for (const KalmanFilter& filter : ensemble.filters) {
    const Matrix all = filter.representation().forecast_loadings(steps_.back(), straight_steps);
    Matrix& chosen = loadings_.emplace_back(length_of(steps_), all.cols());
    for (Index i = 0; i < chosen.rows(); ++i) chosen.row(i) = all.row(steps_[i] - 1);
  }
}

// A step's value does not depend on which other steps are asked for.
Matrix Combination::forecast(const Ensemble& ensemble, const Clock& clock,
                             const Execution& execution) {
  load(ensemble);
  const kernels::KernelSet& kernels = kernels_for(execution);
  const Index dimension = axes_.rows();
  const Index count = directions_.rows();
  const Matrix design = clock.fourier_terms(ensemble.seasons, ensemble.position - 1, steps_);
  Matrix forecast(length_of(steps_), dimension);

  const auto combine = [&](Index first, Index end) {
    const Index rows = end - first;
    Matrix sum = padded_zeros(rows, dimension);
    Matrix own = sum;
    Matrix along = padded_zeros(rows, count);
    Matrix excess = along;
    for (Index member = 0; member < length_of(weights_); ++member) {
      own.setZero();
      along.setZero();
      ensemble.filters[member].add_forecasts(panel_of(loadings_[member].middleRows(first, rows)),
                                             panel_of(design.middleRows(first, rows)), own);
      kernels.add_mixtures(panel_of(own.leftCols(dimension)), panel_of(axes_.leftCols(count)),
                           along.data(), along.cols());
      const Matrix& weights = weights_[member];
      for (Index i = 0; i < rows; ++i) {
        const auto weight = weights.row(std::min(first + i, weights.rows() - 1));
        sum.row(i) += weight[count] * own.row(i);
        for (Index k = 0; k < count; ++k) excess(i, k) += weight[k] * along(i, k);
      }
    }
    kernels.add_mixtures(panel_of(excess.leftCols(count)),
                         panel_of(directions_.leftCols(dimension)), sum.data(), sum.cols());
    forecast.middleRows(first, rows) = sum.leftCols(dimension);
  };
  const double cost = real(length_of(weights_) * (100 + dimension * (design.cols() + 16))) / 8;
  parallel_for(forecast.rows(), cost, execution, combine);
  return forecast;
}

void predict_rows(const Plan& plan, const Matrix& series, Index first, Index end,
                  Matrix& predictions, const Execution& execution) {
  Ensemble ensemble = Ensemble::at(plan, series, first, execution);
  Combination next(plan, plan.weights, {1});
  for (Index row = first + 1; row < end; ++row) {
    ensemble.run(series, row, execution);
    predictions.row(row) = next.forecast(ensemble, plan.clock, execution);
  }
}

}  // namespace spherecast::detail
