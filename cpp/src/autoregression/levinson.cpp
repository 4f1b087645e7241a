#include "autoregression/levinson.hpp"

namespace spherecast::detail {

Ladder levinson(const VectorRef& autocovariances) {
  const Index top = autocovariances.size() - 1;
  Ladder ladder{Matrix::Zero(top, top)};
  Matrix& rows = ladder.coefficients;
  double variance = autocovariances[0];
  for (Index p = 0; p < top; ++p) {
    if (p > 0) rows.row(p) = rows.row(p - 1);
    if (ladder.stable < p) continue;
    double unexplained = autocovariances[p + 1];
    for (Index j = 0; j < p; ++j) unexplained -= rows(p, j) * autocovariances[p - j];
    const double partial = unexplained / variance;
    variance *= 1 - partial * partial;
    if (!(std::abs(partial) < 1 && variance > 1e-12 * autocovariances[0])) continue;
    for (Index j = 0; j < p; ++j) rows(p, j) -= partial * rows(p - 1, p - 1 - j);
    rows(p, p) = partial;
    ladder.stable = p + 1;
  }
  return ladder;
}

Ladder solve_orders(const VectorRef& sums, const VectorRef& counts) {
  const Index top = sums.size() - 1;
  // What a constant series leaves is rounding noise, with nothing to fit.
  if (!(sums[0] > 1e-25 * counts[0])) return {Matrix::Zero(top, top), top};
  Ladder ladder = levinson(sums.cwiseQuotient(counts.cwiseMax(1)));
  const Index unstable = top - ladder.stable;
  if (unstable > 0) {
    ladder.coefficients.bottomRows(unstable) = levinson(sums).coefficients.bottomRows(unstable);
  }
  return ladder;
}

}  // namespace spherecast::detail
