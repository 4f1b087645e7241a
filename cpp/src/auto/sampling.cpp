#include "auto/sampling.hpp"

#include <algorithm>
#include <utility>

#include "support/numbers.hpp"
#include "support/text.hpp"

namespace spherecast::detail {
namespace {

// These are part of algorithm 2. All are conventions.

constexpr Index kSampledPairs = 512;

// A pair of rows counts for at most this many times the median pair, so that a break does not.
constexpr double kMostTimesMedian = 8;

// Rows that are smoother than samples could be, such as rounded amounts, keep this much of them.
constexpr double kLeastSmoothShare = 0.25;

// The root of a count with this mean or more is biased by under 5%.
constexpr double kRareCount = 3;

// Sampling errors exceed their usual length by this many standard deviations once in 200 rows.
constexpr double kToleratedDeviations = 2.5;

// Less extra noise than this is not worth telling rows apart.
constexpr double kLeastExtraNoise = 0.1;

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + length_of(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// The median of the values that are known at the latest of `rows`, or else 1.
double usual_value(const Vector& values, const std::vector<Index>& rows) {
  std::vector<double> known;
  for (Index i = length_of(rows) - 1; values.size() > 0 && i >= 0; --i) {
    if (length_of(known) == kSampledPairs) break;
    if (!std::isnan(values[rows[i]])) known.push_back(values[rows[i]]);
  }
  return known.empty() ? 1 : median_of(std::move(known));
}

/// Pearson's statistic for equal shares in neighbouring rows, over its degrees of freedom.
double dispersion_of(const Vector& sizes, const Matrix& series, const std::vector<Index>& present) {
  std::vector<double> ratios;
  std::vector<double> freedoms;
  for (Index i = length_of(present) - 1; i > 0 && length_of(ratios) < kSampledPairs; --i) {
    const double one = sizes[present[i]];
    const double other = sizes[present[i - 1]];
    const auto shares = series.row(present[i]).array().square();
    const auto earlier = series.row(present[i - 1]).array().square();
    const Point both = (one * shares + other * earlier) / (one + other);
    const double freedom = real((both.array() > 0).count() - 1);
    if (!(freedom > 0)) continue;
    const double sum =
        (both.array() > 0).select((shares - earlier).square() / both.array(), 0).sum();
    ratios.push_back(sum / (1 / one + 1 / other) / freedom);
    freedoms.push_back(freedom);
  }
  if (ratios.empty()) return 1;
  const double most = kMostTimesMedian * median_of(ratios);
  double sum = 0;
  double freedom = 0;
  for (Index i = 0; i < length_of(ratios); ++i) {
    sum += std::min(ratios[i], most) * freedoms[i];
    freedom += freedoms[i];
  }
  return std::clamp(sum / freedom, kEpsilon, kLargestSquarable);
}

}  // namespace

Sampling Sampling::estimate(const Observations& past, const Matrix& series,
                            const std::vector<Index>& present) {
  const bool sampled = !past.sample_sizes.array().isNaN().all();
  return {sampled ? dispersion_of(past.sample_sizes, series, present) : 0,
          usual_value(past.sample_sizes, present), usual_value(past.replicates, present)};
}

Sampling Sampling::parse(const std::vector<double>& saved) {
  if (saved.empty()) return {};
  const auto sound = [](double value) { return value >= 0 && value <= kLargestSquarable; };
  require(saved.size() == 3 && std::all_of(saved.begin(), saved.end(), sound) && saved[1] > 0 &&
              saved[2] > 0,
          "Auto's plan is malformed: 'sampling' is not three sizes; fit the model again");
  return {saved[0], saved[1], saved[2]};
}

double Sampling::share() const {
  if (dispersion == 0) return 0;
  return dispersion >= 1 ? 1 / dispersion : std::max(dispersion, kLeastSmoothShare);
}

double Sampling::rare_share() const {
  return std::min(1.0, kRareCount * std::min(dispersion, share()) / size);
}

RowDetails Sampling::details(const Observations& past, const Matrix& series,
                             bool tolerances) const {
  if (dispersion == 0 && past.offsets.size() == 0 && past.replicates.size() == 0) return {};
  std::vector<RowDetail> rows(series.rows());
  const double sampled = share();
  for (Index row = 0; row < series.rows(); ++row) {
    if (is_gap(series, row)) continue;
    const bool known = past.sample_sizes.size() > 0 && !std::isnan(past.sample_sizes[row]);
    const double own_size = known ? past.sample_sizes[row] : size;
    const double copies = past.replicates.size() > 0 ? past.replicates[row] : replicates;
    const double extra = sampled * size / own_size + (1 - sampled) * replicates / copies - 1;
    if (extra > kLeastExtraNoise) rows[row].extra_noise = std::min(extra, 1 / kEpsilon);
    if (past.offsets.size() > 0) rows[row].offset = past.offsets[row];
    if (!tolerances) continue;
    // Each root of a sampled share has a standard deviation of 1 / sqrt(4 n).
    const double freedom = real((series.row(row).array() > 0).count() - 1);
    rows[row].tolerance = (std::sqrt(freedom) + kToleratedDeviations) *
                          std::sqrt(std::min(dispersion, 1.0) / (4 * own_size));
  }
  return RowDetails(std::move(rows));
}

}  // namespace spherecast::detail
