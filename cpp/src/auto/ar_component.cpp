#include "auto/ar_component.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/plan.hpp"
#include "autoregression/levinson.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// A rule of thumb for the rows that each coefficient needs.
constexpr Index kRowsPerLag = 8;

}  // namespace

std::vector<double> estimate_ar_coefficients(Plan plan, Member member, const Matrix& series,
                                             Index first, Index end, const Execution& execution) {
  member.noise = std::exchange(member.ar_variance, 0);
  plan.members = {std::move(member)};
  Ensemble pilot = Ensemble::at(plan, series, first, execution);
  const Index lags = std::clamp<Index>((end - first) / kRowsPerLag, 1, kMostLags);
  Matrix latest = Matrix::Zero(lags + 1, series.cols());  // A ring, in which a gap is 0.
  Vector sums = Vector::Zero(lags + 1);
  Vector pairs = Vector::Zero(lags + 1);
  Index newest = 0;
  pilot.run(series, end, execution, [&](Index, Index row) {
    newest = newest == lags ? 0 : newest + 1;
    auto innovation = latest.row(newest);
    innovation.setZero();
    if (is_gap(series, row)) return;
    innovation = pilot.filters.front().weighted_innovation();
    for (Index lag = 0; lag <= std::min(lags, row - first); ++lag) {
      sums[lag] += innovation.dot(latest.row(newest - lag + (lag > newest ? lags + 1 : 0)));
      pairs[lag] += is_gap(series, row - lag) ? 0 : 1;
    }
  });

  // Each sum is made up for the pairs lost to gaps, but not for those lost at the start: that
  // taper keeps the estimate away from a unit root.
  const double rows = real(end - first);
  for (Index lag = 0; lag <= lags; ++lag) pairs[lag] *= rows / (rows - real(lag));
  const NestedFits fits = solve_orders(sums, pairs);

  Index order = 1;
  double criterion = 0;
  double best = 0;
  for (Index p = 2; p <= lags; ++p) {
    const double partial = fits.coefficients(p - 1, p - 1);
    criterion += pairs[0] * std::log1p(-partial * partial) + 2;  // The change in AIC.
    if (criterion >= best) continue;
    best = criterion;
    order = p;
  }
  const auto coefficients = fits.coefficients.row(order - 1).head(order);
  return {coefficients.begin(), coefficients.end()};
}

}  // namespace spherecast::detail
