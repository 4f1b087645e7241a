// Bounds on shares, amounts and other columns with a range: each from its own past errors.
#include <algorithm>
#include <cmath>

#include "assessment/bounds.hpp"
#include "sphere/geometry.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/quantile.hpp"

namespace spherecast::detail {
namespace {

using Values = Eigen::ArrayXd;

// A value near an end of its range varies less. On the scale sqrt(v - lowest) - sqrt(highest - v)
// its errors have much the same size anywhere, as they have on the arcsine's.
Values stabilised(const Values& values, const Range& range) {
  Values above = (values - range.lowest).max(0.0).sqrt();
  if (std::isinf(range.highest)) return above;
  return above - (range.highest - values).max(0.0).sqrt();
}

double unstabilised(double stable, const Range& range) {
  const double width = range.highest - range.lowest;
  if (stable <= (std::isinf(width) ? 0 : -std::sqrt(width))) return range.lowest;
  if (stable >= std::sqrt(width)) return range.highest;
  const double above =
      std::isinf(width) ? stable : (stable + std::sqrt(2 * width - stable * stable)) / 2;
  return std::min(range.highest, range.lowest + above * above);
}

/// The parts of a season's cycle, in each of which errors may have a size of their own.
class Phases {
 public:
  explicit Phases(const ErrorModel& errors)
      : rolling_(errors.rolling()),
        period_(errors.period()),
        count_(std::min(rounded(period_), kMostPhases)) {
    const std::vector<Index>& rows = rolling_.outcome_rows;
    // Over fewer cycles, a phase could not be told from a spell.
    if (real(rows.back() + 1 - rows.front()) < kFewestCycles * period_) count_ = 1;
    of_outcomes_.reserve(rows.size());
    for (const Index row : rows) of_outcomes_.push_back(of_row(row));
  }

  [[nodiscard]] Index of_row(Index row) const {
    const double cycles = (real(row) + 0.5) / period_;
    return static_cast<Index>((cycles - std::floor(cycles)) * real(count_));
  }

  [[nodiscard]] Index of_case(Index i) const { return of_outcomes_[rolling_.cases[i].outcome]; }

  /// For each phase, the case that forecast it last, at the shortest step that ever did.
  [[nodiscard]] std::vector<Index> latest_cases() const {
    std::vector<Index> latest(count_, -1);
    for (Index i = 0; i < length_of(rolling_.cases); ++i) {
      Index& own = latest[of_case(i)];
      if (own < 0 || rolling_.cases[own].step == rolling_.cases[i].step) own = i;
    }
    return latest;
  }

  /// From the `sizes` of the first cases' errors, each phase's over the usual one. They are shrunk
  /// towards 1 by the F statistic of an analysis of variance, in which an outcome counts once.
  [[nodiscard]] Values factors(const Eigen::Ref<const Values>& sizes) const {
    if (count_ == 1) return Values::Ones(1);
    Values sums = Values::Zero(length_of(of_outcomes_));
    Values cases = sums;
    for (Index i = 0; i < sizes.size(); ++i) {
      sums[rolling_.cases[i].outcome] += sizes[i];
      ++cases[rolling_.cases[i].outcome];
    }
    Values totals = Values::Zero(count_);
    Values counts = totals;
    double squares = 0;
    for (Index outcome = 0; outcome < sums.size(); ++outcome) {
      if (cases[outcome] == 0) continue;
      const double size = sums[outcome] / cases[outcome];
      totals[of_outcomes_[outcome]] += size;
      ++counts[of_outcomes_[outcome]];
      squares += size * size;
    }
    const double usual = totals.sum() / counts.sum();
    const double freedom = counts.sum() - real(count_);
    const Values means = (counts > 0).select(totals / counts, usual);
    const double between = (counts * (means - usual).square()).sum() / real(count_ - 1);
    const double within = std::max(0.0, squares - (means * totals).sum()) / freedom;
    if (freedom < real(count_) || between <= kChanceF * within) return Values::Ones(count_);
    return (means / usual).max(kLeastFactor).pow(1 - kChanceF * within / between);
  }

