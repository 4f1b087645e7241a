// Rows at uneven times, pooled step by step.
#include <algorithm>
#include <map>

#include "spherecast/rows.hpp"
#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

using detail::kNaN;

double entry_or(const Vector& values, Index row, double otherwise) {
  return values.size() > 0 && !std::isnan(values[row]) ? values[row] : otherwise;
}

/// Each member's sample size, or the mean of the others where it has none; 1 if none has.
Vector sizes_of(const Observations& rows, const std::vector<Index>& members) {
  if (rows.sample_sizes.size() == 0) return Vector::Ones(detail::length_of(members));
  const Vector sizes = rows.sample_sizes(members);
  const auto unknown = sizes.array().isNaN();
  if (unknown.all()) return Vector::Ones(sizes.size());
  return unknown.select(unknown.select(0, sizes).sum() / detail::real((!unknown).count()), sizes);
}

void pool(const Observations& rows, const Matrix& points, const std::vector<Index>& members,
          Index step, Observations& pooled) {
  const Eigen::ArrayXd sizes = sizes_of(rows, members);
  const Eigen::ArrayXd copies = Eigen::ArrayXd::NullaryExpr(
      sizes.size(), [&](Index i) { return entry_or(rows.replicates, members[i], 1); });
  // As if half of a usual row's noise were sampling, and the rest its own.
  Eigen::ArrayXd weights = 1 / (1 / copies + sizes.sum() / copies.sum() / sizes);
  weights /= weights.sum();

  const Matrix own = points(members, Eigen::indexing::all);
  // The mean of shares is unbiased for a rare part, and that of their roots is not.
  const Point mean = rows.are_shares
                         ? Point((weights.matrix().transpose() * own.cwiseAbs2()).cwiseSqrt())
                         : Point(weights.matrix().transpose() * own);
  if (mean.norm() < std::sqrt(detail::kEpsilon)) return;  // Opposite directions say nothing.
  pooled.points.row(step) = mean.normalized();
  pooled.offsets[step] = std::clamp(weights.matrix().dot(rows.offsets(members)), -1.0, 1.0);
  pooled.replicates[step] = std::max(1.0, 1 / (weights.square() / copies).sum());
  if (rows.sample_sizes.size() > 0 && !rows.sample_sizes(members).array().isNaN().all()) {
    pooled.sample_sizes[step] = 1 / (weights.square() / sizes).sum();
  }
}

}  // namespace

Observations pool_rows(const Observations& rows, const std::vector<Index>& places, Index length) {
  const Matrix points = complete_rows(rows);
  detail::require(
      detail::length_of(places) == points.rows() && rows.offsets.size() == points.rows(),
      "there are ", points.rows(), " rows, ", places.size(), " places and ", rows.offsets.size(),
      " offsets; give one of each for every row");
  detail::require(length > 0, "the calendar has ", length, " steps; give at least one");
  std::map<Index, std::vector<Index>> members;
  Vector sums = Vector::Zero(length);
  Vector counts = Vector::Zero(length);
  for (Index row = 0; row < points.rows(); ++row) {
    const Index step = places[row];
    detail::require(step >= 0 && step < length, "row ", row, " has the place ", step,
                    "; give one from 0 to ", length - 1);
    if (!is_gap(points, row)) members[step].push_back(row);
    if (std::isnan(entry_or(rows.totals, row, kNaN))) continue;
    sums[step] += entry_or(rows.replicates, row, 1) * rows.totals[row];
    counts[step] += entry_or(rows.replicates, row, 1);
  }

  Observations pooled;
  pooled.are_shares = rows.are_shares;
  pooled.points = Matrix::Constant(length, points.cols(), kNaN);
  pooled.offsets = Vector::Zero(length);
  pooled.replicates = Vector::Ones(length);
  if (rows.totals.size() > 0) pooled.totals = sums.cwiseQuotient(counts);
  if (rows.sample_sizes.size() > 0) pooled.sample_sizes = Vector::Constant(length, kNaN);
  for (const auto& [step, own] : members) pool(rows, points, own, step, pooled);
  return pooled;
}

}  // namespace spherecast
