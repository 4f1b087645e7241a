#include <algorithm>

#include "decomposition/bandwidth.hpp"
#include "regression/smoother.hpp"
#include "sphere/geometry.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace spherecast::detail {
namespace {

// The constants of this rule are conventions; no search for them is recorded.
constexpr double kNarrowest = 0.05;
constexpr double kWidest = 0.5;
constexpr double kLeastRange = 1.5;     // Candidates within this ratio are not worth comparing.
constexpr double kEqualErrors = 1e-12;  // The means' tolerance.

// The normalised average of the rows that are not gaps; NaN if they have none.
Point average_of(const MatrixRef& rows) {
  Point sum = Point::Zero(rows.cols());
  for (Index row = 0; row < rows.rows(); ++row) {
    if (!is_gap(rows, row)) sum += rows.row(row);
  }
  return sum / sum.norm();
}

// No candidate sees detail finer than a twentieth of the series, so averaging a long one into
// blocks loses nothing and bounds the cost.
Matrix block_averages(const MatrixRef& series, Index block, const Execution& execution) {
  Matrix blocks(series.rows() / block, series.cols());
  const Index skipped = series.rows() % block;
  const double cost = real(block) * (kFetchCost + real(series.cols()));
  parallel_for(blocks.rows(), cost, execution, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      blocks.row(i) = average_of(series.middleRows(skipped + i * block, block));
    }
  });
  return blocks;
}

// The first row whose mean error is within a standard error of the least: a narrower trend is
// noisier than few origins can show, so it must win clearly.
Index first_near_best(const Matrix& errors, double independent) {
  Index best = 0;
  errors.rowwise().sum().minCoeff(&best);
  for (Index k = 0; k < best; ++k) {
    const Point excess = errors.row(k) - errors.row(best);
    const double variance = (excess.array() - excess.mean()).square().mean();
    if (excess.mean() <= std::sqrt(variance / independent) + kEqualErrors) return k;
  }
  return best;
}

}  // namespace

double choose_bandwidth(const MatrixRef& series, double longest_period,
                        const Execution& execution) {
  constexpr Index kMostBlocks = 400;
  constexpr Index kOrigins = 24;
  constexpr Index kCandidates = 7;

  const double rows = real(series.rows());
  const double narrowest = std::max({kNarrowest, longest_period / rows, 2 / rows});
  if (narrowest > kWidest / kLeastRange) return kWidest;

  const Index block = rounded_up(rows / kMostBlocks);
  const Matrix blocks = block_averages(series, block, execution);
  const Index count = blocks.rows();

  // Each origin predicts the average of whole cycles, in which the season cancels.
  const double cycles = std::ceil(kNarrowest * rows / longest_period);
  const Index lead = std::max<Index>(1, rounded(cycles * longest_period / real(block)));
  const Index first_origin = count / 2;
  const Index choices = count - lead - first_origin + 1;
  const Index origins = std::min(kOrigins, choices);
  Vector ends(origins);
  Matrix targets(origins, series.cols());
  for (Index i = 0; i < origins; ++i) {
    const Index origin = count - lead - i * choices / origins;
    ends[i] = (real(origin) + 0.5) / real(count);
    targets.row(i) = average_of(blocks.middleRows(origin, lead));
  }
  const Vector middles = ends.array() + real(lead) / real(2 * count);

  const Smoother smoother =
      Smoother::of_series(blocks, {Kernel::kGauss, Estimator::kExtrinsic}, execution);
  const auto candidate = [&](Index k) {
    return kWidest * std::pow(narrowest / kWidest, real(k) / real(kCandidates - 1));
  };
  Matrix errors(kCandidates, origins);
  for (Index k = 0; k < kCandidates; ++k) {
    const Matrix predicted =
        smoother.solve_within(Vector::Zero(origins), ends, middles, candidate(k), execution);
    for (Index i = 0; i < origins; ++i) {
      const double error = distance(predicted.row(i), targets.row(i));
      errors(k, i) = std::isnan(error) ? 0 : error;
    }
  }
  // Origins less than a lead apart score much the same error twice.
  const double independent = std::clamp(real(choices) / real(lead), 1.0, real(origins));
  return candidate(first_near_best(errors, independent));
}

}  // namespace spherecast::detail
