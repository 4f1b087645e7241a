#include "spherecast/diagnostics.hpp"

#include <algorithm>

#include "assessment/rolling_origin.hpp"
#include "decomposition/components.hpp"
#include "mean/centre.hpp"
#include "sphere/geometry.hpp"
#include "sphere/series.hpp"
#include "sphere/tangents.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

using detail::real;

// Conventions for a portmanteau test: two years of months, or ten lags more than the model fitted,
// but no more than a quarter of the rows.
constexpr Index kTestedLags = 24;
constexpr Index kLagsBeyondOrder = 10;
constexpr Index kLeastRowsPerLag = 4;

constexpr double kNormal975 = 1.959963984540054;  // The standard normal's 97.5% quantile.

double frechet_variance(const Matrix& series, const Execution& execution) {
  Notes unreported;
  const Point centre = detail::centre_of(series, unreported, execution);
  const std::vector<Index> rows = detail::present_rows(series);
  double total = 0;
  for (const Index row : rows) total += std::pow(detail::distance(centre, series.row(row)), 2);
  return total / real(detail::length_of(rows));
}

double strength(double without, double with) {
  return with > detail::kLeastSquaredDistance ? std::max(0.0, 1 - without / with) : 0;
}

// For whole degrees of freedom the tail is a finite sum.
double chi_squared_tail(double statistic, Index freedom) {
  const double half = statistic / 2;
  const bool odd = freedom % 2 == 1;
  double tail = odd ? std::erfc(std::sqrt(half)) : 0;
  double term = std::exp(-half) * (odd ? 2 * std::sqrt(half / detail::kPi) : 1);
  for (Index k = odd ? 3 : 2; k <= freedom; k += 2) {
    tail += term;
    term *= statistic / real(k);
  }
  return std::min(1.0, tail);
}

// Under white noise the products at a lag have mean 0, so their sum over the root of their summed
// squares is standard normal, whatever the errors' covariance.
Whiteness whiteness_of(Matrix errors, Index order, Index cycle, const Execution& execution) {
  const std::vector<Index> rows = detail::present_rows(errors);
  const Index count = detail::length_of(rows);
  Point average = Point::Zero(errors.cols());
  for (const Index row : rows) average += errors.row(row) / real(count);
  errors.rowwise() -= average;
  errors = errors.array().isNaN().select(0, errors);

  const Index lags =
      std::min(std::max<Index>(kTestedLags, order + kLagsBeyondOrder), count / kLeastRowsPerLag);
  Whiteness out{Vector::Zero(lags), Vector::Zero(lags)};
  const double total = errors.squaredNorm();
  if (total <= detail::kLeastSquaredDistance * real(count)) return out;

  Index tested = 0;
  for (Index lag = 1; lag <= lags; ++lag) {
    detail::poll(execution);
    double sum = 0;
    double squares = 0;
    for (Index t = lag; t < errors.rows(); ++t) {
      const double product = errors.row(t).dot(errors.row(t - lag));
      sum += product;
      squares += product * product;
    }
    out.autocorrelation[lag - 1] = sum / total;
    out.threshold[lag - 1] = kNormal975 * std::sqrt(squares) / total;
    if (squares == 0 || (cycle > 1 && lag % cycle == 0)) continue;
    out.statistic += sum * sum / squares;
    ++tested;
  }
  out.freedom = std::max<Index>(0, tested - order);
  if (out.freedom > 0) out.p_value = chi_squared_tail(out.statistic, out.freedom);
  return out;
}

Diagnostics describe(const Decomposition& parts, Whiteness whiteness, const Execution& execution) {
  constexpr Index kUnusualRows = 5;
  Diagnostics out;
  out.whiteness = std::move(whiteness);
  out.distances.resize(parts.resid.rows());
  Matrix adjusted(parts.resid.rows(), parts.resid.cols());
  detail::for_each_row(adjusted.rows(), adjusted.cols(), execution, [&](Index row) {
    out.distances[row] = detail::distance(parts.resid.row(row), parts.detrended_mean);
    detail::rotate_into(parts.observed_mean, parts.trend.row(row), parts.resid.row(row),
                        adjusted.row(row));
  });

  const double left = frechet_variance(parts.resid, execution);
  out.trend_strength = strength(left, frechet_variance(adjusted, execution));
  if (!parts.seasons.empty()) {
    // `detrended` holds the regression too, which is no part of the season's strength.
    const double with_season =
        parts.regression.size() == 0
            ? frechet_variance(parts.detrended, execution)
            : frechet_variance(detail::restore_component(parts.seasonal, parts.resid,
                                                         parts.detrended_mean, execution),
                               execution);
    out.season_strength = strength(left, with_season);
  }

  std::vector<Index> rows = detail::present_rows(parts.resid);
  const auto end = rows.begin() + std::min(kUnusualRows, detail::length_of(rows));
  std::partial_sort(rows.begin(), end, rows.end(),
                    [&](Index a, Index b) { return out.distances[a] > out.distances[b]; });
  out.unusual.assign(rows.begin(), end);
  return out;
}

}  // namespace

Diagnostics diagnose(const Decomposition& parts, const Execution& execution) {
  return describe(parts,
                  whiteness_of(detail::log_rows(parts.detrended_mean, parts.resid, execution), 0,
                               detail::phase_count(parts.seasons), execution),
                  execution);
}

Diagnostics diagnose(const Decomposition& parts, const FittedModel& model,
                     const Execution& execution) {
  const Matrix& series = model.series();
  detail::require(series.rows() == parts.observed.rows() && series.cols() == parts.observed.cols(),
                  "the decomposition is not of the model's series");
  InSample fitted = model.in_sample(execution);
  Matrix errors = std::move(fitted.mean);
  detail::for_each_row(errors.rows(), errors.cols(), execution, [&](Index row) {
    errors.row(row) = detail::error_at(parts.observed_mean, errors.row(row), series.row(row));
  });
  return describe(parts, whiteness_of(std::move(errors), fitted.order, fitted.cycle, execution),
                  execution);
}

}  // namespace spherecast
