// Bounds on angles, and on any other columns that have no range.
#include "assessment/bounds.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/numbers.hpp"
#include "support/ordering.hpp"
#include "support/parallel.hpp"
#include "support/quantile.hpp"

namespace spherecast::detail {
namespace {

/// Widens the `bounds` of one cell, which start at the forecast, by `down` and `up`.
void reach(Bounds& bounds, Index step, Index column, double down, double up,
           const Embedding& embedding) {
  // A ten-thousandth of a degree short of a full turn, so that the two ends differ.
  constexpr double kWholeCircle = 1 - 1 / 3.6e6;
  const double turn = embedding.turn(column);
  double lower = bounds.lower(step, column) - std::max(down, 0.0);
  double upper = bounds.upper(step, column) + std::max(up, 0.0);
  // Two ends that meet behind the forecast would read as no width at all.
  if (turn > 0 && upper - lower > turn * kWholeCircle) {
    lower = std::min(embedding.wrap(0, column), embedding.wrap(turn / 2, column));
    upper = lower + turn * kWholeCircle;
  }
  bounds.lower(step, column) = embedding.wrap(lower, column);
  bounds.upper(step, column) = embedding.wrap(upper, column);
}

/// The size that errors in the direction `sign` exceed by the part `tail` of their `weights`. Each
/// also counts in the other direction, by the factor `mirrored`. `order` has the smallest first.
double size_with_tail(const VectorRef& errors, const Vector& weights,
                      const std::vector<Index>& order, double sign, double mirrored, double tail) {
  double left = tail * (1 + mirrored) * weights.sum();
  for (auto i = order.rbegin(); i != order.rend(); ++i) {
    left -= weights[*i] * (sign * errors[*i] > 0 ? 1 : mirrored);
    if (left < 0) return std::abs(errors[*i]);
  }
  return 0;
}

// Wind that blows from one quarter turns otherwise than wind from another, so an error counts for
// more if it followed a like forecast. The interval may then be lopsided, as far as there are
// independent errors to show it.
Bounds angle_bounds(const ErrorModel& errors, const Outlook& outlook, const Embedding& embedding,
                    double level) {
  // Conventions: a von Mises kernel some 35 degrees wide, over a floor.
  constexpr double kConcentration = 3;
  constexpr double kLeastWeight = 0.1;
  constexpr double kMirroredErrors = 3;
  const RollingErrors& rolling = errors.rolling();
  const double turn = embedding.turn(0);
  const Matrix forecasts = embedding.from_sphere(rolling.forecasts);
  const Matrix outcomes = embedding.from_sphere(rolling.outcomes);
  const Vector turns = Vector::NullaryExpr(forecasts.rows(), [&](Index i) {
    return std::remainder(outcomes(rolling.cases[i].outcome, 0) - forecasts(i, 0), turn) /
           errors.past_scale(i);
  });
  const double tail = (1 - errors.adjusted(level).quantile) / 2;
  const Vector scales = errors.scales(level);

  const Matrix centres = embedding.from_sphere(outlook.mean);
  Bounds bounds{centres, centres};
  std::vector<Index> order;
  for (Index step = 0, sorted = -1; step < centres.rows(); ++step) {
    const Index position = errors.position_of(outlook.first_lead + step);
    const auto [first, end] = errors.pool(position);
    const auto own = turns.segment(first, end - first);
    if (std::exchange(sorted, position) != position) order = ascending_order(own.cwiseAbs());
    const Vector cosines = rolling.forecasts.middleRows(first, own.size())
                               .lazyProduct(outlook.mean.row(step).transpose());
    const Vector weights = kLeastWeight + (kConcentration * (cosines.array() - 1)).exp();
    const double mirrored = std::min(1.0, kMirroredErrors * errors.overlap(position));
    const double scale = errors.interpolate(scales, outlook.first_lead + step);
    reach(bounds, step, 0, scale * size_with_tail(own, weights, order, -1, mirrored, tail),
          scale * size_with_tail(own, weights, order, 1, mirrored, tail), embedding);
  }
  return bounds;
}

// The past errors are added to the forecast, each in both directions, since the bias of past
// forecasts need not persist.
Bounds displaced_bounds(const ErrorModel& errors, const Outlook& outlook,
                        const Embedding& embedding, double level, const Execution& execution) {
  const MatrixRef& mean = outlook.mean;
  const double tail = (1 - errors.adjusted(level).quantile) / 2;
  const Vector scales = errors.scales(level);
  const Matrix tangents = errors.tangents(length_of(errors.rolling().cases));
  const Matrix centres = embedding.from_sphere(mean);
  Bounds bounds{centres, centres};

  const auto bound_step = [&](Index step) {
    const Index lead = outlook.first_lead + step;
    const auto [first, end] = errors.pool(errors.position_of(lead));
    const Index count = end - first;
    Matrix points(2 * count, mean.cols());
    points.topRows(count) = errors.interpolate(scales, lead) * tangents.middleRows(first, count);
    points.bottomRows(count) = -points.topRows(count);
    for (Index i = 0; i < points.rows(); ++i) errors.displace(mean.row(step), points.row(i));
    const Matrix outcomes = embedding.from_sphere(points);
    for (Index column = 0; column < centres.cols(); ++column) {
      Vector changes = outcomes.col(column).array() - centres(step, column);
      if (const double turn = embedding.turn(column); turn > 0) {
        for (double& change : changes) change = std::remainder(change, turn);
      }
      const double down = -quantile_of(changes, tail);
      reach(bounds, step, column, down, quantile_of(changes, 1 - tail), embedding);
    }
  };
  const double cost = real(10 * errors.rolling().origins) * (100 + 20 * real(mean.cols()));
  parallel_for(mean.rows(), cost, execution, [&](Index begin, Index end) {
    for (Index step = begin; step < end; ++step) bound_step(step);
  });
  return bounds;
}

}  // namespace

Bounds bounds_of(const ErrorModel& errors, const Outlook& outlook, const Embedding& embedding,
                 double level, const Execution& execution) {
  const Index columns = embedding.from_sphere(errors.anchor()).cols();
  bool in_range = true;
  for (Index column = 0; column < columns; ++column) {
    in_range = in_range && embedding.range(column).has_value();
  }
  if (in_range) return bounds_in_range(errors, outlook, embedding, level, execution);
  if (columns == 1 && embedding.turn(0) > 0) return angle_bounds(errors, outlook, embedding, level);
  return displaced_bounds(errors, outlook, embedding, level, execution);
}

}  // namespace spherecast::detail
