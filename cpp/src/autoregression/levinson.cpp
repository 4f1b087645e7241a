#include "autoregression/levinson.hpp"

namespace spherecast::detail {
namespace {

// Guards against rounding. A model that leaves less of the variance than this is singular.
constexpr double kLeastUnexplained = 1e-12;

// A variance below this is that of a constant series, about the square of the means' tolerance.
constexpr double kConstantVariance = 1e-25;

}  // namespace

NestedFits levinson(const VectorRef& autocovariances) {
  const Index top = autocovariances.size() - 1;
  NestedFits fits{Matrix::Zero(top, top)};
  Matrix& rows = fits.coefficients;
  double variance = autocovariances[0];
  for (Index p = 0; p < top; ++p) {
    if (p > 0) rows.row(p) = rows.row(p - 1);
    if (fits.stable < p) continue;
    double unexplained = autocovariances[p + 1];
    for (Index j = 0; j < p; ++j) unexplained -= rows(p, j) * autocovariances[p - j];
    const double partial = unexplained / variance;
    variance *= 1 - partial * partial;
    if (!(std::abs(partial) < 1 && variance > kLeastUnexplained * autocovariances[0])) continue;
    for (Index j = 0; j < p; ++j) rows(p, j) -= partial * rows(p - 1, p - 1 - j);
    rows(p, p) = partial;
    fits.stable = p + 1;
  }
  return fits;
}

NestedFits solve_orders(const VectorRef& sums, const VectorRef& counts) {
  const Index top = sums.size() - 1;
  // What a constant series leaves is rounding noise, with nothing to fit.
  if (!(sums[0] > kConstantVariance * counts[0])) return {Matrix::Zero(top, top), top};
  NestedFits fits = levinson(sums.cwiseQuotient(counts.cwiseMax(1)));
  const Index unstable = top - fits.stable;
  if (unstable > 0) {
    fits.coefficients.bottomRows(unstable) = levinson(sums).coefficients.bottomRows(unstable);
  }
  return fits;
}

}  // namespace spherecast::detail
