#include "spherecast/period.hpp"

#include <algorithm>

#include "decomposition/phases.hpp"
#include "sphere/geometry.hpp"
#include "sphere/series.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"
#include "support/text.hpp"

namespace spherecast {
namespace {

using detail::real;

// The fall in RSS for each unit of period, between two positions of `rss`.
double saving(const Vector& rss, Index from, Index to) {
  return (rss[from] - rss[to]) / real(to - from);
}

// The positions that minimise RSS + lambda * period for some lambda > 0, in ascending order.
std::vector<Index> lower_hull(const Vector& rss) {
  std::vector<Index> hull{0};
  for (Index k = 1; k < rss.size(); ++k) {
    if (rss[k] >= rss[hull.back()]) continue;
    while (hull.size() > 1 &&
           saving(rss, hull[hull.size() - 2], hull.back()) <= saving(rss, hull.back(), k)) {
      hull.pop_back();
    }
    hull.push_back(k);
  }
  return hull;
}

}  // namespace

Vector period_rss(const MatrixRef& detrended, Index max_period, Estimator estimator,
                  const Execution& execution) {
  const Matrix series = detail::unit_series(detrended, execution);
  detail::require(max_period >= 1 && max_period <= series.rows(), "max_period is ", max_period,
                  "; give one from 1 to the number of rows, ", series.rows());
  Vector rss = Vector::Zero(max_period);
  const double cost = real(series.rows()) * detail::row_cost(series.cols());
  detail::parallel_for(max_period, cost, execution, [&](Index begin, Index end) {
    for (Index period = begin + 1; period <= end; ++period) {
      Notes unreported;
      const Matrix means =
          detail::phase_means(series, period, estimator, unreported, detail::serial(execution));
      for (Index row = 0; row < series.rows(); ++row) {
        if (is_gap(series, row)) continue;
        const double error = detail::distance(series.row(row), means.row(row % period));
        rss[period - 1] += error * error;
      }
    }
  });
  return rss;
}

PeriodChoice choose_period(const VectorRef& rss, Index rows, double bandwidth,
                           double penalty_scale) {
  detail::require(rows > 0 && rss.size() > 0 && rss.allFinite(),
                  "choosing a period needs a row count and finite RSS values");
  detail::require(bandwidth > 0 && bandwidth < 1, "the bandwidth is ", bandwidth,
                  ", but the information criterion needs one between 0 and 1");
  detail::require(penalty_scale > 0 && std::isfinite(penalty_scale), "penalty_scale is ",
                  penalty_scale, "; give a positive number");

  const double rate = penalty_scale * std::log(1 / bandwidth) *
                      std::max(bandwidth * bandwidth, 1 / std::sqrt(real(rows) * bandwidth));
  // Below the solvers' tolerance, RSS is rounding noise and must not decide.
  const Vector floored = rss.cwiseMax(real(rows) * detail::kLeastSquaredDistance);
  const auto criterion = [&](Index k) { return std::log(floored[k]) + rate * real(k); };

  const std::vector<Index> hull = lower_hull(floored);
  const auto best = std::min_element(hull.begin(), hull.end(),
                                     [&](Index a, Index b) { return criterion(a) < criterion(b); });
  const double least = best + 1 == hull.end() ? 0 : saving(floored, *best, *(best + 1));
  // Period 1 has no upper bound on its penalty, so twice the lower one is reported.
  const double most = best == hull.begin() ? 3 * least : saving(floored, *(best - 1), *best);
  return {*best + 1, (least + most) / 2};
}

}  // namespace spherecast
