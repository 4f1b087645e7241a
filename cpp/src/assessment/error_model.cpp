#include "assessment/error_model.hpp"

#include <algorithm>
#include <cmath>

#include "sphere/geometry.hpp"
#include "support/numbers.hpp"
#include "support/quantile.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// The constants of this file are conventions, round numbers that `make coverage` and `make
// accuracy` confirm.

// A random walk's errors grow as this power of the step.
constexpr double kRandomWalkPower = 0.5;

// The first so many steps tell how large errors are at present.
constexpr Index kShortSteps = 6;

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

/// `sizes` at `steps`, raised where needed so that each exceeds the last, if only slightly.
Vector strictly_increasing(Vector sizes, const std::vector<Index>& steps) {
  constexpr double kLeastGrowth = 0.005;  // For each e-fold of the step.
  sizes[0] = std::max(sizes[0], kLeastError);
  for (Index k = 1; k < sizes.size(); ++k) {
    const double span = real(steps[k]) / real(steps[k - 1]);
    sizes[k] = std::max(sizes[k], sizes[k - 1] * (1 + kLeastGrowth * std::log(span)));
  }
  return sizes;
}

Vector scales_of(const RollingErrors& rolling) {
  Vector means(length_of(rolling.steps));
  Vector counts(means.size());
  for (Index k = 0; k < means.size(); ++k) {
    const Index count = rolling.starts[k + 1] - rolling.starts[k];
    counts[k] = real(count);
    means[k] = rolling.distances.segment(rolling.starts[k], count).mean();
  }
  return strictly_increasing(isotonic_regression(means, counts), rolling.steps);
}

/// The correlation, at least 0, of pairs of errors.
class Agreement {
 public:
  void add(const RollingErrors& rolling, Index a, Index b) {
    const auto chord_length = [&](Index i) { return rolling.chord(i).norm(); };
    shared_ += rolling.chord(a).dot(rolling.chord(b));
    total_ += chord_length(a) * chord_length(b);
  }

  [[nodiscard]] double correlation() const { return std::clamp(shared_ / total_, 0.0, 1.0); }

 private:
  double shared_ = 0;
  double total_ = kLeastError * kLeastError;
};

Vector persistence_of(const RollingErrors& rolling) {
  const double random_walk = std::sqrt(0.5);  // The correlation of its first two errors.
  Vector persistence = Vector::Constant(length_of(rolling.steps), random_walk);
  for (Index k = 1; k < persistence.size(); ++k) {
    Agreement agreement;
    Index earlier = rolling.starts[k - 1];
    for (Index later = rolling.starts[k]; later < rolling.starts[k + 1]; ++later) {
      const Index origin = rolling.cases[later].origin;
      while (earlier < rolling.starts[k] - 1 && rolling.cases[earlier].origin < origin) ++earlier;
      if (rolling.cases[earlier].origin == origin) agreement.add(rolling, earlier, later);
    }
    persistence[k] =
        std::pow(agreement.correlation(), 1 / real(rolling.steps[k] - rolling.steps[k - 1]));
  }
  return persistence;
}

// n errors whose neighbours have the correlation r count as n (1 - r) / (1 + r).
Vector overlap_of(const RollingErrors& rolling) {
  return Vector::NullaryExpr(length_of(rolling.steps), [&](Index k) {
    Agreement agreement;
    for (Index i = rolling.starts[k] + 1; i < rolling.starts[k + 1]; ++i) {
      agreement.add(rolling, i - 1, i);
    }
    const double r = agreement.correlation();
    return 1 / std::max(1.0, real(rolling.starts[k + 1] - rolling.starts[k]) * (1 - r) / (1 + r));
  });
}

// The slope of log scale on log step over the last fourfold of steps. The fewer steps were seen,
// the more it leans to a random walk's.
double growth_of(const std::vector<Index>& steps, const Vector& scales) {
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
double scale_trend_of(const RollingErrors& rolling, const VectorRef& lengths) {
  constexpr double kLeastFactor = 0.93;
  constexpr double kMostFactor = 1.15;
  constexpr double kOverlap = 4;
  if (rolling.origins < 3) return 1;
  Vector sizes = Vector::Zero(rolling.origins);
  Vector counts = sizes;
  for (Index i = 0; i < lengths.size(); ++i) {
    sizes[rolling.cases[i].origin] += lengths[i];
    ++counts[rolling.cases[i].origin];
  }
  sizes = sizes.cwiseQuotient(counts);
  const Vector times = Vector::LinSpaced(rolling.origins, -1, 1);
  const double slope = times.dot(sizes) / times.squaredNorm();
  const double scatter = (sizes.array() - sizes.mean() - slope * times.array()).square().mean();
  const double slope_variance = kOverlap * scatter / times.squaredNorm() + kLeastError;
  return std::clamp(1 + slope * slope * slope / (slope * slope + slope_variance), kLeastFactor,
                    kMostFactor);
}

Vector recency_of(const RollingErrors& rolling, Index count) {
  constexpr double kRememberedRows = 8;
  return Vector::NullaryExpr(count, [&](Index i) {
    const RollingErrors::Case& each = rolling.cases[i];
    const Index age = rolling.outcome_rows.back() - rolling.outcome_rows[each.outcome];
    return std::exp(-real(age + 1) / kRememberedRows) / std::sqrt(real(rolling.steps[each.step]));
  });
}

// Kish's effective sample size. Forecasts of one outcome err alike, and so count together.
double effective_outcomes(const RollingErrors& rolling, const Vector& weights) {
  Vector sums = Vector::Zero(length_of(rolling.outcome_rows));
  for (Index i = 0; i < weights.size(); ++i) sums[rolling.cases[i].outcome] += weights[i];
  return 1 / ((sums / (sums.sum() + kSmallestSquarable)).squaredNorm() + kEpsilon);
}

}  // namespace

