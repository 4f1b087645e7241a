#include "assessment/rolling_origin.hpp"

#include <algorithm>
#include <utility>

#include "sphere/geometry.hpp"
#include "sphere/series.hpp"
#include "spherecast/seasonal_naive.hpp"
#include "support/numbers.hpp"

namespace spherecast::detail {
namespace {

// Conventions that bound the cost. Each lead is about 1 / kLeadSpacing longer than the last.
constexpr Index kMostOrigins = 64;
constexpr Index kLongestLead = 256;
constexpr Index kLeadSpacing = 4;

constexpr double kGoldenFraction = 0.6180339887498949;  // (sqrt(5) - 1) / 2.

// Late origins resemble the real one. Early ones are used only to reach a workable number. By
// convention the first lies between a half and two thirds of the way through.
Index first_origin(const FittedModel& model) {
  constexpr Index kWantedOrigins = 36;
  const Index rows = model.settled_rows();
  return std::max(model.earliest_origin(),
                  std::clamp(rows - kWantedOrigins, rows / 2, 2 * rows / 3));
}

// Rows that are not gaps, so that each scores a first step. An even spacing could lock onto one
// phase of the season, so each origin is placed within its span by the golden ratio.
std::vector<Index> origins_from(const MatrixRef& series, Index first) {
  std::vector<Index> choices = present_rows(series);
  choices.erase(choices.begin(), std::lower_bound(choices.begin(), choices.end(), first));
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

RollingErrors replayed(const FittedModel& model, const std::vector<Index>& origins,
                       const Point& anchor, const Execution& execution) {
  const auto series = model.series().topRows(model.settled_rows());
  const Index lead = std::clamp<Index>((series.rows() - origins.front()) / 2, 1, kLongestLead);
  std::vector<Index> steps;
  for (Index step = 1; step <= lead; step += 1 + step / kLeadSpacing) steps.push_back(step);

  std::vector<Matrix> errors(steps.size(),
                             Matrix::Constant(length_of(origins), series.cols(), kNaN));
  const auto score = [&](Index i, const Matrix& forecast) {
    for (Index k = 0; k < length_of(steps) && origins[i] + steps[k] <= series.rows(); ++k) {
      errors[k].row(i) = error_at(anchor, forecast.row(k), series.row(origins[i] + steps[k] - 1));
    }
  };
  model.rehearse(origins, steps, score, execution);

  RollingErrors rolling;
  for (Index k = 0; k < length_of(steps); ++k) {
    if (present_rows(errors[k]).empty()) continue;
    rolling.steps.push_back(steps[k]);
    rolling.errors.push_back(std::move(errors[k]));
  }
  return rolling;
}

}  // namespace

Point error_at(const Point& anchor, const PointRef& predicted, const PointRef& actual) {
  Point error(anchor.size());
  log_into(predicted, actual, error);
  rotate_into(predicted, anchor, error, error);
  return error;
}

Vector strictly_increasing(Vector sizes, const std::vector<Index>& steps) {
  constexpr double kLeastGrowth = 0.005;  // For each e-fold of the step. A convention.
  sizes[0] = std::max(sizes[0], kLeastError);
  for (Index k = 1; k < sizes.size(); ++k) {
    const double span = real(steps[k]) / real(steps[k - 1]);
    sizes[k] = std::max(sizes[k], sizes[k - 1] * (1 + kLeastGrowth * std::log(span)));
  }
  return sizes;
}

RollingErrors rolling_origin_errors(const FittedModel& model, const Point& anchor,
                                    const Execution& execution) {
  constexpr Index kFewestOrigins = 3;  // A convention: fewer errors give no quantile to speak of.
  const auto series = model.series().topRows(model.settled_rows());
  for (const Index first : {first_origin(model), model.earliest_origin()}) {
    const std::vector<Index> origins = origins_from(series, first);
    if (length_of(origins) >= kFewestOrigins) return replayed(model, origins, anchor, execution);
  }
  // Without its gaps, a series that has mostly those still serves.
  const std::vector<Index> present = present_rows(series);
  const Matrix rows = 2 * length_of(present) < series.rows()
                          ? Matrix(series(present, Eigen::indexing::all))
                          : Matrix(series);
  const SeasonalNaive last_row(rows, {1.0, {}}, execution);
  RollingErrors naive =
      replayed(last_row, origins_from(rows, last_row.earliest_origin()), anchor, execution);
  naive.notes.emplace_back(
      "The series is too short to measure this model's own errors, so the intervals rest on those "
      "of the naive forecast, which repeats the last row.");
  return naive;
}

}  // namespace spherecast::detail