 private:
  // Conventions.
  static constexpr Index kMostPhases = 24;
  static constexpr double kFewestCycles = 3;
  static constexpr double kChanceF = 2;
  static constexpr double kLeastFactor = 0.01;

  const RollingErrors& rolling_;
  double period_;
  Index count_;
  std::vector<Index> of_outcomes_;
};

}  // namespace

// An error counts in both directions, since the bias of past forecasts need not persist.
Bounds bounds_in_range(const ErrorModel& errors, const Outlook& outlook, const Embedding& embedding,
                       double level, const Execution& execution) {
  const RollingErrors& rolling = errors.rolling();
  const Matrix centres = embedding.from_sphere(outlook.mean);
  const Index horizon = centres.rows();
  const double quantile = errors.adjusted(level).quantile;
  const Vector at_steps = errors.scales(level) / errors.joint_recent_factor();
  const Phases phases(errors);
  Values scales(horizon);
  std::vector<Index> positions(horizon);
  for (Index step = 0; step < horizon; ++step) {
    scales[step] = errors.interpolate(at_steps, outlook.first_lead + step);
    positions[step] = errors.position_of(outlook.first_lead + step);
  }

  const Index recent = errors.short_cases();
  const Index count = std::max(recent, errors.pool(positions.back()).second);
  // Each error is carried to where the series now stands at its phase. So the errors of a part that
  // has faded pass to the parts that took its place.
  const std::vector<Index> latest = phases.latest_cases();
  Matrix places(length_of(latest), rolling.forecasts.cols());
  for (Index phase = 0; phase < places.rows(); ++phase) {
    places.row(phase) = rolling.forecasts.row(std::max<Index>(0, latest[phase]));
  }
  Matrix carried(count, places.cols());
  for (Index i = 0; i < count; ++i) {
    rotate_into(rolling.forecasts.row(i), places.row(phases.of_case(i)), rolling.outcome_of(i),
                carried.row(i));
  }
  const Matrix forecasts = embedding.from_sphere(places);
  const Matrix outcomes = embedding.from_sphere(carried);
  const Values shrink =
      Values::NullaryExpr(count, [&](Index i) { return 1 / errors.past_scale(i); });

  Bounds bounds{centres, centres};
  const auto bound_column = [&](Index column) {
    const Range range = embedding.range(column).value_or(Range{});
    const Values expected = stabilised(forecasts.col(column), range);
    Values sizes = stabilised(outcomes.col(column), range);
    for (Index i = 0; i < count; ++i) {
      sizes[i] = std::abs(sizes[i] - expected[phases.of_case(i)]) * shrink[i];
    }
    const Values by_phase = phases.factors(sizes.head(recent));
    const Values evening = by_phase.inverse();
    for (Index i = 0; i < count; ++i) sizes[i] *= evening[phases.of_case(i)];
    const double spell = errors.recent_factor(sizes.head(recent).matrix());

    const Values stable = stabilised(centres.col(column), range);
    Vector sample(count);
    double size = 0;
    for (Index step = 0; step < horizon; ++step) {
      if (step == 0 || positions[step] != positions[step - 1]) {
        const auto [first, end] = errors.pool(positions[step]);
        sample.head(end - first) = sizes.segment(first, end - first);
        size = spell * quantile_of(sample.head(end - first), quantile);
      }
      const double width = size * scales[step] * by_phase[phases.of_row(outlook.first_row + step)];
      const double centre = centres(step, column);
      bounds.lower(step, column) = std::min(centre, unstabilised(stable[step] - width, range));
      bounds.upper(step, column) = std::max(centre, unstabilised(stable[step] + width, range));
    }
  };
  parallel_for(centres.cols(), real(30 * (count + horizon)), execution,
               [&](Index first, Index end) {
                 for (Index column = first; column < end; ++column) bound_column(column);
               });
  return bounds;
}

}  // namespace spherecast::detail
