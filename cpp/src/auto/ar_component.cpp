#include "auto/ar_component.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/ensemble.hpp"
#include "autoregression/levinson.hpp"
#include "design/fourier.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// A rule of thumb for the rows that each coefficient needs.
constexpr Index kRowsPerLag = 8;

/// The pairs of rows, from `first` up to `end`, at each lag up to `lags`. Those lost to gaps are
/// left out, but not those lost at the start: that taper keeps the estimate away from a unit root.
Vector pairs_by_lag(const Matrix& series, Index first, Index end, Index lags) {
  Vector pairs = Vector::Zero(lags + 1);
  for (Index lag = 0; lag <= lags; ++lag) {
    for (Index row = first + lag; row < end; ++row) {
      pairs[lag] += std::isnan(series(row, 0) + series(row - lag, 0)) ? 0 : 1;
    }
    pairs[lag] *= real(end - first) / real(end - first - lag);
  }
  return pairs;
}

std::vector<double> best_by_aic(const Vector& sums, const Vector& pairs) {
  const NestedFits fits = solve_orders(sums, pairs);
  Index order = 1;
  double criterion = 0;
  double best = 0;
  for (Index p = 2; p < sums.size(); ++p) {
    const double partial = fits.coefficients(p - 1, p - 1);
    criterion += pairs[0] * std::log1p(-partial * partial) + 2;  // The change in AIC.
    if (criterion >= best) continue;
    best = criterion;
    order = p;
  }
  const auto coefficients = fits.coefficients.row(order - 1).head(order);
  return {coefficients.begin(), coefficients.end()};
}

}  // namespace

void estimate_ar_coefficients(Plan& plan, const Matrix& series, Index first, Index end,
                              const Execution& execution) {
  Plan pilots{plan.settings,     pilot_seasons(plan.seasons), Matrix(0, series.cols()), {}, {},
              plan.faint_seasons};
  pilots.clock = plan.clock;
  pilots.details = plan.details;
  std::vector<Member*> estimated;
  for (Member& member : plan.members) {
    if (member.ar_variance == 0 || !member.ar_coefficients.empty()) continue;
    estimated.push_back(&member);
    Member& pilot = pilots.members.emplace_back(member);
    pilot.noise = std::exchange(pilot.ar_variance, 0);
  }
  if (estimated.empty()) return;

  Ensemble ensemble = Ensemble::at(pilots, series, first, execution);
  const Index lags = std::clamp<Index>((end - first) / kRowsPerLag, 1, kMostLags);
  const Index dimension = series.cols();
  // For each bank, its latest innovations in a ring, where a gap is 0, and their products by lag.
  std::vector<Entries> rings(ensemble.banks.size(),
                             Entries::Zero((lags + 1) * dimension, kBankSize));
  std::vector<Entries> sums(ensemble.banks.size(), Entries::Zero(lags + 1, kBankSize));
  const auto add = [&](Index bank, const RowBlock& /*block*/, Index row,
                       const EntriesView& errors) {
    Entries& ring = rings[bank];
    const Index newest = (row - first) % (lags + 1) * dimension;
    if (is_gap(series, row)) {
      ring.middleRows(newest, dimension).setZero();
      return;
    }
    const Entry factor = ensemble.banks[bank].innovation_factor();
    for (Index j = 0; j < dimension; ++j) ring.row(newest + j) = factor * errors.row(j);
    for (Index lag = 0, older = newest; lag <= lags; ++lag) {
      Entry sum = sums[bank].row(lag);
      for (Index j = 0; j < dimension; ++j) sum += ring.row(newest + j) * ring.row(older + j);
      sums[bank].row(lag) = sum;
      older = (older == 0 ? ring.rows() : older) - dimension;
    }
  };
  ensemble.run(series, end, execution, {1}, add);

  const Vector pairs = pairs_by_lag(series, first, end, lags);
  for (Index i = 0; i < length_of(estimated); ++i) {
    const Index place = ensemble.places[i];
    estimated[i]->ar_coefficients =
        best_by_aic(sums[place / kBankSize].col(place % kBankSize), pairs);
  }
}

}  // namespace spherecast::detail
