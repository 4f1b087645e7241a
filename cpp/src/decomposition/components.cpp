#include "decomposition/components.hpp"

#include <algorithm>
#include <utility>

#include "decomposition/phases.hpp"
#include "mean/centre.hpp"
#include "regression/harmonics.hpp"
#include "regression/smoother.hpp"
#include "sphere/geometry.hpp"
#include "sphere/tangents.hpp"
#include "structural_breaks/levelling.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

Matrix pattern_of(Decomposition& parts, Estimator estimator, const Execution& execution) {
  const Index phases = phase_count(parts.seasons);
  if (phases == 1) return parts.detrended_mean;
  if (phases == 0) {
    return fit_harmonics(parts.seasons, log_rows(parts.detrended_mean, parts.detrended, execution),
                         execution);
  }
  Matrix means = phase_means(parts.detrended, phases, estimator, parts.notes, execution);
  for (Index phase = 0; phase < phases; ++phase) {
    if (!is_gap(means, phase)) continue;
    means.row(phase) = parts.detrended_mean;
    add_note(parts.notes, "some phases of the season are never observed, and take the mean");
  }
  return means;
}

// Smooth but for the breaks of `parts`.
Matrix trend_of(const Matrix& series, Decomposition& parts, const Smoothing& smoothing,
                const Execution& execution) {
  const auto smooth = [&](const Matrix& rows) {
    return Smoother::of_series(rows, smoothing, execution)
        .solve_or_fall_back(row_times(0, rows.rows(), rows.rows()), parts.bandwidth, parts.notes,
                            execution);
  };
  if (parts.breaks.empty()) return smooth(series);
  return with_breaks(smooth(without_breaks(series, parts.breaks, execution)), parts.breaks,
                     execution);
}

}  // namespace

Matrix remove_component(const Matrix& component, const Matrix& series, const Point& reference,
                        const Execution& execution) {
  Matrix out(series.rows(), series.cols());
  for_each_row(out.rows(), out.cols(), execution, [&](Index row) {
    rotate_into(component.row(row), reference, series.row(row), out.row(row));
  });
  return out;
}

Matrix restore_component(const MatrixRef& component, Matrix series, const Point& reference,
                         const Execution& execution) {
  for_each_row(series.rows(), series.cols(), execution, [&](Index row) {
    rotate_into(reference, component.row(row), series.row(row), series.row(row));
  });
  return series;
}

Matrix rotate_rows(const Point& from, const Point& to, Matrix rows, const Execution& execution) {
  for_each_row(rows.rows(), rows.cols(), execution,
               [&](Index row) { rotate_into(from, to, rows.row(row), rows.row(row)); });
  return rows;
}

Index phase_count(const std::vector<Season>& seasons) {
  if (seasons.empty()) return 1;
  const Index whole = rounded(seasons[0].period);
  const bool free_phases = real(whole) == seasons[0].period && seasons[0].harmonics == whole / 2;
  return seasons.size() == 1 && free_phases ? whole : 0;
}

Decomposition remove_trend(Matrix series, double bandwidth, const Smoothing& smoothing,
                           const Execution& execution, std::vector<Break> breaks) {
  Decomposition parts;
  parts.breaks = std::move(breaks);
  parts.observed = std::move(series);
  parts.bandwidth = bandwidth;
  parts.observed_mean = centre_of(parts.observed, parts.notes, execution);
  parts.trend = trend_of(parts.observed, parts, smoothing, execution);
  parts.detrended = remove_component(parts.trend, parts.observed, parts.observed_mean, execution);
  parts.detrended_mean = centre_of(parts.detrended, parts.notes, execution);
  return parts;
}

void remove_seasons(Decomposition& parts, std::vector<Season> seasons, Estimator estimator,
                    const Execution& execution) {
  parts.seasons = std::move(seasons);
  parts.pattern = pattern_of(parts, estimator, execution);
  parts.seasonal = seasonal_rows(parts, 0, parts.observed.rows(), execution);
  parts.resid = remove_component(parts.seasonal, parts.detrended, parts.detrended_mean, execution);
}

Decomposition backfit(Matrix series, double bandwidth, const std::vector<Season>& seasons,
                      const Smoothing& smoothing, const Execution& execution,
                      std::vector<Break> breaks) {
  // A fixed number, so that every series passes through the same steps.
  constexpr Index kFurtherPasses = 3;
  Decomposition parts =
      remove_trend(std::move(series), bandwidth, smoothing, execution, std::move(breaks));
  remove_seasons(parts, seasons, smoothing.estimator, execution);
  for (Index pass = 0; pass < kFurtherPasses && !seasons.empty(); ++pass) {
    const Matrix deseasoned =
        restore_component(parts.trend, parts.resid, parts.observed_mean, execution);
    parts.trend = trend_of(deseasoned, parts, smoothing, execution);
    parts.detrended = remove_component(parts.trend, parts.observed, parts.observed_mean, execution);
    remove_seasons(parts, seasons, smoothing.estimator, execution);
  }
  return parts;
}

void remove_regression(Decomposition& parts, Matrix series, Matrix regression,
                       const Execution& execution) {
  parts.adjusted = std::exchange(parts.observed, std::move(series));
  parts.regression = std::move(regression);
  parts.detrended = remove_component(parts.trend, parts.observed, parts.observed_mean, execution);
  const Matrix deseasoned =
      remove_component(parts.seasonal, parts.detrended, parts.detrended_mean, execution);
  parts.resid = remove_component(parts.regression, deseasoned, parts.detrended_mean, execution);
}

Matrix seasonal_rows(const Decomposition& parts, Index first, Index count,
                     const Execution& execution) {
  const Index phases = phase_count(parts.seasons);
  if (phases == 0) {
    return exp_rows(parts.detrended_mean,
                    evaluate_harmonics(parts.seasons, parts.pattern, first, count, execution),
                    execution);
  }
  Matrix out(count, parts.pattern.cols());
  for_each_row(count, out.cols(), execution,
               [&](Index i) { out.row(i) = parts.pattern.row((first + i) % phases); });
  return out;
}

Matrix recombine(const Decomposition& parts, const MatrixRef& trend, const MatrixRef& seasonal,
                 Matrix resid, const Execution& execution) {
  for_each_row(resid.rows(), resid.cols(), execution, [&](Index row) {
    rotate_into(parts.detrended_mean, seasonal.row(row), resid.row(row), resid.row(row));
    rotate_into(parts.observed_mean, trend.row(row), resid.row(row), resid.row(row));
  });
  return resid;
}

}  // namespace spherecast::detail