Index last_present(const Matrix& series, Index end) {
  Index row = end - 1;
  while (is_gap(series, row)) --row;
  return row;
}

ErrorModel::ErrorModel(const FittedModel& model, const Execution& execution)
    : rolling_(rolling_origin_errors(model, execution)),
      anchor_(model.series().row(last_present(model.series(), model.settled_rows()))),
      scales_(scales_of(rolling_)),
      recency_(recency_of(rolling_, rolling_.starts[std::min(kShortSteps, scales_.size())])),
      recent_outcomes_(effective_outcomes(rolling_, recency_)),
      growth_(growth_of(rolling_.steps, scales_)),
      persistence_(persistence_of(rolling_)),
      overlap_(overlap_of(rolling_)),
      lengths_(Vector::NullaryExpr(rolling_.distances.size(), [&](Index i) {
        return rolling_.distances[i] / past_scale(i);
      })) {
  const std::vector<double> periods = model.periods();
  if (!periods.empty()) period_ = *std::min_element(periods.begin(), periods.end());
  trend_factor_ = scale_trend_of(rolling_, lengths_.head(recency_.size()));
  recent_factor_ = recent_factor(lengths_.head(recency_.size()));
}

// Large errors come in spells, but a spell fades, and it may be chance.
double ErrorModel::recent_factor(const VectorRef& sizes) const {
  constexpr double kUsualErrors = 3;
  constexpr double kLasting = 0.6;
  constexpr double kMostChange = 4;
  const double usual = sizes.mean() + kSmallestSquarable;
  const double ratio =
      (recency_.dot(sizes) / usual + kUsualErrors) / (recency_.sum() + kUsualErrors);
  const double change = std::log(std::clamp(ratio, 1 / kMostChange, kMostChange));
  const double chance = (sizes.array() / usual - 1).square().mean() / recent_outcomes_;
  return std::exp(kLasting * change * change * change / (change * change + chance + kLeastError));
}

Index ErrorModel::position_of(Index lead) const {
  const std::vector<Index>& steps = rolling_.steps;
  return std::lower_bound(steps.begin(), steps.end() - 1, lead) - steps.begin();
}

std::pair<Index, Index> ErrorModel::pool(Index position) const {
  constexpr Index kNeighbours = 3;  // On each side. They span about a third to thrice its step.
  return {rolling_.starts[std::max<Index>(0, position - kNeighbours)],
          rolling_.starts[std::min(scales_.size(), position + kNeighbours + 1)]};
}

AdjustedLevel ErrorModel::adjusted(double level) const {
  require(level > 0 && level < 100, "the level is ", level,
          "; give a percentage between 0 and 100, such as 95");
  const double count = real(rolling_.origins);
  const double quantile = level / 100 * (count + 1) / count;
  if (quantile <= 1) return {quantile, 1};
  // The growth of a normal quantile, from the sample's last to the one that is wanted.
  return {1, std::sqrt(std::log(1 - level / 100) / -std::log(count + 1))};
}

// A scale that rests on few independent errors gives the outcome heavier tails, as in Student's t.
Vector ErrorModel::scales(double level) const {
  constexpr double kTailGrowth = 0.05;
  const double factor = adjusted(level).inflation * trend_factor_ * recent_factor_;
  return factor * scales_.array() * (1 - kTailGrowth * std::log1p(-level / 100) * overlap_.array());
}

Matrix ErrorModel::radii(const Vector& levels) const {
  Matrix sizes(levels.size(), scales_.size());
  for (Index i = 0; i < levels.size(); ++i) sizes.row(i) = scales(levels[i]);
  Vector sample;
  for (Index k = 0; k < sizes.cols(); ++k) {
    const auto [first, end] = pool(k);
    sample = lengths_.segment(first, end - first);
    const bool sorts = levels.size() > 1;
    if (sorts) std::sort(sample.begin(), sample.end());
    for (Index i = 0; i < levels.size(); ++i) {
      const double quantile = adjusted(levels[i]).quantile;
      sizes(i, k) *= sorts ? quantile_of_sorted(sample, quantile) : quantile_of(sample, quantile);
    }
  }
  for (auto row : sizes.rowwise()) row = strictly_increasing(row, rolling_.steps);
  return sizes;
}

double ErrorModel::interpolate(const VectorRef& values, Index lead) const {
  const std::vector<Index>& steps = rolling_.steps;
  const Index k = position_of(lead);
  if (steps[k] == lead) return values[k];
  const double power = steps[k] < lead ? growth_
                                       : std::log(values[k] / values[k - 1]) /
                                             std::log(real(steps[k]) / real(steps[k - 1]));
  return values[k] * std::pow(real(lead) / real(steps[k]), power);
}

Matrix ErrorModel::tangents(Index end) const {
  Matrix errors(end, anchor_.size());
  for (Index i = 0; i < end; ++i) {
    errors.row(i) =
        error_at(anchor_, rolling_.forecasts.row(i), rolling_.outcome_of(i)) / past_scale(i);
  }
  return errors;
}

void ErrorModel::displace(const PointRef& mean, Eigen::Ref<Point> error) const {
  constexpr double kShortOfAntipode = 1 - 1e-9;
  if (const double length = error.norm(); length > kPi) error *= kPi * kShortOfAntipode / length;
  rotate_into(anchor_, mean, error, error);
  exp_into(mean, error, error);
}

}  // namespace spherecast::detail
