// Learning the size and shape of a model's errors. regions.cpp turns them into intervals.
#include <algorithm>

#include "assessment/rolling_origin.hpp"
#include "sphere/series.hpp"
#include "spherecast/intervals.hpp"
#include "support/numbers.hpp"

namespace spherecast {
namespace {

using detail::length_of;
using detail::real;

// A random walk's errors grow as this power of the step.
constexpr double kRandomWalkPower = 0.5;

// The rising sequence nearest to `values` under `weights`, by pooling adjacent violators.
Vector isotonic_regression(Vector values, const Vector& weights) {
  for (Index end = 1; end < values.size(); ++end) {
    double weight = weights[end];
    for (Index begin = end - 1; begin >= 0 && values[begin] > values[end]; --begin) {
      const double pooled =
          (values[end] * weight + values[begin] * weights[begin]) / (weight + weights[begin]);
      weight += weights[begin];
      values.segment(begin, end - begin + 1).setConstant(pooled);
    }
  }
  return values;
}

Vector scales_of(const detail::RollingErrors& rolling) {
  const Index count = length_of(rolling.steps);
  Vector means(count);
  Vector weights(count);
  for (Index k = 0; k < count; ++k) {
    const std::vector<Index> known = detail::present_rows(rolling.errors[k]);
    double total = 0;
    for (const Index origin : known) total += rolling.errors[k].row(origin).norm();
    weights[k] = real(length_of(known));
    means[k] = total / weights[k];
  }
  return detail::strictly_increasing(isotonic_regression(means, weights), rolling.steps);
}

Vector persistence_of(const detail::RollingErrors& rolling) {
  const double random_walk = std::sqrt(0.5);  // The correlation of its first two errors.
  Vector persistence = Vector::Constant(length_of(rolling.steps), random_walk);
  for (Index k = 1; k < persistence.size(); ++k) {
    const Matrix& earlier = rolling.errors[k - 1];
    const Matrix& later = rolling.errors[k];
    double shared = 0;
    double total = detail::kLeastError * detail::kLeastError;
    for (Index origin = 0; origin < later.rows(); ++origin) {
      if (is_gap(earlier, origin) || is_gap(later, origin)) continue;
      shared += earlier.row(origin).dot(later.row(origin));
      total += earlier.row(origin).norm() * later.row(origin).norm();
    }
    persistence[k] = std::pow(std::clamp(shared / total, 0.0, 1.0),
                              1 / real(rolling.steps[k] - rolling.steps[k - 1]));
  }
  return persistence;
}

// The slope of log scale on log step over the last fourfold of steps. The fewer steps were seen,
// the more it leans to a random walk's.
double growth_of(const std::vector<Index>& steps, const Vector& scales) {
  // Empirical, from no recorded search. `make coverage` measures their effect.
  constexpr Index kFittedRatio = 4;
  constexpr Index kPriorSteps = 4;
  constexpr double kSteepest = 1.5;  // Derived: the power of an integrated random walk.
  const Index last = length_of(steps) - 1;
  if (last == 0) return kRandomWalkPower;
  const Index from =
      std::lower_bound(steps.begin(), steps.end() - 2, steps[last] / kFittedRatio) - steps.begin();
  const double seen =
      std::log(scales[last] / scales[from]) / std::log(real(steps[last]) / real(steps[from]));
  const double weight = real(steps[last]) / real(steps[last] + kPriorSteps);
  return std::min(kSteepest, weight * seen + (1 - weight) * kRandomWalkPower);
}

// Errors at the real origin over those of the replay. They fall as a model learns from more rows,
// and rise as a series grows rougher. The line through the origins is shrunk unless it stands
// clear of their scatter, in which neighbours overlap.
double scale_trend_of(const detail::RollingErrors& rolling, const Vector& scales) {
  // Empirical, from no recorded search. `make coverage` measures their effect.
  constexpr double kLeastFactor = 0.96;
  constexpr double kMostFactor = 1.15;
  constexpr Index kShortSteps = 6;
  constexpr double kOverlap = 4;
  const Index origins = rolling.errors.front().rows();
  if (origins < 3) return 1;
  Vector sizes = Vector::Zero(origins);
  Vector counts = Vector::Zero(origins);
  for (Index k = 0; k < std::min(kShortSteps, scales.size()); ++k) {
    for (const Index origin : detail::present_rows(rolling.errors[k])) {
      sizes[origin] += rolling.errors[k].row(origin).norm() / scales[k];
      ++counts[origin];
    }
  }
  sizes = sizes.cwiseQuotient(counts);
  const Vector times = Vector::LinSpaced(origins, -1, 1);
  const double slope = times.dot(sizes) / times.squaredNorm();
  const double scatter = (sizes.array() - sizes.mean() - slope * times.array()).square().mean();
  const double slope_variance = kOverlap * scatter / times.squaredNorm() + detail::kLeastError;
  return std::clamp(1 + slope * slope * slope / (slope * slope + slope_variance), kLeastFactor,
                    kMostFactor);
}

Index last_present(const Matrix& series, Index end) {
  while (is_gap(series, --end)) continue;
  return end;
}

Index trailing_gaps_of(const Matrix& series) {
  return series.rows() - 1 - last_present(series, series.rows());
}

}  // namespace

Uncertainty::Uncertainty(const FittedModel& model, const Execution& execution)
    : trailing_gaps_(trailing_gaps_of(model.series())),
      anchor_(model.series().row(last_present(model.series(), model.settled_rows()))) {
  const detail::RollingErrors rolling = detail::rolling_origin_errors(model, anchor_, execution);
  notes_ = rolling.notes;
  steps_ = rolling.steps;
  origins_ = rolling.errors.front().rows();
  scales_ = scales_of(rolling);
  persistence_ = persistence_of(rolling);
  growth_ = growth_of(steps_, scales_);

  const Index count = length_of(steps_);
  Matrix scaled(origins_ * count, anchor_.size());
  std::vector<Index> starts{0};
  for (Index k = 0; k < count; ++k) {
    Index row = starts.back();
    for (const Index origin : detail::present_rows(rolling.errors[k])) {
      scaled.row(row++) = rolling.errors[k].row(origin) / scales_[k];
    }
    starts.push_back(row);
  }
  errors_ = scaled.topRows(starts.back());
  scales_ *= scale_trend_of(rolling, scales_);

  // By convention, this many on each side span leads from about half to twice a step's own.
  constexpr Index kNeighbours = 3;
  for (Index k = 0; k < count; ++k) {
    const Index first = starts[std::max<Index>(0, k - kNeighbours)];
    const Index end = starts[std::min(count, k + kNeighbours + 1)];
    pools_.push_back({first, errors_.middleRows(first, end - first).rowwise().norm()});
    std::sort(pools_.back().lengths.begin(), pools_.back().lengths.end());
  }
}

Uncertainty Uncertainty::moved_to(const FittedModel& model) const {
  Uncertainty moved = *this;
  moved.trailing_gaps_ = trailing_gaps_of(model.series());
  return moved;
}

Index Uncertainty::position_of(Index step) const {
  return std::lower_bound(steps_.begin(), steps_.end() - 1, step) - steps_.begin();
}

MatrixRef Uncertainty::errors_near(Index step) const {
  const Pool& pool = pools_[position_of(step)];
  return errors_.middleRows(pool.first, pool.lengths.size());
}

double Uncertainty::interpolate(const VectorRef& values, Index step) const {
  const Index k = position_of(step);
  const double power = steps_[k] <= step ? growth_
                                         : std::log(values[k] / values[k - 1]) /
                                               std::log(real(steps_[k]) / real(steps_[k - 1]));
  return values[k] * std::pow(real(step) / real(steps_[k]), power);
}

}  // namespace spherecast
