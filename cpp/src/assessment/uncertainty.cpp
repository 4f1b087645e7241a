// Learning the size and shape of a model's errors. regions.cpp turns them into intervals.
#include <algorithm>
#include <numeric>

#include "assessment/rehearsal.hpp"
#include "sphere/checks.hpp"
#include "spherecast/intervals.hpp"
#include "support/numbers.hpp"

namespace spherecast {
namespace {

using detail::length_of;
using detail::real;

// Keeps the scales of an exactly predictable series positive, and so their ratios defined.
constexpr double kLeastScale = 1e-15;

// Even errors that look flat cannot shrink with the lead, and are allowed to creep up.
constexpr double kLeastGrowth = 0.005;

// The rising sequence nearest to `values` under `weights`, by pooling adjacent violators.
Vector rising(Vector values, const Vector& weights) {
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

Vector scales_of(const detail::Rehearsal& rehearsal) {
  const Index count = length_of(rehearsal.steps);
  Vector means(count);
  Vector weights(count);
  for (Index k = 0; k < count; ++k) {
    const std::vector<Index> known = detail::present_rows(rehearsal.errors[k]);
    double total = 0;
    for (const Index origin : known) total += rehearsal.errors[k].row(origin).norm();
    weights[k] = real(length_of(known));
    means[k] = std::max(kLeastScale, total / weights[k]);
  }
  Vector scales = rising(means, weights);
  for (Index k = 1; k < count; ++k) {
    const double stretch = real(rehearsal.steps[k]) / real(rehearsal.steps[k - 1]);
    scales[k] = std::max(scales[k], scales[k - 1] * std::pow(stretch, kLeastGrowth));
  }
  return scales;
}

Vector persistence_of(const detail::Rehearsal& rehearsal) {
  Vector persistence = Vector::Constant(length_of(rehearsal.steps), std::sqrt(0.5));
  for (Index k = 1; k < persistence.size(); ++k) {
    const Matrix& earlier = rehearsal.errors[k - 1];
    const Matrix& later = rehearsal.errors[k];
    double shared = 0;
    double total = kLeastScale * kLeastScale;
    for (Index origin = 0; origin < later.rows(); ++origin) {
      if (is_gap(earlier, origin) || is_gap(later, origin)) continue;
      shared += earlier.row(origin).dot(later.row(origin));
      total += earlier.row(origin).norm() * later.row(origin).norm();
    }
    persistence[k] = std::pow(std::clamp(shared / total, 0.0, 1.0),
                              1 / real(rehearsal.steps[k] - rehearsal.steps[k - 1]));
  }
  return persistence;
}

// The slope of log scale on log step over the last fourfold of steps. The fewer steps were seen,
// the more it leans to a random walk's.
double growth_of(const std::vector<Index>& steps, const Vector& scales) {
  const Index last = length_of(steps) - 1;
  if (last == 0) return 0.5;
  const Index from =
      std::lower_bound(steps.begin(), steps.end() - 2, steps[last] / 4) - steps.begin();
  const double seen =
      std::log(scales[last] / scales[from]) / std::log(real(steps[last]) / real(steps[from]));
  const double trust = real(steps[last]) / real(steps[last] + 4);
  return std::min(1.5, trust * seen + (1 - trust) * 0.5);
}

}  // namespace

Uncertainty::Uncertainty(const FittedModel& model, const Execution& execution)
    : anchor_(model.series().row(detail::present_rows(model.series()).back())) {
  const detail::Rehearsal rehearsal = detail::rehearse(model, anchor_, execution);
  steps_ = rehearsal.steps;
  origins_ = rehearsal.errors.front().rows();
  scales_ = scales_of(rehearsal);
  persistence_ = persistence_of(rehearsal);
  growth_ = growth_of(steps_, scales_);

  std::vector<std::pair<double, Point>> pool;
  for (Index k = 0; k < length_of(steps_); ++k) {
    for (const Index origin : detail::present_rows(rehearsal.errors[k])) {
      const Point error = rehearsal.errors[k].row(origin) / scales_[k];
      pool.emplace_back(error.norm(), error);
    }
  }
  std::stable_sort(pool.begin(), pool.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  errors_.resize(length_of(pool), anchor_.size());
  lengths_.resize(length_of(pool));
  for (Index i = 0; i < lengths_.size(); ++i) {
    lengths_[i] = pool[i].first;
    errors_.row(i) = pool[i].second;
  }
}

double Uncertainty::scale(Index step) const {
  const Index below = std::upper_bound(steps_.begin(), steps_.end(), step) - steps_.begin() - 1;
  const double power = below + 1 == length_of(steps_)
                           ? growth_
                           : std::log(scales_[below + 1] / scales_[below]) /
                                 std::log(real(steps_[below + 1]) / real(steps_[below]));
  return scales_[below] * std::pow(real(step) / real(steps_[below]), power);
}

}  // namespace spherecast
