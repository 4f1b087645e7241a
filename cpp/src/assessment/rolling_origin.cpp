#include "assessment/rolling_origin.hpp"

#include <algorithm>
#include <cmath>

#include "models/replay.hpp"
#include "sphere/geometry.hpp"
#include "sphere/series.hpp"
#include "spherecast/seasonal_naive.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// Conventions that bound the cost. Each lead is about 1 / kLeadSpacing longer than the last.
constexpr Index kMostOrigins = 64;
constexpr Index kLongestLead = 256;
constexpr Index kLeadSpacing = 3;

constexpr double kGoldenFraction = 0.6180339887498949;  // (sqrt(5) - 1) / 2.

// Rows that are not gaps, so that each scores a first step. An even spacing could lock onto one
// phase of the season, so each origin is placed within its span by the golden ratio.
std::vector<Index> origins_from(const MatrixRef& series, Index first) {
  std::vector<Index> choices;
  for (Index row = first; row < series.rows(); ++row) {
    if (!std::isnan(series(row, 0))) choices.push_back(row);
  }
  const Index count = length_of(choices);
  if (count <= kMostOrigins) return choices;
  std::vector<Index> origins;
  for (Index i = 0; i < kMostOrigins; ++i) {
    const Index begin = i * count / kMostOrigins;
    const Index span = (i + 1) * count / kMostOrigins - begin;
    const double within = std::fmod(real(i) * kGoldenFraction, 1.0);
    origins.push_back(choices[begin + static_cast<Index>(within * real(span))]);
  }
  return origins;
}

/// The steps that have an outcome after some origin, and their cases. For now an outcome is a row.
RollingErrors cases_of(const MatrixRef& series, const std::vector<Index>& origins) {
  RollingErrors rolling;
  rolling.origins = length_of(origins);
  rolling.starts = {0};
  const Index lead = std::clamp<Index>((series.rows() - origins.front()) / 2, 1, kLongestLead);
  for (Index step = 1; step <= lead; step += 1 + step / kLeadSpacing) {
    for (Index i = 0; i < rolling.origins; ++i) {
      const Index row = origins[i] + step - 1;
      if (row >= series.rows() || std::isnan(series(row, 0))) continue;
      rolling.cases.push_back({length_of(rolling.steps), i, row});
    }
    if (length_of(rolling.cases) == rolling.starts.back()) continue;
    rolling.steps.push_back(step);
    rolling.starts.push_back(length_of(rolling.cases));
  }
  return rolling;
}

RollingErrors replayed(const FittedModel& model, const std::vector<Index>& origins,
                       const Execution& execution) {
  const auto series = model.series().topRows(model.settled_rows());
  RollingErrors rolling = cases_of(series, origins);
  std::vector<Index> places(series.rows() - origins.front(), -1);
  for (const auto& each : rolling.cases) places[each.outcome - origins.front()] = 0;
  for (Index i = 0; i < length_of(places); ++i) {
    if (places[i] < 0) continue;
    places[i] = length_of(rolling.outcome_rows);
    rolling.outcome_rows.push_back(origins.front() + i);
  }
  rolling.outcomes = series(rolling.outcome_rows, Eigen::indexing::all);

  const Index steps = length_of(rolling.steps);
  const Index count = length_of(rolling.cases);
  std::vector<Index> by_origin(rolling.origins * steps, -1);
  for (Index i = 0; i < count; ++i) {
    RollingErrors::Case& each = rolling.cases[i];
    each.outcome = places[each.outcome - origins.front()];
    by_origin[each.origin * steps + each.step] = i;
  }
  rolling.forecasts.resize(count, series.cols());
  rolling.distances.resize(count);
  const auto score = [&](Index origin, const Matrix& forecast) {
    for (Index k = 0; k < steps; ++k) {
      const Index i = by_origin[origin * steps + k];
      if (i < 0) continue;
      rolling.forecasts.row(i) = forecast.row(k);
      rolling.distances[i] = 2 * std::asin(std::min(1.0, rolling.chord(i).norm() / 2));
    }
  };
  model.rehearse(origins, rolling.steps, score, execution);
  return rolling;
}

}  // namespace

Point error_at(const Point& anchor, const PointRef& predicted, const PointRef& actual) {
  Point error(anchor.size());
  log_into(predicted, actual, error);
  rotate_into(predicted, anchor, error, error);
  return error;
}

RollingErrors rolling_origin_errors(const FittedModel& model, const Execution& execution) {
  constexpr Index kFewestOrigins = 3;  // A convention: fewer errors give no quantile to speak of.
  const auto series = model.series().topRows(model.settled_rows());
  const Index earliest = model.earliest_origin();
  for (const Index first : {std::max(earliest, first_rehearsed_origin(series.rows())), earliest}) {
    const std::vector<Index> origins = origins_from(series, first);
    if (length_of(origins) >= kFewestOrigins) return replayed(model, origins, execution);
  }
  // Without its gaps, a series that has mostly those still serves.
  const std::vector<Index> present = present_rows(series);
  const Matrix rows = 2 * length_of(present) < series.rows()
                          ? Matrix(series(present, Eigen::indexing::all))
                          : Matrix(series);
  const SeasonalNaive last_row(rows, {1.0, {}}, execution);
  RollingErrors naive =
      replayed(last_row, origins_from(rows, last_row.earliest_origin()), execution);
  naive.notes.emplace_back(
      "The series is too short to measure this model's own errors, so the intervals rest on those "
      "of the naive forecast, which repeats the last row.");
  return naive;
}

}  // namespace spherecast::detail
