// Radii, bounds and sample paths from a model's scaled errors.
#include <algorithm>

#include "assessment/rolling_origin.hpp"
#include "sphere/checks.hpp"
#include "sphere/geometry.hpp"
#include "spherecast/intervals.hpp"
#include "support/ordering.hpp"
#include "support/parallel.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

using detail::real;

// A ten-thousandth of a degree short of a full turn, so that the two ends differ.
constexpr double kWholeCircle = 1 - 1 / 3.6e6;

// What to ask of a sample from few origins so that it covers `level` of new outcomes: a higher
// quantile, and past the sample's edge a factor as well.
struct AdjustedLevel {
  double quantile;
  double inflation;
};

AdjustedLevel adjusted_level(double level, Index origins) {
  detail::require(level > 0 && level < 100, "the level is ", level,
                  "; give a percentage between 0 and 100, such as 95");
  const double count = real(origins);
  const double quantile = level / 100 * (count + 1) / count;
  if (quantile <= 1) return {quantile, 1};
  // The growth of a normal quantile, from the sample's last to the one that is wanted.
  return {1, std::sqrt(std::log(1 - level / 100) / -std::log(count + 1))};
}

double quantile_of_sorted(const Vector& sorted, double probability) {
  const double position = probability * real(sorted.size() - 1);
  const auto below = static_cast<Index>(position);
  const Index above = std::min(below + 1, sorted.size() - 1);
  return sorted[below] + (position - real(below)) * (sorted[above] - sorted[below]);
}

// The point that `error`, tangent at `anchor`, reaches from `mean`. It stops at the antipode.
void displace(const Point& anchor, const PointRef& mean, detail::PointOut error) {
  const double length = error.norm();
  constexpr double kShortOfAntipode = 1 - 1e-9;
  if (length > detail::kPi) error *= detail::kPi * kShortOfAntipode / length;
  detail::rotate_into(anchor, mean, error, error);
  detail::exp_into(mean, error, error);
}

}  // namespace

void Uncertainty::require_forecast(const MatrixRef& mean) const {
  detail::require(mean.cols() == anchor_.size(), "the forecast has ", mean.cols(),
                  " coordinates and the model has ", anchor_.size());
  detail::require_finite(mean, "the forecast");
}

Vector Uncertainty::radii(double level) const {
  const AdjustedLevel adjusted = adjusted_level(level, origins_);
  Vector sizes = adjusted.inflation * scales_;
  for (Index k = 0; k < sizes.size(); ++k) {
    sizes[k] *= quantile_of_sorted(pools_[k].lengths, adjusted.quantile);
  }
  return detail::strictly_increasing(std::move(sizes), steps_);
}

Vector Uncertainty::radius(Index horizon, double level) const {
  detail::require(horizon >= 1 && horizon <= kMaxHorizon, "the horizon is ", horizon,
                  "; give a number of steps from 1 to ", kMaxHorizon);
  const Vector sizes = radii(level);
  return Vector::NullaryExpr(horizon, [&](Index step) {
    return std::min(detail::kPi, interpolate(sizes, lead_of(step)));
  });
}

Bounds Uncertainty::bounds(const MatrixRef& mean, const Embedding& embedding, double level,
                           const Execution& execution) const {
  require_forecast(mean);
  const AdjustedLevel adjusted = adjusted_level(level, origins_);
  const Matrix centres = embedding.from_sphere(mean);
  Bounds bounds{centres, centres};

  const auto bound_step = [&](Index step) {
    // Each error counts in both directions, since the bias of past forecasts need not persist.
    const MatrixRef errors = errors_near(lead_of(step));
    const Index count = 2 * errors.rows();
    const Index tail = detail::rounded((1 - adjusted.quantile) / 2 * real(count - 1));
    Matrix outcomes(count, mean.cols());
    outcomes.topRows(count / 2) = adjusted.inflation * interpolate(scales_, lead_of(step)) * errors;
    outcomes.bottomRows(count / 2) = -outcomes.topRows(count / 2);
    for (Index i = 0; i < count; ++i) displace(anchor_, mean.row(step), outcomes.row(i));
    Matrix columns = embedding.from_sphere(outcomes).transpose();

    for (Index column = 0; column < columns.rows(); ++column) {
      double* const values = columns.row(column).data();
      const double centre = centres(step, column);
      const double turn = embedding.turn(column);
      if (turn > 0) {
        for (double& value : columns.row(column)) {
          value = centre + std::remainder(value - centre, turn);
        }
      }
      std::nth_element(values, values + tail, values + count);
      double lower = std::min(centre, values[tail]);
      std::nth_element(values + tail, values + count - 1 - tail, values + count);
      double upper = std::max(centre, values[count - 1 - tail]);
      // Two ends that meet behind the forecast would read as no width at all.
      if (turn > 0 && upper - lower > turn * kWholeCircle) {
        lower = std::min(embedding.wrap(0, column), embedding.wrap(turn / 2, column));
        upper = lower + turn * kWholeCircle;
      }
      bounds.lower(step, column) = embedding.wrap(lower, column);
      bounds.upper(step, column) = embedding.wrap(upper, column);
    }
  };
  detail::parallel_for(mean.rows(), real(10 * origins_) * (100 + 20 * real(mean.cols())), execution,
                       [&](Index begin, Index end) {
                         for (Index step = begin; step < end; ++step) bound_step(step);
                       });
  return bounds;
}

// Each path's error follows an autoregression on resampled errors. Mixing thins their tails, so at
// each step the lengths are put back, rank for rank, to those that `radius` describes.
Matrix Uncertainty::paths(const MatrixRef& mean, Index count, std::uint64_t seed,
                          const Execution& execution) const {
  constexpr Index kMostPaths = 1'000'000;
  require_forecast(mean);
  detail::require(
      count >= 1 && count <= kMostPaths && real(count) * real(mean.size()) <= kMaxForecastCells,
      "cannot draw ", count, " paths; give from 1 to ", kMostPaths, ", with at most ",
      kMaxForecastCells, " values");
  detail::Random random(seed);
  Matrix out(count * mean.rows(), mean.cols());
  Matrix states = Matrix::Zero(count, mean.cols());

  Matrix sizes(count, scales_.size());
  for (Index rank = 0; rank < count; ++rank) {
    // A stratified draw, whose margins keep the level inside (0, 100).
    constexpr double kMargin = 0.001;
    constexpr double kWidth = 0.998;
    sizes.row(rank) = radii(100 * (real(rank) + kMargin + kWidth * random.uniform()) / real(count));
  }

  for (Index step = 0; step < mean.rows(); ++step) {
    detail::poll(execution);
    const MatrixRef errors = errors_near(lead_of(step));
    const double kept = step == 0 ? 0 : persistence_[position_of(lead_of(step))];
    for (Index path = 0; path < count; ++path) {
      const double fresh = std::copysign(std::sqrt(1 - kept * kept), random.uniform() - 0.5);
      states.row(path) = kept * states.row(path) + fresh * errors.row(random.below(errors.rows()));
    }

    const std::vector<Index> ranked = detail::ascending_order(states.rowwise().norm());
    for (Index rank = 0; rank < count; ++rank) {
      auto point = out.row(ranked[rank] * mean.rows() + step);
      point = interpolate(sizes.row(rank), lead_of(step)) * states.row(ranked[rank]).normalized();
      displace(anchor_, mean.row(step), point);
    }
  }
  return out;
}

}  // namespace spherecast
