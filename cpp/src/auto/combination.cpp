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

Combination::Combination(const Settings& settings, const Ensemble& ensemble,
                         const std::vector<Matrix>& weights, std::vector<Index> steps)
    : settings_(&settings),
      steps_(std::move(steps)),
      dimension_(ensemble.banks.front().dimension()),
      cells_(weights.front().cols()) {
  const std::vector<Index>& leads = settings.leads;
  const Index distinct =
      std::lower_bound(steps_.begin(), steps_.end() - 1, leads.back()) - steps_.begin() + 1;
  weights_.assign(ensemble.banks.size(), Entries::Zero(distinct * cells_, kBankSize));
  for (Index i = 0; i < distinct; ++i) {
    for (Index lead = 0; lead < length_of(leads); ++lead) {
      const double part = interpolation_weight(leads, lead, steps_[i]);
      for (Index member = 0; part > 0 && member < length_of(weights); ++member) {
        const Index place = ensemble.places[member];
        for (Index cell = 0; cell < cells_; ++cell) {
          weights_[place / kBankSize](i * cells_ + cell, place % kBankSize) +=
              part * weights[member](lead, cell);
        }
      }
    }
  }
}

void Combination::load(const Ensemble& ensemble) {
  const double straight_steps = std::min(
      settings_->straight_share * real(ensemble.position - ensemble.start), real(steps_.back()));
  if (straight_steps == straight_steps_) return;
  straight_steps_ = straight_steps;
  loadings_.clear();
  for (const FilterBank& bank : ensemble.banks) {
    loadings_.push_back(bank.loadings(steps_, straight_steps));
  }
}

// A step's value does not depend on which other steps are asked for.
Matrix Combination::forecast(const Ensemble& ensemble, const Clock& clock,
                             const Execution& execution) {
  constexpr Index kStepsAtOnce = 16;
  load(ensemble);
  const Matrix design = clock.fourier_terms(ensemble.seasons, ensemble.position - 1, steps_);
  const Index last = weights_.front().rows() / cells_ - 1;
  Matrix forecast(length_of(steps_), dimension_);

  const auto combine = [&](Index first, Index end) {
    Entries own(std::min(end - first, kStepsAtOnce) * dimension_, kBankSize);
    Entries sum(own.rows(), kBankSize);
    for (; first < end; first += kStepsAtOnce) {
      const Index count = std::min(end - first, kStepsAtOnce);
      sum.setZero();
      for (Index bank = 0; bank < length_of(weights_); ++bank) {
        ensemble.banks[bank].forecast(loadings_[bank], first, design.middleRows(first, count), own);
        for (Index i = 0, at = 0; i < count; ++i) {
          const Index cells = std::min(first + i, last) * cells_;
          for (Index j = 0; j < dimension_; ++j, ++at) {
            sum.row(at) += weights_[bank].row(cells + std::min(j, cells_ - 1)) * own.row(at);
          }
        }
      }
      double* const out = &forecast(first, 0);
      for (Index at = 0; at < count * dimension_; ++at) out[at] = sum.row(at).sum();
    }
  };
  const double cost = real(length_of(weights_) * dimension_ * (design.cols() + 8)) / 4;
  parallel_for(forecast.rows(), cost, execution, combine);
  return ensemble.frame.out_of(forecast, execution);
}

void predict_rows(const Plan& plan, const Matrix& series, Index first, Index end,
                  Matrix& predictions, const Execution& execution) {
  Ensemble ensemble = Ensemble::at(plan, series, first, execution);
  Combination next(plan.settings, ensemble, plan.weights, {1});
  for (Index row = first + 1; row < end; ++row) {
    ensemble.run(series, row, execution);
    predictions.row(row) = next.forecast(ensemble, plan.clock, execution);
  }
}

}  // namespace spherecast::detail
